#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// An entry of `types`.
struct TypeDeclaration {
  std::string name;
  std::vector<std::string> parameters;
  Type type;                            ///< in terms of `parameters`
  Span span;                            ///< of the name
  std::vector<Span> constructor_spans;  ///< empty for an alias

  bool is_enum() const { return !constructor_spans.empty(); }
};

namespace frontend {
struct RoutineSyntax;
}

/// An entry of `functions` or `procedures`. Each call is written out, so a `Component` holds no trace of it.
struct Routine {
  enum class Kind { Function, ComponentFunction, Procedure };
  Kind kind = Kind::Function;
  std::string name;
  std::string signature;  ///< as `last_term(n: Nat)`
  Span span;              ///< of the name
  std::shared_ptr<const frontend::RoutineSyntax> syntax;
};

/// One file, checked.
struct Module {
  std::shared_ptr<const SourceFile> source;
  bool built_in = false;                               ///< then `source->path` names no file on disk
  std::vector<std::shared_ptr<const Module>> imports;  ///< the direct ones, in the order written
  std::vector<Span> import_spans;                      ///< one for each of `imports`
  std::vector<TypeDeclaration> types;                  ///< the file's own
  std::vector<Routine> routines;                       ///< the file's own
  std::optional<Interface> interface;                  ///< the file's own, in terms of its type parameters
  std::shared_ptr<const Component> component;          ///< may be null
  /// Equal for two modules of one `Loader` that have the same text and the same imports, as a copy of a built-in
  /// file has. They count as one import.
  std::size_t identity = 0;
};

/// All that the module imports, directly or not: each once, the nearest first.
std::vector<const Module*> transitive_imports(const Module& module);

}  // namespace tlcv
