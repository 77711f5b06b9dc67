#include "tests/theorems/support.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "frontend/load.h"
#include "simulator/fuzz/search.h"

namespace tlcv::theorems {
namespace {

std::filesystem::path in_project(const std::filesystem::path& path) { return TLCV_SOURCE_DIR / path; }

}  // namespace

std::vector<std::filesystem::path> files_in(const std::string& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(in_project(folder))) {
    if (entry.path().extension() == ".yaml") files.push_back(entry.path());
  }
  REQUIRE_FALSE(files.empty());
  std::sort(files.begin(), files.end());
  return files;
}

std::string read_text(const std::filesystem::path& path) {
  const std::ifstream file(in_project(path));
  REQUIRE_MESSAGE(file.good(), path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

ComponentRef load_component(const std::filesystem::path& path, const std::string& text) {
  const LoadResult result = Loader().load_text(in_project(path).string(), text);
  REQUIRE_MESSAGE(result.module != nullptr, render(result.diagnostics));
  REQUIRE(result.module->component != nullptr);
  return result.module->component;
}

ComponentRef load_component(const std::filesystem::path& path) { return load_component(path, read_text(path)); }

ComponentRef load_edited(const std::string& path, const std::string& old, const std::string& replacement) {
  std::string text = read_text(path);
  REQUIRE(text.find(old) != std::string::npos);
  return load_component(path, text.replace(text.find(old), old.size(), replacement));
}

std::vector<Claim> claims_of(const Component& component) {
  std::vector<Claim> claims = component.interface.properties;
  claims.insert(claims.end(), component.lemmas.begin(), component.lemmas.end());
  return claims;
}

Claim claim_named(const Component& component, const std::string& name) {
  const std::vector<Claim> claims = claims_of(component);
  const auto found = std::find_if(claims.begin(), claims.end(), [&](const Claim& claim) { return claim.name == name; });
  REQUIRE_MESSAGE(found != claims.end(), name);
  return *found;
}

std::set<std::string> refuted(const ComponentRef& component, const std::vector<Claim>& claims, std::uint64_t runs) {
  Search search(component, claims, {});
  while (!search.finished() && search.findings().runs < runs) search.advance({.runs = runs - search.findings().runs});
  CHECK_FALSE(search.findings().endless_cascade.has_value());
  std::set<std::string> names;
  for (const ClaimFinding& finding : search.findings().claims) {
    if (finding.refutation) names.insert(finding.name);
  }
  return names;
}

}  // namespace tlcv::theorems
