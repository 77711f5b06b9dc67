#pragma once

#include <optional>
#include <string>

#include "frontend/source.h"

namespace tlcv::frontend {

/// Turns yaml-cpp's complaint, which often names a symptom further down, into the likely cause and its fix.
/// `open_bracket` is the `[` or `{` that it was reading, if any.
[[noreturn]] void fail_yaml_syntax(const Text& file, std::size_t offset, const std::string& complaint,
                                   const std::optional<Span>& open_bracket);

/// yaml-cpp takes a stray last line of a map for a key with no value.
void check_colon_after(const Text& file, const Span& key);
/// yaml-cpp drops any line that starts with `%`, as a directive that it does not know.
void check_directives(const Text& file);

[[noreturn]] void fail_yaml_depth(const Span& span);

}  // namespace tlcv::frontend
