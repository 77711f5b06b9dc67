#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "frontend/diagnostic.h"
#include "frontend/library.h"
#include "frontend/module.h"

namespace tlcv {

struct LoadOptions {
  std::vector<std::string> include;             ///< folders to search for imports, in order
  std::map<std::string, std::string> overlays;  ///< path to text, read instead of the file: an editor's buffers
};

struct LoadResult {
  std::shared_ptr<const Module> module;  ///< null if there is an error
  std::vector<Diagnostic> diagnostics;   ///< the file's errors and warnings, after the errors of its imports
  /// Every file on disk that was read or looked for, imports included, also when there is an error.
  std::vector<std::string> files;
  /// For editors only: the file without its faulty items. A field may lack its initial value. Null where the YAML or
  /// an import is at fault.
  std::shared_ptr<const Module> draft;
};

/// Reads and checks files. It remembers each file that it has read, so make a new one to see changes.
class Loader {
 public:
  explicit Loader(LoadOptions options = {});
  Loader(Loader&&) noexcept;
  Loader& operator=(Loader&&) noexcept;
  ~Loader();

  LoadResult load(const std::string& path);
  /// As if the file at `path`, which need not exist, held `text`. The result is not remembered.
  LoadResult load_text(const std::string& path, const std::string& text);

 private:
  struct File;
  class State;
  std::unique_ptr<State> state_;
};

struct ParsedAssertion {
  ExprRef formula;  ///< closed; null if there is an error
  std::vector<Diagnostic> diagnostics;
};

/// Reads an assertion as if it were a lemma of the component. The enums that occur in the component are in scope.
ParsedAssertion parse_assertion(const Component& component, const std::string& text);

}  // namespace tlcv
