#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv::theorems {

using ComponentRef = std::shared_ptr<const Component>;

/// The YAML files of a folder of the project, by name.
std::vector<std::filesystem::path> files_in(const std::string& folder);

/// `path` may be relative to the project.
std::string read_text(const std::filesystem::path& path);

/// Fails the test if the text, as the content of the file at `path`, has an error.
ComponentRef load_component(const std::filesystem::path& path, const std::string& text);
ComponentRef load_component(const std::filesystem::path& path);
/// With the first occurrence of `old` replaced. Fails the test if there is none.
ComponentRef load_edited(const std::string& path, const std::string& old, const std::string& replacement);

/// Properties, then lemmas.
std::vector<Claim> claims_of(const Component& component);

/// Fails the test if there is none of that name.
Claim claim_named(const Component& component, const std::string& name);

/// The names of the claims that so many seeded runs refute. Fails the test on a cascade that does not end.
std::set<std::string> refuted(const ComponentRef& component, const std::vector<Claim>& claims, std::uint64_t runs);

}  // namespace tlcv::theorems
