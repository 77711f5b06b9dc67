#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "frontend/load.h"

namespace tlcv::runtime {

/// A file with all that it imports, but for the built-in library. Paths are absolute, and only tell the files apart.
struct Sources {
  std::string root;
  std::vector<std::string> include;
  std::map<std::string, std::string> texts;  ///< by path
};

/// Throws `BadInput` if they would not load as the same module.
Sources gather_sources(const Module& module, const LoadOptions& options);

/// Reads nothing from the disk.
LoadResult load_sources(const Sources& sources);

/// A digest of the module's text and of its imports, wherever they lie.
std::string module_digest(const Module& module);

}  // namespace tlcv::runtime
