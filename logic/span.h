#pragma once

#include <memory>
#include <string>

namespace tlcv {

/// A user's file, decoded to UTF-8 with plain line feeds.
struct SourceFile {
  std::string path;
  std::string text;
};

/// A stretch of a file. Lines and columns start at 1 and columns count code points; the end is exclusive.
/// What tlcv made up itself has no file.
struct Span {
  std::shared_ptr<const SourceFile> file;
  int line = 0;
  int column = 0;
  int end_line = 0;
  int end_column = 0;
};

}  // namespace tlcv
