#include "tactics/sanity.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "logic/syntax.h"
#include "tactics/vacuity.h"

namespace tlcv {
namespace {

constexpr std::size_t kVacuityBudget = 1'000;
constexpr std::size_t kContradictionBudget = 4'000;
constexpr std::size_t kHandlerBudget = 800;
/// A search for one handler weighs all the others, so only so many get one.
constexpr std::size_t kMostSuspects = 48;

/// The rules that a refutation of `goal` uses, if there is a short one.
std::optional<Derivation> refutation(Ledger& ledger, Term goal, const Outlook& outlook, std::size_t budget,
                                     Deadline deadline) {
  Problem problem = pose(ledger, goal, {.formula = truth_expr(true)}, outlook);
  problem.budget = budget;
  const SearchResult result = search(ledger.planner, ledger.encoder, problem, deadline);
  if (result.end != SearchEnd::Refuted) return std::nullopt;
  const auto by_fact = [](const Instance& instance) { return static_cast<int>(instance.fact); };
  return trim(ledger.theory, ledger.encoder, goal, result.derivation, by_fact, deadline);
}

/// The conditions of the component's own interface that a derivation cites.
std::vector<std::string> cited_conditions(Ledger& ledger, const Derivation& derivation) {
  std::vector<std::string> names;
  for (const Claim& condition : ledger.component.interface.conditions) {
    const auto is_of_it = [&](const Instance& instance) {
      const Fact& fact = ledger.theory.facts()[instance.fact];
      return fact.rule == "Requires" && fact.span.line == condition.span.line &&
             fact.span.column == condition.span.column;
    };
    if (std::ranges::any_of(derivation, is_of_it)) names.push_back("requires." + condition.name);
  }
  return names;
}

/// The handlers that are likeliest never to run: first those that wait for a constructor which no output names.
std::vector<int> suspect_handlers(Theory& theory) {
  const auto key = [](const Expr& made) { return std::pair(made.type.hash(), made.number); };
  std::set<std::pair<std::size_t, std::uint64_t>> sent;
  for (const EmitSite& site : theory.effects().sites) {
    for (const ExprRef& argument : std::get<Emit>(site.statement->action).arguments) {
      contains(*argument, [&](const Expr& part) {
        if (part.op == Op::Construct) sent.insert(key(part));
        return false;
      });
    }
  }
  const auto is_unsent = [&](const Expr& part) { return part.op == Op::Construct && !sent.contains(key(part)); };
  const std::vector<Handler>& handlers = theory.words().component.handlers;
  std::vector<int> suspects(handlers.size());
  std::iota(suspects.begin(), suspects.end(), 0);
  std::stable_partition(suspects.begin(), suspects.end(), [&](int index) {
    return std::ranges::any_of(handlers[index].patterns,
                               [&](const ExprRef& each) { return contains(*each, is_unsent); });
  });
  suspects.resize(std::min(suspects.size(), kMostSuspects));
  std::ranges::sort(suspects);
  return suspects;
}

}  // namespace

bool is_vacuous(Strategy& strategy, const Claim& claim, Deadline deadline) {
  const std::vector<ExprRef> parts = conjuncts(claim.formula);
  return std::ranges::all_of(parts, [&](const ExprRef& part) {
    const ExprRef denial = denial_of_premises(part);
    return denial && strategy.prove_briefly(denial, kVacuityBudget, deadline);
  });
}

std::vector<std::string> contradictory_properties(Ledger& ledger, Deadline deadline) {
  Vocabulary& words = ledger.theory.words();
  if (!ledger.component.interface.conditions.empty()) {
    // Every execution has a node, whose presence lets the search try conditions on it.
    const Term any = words.terms.less(words.terms.number(0), words.values.rank(words.node(ledger.theory.now())));
    if (const auto found = refutation(ledger, any, {.local = true}, kContradictionBudget, deadline))
      return cited_conditions(ledger, *found);
  }
  // Each execution of the client is possible, so the interfaces must allow one with a correct node, and one with
  // each request.
  const Term now = ledger.theory.now();
  const Term lively =
      words.terms.all({words.correct(words.node(now)), words.terms.equal(words.correct_nodes(), words.nodes()),
                       words.terms.less(words.terms.number(1), words.size(words.nodes()))});
  TermList situations{words.terms.all({lively, words.happens(std::nullopt, now)})};
  for (const EventRef event : words.events()) {
    if (event.port == EventRef::kOwn && is_input(ledger.component, event)) {
      situations.push_back(words.terms.all({lively, words.happens(event, now)}));
    }
  }
  std::vector<std::string> names;
  for (const Term situation : situations) {
    const std::size_t budget = kContradictionBudget / std::min<std::size_t>(situations.size(), 4);
    const Derivation derivation =
        refutation(ledger, situation, {.horizons = 1}, budget, deadline).value_or(Derivation{});
    // The conditions may rule out the situation, and allow others.
    if (!cited_conditions(ledger, derivation).empty()) continue;
    for (const Instance& instance : derivation) {
      const std::string& rule = ledger.theory.facts()[instance.fact].rule;
      if (rule.find('.') != std::string::npos && std::ranges::find(names, rule) == names.end()) names.push_back(rule);
    }
    if (!names.empty()) break;
  }
  return names;
}

std::vector<int> unreachable_handlers(Ledger& ledger, Deadline deadline) {
  Theory& theory = ledger.theory;
  std::vector<int> result;
  for (const int i : suspect_handlers(theory)) {
    const Term runs =
        theory.terms().substitute(theory.effects().handlers[i].runs, {{theory.effects().now, theory.now()}});
    if (refutation(ledger, runs, {}, kHandlerBudget, deadline)) result.push_back(i);
  }
  return result;
}

}  // namespace tlcv
