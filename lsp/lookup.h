#pragma once

#include "lsp/coordinates.h"
#include "lsp/symbols.h"

namespace tlcv::lsp {

/// What the cursor is on: a name, or else the innermost expression. Unless the module is `current`, it is of an older
/// text, and only the name counts.
std::optional<Symbol> symbol_at(const Module& module, bool current, const Cursor& cursor);

}  // namespace tlcv::lsp
