#include "report/terminal.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "frontend/wording.h"
#include "report/execution.h"
#include "report/failure.h"
#include "report/simulation.h"

namespace tlcv {
namespace {

std::string claim_remark(const ComponentResult& component, const ClaimResult& claim) {
  if (claim.verdict == Verdict::Held || claim.verdict == Verdict::NotJudged) {
    return simulation_remark(component, claim);
  }
  if (component.runs > 0) return "";
  return fmt::format("{:.2f} s{}{}{}{}{}", claim.seconds, claim.cached ? ", from the cache" : "",
                     is_vacuous(claim) ? ", vacuous" : "", claim.assumes.empty() ? "" : ", assumes ",
                     fmt::join(claim.assumes, " and "), claim.asked_for ? "" : ", not asked for");
}

/// `26 of 26 properties`; empty if there is no claim of the kind.
std::string tally(const RunResult& run, ClaimKind kind, Verdict verdict) {
  std::size_t all = 0;
  std::size_t matching = 0;
  for (const ComponentResult& component : run.components) {
    for (const ClaimResult& claim : component.claims) {
      if (claim.claim.kind != kind) continue;
      ++all;
      if (claim.verdict == verdict) ++matching;
    }
  }
  if (all == 0) return "";
  return fmt::format("{} of {}", matching,
                     kind == ClaimKind::Lemma      ? counted(all, "lemma")
                     : kind == ClaimKind::Possible ? counted(all, "possibility", "possibilities")
                                                   : counted(all, "property", "properties"));
}

}  // namespace

std::string component_text(const ComponentResult& component, bool colour) {
  Page page(colour);
  page.line(0, {{component.component->name, Tone::Strong},
                " implements " + interface_title(component.component->interface) +
                    faults_remark(component.component->interface),
                {"  (" + component.file() + ")", Tone::Faint}});
  std::vector<Page::Row> rows;
  for (const ClaimResult& claim : component.claims) {
    rows.push_back({verdict_piece(claim),
                    (claim.claim.kind == ClaimKind::Property ? "" : std::string(kind_name(claim.claim.kind)) + " ") +
                        claim.claim.name,
                    {claim_remark(component, claim), Tone::Faint}});
  }
  page.table(2, rows);
  write_simulation_gaps(page, component);
  for (const ClaimResult& claim : component.claims) {
    if (claim.verdict != Verdict::Refuted && claim.verdict != Verdict::Unproved) continue;
    page.blank();
    write_headline(page, claim);
    write_failure(page, component, claim, Detail::Brief);
  }
  if (component.endless_cascade) {
    page.blank();
    page.line(0, {{location(component.component->span) + ": ", Tone::Strong}, {"a cascade does not end", Tone::Bad}});
    write_execution(page, component.endless_cascade->view);
  }
  for (const Counterexample& fault : component.subcomponent_faults) {
    page.blank();
    page.line(0, {{location(component.component->span) + ": ", Tone::Strong},
                  {fmt::format("the stack violates `{}`, which follows from the interfaces", fault.view.claim),
                   Tone::Doubtful}});
    write_execution(page, fault.view);
  }
  for (const Counterexample& conflict : component.conflicts) {
    page.blank();
    page.line(
        0, {{fmt::format("internal fault: `{}` has both a proof and this execution", conflict.view.claim), Tone::Bad}});
    page.line(2, {to_json(conflict.execution)});
  }
  page.blank();
  return page.text();
}

std::string summary_text(const RunResult& run, bool colour) {
  const std::uint64_t runs = run.components.front().runs;
  const Verdict good = runs > 0 || count_verdicts(run, Verdict::NotJudged) > 0 ? Verdict::Held : Verdict::Proved;
  std::vector<std::string> tallies{tally(run, ClaimKind::Property, good), tally(run, ClaimKind::Possible, good),
                                   tally(run, ClaimKind::Lemma, good)};
  std::erase(tallies, "");
  if (tallies.empty()) tallies.emplace_back("no claim");
  if (tallies.size() == 3) tallies = {tallies[0] + ", " + tallies[1], tallies[2]};
  std::string counts = fmt::format("{} {}", fmt::join(tallies, " and "), verdict_name(good));
  const int vacuous = count_claims(run, is_vacuous);
  const int conditional = count_claims(run, [](const ClaimResult& claim) { return !claim.open_cascade.empty(); });
  if (vacuous > 0) counts += fmt::format(", {} of them vacuous", vacuous);
  if (conditional > 0) counts += fmt::format(", {} of them only if cascades end", conditional);
  for (const Verdict verdict : {Verdict::Refuted, Verdict::Unproved, Verdict::NotJudged}) {
    if (const int count = count_verdicts(run, verdict); count > 0) {
      counts += fmt::format(", {} {}", count, verdict_name(verdict));
    }
  }
  Page page(colour);
  page.line(0, {{counts, !succeeded(run)             ? Tone::Bad
                         : vacuous + conditional > 0 ? Tone::Doubtful
                                                     : Tone::Good},
                runs > 0 ? " in " + counted(runs, "run") : "",
                {fmt::format(" ({:.2f} s)", run.seconds), Tone::Faint}});
  if (!run.given.empty()) {
    page.line(0,
              {fmt::format("Taken as given: {}. --deep verifies what is imported too.", fmt::join(run.given, ", "))});
  }
  return page.text();
}

std::string progress_text(const Progress& progress, double seconds, std::size_t width) {
  return cut_short(printable(fmt::format("[{}/{}] {:.1f} s  {}", progress.done, progress.total, seconds,
                                         fmt::join(progress.running, ", "))),
                   width);
}

}  // namespace tlcv
