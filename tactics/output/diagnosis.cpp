#include "tactics/output/diagnosis.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "logic/print.h"
#include "tactics/analysis/claims.h"
#include "tactics/candidates/diagram.h"
#include "tactics/output/explain.h"
#include "tactics/output/stand_in_run.h"
#include "tactics/output/step_check.h"

namespace tlcv {
namespace {

constexpr std::size_t kBudgetOfFirstReport = 500'000;
constexpr std::size_t kBudgetOfLastReport = 3'000'000;
constexpr int kShareOfDiagnosis = 5;
constexpr std::chrono::milliseconds kLongestReserve{1500};
/// The first report has this share of the time that the full attempt is waiting for, or else a moment.
constexpr int kShareOfFirstReport = 20;
constexpr std::chrono::milliseconds kMoment{500};
constexpr std::size_t kMostSuggestions = 3;
constexpr int kCostOfSuggestion = 56;

/// A written claim with its obligations.
struct CheckedClaim {
  const Claim* claim;
  std::vector<CheckedStep> steps = {};
};

/// The relations of a cube, with those that they are entries of.
std::set<int> subjects_of(const infer::Cube& cube) {
  std::set<int> subjects;
  for (const infer::Relation* atom : cube.atoms) {
    for (; atom != nullptr; atom = atom->parent) subjects.insert(atom->id);
  }
  return subjects;
}

class Diagnostician {
 public:
  Diagnostician(SafetyEngine& engine, const Claim& claim, Effort effort, Deadline deadline)
      : engine_(engine),
        ledger_(engine.ledger()),
        claim_(ledger_.source(ledger_.state(claim).front()).claim),
        effort_(effort),
        deadline_(deadline),
        checker_(engine, effort == Effort::Quick ? kBudgetOfFirstReport : kBudgetOfLastReport, deadline) {}

  std::size_t report(bool with_queries, Outcome& failure) {
    Diagnosis& diagnosis = failure.diagnosis;
    const CheckedStep* fault = find_fault(diagnosis.follows_from);
    for (const ProofNode& node : engine_.graph().nodes()) {
      if (ledger_.source(node.conjunct).inferred && engine_.graph().is_proved(node))
        diagnosis.inferred.push_back(to_string(node.conjunct->formula));
    }
    if (effort_ == Effort::Full && !has_passed(deadline_)) {
      if (!diagnosis.stand_in_run)
        diagnosis.stand_in_run = find_stand_in_run(engine_.inference().evidence, claim_, end_of_share(deadline_, 2));
      // No true lemma can lead to a proof of a claim that does not follow.
      if (fault != nullptr && fault->model && !diagnosis.stand_in_run) diagnosis.suggestions = suggest(*fault);
    }
    if (effort_ == Effort::Full || !diagnosis.follows_from.empty()) diagnosis.table = tabulate();
    for (ObligationReport& old : std::exchange(failure.obligations, {})) {
      if (old.model) failure.leads.push_back(std::move(*old.model));
    }
    const auto add = [&](const CheckedStep& checked) {
      ObligationReport& added = failure.obligations.emplace_back(describe(checked, diagnosis.stand_in_run.has_value()));
      if (with_queries) added.query = checker_.query(checked, added.summary);
    };
    if (fault != nullptr) add(*fault);
    for (const CheckedClaim& each : claims_) {
      for (const CheckedStep& checked : each.steps) {
        if (fault != nullptr && &checked != fault && checked.model) add(checked);
      }
    }
    if (diagnosis.stand_in_run) {
      failure.reason = "it does not follow from the interfaces";
    } else if (!diagnosis.follows_from.empty()) {
      failure.reason = "it rests on lemmas that are unproved";
    } else if (failure.reason != "time-out") {
      failure.reason =
          fault != nullptr && fault->model ? "the known facts allow a counterexample" : "the search found no proof";
    }
    return checker_.work();
  }

 private:
  CheckedClaim& entry(const Claim& claim) {
    const auto known = std::ranges::find(claims_, &claim, &CheckedClaim::claim);
    if (known != claims_.end()) return *known;
    CheckedClaim& added = claims_.emplace_back(CheckedClaim{&claim});
    for (const Conjunct* conjunct : ledger_.state(claim)) {
      ProofNode& node = engine_.graph().node(conjunct);
      for (std::size_t i = 0; i < engine_.graph().obligations(node).size(); ++i) added.steps.push_back({&node, i});
    }
    return added;
  }

  /// The first obligation with a counterexample, or else the first that is unknown. Where a claim has neither, it looks
  /// at the lemmas that the claim leans on.
  const CheckedStep* find_fault(std::vector<std::string>& follows_from) {
    const CheckedStep* unknown = nullptr;
    entry(claim_);
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      const CheckedStep* open = nullptr;
      for (CheckedStep& checked : claims_[i].steps) {
        checker_.check(checked);
        if (checked.model) return &checked;
        if (open == nullptr && checked.status != ObligationStatus::Holds) open = &checked;
      }
      if (unknown == nullptr) unknown = open;
      if (open != nullptr) continue;
      for (const CheckedStep& checked : claims_[i].steps) {
        for (const Claim* lemma : checked.supports) {
          if (i == 0 && std::ranges::count(follows_from, lemma->name) == 0) follows_from.push_back(lemma->name);
          entry(*lemma);
        }
      }
    }
    return unknown;
  }

