#include "lsp/findings.h"

#include "frontend/resolve.h"
#include "report/caveats.h"
#include "report/execution.h"
#include "report/failure.h"

namespace tlcv::lsp {
namespace {

std::string grounds_text(const ComponentResult& component, const ClaimResult& claim) {
  Page page(false);
  if (claim.verdict != Verdict::Proved) write_failure(page, component, claim, Detail::Brief);
  for (const std::string& sentence : caveats(component, claim)) page.line(2, {sentence});
  // A verdict is the one place where an editor can show these executions.
  if (component.endless_cascade && claim.verdict == Verdict::Unproved)
    write_execution(page, component.endless_cascade->view);
  for (const Counterexample& fault : component.subcomponent_faults) {
    if (fault.view.claim != claim.claim.name) continue;
    page.line(2, {"It follows from the interfaces, yet the stack violates it."});
    write_execution(page, fault.view);
  }
  return page.text();
}

Diagnostic verdict_diagnostic(const ComponentResult& component, const ClaimResult& claim) {
  const Severity severity = claim.verdict == Verdict::Proved    ? Severity::Note
                            : claim.verdict == Verdict::Refuted ? Severity::Error
                                                                : Severity::Warning;
  std::string message = verdict_text(claim) + ": " + std::string(kind_name(claim.claim.kind)) + " `" +
                        claim.claim.name + "`\n" + grounds_text(component, claim);
  message.erase(message.find_last_not_of('\n') + 1);
  return {severity, claim.claim.span, message};
}

bool lies_in(const Span& span, const Document& document) {
  return span.file && frontend::locate(span.file->path).key == frontend::locate(document.path).key;
}

}  // namespace

std::vector<Finding> findings_of(const Document& document) {
  std::vector<Finding> findings;
  std::vector<Diagnostic> elsewhere;
  // The errors of imports come first, and then the document's own, one for each import that failed.
  for (const Diagnostic& diagnostic : document.loaded.diagnostics) {
    if (lies_in(diagnostic.span, document)) {
      findings.push_back({diagnostic, elsewhere});
    } else {
      elsewhere.push_back(diagnostic);
    }
  }
  if (!document.result) return findings;
  std::vector<Diagnostic> verdicts = document.result->diagnostics;
  for (const ClaimResult& claim : document.result->claims)
    verdicts.push_back(verdict_diagnostic(*document.result, claim));
  for (Diagnostic& verdict : verdicts) {
    // The properties of an imported interface have no place in this file.
    if (!lies_in(verdict.span, document)) verdict.span = document.result->component->span;
    const auto says_the_same = [&](const Diagnostic& other) { return other.message == verdict.message; };
    if (std::ranges::none_of(document.loaded.diagnostics, says_the_same)) findings.push_back({verdict});
  }
  return findings;
}

std::string hover_text(const Document& document, const Symbol& symbol) {
  std::string text = symbol.summary + "\n" + symbol.details;
  if (document.result && symbol.kind == SymbolKind::Property && symbol.qualifier.empty()) {
    for (const ClaimResult& claim : document.result->claims) {
      if (claim.claim.name == symbol.name) text += "\n\n" + verdict_diagnostic(*document.result, claim).message;
    }
  }
  text.erase(text.find_last_not_of('\n') + 1);
  return text;
}

}  // namespace tlcv::lsp
