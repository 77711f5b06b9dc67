#include "tactics/plans.h"

#include <algorithm>
#include <unordered_set>

namespace tlcv {
namespace {

constexpr int kLeastWeight = 3;
constexpr std::size_t kMaxAlternatives = 12;

bool is_among(const TermList& list, Term term) { return std::ranges::find(list, term) != list.end(); }

/// The variables that a match binds: not those under arithmetic or a condition.
void matched_variables(Term pattern, TermList& result) {
  if (pattern->op == TermOp::Variable && !is_among(result, pattern)) result.push_back(pattern);
  if (pattern->op != TermOp::Apply) return;
  for (const Term arg : pattern->args) matched_variables(arg, result);
}

bool is_membership(Term term) { return term->op == TermOp::Apply && term->symbol->name.starts_with("in "); }

/// Whether the formula can ask for a new position or value: it has a quantifier that may have to be false.
bool brings_witness(Term term, bool positive = true) {
  if (has_role(term, SymbolRole::Defined)) return !positive;
  if (term->op == TermOp::Not) return brings_witness(term->args[0], !positive);
  const bool keeps_polarity = term->op == TermOp::And || term->op == TermOp::Or;
  if (!keeps_polarity && term->sort->kind != SortKind::Bool) return false;
  return std::ranges::any_of(term->args, [&](Term arg) {
    return brings_witness(arg, positive) || (!keeps_polarity && has_role(arg, SymbolRole::Defined));
  });
}

/// A plan in the making.
struct PlanDraft {
  Plan plan;
  TermList bound;

  TermList gain(Term pattern) const {
    TermList result;
    matched_variables(pattern, result);
    std::erase_if(result, [&](Term variable) { return is_among(bound, variable); });
    return result;
  }

  void push(Move move) {
    TermList gained;
    if (move.kind == Move::Kind::Difference || move.kind == Move::Kind::AnySet) {
      for (std::size_t i = move.kind == Move::Kind::AnySet ? 1 : 0; i < move.term->args.size(); ++i) {
        gained = joined(gained, gain(move.term->args[i]));
      }
    } else {
      gained = gain(move.term);
    }
    move.binds = std::ranges::any_of(move.term->free, [&](Term variable) { return !is_among(bound, variable); });
    bound = joined(bound, gained);
    plan.moves.push_back(move);
  }

  TermList unbound(TermList variables) const {
    std::erase_if(variables, [&](Term variable) { return is_among(bound, variable); });
    return variables;
  }