  std::vector<std::string> suggest(const CheckedStep& fault) {
    SafetyEngine::Inference& inference = engine_.inference();
    infer::Diagram diagram(inference.glossary, *fault.saturation);
    std::vector<std::string> texts;
    std::vector<std::set<int>> given;
    const auto veto = [&](const infer::Candidate& candidate) {
      const ProofNode* known = engine_.find_node(candidate);
      // One that speaks of all that an earlier one does is mostly a special case of it.
      const std::set<int> subjects = subjects_of(candidate.cube);
      const auto is_included = [&](const std::set<int>& earlier) { return std::ranges::includes(subjects, earlier); };
      const bool is_old =
          std::ranges::any_of(given, is_included) || (known != nullptr && engine_.graph().is_proved(*known));
      return is_old ? infer::Generalizer::Objection::Useless : infer::Generalizer::Objection::None;
    };
    while (texts.size() < kMostSuggestions && !has_passed(deadline_)) {
      const std::optional<infer::Candidate> candidate =
          inference.generalizer.generalize(diagram, kCostOfSuggestion, veto);
      if (!candidate) break;
      given.push_back(subjects_of(candidate->cube));
      texts.push_back(to_string(infer::denial_of(candidate->cube, ledger_.component)));
    }
    return texts;
  }

  InductionTable::Row row_of(CheckedClaim& each) {
    using Cell = InductionTable::Cell;
    InductionTable::Row row{each.claim->name, std::vector<Cell>(ledger_.component.handlers.size() + 1)};
    for (CheckedStep& checked : each.steps) {
      checker_.check(checked);
      const bool holds = checked.status == ObligationStatus::Holds;
      const Cell cell = holds ? Cell::Holds : (checked.model ? Cell::Fails : Cell::Unknown);
      for (int handler = Step::kStart; handler + 1 < std::ssize(row.cells); ++handler) {
        const auto is_its_own = [&](const CheckedStep& other) {
          return other.node == checked.node && other.step().clause == checked.step().clause &&
                 other.step().handler == handler;
        };
        // The last step of a clause stands for each handler that has none of its own.
        const bool is_in_doubt =
            !holds && checked.step().handler == Step::kRest && std::ranges::none_of(each.steps, is_its_own);
        Cell& worst = row.cells[handler + 1];
        worst =
            std::max(worst, handler == checked.handler() ? cell : (is_in_doubt ? Cell::Unknown : Cell::NotAffected));
      }
    }
    return row;
  }

  InductionTable tabulate() {
    InductionTable table{{{"start", "initial state"}}};
    for (const Handler& handler : ledger_.component.handlers)
      table.columns.push_back({fmt::format("line {}", handler.span.line), handler_head(ledger_.component, handler)});
    for (const ProofNode& node : engine_.graph().nodes()) {
      const Source& source = ledger_.source(node.conjunct);
      if (!source.inferred && source.claim.kind == ClaimKind::Lemma && may_cite(claim_, source.claim.name))
        entry(source.claim);
    }
    for (CheckedClaim& each : claims_) table.rows.push_back(row_of(each));
    return table;
  }

  ObligationReport describe(const CheckedStep& checked, bool has_run) const {
    const Claim& claim = ledger_.source(checked.node->conjunct).claim;
    ObligationReport report{.rule = "Minimal",
                            .place = place_of(claim.span),
                            .statement = to_string(checked.node->conjunct->formula),
                            .status = checked.status,
                            .claim = claim.name};
    const std::string subject =
        fmt::format("`{}`{}", report.statement,
                    &claim != &claim_ ? fmt::format(", of lemma `{}`", claim.name)
                                      : (ledger_.state(claim).size() > 1 ? ", which is part of the claim" : ""));
    if (checked.handler() >= 0) {
      const Handler& handler = ledger_.component.handlers[checked.handler()];
      report.handler = handler_head(ledger_.component, handler);
      report.place = place_of(handler.span);
      report.summary =
          fmt::format("Induction needs handler `{}` (line {}) to keep {}.", report.handler, handler.span.line, subject);
    } else if (checked.handler() == Step::kStart) {
      report.handler = "initial state";
      report.summary = fmt::format("Induction needs the initial state to satisfy {}.", subject);
    } else {
      report.summary = fmt::format("Where no handler bears on it, the known facts need to imply {}.", subject);
    }
    if (checked.model) report.model = checked.model->scenario;
    if (has_run && ledger_.component.uses.empty()) {
      report.hint = "no lemma can help, since the claim is false";
    } else if (has_run) {
      report.hint =
          "no lemma can help. If the subcomponent would never do this, its interface must say so; or else the "
          "component must cope with it";
    } else if (checked.model && checked.handler() != Step::kStart) {
      report.hint = "if no execution comes to this, say why in a lemma";
      if (!ledger_.component.uses.empty())
        report.hint += "; if a subcomponent would never do this, its interface must say so";
    }
    return report;
  }

  SafetyEngine& engine_;
  Ledger& ledger_;
  const Claim& claim_;  ///< the ledger's own copy, as all claims here are
  Effort effort_;
  Deadline deadline_;
  StepChecker checker_;
  std::deque<CheckedClaim> claims_;  ///< the claim, then lemmas
};

}  // namespace

Deadline end_of_share(Deadline deadline, int share) {
  const Deadline now = std::chrono::steady_clock::now();
  return now + (deadline - now) / share;
}

Deadline before_diagnosis(Deadline deadline) {
  const Deadline::duration left = deadline - std::chrono::steady_clock::now();
  return deadline - std::min<Deadline::duration>(left / kShareOfDiagnosis, kLongestReserve);
}

std::size_t diagnose_failure(SafetyEngine& engine, const Claim& claim, Effort effort, bool with_queries,
                             Deadline deadline, Outcome& failure) {
  if (effort == Effort::Quick) {
    const Deadline soon = std::chrono::steady_clock::now() + kMoment;
    deadline = std::min(deadline, std::max(soon, end_of_share(deadline, kShareOfFirstReport)));
  }
  return Diagnostician(engine, claim, effort, deadline).report(with_queries, failure);
}

}  // namespace tlcv
