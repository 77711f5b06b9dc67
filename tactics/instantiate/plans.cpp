#include "tactics/instantiate/plans.h"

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

/// `kind(t) == K`, if the literal of a clause is its negation.
Term event_guard(Term literal) {
  if (literal->op != TermOp::Not || literal->args[0]->op != TermOp::Equal) return nullptr;
  const Term kind = literal->args[0]->args[0];
  const bool is_of_position = kind->op == TermOp::Apply && kind->args.size() == 1;
  return is_of_position && has_role(literal->args[0]->args[1], SymbolRole::Tag) ? literal->args[0] : nullptr;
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
    if (move.kind == Move::Kind::Equation || move.kind == Move::Kind::AnySet) {
      for (std::size_t i = move.kind == Move::Kind::AnySet ? 1 : 0; i < move.term->args.size(); ++i) {
        gained = joined(gained, gain(move.term->args[i]));
      }
    } else {
      gained = gain(move.term);
    }
    const auto is_bound = [&](Term variable) { return is_among(bound, variable); };
    move.binds = !std::ranges::all_of(move.term->free, is_bound);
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
  if (pattern->op == TermOp::Equal) {
    if (has_role(pattern->args[1], SymbolRole::Tag)) return {Move::Kind::Match, pattern->args[0], pattern->args[1]};
    return {Move::Kind::Equation, pattern, terms.truth(true)};
  }
  if (pattern->op != TermOp::Not) return {Move::Kind::Match, pattern};
  const Term atom = pattern->args[0];
  return {atom->op == TermOp::Equal ? Move::Kind::Equation : Move::Kind::Match, atom, terms.truth(false)};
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

/// Looks inside the quantified formulas of a fact for an event whose arguments are among its open variables. The events
/// of that kind in a scene then suggest values for them. `spare` stands for such an event's position.
std::optional<PlanDraft> borrow_event(Vocabulary& words, const PlanDraft& base, Term term, Term spare,
                                      const TermList& open) {
  std::optional<PlanDraft> best;
  const auto offer = [&](std::optional<PlanDraft> draft) {
    if (draft && (!best || draft->bound.size() > best->bound.size())) best = std::move(draft);
  };
  if (!mentions_any(term, open)) return best;
  if (!has_role(term, SymbolRole::Defined)) {
    for (const Term arg : term->args) offer(borrow_event(words, base, arg, spare, open));
    return best;
  }
  const Abstraction& definition = *words.definitions.find(term->symbol);
  Substitution actual = pair_up(definition.parameters, term->args);
  for (const Term variable : definition.bound) actual[variable] = words.terms.fresh_variable(variable->sort);
  const Term body = words.terms.substitute(definition.body, actual);
  for (const Term literal : disjuncts(body)) {
    const Term guard = event_guard(literal);
    if (guard == nullptr || guard->args[0]->args[0]->op != TermOp::Variable) continue;
    const Term position = guard->args[0]->args[0];
    PlanDraft draft = base;
    draft.plan.moves.push_back({Move::Kind::Match, words.kind(spare), guard->args[1]});
    for (const Term other : disjuncts(body)) {
      const Term equation = other->op == TermOp::Not && other->args[0]->op == TermOp::Equal ? other->args[0] : nullptr;
      for (int side = 0; equation != nullptr && side < 2; ++side) {
        const Term value = equation->args[side];
        const Term variable = equation->args[1 - side];
        if (value->args != TermList{position} || value == words.node(position) ||
            !is_among(draft.unbound(open), variable))
          continue;
        draft.plan.moves.push_back({Move::Kind::Copy, words.terms.rebuild(value, {spare}), variable});
        draft.bound.push_back(variable);
      }
    }
    if (draft.bound.size() > base.bound.size()) offer(draft);
  }
  offer(borrow_event(words, base, body, spare, open));
  return best;
}

/// Drafts that match one or two quantified formulas of a clause, with the values that falsify it, and so bind at least
/// `least` variables.
std::vector<PlanDraft> by_known_formulas(Terms& terms, const PlanDraft& base, const TermList& literals,
                                         std::size_t least) {
  const auto extended = [&](const PlanDraft& draft, Term literal) -> std::optional<PlanDraft> {
    const Term atom = literal->op == TermOp::Not ? literal->args[0] : literal;
    if (!has_role(atom, SymbolRole::Defined) || draft.gain(atom).empty()) return std::nullopt;
    PlanDraft next = draft;
    next.push({Move::Kind::Match, atom, terms.truth(atom != literal)});
    return next;
  };
  TermList variables;
  for (const Term literal : literals) variables = joined(variables, PlanDraft{{}, variables}.unbound(literal->free));
  std::vector<PlanDraft> result;
  for (std::size_t i = 0; i < literals.size(); ++i) {
    std::optional<PlanDraft> first = extended(base, literals[i]);
    if (!first) continue;
    const std::size_t left = first->unbound(variables).size();
    for (std::size_t j = i + 1; j < literals.size(); ++j) {
      const std::optional<PlanDraft> both = extended(*first, literals[j]);
      if (both && both->unbound(variables).size() <= 1) result.push_back(*both);
    }
    first->plan.weight += std::max(0, static_cast<int>(left) - 1);
    if (first->bound.size() >= base.bound.size() + least) result.push_back(*first);
  }
  return result;
}

/// The patterns that bind the most. Of two that bind the same and lie one inside the other, the outer asks for more of
/// the scene, so that the instance adds less to it.
TermList best_patterns(const PlanDraft& draft, const TermList& patterns, bool outer) {
  TermList result;
  for (const Term pattern : patterns) {
    const TermList gained = draft.gain(pattern);
    const auto outdoes = [&](Term other) {
      const TermList theirs = draft.gain(other);
      if (!std::ranges::all_of(gained, [&](Term variable) { return is_among(theirs, variable); })) return false;
      return theirs.size() > gained.size() || (outer ? is_among(other->args, pattern) : is_among(pattern->args, other));
    };
    if (!gained.empty() && std::ranges::none_of(patterns, outdoes)) result.push_back(pattern);
  }
  if (result.size() > kMaxAlternatives) result.resize(kMaxAlternatives);
  return result;
}

void cover(const PlanDraft& draft, const TermList& patterns, bool outer, std::vector<PlanDraft>& results) {
  const TermList choices = best_patterns(draft, patterns, outer);
  const auto same_moves = [&](const PlanDraft& other) {
    return std::ranges::is_permutation(other.plan.moves, draft.plan.moves, {}, &Move::term, &Move::term);
  };
  if (choices.empty() && std::ranges::none_of(results, same_moves)) results.push_back(draft);
  for (std::size_t i = 0, before = results.size(); i < choices.size() && results.size() < before + kMaxAlternatives;
       ++i) {
    PlanDraft next = draft;
    next.push({Move::Kind::Match, choices[i]});
    cover(next, patterns, outer, results);
  }
}

}  // namespace

