#pragma once

#include "lsp/coordinates.h"
#include "lsp/symbols.h"

namespace tlcv::lsp {

/// What may be written at the cursor. The editor filters it by what is typed so far. `module` may be null, and
/// `folders` are those that imports come from.
std::vector<Symbol> completions(const Module* module, std::string_view text, const Cursor& cursor,
                                const std::vector<std::string>& folders);

}  // namespace tlcv::lsp
