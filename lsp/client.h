#pragma once

#include "lsp/connection.h"
#include "lsp/workspace.h"

/// What the editor says of itself in `initialize`.
namespace tlcv::lsp {

struct Capabilities {
  bool progress = false;
  bool markdown = false;  ///< it prefers that to plain text, in a hover
  bool watches_files = false;
  bool watches_any_folder = false;  ///< also outside the workspace
  bool all_symbol_kinds = false;    ///< in completions, and not only those of the protocol's first version
};

Capabilities read_capabilities(const Json& params);

/// An option that is null counts as left out. Throws `RequestError` for one that has a bad value.
Settings read_settings(const Json& params);

}  // namespace tlcv::lsp
