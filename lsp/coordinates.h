#pragma once

#include <string>
#include <string_view>

#include "frontend/source.h"

/// The protocol names files by URI, counts from 0, and counts columns in UTF-16 units. A `Span` does none of these.
namespace tlcv::lsp {

using frontend::Position;

/// A URI that is not a file's, such as that of an unsaved buffer, becomes a name in the current folder.
std::string path_of_uri(const std::string& uri);
std::string uri_of_path(const std::string& path);

/// The UTF-16 units before a position on its line.
int units_before(std::string_view text, Position position);

/// A place in a text, and the names around it.
struct Cursor {
  Position position;
  std::string before;     ///< the line up to the word
  std::string qualifier;  ///< the `sl` of `sl.send`
  std::string word;       ///< may be empty
};

Cursor cursor_at(std::string_view text, int line, int units);

bool covers(const Span& span, Position position);

}  // namespace tlcv::lsp
