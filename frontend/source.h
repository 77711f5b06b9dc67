#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "logic/span.h"

namespace tlcv::frontend {

using Source = std::shared_ptr<const SourceFile>;

/// A file's bytes. Of a file past the limit on size, just enough for `decode` to refuse it.
std::string read_bytes(const std::string& path);

/// Reads UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.
Source decode(const std::string& path, std::string_view bytes);

struct Position {
  int line = 1;
  int column = 1;
};

/// Without its line feed. Empty past the end of the text.
std::string_view line_of(std::string_view text, int line);

/// The position of each byte of a text, and of its end.
std::vector<Position> positions_of(std::string_view text);

/// A piece of a file with its YAML quoting and indentation taken off, which still knows where each byte came from.
struct Text {
  Source file;
  std::string value;
  std::vector<Position> positions;  ///< one for each byte, and one for the end
  bool folded = false;              ///< a `>` block, whose line breaks have become spaces

  Span span(std::size_t begin, std::size_t end) const;
  Span span() const { return span(0, value.size()); }
};

Text whole_text(const Source& file);

}  // namespace tlcv::frontend
