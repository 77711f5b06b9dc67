#include "tactics/output/halt.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/output/diagnosis.h"
#include "tactics/output/explain.h"
#include "tactics/output/scenario.h"
#include "tactics/output/step_text.h"
#include "tactics/progress/ranks.h"

namespace tlcv {
namespace {

void describe_blockage(const Component& component, const progress::Blockage& blockage, ObligationReport& report) {
  const EmitSite& site = *blockage.way->site;
  const Handler& handler = component.handlers[site.handler];
  std::vector<std::string> fields;
  for (const std::size_t field : blockage.obstacles) fields.push_back("`" + component.fields[field].name + "`");
  report.handler = handler_head(component, handler);
  report.place = place_of(handler.span);
  const std::string statement =
      fmt::format("`{}` (line {})", statement_head(component, *site.statement), site.statement->span.line);
  const std::vector<std::string> conditions = conditions_of(handler, site.statement);
  if (blockage.is_of_write) {
    report.summary = fmt::format(
        "The chain of events waits for {}. Its guard waits for another handler to record an event, which that one does "
        "not always do.",
        statement);
  } else {
    report.summary = fmt::format("The chain of events waits for {}, which handler `{}` (line {}) should bring{}.",
                                 statement, report.handler, handler.span.line,
                                 conditions.empty() ? "" : fmt::format(" once `{}`", fmt::join(conditions, " and ")));
  }
  if (!fields.empty())
    report.hint = fmt::format(
        "if no execution halts like this, say in a lemma what holds of {} by then; or else a premise is missing",
        fmt::join(fields, " and "));
}

ObligationReport describe_halt(Ledger& ledger, const ProofNode& node, const Claim& claim) {
  const progress::Halt& halt = *node.halt;
  const Depths depths;
  RelevantModel model(depths);
  model.reset(halt.model);
  for (const Term term : halt.terms) model.justify(term);
  ObligationReport report{.rule = "Trans",
                          .place = place_of(claim.span),
                          .statement = to_string(node.conjunct->formula),
                          .status = ObligationStatus::Fails};
  report.model =
      describe_scene(ledger.theory, model, ledger.theory.goal(*ledger.theory.clauses(*node.conjunct)[halt.clause]));
  if (halt.blockage) {
    describe_blockage(ledger.component, *halt.blockage, report);
  } else {
    const std::optional<EventRef> event = halt.unmet->event;
    report.summary = fmt::format("The chain of events waits for `{}`, and nothing that is known brings it.",
                                 event ? event_name(ledger.component, *event) : "periodic");
    report.hint =
        "a premise may be missing, such as that a node is correct or that a request is made; or else a subcomponent's "
        "interface promises too little";
  }
  return report;
}

/// A search that ran out leaves whatever it had built. If that is large it tells a reader nothing, and only leads the
/// simulator.
void withhold_crowded_models(Outcome& failure) {
  constexpr std::size_t kMostNodes = 5;
  constexpr std::size_t kMostEvents = 20;
  for (ObligationReport& report : failure.obligations) {
    if (!report.model || (report.model->nodes.size() <= kMostNodes && report.model->events.size() <= kMostEvents))
      continue;
    failure.leads.push_back(*std::exchange(report.model, std::nullopt));
    report.status = ObligationStatus::Unknown;
    report.hint = "cut the way to it into shorter steps, as lemmas that each wait for one handler";
  }
}

}  // namespace

void explain_halt(SafetyEngine& engine, const Claim& claim, Outcome& failure) {
  Ledger& ledger = engine.ledger();
  std::vector<ObligationReport> reports;
  for (const Conjunct* conjunct : ledger.state(claim)) {
    const ProofNode& node = engine.graph().node(conjunct);
    if (!engine.graph().is_proved(node) && node.halt && (node.halt->blockage || node.halt->unmet))
      reports.push_back(describe_halt(ledger, node, claim));
  }
  if (reports.empty()) return withhold_crowded_models(failure);
  for (const ProofNode& node : engine.graph().nodes()) {
    if (!node.leg || !engine.graph().is_proved(node) || ledger.source(node.leg->whole).claim.formula != claim.formula)
      continue;
    reports.push_back(
        {.rule = "Trans", .statement = to_string(node.conjunct->formula), .status = ObligationStatus::Holds});
    reports.front().summary += node.leg->is_after ? fmt::format(" The rest is proved, from `{}` on.", node.leg->text)
                                                  : fmt::format(" The way to `{}` is proved.", node.leg->text);
  }
  for (ObligationReport& old : std::exchange(failure.obligations, std::move(reports))) {
    if (old.model) failure.leads.push_back(std::move(*old.model));
  }
}

void explain_rank(const Component& component, const ProverOptions& options, const Claim& lemma, Deadline deadline,
                  Outcome& failure) {
  failure.reason = "its rank is not shown to fall";
  // The lemmas that the rank stands for would themselves say that it never rises.
  const auto bare = std::make_shared<Component>(component);
  std::erase_if(bare->lemmas, [](const Claim& each) { return is_liveness(*each.formula); });
  Ledger ledger(*bare, options.seed);
  SafetyEngine engine(ledger, bare, options);
  const std::vector<const Conjunct*> stated = ledger.infer(progress::never_rises(lemma));
  if (stated.empty()) return;
  Outcome step;
  diagnose_failure(engine, ledger.source(stated.front()).claim, Effort::Quick, false, deadline, step);
  if (step.obligations.empty() || !step.obligations.front().model || step.obligations.front().handler.empty()) return;
  ObligationReport& report = step.obligations.front();
  report.claim = lemma.name;
  report.summary = fmt::format("The rank of `{}` should fall, so handler `{}` (line {}) needs to keep it from rising.",
                               lemma.name, report.handler, report.place.line);
  report.hint = "put a part before it that this step lowers, or say in a lemma why the step never comes";
  failure.obligations.insert(failure.obligations.begin(), std::move(report));
}

}  // namespace tlcv