  PlanDraft enumerated(const TermList& variables, Move::Kind positions = Move::Kind::Enumerate) const {
    PlanDraft result = *this;
    for (const Term variable : unbound(variables)) {
      result.push({variable->sort->kind == SortKind::Position ? positions : Move::Kind::Enumerate, variable});
    }
    return result;
  }
};

Move move_for(Terms& terms, Term pattern) {
  if (pattern->op == TermOp::Equal) return {Move::Kind::Match, pattern->args[0], pattern->args[1]};
  if (pattern->op != TermOp::Not) return {Move::Kind::Match, pattern};
  const Term atom = pattern->args[0];
  return atom->op == TermOp::Equal ? Move{Move::Kind::Difference, atom}
                                   : Move{Move::Kind::Match, atom, terms.truth(false)};
}

/// The applications in `term` that are worth matching, innermost first.
void collect_patterns(Term term, std::unordered_set<Term>& seen, TermList& patterns) {
  if (term->free.empty() || !seen.insert(term).second) return;
  for (const Term arg : term->args) collect_patterns(arg, seen, patterns);
  if (!has_role(term, SymbolRole::Plain) || term->symbol->name == "rank") return;
  // Whether a node is correct is asked of too few to go by.
  if (is_membership(term) && term->args[0]->op == TermOp::Apply && term->args[0]->symbol->name == "Correct") return;
  patterns.push_back(term);
}

/// The patterns that bind the most, and of those that bind the same, the ones that hold no other.
TermList best_patterns(const PlanDraft& draft, const TermList& patterns) {
  TermList result;
  for (const Term pattern : patterns) {
    const TermList gained = draft.gain(pattern);
    const auto outdoes = [&](Term other) {
      const TermList theirs = draft.gain(other);
      if (!std::ranges::all_of(gained, [&](Term variable) { return is_among(theirs, variable); })) return false;
      return theirs.size() > gained.size() || is_among(pattern->args, other);
    };
    if (!gained.empty() && std::ranges::none_of(patterns, outdoes)) result.push_back(pattern);
  }
  if (result.size() > kMaxAlternatives) result.resize(kMaxAlternatives);
  return result;
}

void cover(const PlanDraft& draft, const TermList& patterns, std::vector<PlanDraft>& results) {
  const TermList choices = best_patterns(draft, patterns);
  if (choices.empty()) results.push_back(draft);
  for (const Term pattern : choices) {
    if (results.size() >= kMaxAlternatives) return;
    PlanDraft next = draft;
    next.push({Move::Kind::Match, pattern});
    const auto same_moves = [&](const PlanDraft& other) {
      return std::ranges::is_permutation(other.plan.moves, next.plan.moves, {}, &Move::term, &Move::term);
    };
    if (std::ranges::none_of(results, same_moves)) cover(next, patterns, results);
  }
}

}  // namespace

std::vector<Plan> Planner::complete(const TermList& variables, Term body, const Trigger& trigger, const TermList& given,
                                    bool horizons) {
  Terms& terms = theory_.terms();
  PlanDraft base{{{}, trigger.weight}, given};
  for (const Term pattern : trigger.patterns) base.push(move_for(terms, pattern));
  for (const Term literal : disjuncts(body)) {
    const Term atom = literal->op == TermOp::Not ? literal->args[0] : literal;
    if (atom == literal || atom->op != TermOp::Equal || !has_role(atom->args[1], SymbolRole::Tag)) continue;
    if (!base.gain(atom->args[0]).empty()) base.push(move_for(terms, atom));
  }
  const TermList open = base.unbound(variables);
  if (open.empty()) return {base.plan};

  std::unordered_set<Term> seen;
  TermList patterns;
  collect_patterns(body, seen, patterns);
  std::vector<PlanDraft> drafts;
  cover(base, patterns, drafts);
  std::vector<Plan> plans;
  for (const PlanDraft& draft : drafts) plans.push_back(draft.enumerated(variables).plan);
  if (drafts.front().bound.size() == base.bound.size()) return plans;

  // The terms to match may be missing although the instance is needed, so fall back on weaker grounds.
  const auto fall_back = [&](const PlanDraft& draft, int reluctance, Move::Kind positions) {
    plans.push_back(draft.enumerated(variables, positions).plan);
    plans.back().weight += reluctance;
  };
  const auto count = [&](SortRef sort) { return std::ranges::count(open, sort, &TermNode::sort); };
  if (count(theory_.words().values.node_sort()) == std::ssize(open)) {
    fall_back(base, trigger.weight == 0 ? 1 : 0, Move::Kind::Enumerate);
  } else if (count(terms.position_sort()) == 0) {
    for (const Term pattern : best_patterns(base, patterns)) {
      if (!is_membership(pattern) || mentions_any(pattern->args[0], open)) continue;
      PlanDraft shadow = base;
      shadow.push({Move::Kind::AnySet, pattern});
      fall_back(shadow, trigger.weight == 0 ? 1 : 0, Move::Kind::Enumerate);
    }
    if (open.size() <= 2) fall_back(base, 3, Move::Kind::Enumerate);
  } else if (horizons && open.size() == 1) {
    fall_back(base, 1, Move::Kind::Horizon);
  }
  return plans;
}

const std::vector<Plan>& Planner::plans(const Fact& fact) {
  if (plans_.size() <= fact.index) plans_.resize(fact.index + 1);
  if (plans_[fact.index]) return *plans_[fact.index];
  std::vector<Trigger> triggers = fact.triggers;
  if (triggers.empty()) {
    Trigger trigger{{}, brings_witness(fact.body) ? 1 : 0};
    if (fact.rule == "Forall" || fact.rule == "Least") {
      const Term symbol = disjuncts(fact.body).front();
      trigger.patterns = {theory_.terms().negate(symbol)};
      if (fact.rule == "Least") trigger.weight = kLeastWeight;
    }
    triggers.push_back(trigger);
  }
  std::vector<Plan>& result = plans_[fact.index].emplace();
  for (const Trigger& trigger : triggers) {
    if (trigger.weight < 0 || fact.body->op == TermOp::Literal) continue;
    for (Plan& plan : complete(fact.variables, fact.body, trigger, {}, fact.rule == "Forall"))
      result.push_back(std::move(plan));
  }
  return result;
}

const Planner::Refutation& Planner::refutation(SymbolRef defined) {
  if (const auto found = refutations_.find(defined); found != refutations_.end()) return found->second;
  const Abstraction* definition = theory_.words().definitions.find(defined);
  const TermList variables = joined(definition->parameters, definition->bound);
  const Plan plan = complete(variables, definition->body, {}, definition->parameters, false).front();
  return refutations_[defined] = {definition, plan, theory_.find_fact("Exists " + defined->name)->index};
}

}  // namespace tlcv
