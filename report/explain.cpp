#include "report/explain.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>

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

/// Whether YAML reads it as it stands, with no quotes.
bool is_plain_scalar(const std::string& formula) {
  return formula.find_first_of(":#\n") == std::string::npos && formula.find(' ') != std::string::npos &&
         std::isalpha(static_cast<unsigned char>(formula.front())) != 0;
}

/// A short one takes one line. A block scalar takes any formula as it is.
void write_lemma(Page& page, const LemmaReport& lemma, const std::vector<std::string>& grounds) {
  constexpr std::size_t kWidth = 110;
  const std::string by = grounds.empty() ? "" : fmt::format("  # by {}", fmt::join(grounds, ", "));
  if (is_plain_scalar(lemma.formula) && lemma.name.size() + lemma.formula.size() + by.size() <= kWidth)
    return page.line(4, {{lemma.name, Tone::Strong}, ": ", lemma.formula, {by, Tone::Faint}});
  page.line(4, {{lemma.name, Tone::Strong}, ": |", {by, Tone::Faint}});
  page.lines(6, lemma.formula);
}

void write_written_lemmas(Page& page, const std::vector<LemmaReport>& lemmas) {
  if (std::ranges::all_of(lemmas, &LemmaReport::inferred)) return;
  page.blank();
  page.line(0, {"It rests on these claims of the file, each proved too:"});
  for (const LemmaReport& lemma : lemmas) {
    if (!lemma.inferred) write_lemma(page, lemma, lemma.uses);
  }
}

/// Each names the claims that it rests on. The rules are much the same for all, and are named once.
void write_inferred_lemmas(Page& page, const std::vector<LemmaReport>& lemmas) {
  if (std::ranges::none_of(lemmas, &LemmaReport::inferred)) return;
  page.blank();
  page.line(0, {"These lemmas were inferred and proved. They can be pasted into the component:"});
  page.line(2, {"lemmas:"});
  std::set<std::string> rules;
  for (const LemmaReport& lemma : lemmas) {
    if (!lemma.inferred) continue;
    std::vector<std::string> claims;
    for (const std::string& used : lemma.uses) {
      const bool is_promise = used.find('.') != std::string::npos;
      if (is_promise || std::ranges::count(lemmas, used, &LemmaReport::name) > 0) {
        claims.push_back(used);
      } else {
        rules.insert(used);
      }
    }
    write_lemma(page, lemma, claims);
  }
  if (!rules.empty()) page.line(4, {{fmt::format("# and by {}", fmt::join(rules, ", ")), Tone::Faint}});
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
  write_written_lemmas(page, claim.outcome.lemmas);
  write_inferred_lemmas(page, claim.outcome.lemmas);
  return page.text();
}

}  // namespace tlcv
