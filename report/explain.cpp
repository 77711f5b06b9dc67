#include "report/explain.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include "logic/print.h"
#include "report/caveats.h"
#include "report/execution.h"
#include "report/failure.h"

namespace tlcv {
namespace {

std::string short_place(const Place& place, const std::string& own_file) {
  if (place.line == 0) return "";
  if (place.file == own_file) return fmt::format("line {}", place.line);
  return fmt::format("{}:{}", std::filesystem::path(place.file).filename().string(), place.line);
}

void write_steps(Page& page, const std::vector<ProofStep>& steps, const std::string& own_file) {
  std::vector<Page::Row> rows;
  for (const ProofStep& step : steps) {
    rows.push_back({fmt::format("{:>2}.", rows.size() + 1),
                    {step.rule, Tone::Strong},
                    {short_place(step.place, own_file), Tone::Faint},
                    step.text});
  }
  page.blank();
  page.table(2, rows);
}

/// A block scalar takes any formula as it is.
void write_lemmas(Page& page, const std::vector<LemmaReport>& lemmas, bool inferred, const char* heading) {
  if (std::ranges::count(lemmas, inferred, &LemmaReport::inferred) == 0) return;
  page.blank();
  page.line(0, {heading});
  if (inferred) page.line(2, {"lemmas:"});
  for (const LemmaReport& lemma : lemmas) {
    if (lemma.inferred != inferred) continue;
    const std::string uses = lemma.uses.empty() ? "" : fmt::format("  # by {}", fmt::join(lemma.uses, ", "));
    page.line(4, {{lemma.name, Tone::Strong}, ": |", {uses, Tone::Faint}});
    page.lines(6, lemma.formula);
  }
}

}  // namespace

std::string explanation(const ComponentResult& component, const ClaimResult& claim, bool colour) {
  Page page(colour);
  write_headline(page, claim);
  page.line(4, {to_string(claim.claim.as_written())});
  if (!has_derivation(claim)) {
    write_failure(page, component, claim, Detail::Full);
    if (component.endless_cascade) write_execution(page, component.endless_cascade->view);
    return page.text();
  }
  if (claim.claim.possibility) write_failure(page, component, claim, Detail::Full);
  for (const std::string& sentence : assumption_sentences(claim)) page.line(2, {sentence});
  write_steps(page, claim.outcome.steps, component.file());
  write_lemmas(page, claim.outcome.lemmas, false, "It rests on these claims of the file, each proved too:");
  write_lemmas(page, claim.outcome.lemmas, true,
               "These lemmas were inferred and proved. They can be pasted into the component:");
  return page.text();
}

}  // namespace tlcv
