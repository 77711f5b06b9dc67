#pragma once

#include <map>

#include "frontend/library.h"
#include "frontend/source.h"

namespace tlcv::frontend {

/// A file on disk, in an editor's buffer or in the built-in library.
struct Location {
  std::string path;  ///< as shown to the user
  std::string key;   ///< the same for all ways to spell the path
  const LibraryFile* library = nullptr;
};

Location locate(const std::string& path);

/// The files of the built-in library and of these folders, as `import` names them, sorted.
std::vector<std::string> importable_names(const std::vector<std::string>& folders);

/// Finds the file that an import names.
class Resolver {
 public:
  Resolver(std::vector<std::string> include, const std::map<std::string, std::string>& overlays);

  /// Adds to `missing` the paths where a file would have been preferred.
  Location resolve(const Text& name, const Location& importer, std::vector<std::string>& missing) const;
  std::string bytes(const Location& location) const;

 private:
  std::vector<std::string> include_;
  std::map<std::string, std::string> overlays_;  ///< by key
};

}  // namespace tlcv::frontend
