#pragma once

#include <string>
#include <string_view>
#include <vector>

// Pieces of the messages and reports that users read.
namespace tlcv {

/// The text as valid UTF-8, without the characters that a terminal would act on.
std::string printable(std::string_view text);

/// "; did you mean `x`?" for the candidate nearest to a misspelt name. Empty if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// `1 node` or `2 nodes`. The plural adds an s unless it is given.
std::string counted(std::size_t count, const std::string& singular, const std::string& plural = "");

/// At most `bytes` bytes of UTF-8 text, in whole letters.
std::string cut_short(std::string_view text, std::size_t bytes);

}  // namespace tlcv
