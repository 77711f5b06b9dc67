#pragma once

#include "lsp/symbols.h"
#include "lsp/workspace.h"

/// What the editor is told about a document.
namespace tlcv::lsp {

/// A diagnostic inside the document. `causes` lie in the files that it imports.
struct Finding {
  Diagnostic diagnostic;
  std::vector<Diagnostic> causes = {};
};

/// Errors and warnings, and the verdicts if there are any: refuted as an error, unproved as a warning, proved as a
/// note.
std::vector<Finding> findings_of(const Document& document);

/// Plain text. For a claim, it ends with the verdict and the counterexample or the failed obligation.
std::string hover_text(const Document& document, const Symbol& symbol);

}  // namespace tlcv::lsp