std::vector<Plan> Planner::complete(const TermList& variables, Term body, const Trigger& trigger, const TermList& given,
                                    bool horizons) {
  Terms& terms = theory_.terms();
  PlanDraft base{{{}, trigger.weight, trigger.delay, trigger.unless}, given};
  for (const Term pattern : trigger.patterns) base.push(move_for(terms, pattern));
  for (const Term literal : disjuncts(body)) {
    const Term guard = event_guard(literal);
    if (guard != nullptr && !base.gain(guard->args[0]).empty()) base.push(move_for(terms, guard));
  }
  // Simplifying a body can take a variable out of it, which an instance must still have a value for.
  for (const Term variable : base.unbound(variables)) {
    if (variable->sort != terms.position_sort() && !mentions(body, variable)) base = base.enumerated({variable});
  }
  TermList open = base.unbound(variables);
  std::erase_if(open, [&](Term variable) { return !mentions(body, variable); });
  if (trigger.at_horizon) return {base.enumerated(open, Move::Kind::Horizon).plan};
  if (open.empty()) return {trigger.patterns.empty() ? base.enumerated(variables).plan : base.plan};

  const auto count = [&](SortRef sort) { return std::ranges::count(open, sort, &TermNode::sort); };
  std::unordered_set<Term> seen;
  TermList patterns;
  collect_patterns(body, seen, patterns);
  std::vector<PlanDraft> drafts;
  cover(base, patterns, true, drafts);
  const std::size_t exact = drafts.size();
  if (horizons || count(terms.position_sort()) == 1) cover(base, patterns, false, drafts);
  std::vector<Plan> plans;
  for (const PlanDraft& draft : drafts) {
    plans.push_back(draft.enumerated(variables).plan);
    if (plans.size() > exact) plans.back().weight += horizons ? 1 : 3;
  }
  if (drafts.front().bound.size() == base.bound.size()) {
    // Only quantified formulas speak of the variables. Those that the scene already knows are the best guide.
    std::vector<Plan> shortcuts;
    for (const PlanDraft& known :
         by_known_formulas(terms, base, disjuncts(body), std::min<std::size_t>(2, open.size()))) {
      if (open.size() > 1) shortcuts.push_back(known.enumerated(variables).plan);
    }
    const bool has_values = count(terms.position_sort()) + count(theory_.words().values.node_sort()) < std::ssize(open);
    const Term spare = terms.numbered_variable(variables.size(), terms.position_sort());
    const auto borrowed = has_values ? borrow_event(theory_.words(), base, body, spare, open) : std::nullopt;
    int blindness = !shortcuts.empty() && open.size() > 2 ? static_cast<int>(open.size()) : 0;
    if (borrowed) blindness = open.size() == 1 ? 1 : static_cast<int>(open.size()) + 2;
    for (Plan& plan : plans) plan.weight += blindness;
    if (has_values && blindness > 0 && count(terms.position_sort()) < 2) {
      PlanDraft named = base;
      for (const Term variable : base.unbound(variables))
        named.push({variable->sort == terms.position_sort() ? Move::Kind::Enumerate : Move::Kind::Constant, variable});
      shortcuts.push_back(named.plan);
    }
    if (borrowed) {
      plans.insert(plans.begin(), borrowed->enumerated(variables).plan);
      if (horizons)
        borrowers_[borrowed->plan.moves[base.plan.moves.size()].wanted].push_back(base.plan.moves[0].term->symbol);
    }
    plans.insert(plans.end(), shortcuts.begin(), shortcuts.end());
    return plans;
  }

  // The terms to match may be missing although the instance is needed, so fall back on weaker grounds.
  const auto fall_back = [&](const PlanDraft& draft, int reluctance, Move::Kind positions) {
    plans.push_back(draft.enumerated(variables, positions).plan);
    plans.back().weight += reluctance;
  };

  if (count(theory_.words().values.node_sort()) == std::ssize(open)) {
    fall_back(base, trigger.weight == 0 ? 1 : 0, Move::Kind::Enumerate);
  } else if (count(terms.position_sort()) == 0) {
    for (const Term pattern : best_patterns(base, patterns, true)) {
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
      TermList instance = disjuncts(fact.body);
      trigger.patterns = {theory_.terms().negate(instance.front())};
      instance.erase(instance.begin());
      const bool asks = std::ranges::any_of(instance, [](Term part) { return brings_witness(part); });
      trigger.weight = fact.rule == "Least" ? kLeastWeight : (asks ? 1 : 0);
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

const std::pair<std::vector<SymbolRef>, TermList>& Planner::outcome(const EmitSite& site) {
  auto& [symbols, contents] = outcomes_[&site];
  if (!symbols.empty()) return outcomes_[&site];
  Vocabulary& words = theory_.words();
  const Term now = theory_.effects().now;
  for (const Term part : joined({words.kind(now), words.node(now)}, words.arguments(site.event, now)))
    symbols.push_back(part->symbol);
  Substitution numbering;
  for (const Term variable : joined({now}, site.elements()))
    numbering.emplace(variable, words.terms.numbered_variable(numbering.size(), variable->sort));
  for (const Term part : joined({words.kind_tag(site.event), words.node(now)}, site.arguments)) {
    contents.push_back(words.terms.substitute(words.definitions.lift(part), numbering));
  }
  return outcomes_[&site];
}

const std::vector<std::pair<const Abstraction*, Term>>& Planner::watchers(Term kind) {
  const std::deque<Abstraction>& definitions = theory_.words().definitions.quantifiers();
  for (; watched_ < definitions.size(); ++watched_) {
    for (const Term literal : disjuncts(definitions[watched_].body)) {
      const Term guard = event_guard(literal);
      if (guard != nullptr && guard->args[0]->args[0]->op == TermOp::Variable) {
        watchers_[guard->args[1]].emplace_back(&definitions[watched_], guard->args[0]->args[0]);
      }
    }
  }
  return watchers_[kind];
}

const Planner::Refutation& Planner::refutation(SymbolRef defined) {
  if (const auto found = refutations_.find(defined); found != refutations_.end()) return found->second;
  const Abstraction* definition = theory_.words().definitions.find(defined);
  const TermList variables = joined(definition->parameters, definition->bound);
  const Plan plan = complete(variables, definition->body, {}, definition->parameters, false).front();
  return refutations_[defined] = {definition, plan, theory_.find_fact("Exists " + defined->name)->index};
}

}  // namespace tlcv
