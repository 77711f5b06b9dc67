#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/module.h"

namespace tlcv::lsp {

/// The protocol's `CompletionItemKind`.
enum class SymbolKind {
  Method = 2,  ///< a component's function
  Function = 3,
  Field = 5,
  Variable = 6,
  Interface = 8,
  Module = 9,
  Property = 10,
  Type = 13,
  Keyword = 14,
  File = 17,
  Constructor = 20,
  Event = 23
};

/// Something that a name may refer to.
struct Symbol {
  SymbolKind kind = SymbolKind::Variable;
  std::string name;
  std::string summary = {};      ///< one line
  Span definition = {};          ///< without a file for what is built in
  std::string qualifier = {};    ///< the subcomponent that it belongs to
  std::string details = {};      ///< further lines
  std::string enumeration = {};  ///< of a constructor, or of one of its named arguments
};

/// All that the module can name, variables apart. The file's own come before those that they hide.
std::vector<Symbol> symbols_of(const Module& module);

}  // namespace tlcv::lsp
