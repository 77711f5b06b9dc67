#pragma once

#include <string_view>
#include <vector>

namespace tlcv {

/// What the path of a built-in file starts with.
constexpr std::string_view kLibraryFolder = "<built-in>/";

struct LibraryFile {
  std::string_view name;  ///< as in `import`
  std::string_view text;
};

/// The files of examples/ as they were when tlcv was built, ordered by name.
const std::vector<LibraryFile>& built_in_library();

}  // namespace tlcv
