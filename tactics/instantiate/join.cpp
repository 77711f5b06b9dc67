#include "tactics/instantiate/join.h"

#include <algorithm>
#include <array>
#include <bit>

namespace tlcv {
namespace {

/// One model may not take longer than this to go through.
constexpr std::size_t kMaxJoinSteps = 1'000'000;

VariableSet bit_of(Term variable) { return VariableSet{1} << variable->number; }

bool is_bound(Term term, VariableSet bound) {
  return std::ranges::all_of(term->free, [&](Term variable) { return (bound & bit_of(variable)) != 0; });
}

/// Room for the values of a term's arguments, which is seldom on the heap.
class Arguments {
  std::array<Element, 12> few_;
  std::vector<Element> many_;

 public:
  explicit Arguments(std::size_t count)
      : many_(count > few_.size() ? count : 0), values(many_.empty() ? few_.data() : many_.data(), count) {}

  std::span<Element> values;
};

}  // namespace

Element Join::evaluate(Term term, const std::vector<Element>& values) {
  SharedValues shared;
  return compute(term, values, shared);
}

Element Join::evaluate(Term term, const std::vector<Element>& values, SharedValues& shared) {
  return shared.of(term, [&] { return compute(term, values, shared); });
}

Element Join::compute(Term term, const std::vector<Element>& values, SharedValues& shared) {
  switch (term->op) {
    case TermOp::Literal: return static_cast<Element>(term->number);
    case TermOp::Variable: return values[term->number];
    case TermOp::Apply: return apply(term, values, shared);
    case TermOp::And:
    case TermOp::Or: {
      const Element decisive = term->op == TermOp::Or ? 1 : 0;
      Element result = 1 - decisive;
      for (const Term arg : term->args) {
        const Element value = evaluate(arg, values, shared);
        if (value == decisive) return decisive;
        if (value == kOpen) result = kOpen;
      }
      return result;
    }
    case TermOp::Ite: {
      const Element condition = evaluate(term->args[0], values, shared);
      return condition == kOpen ? kOpen : evaluate(term->args[condition != 0 ? 1 : 2], values, shared);
    }
    default: {
      const Element left = evaluate(term->args[0], values, shared);
      if (left == kOpen) return kOpen;
      const Element right = term->args.size() == 2 ? evaluate(term->args[1], values, shared) : left;
      return right == kOpen ? kOpen : calculate(model_.model(), term, left, right);
    }
  }
}

Element Join::apply(Term term, const std::vector<Element>& values, SharedValues& shared) {
  const SymbolRef symbol = term->symbol;
  if (symbol->role == SymbolRole::Tag) {
    // A tag that no formula names differs from all that are named.
    const auto known = model_.model().points.find(application_key(symbol->id, {}));
    return known == model_.model().points.end() ? ~static_cast<Element>(symbol->id) : known->second;
  }
  if (symbol->role != SymbolRole::Defined && model_.points(symbol).empty()) return kOpen;
  if (term->free.empty() && model_.is_relevant(term)) return model_.value(term);
  Arguments arguments(term->args.size());
  for (std::size_t i = 0; i < term->args.size(); ++i) {
    if ((arguments.values[i] = evaluate(term->args[i], values, shared)) == kOpen) return kOpen;
  }
  if (const RelevantModel::Point* point = model_.find(symbol, arguments.values)) return point->value;
  if (completes_ && is_common_prefix(term)) {
    if (arguments.values[0] != arguments.values[1])
      return prefix_tree(symbol).shared(arguments.values[0], arguments.values[1]);
    return evaluate(plans_.theory().words().sequences.length_symbol(term->args[0]), values, shared);
  }
  return symbol->role == SymbolRole::Defined && has_witness(symbol, arguments.values) ? 0 : kOpen;
}

const PrefixTree& Join::prefix_tree(SymbolRef common) {
  const auto known = std::ranges::find(prefix_trees_, common, &PrefixTree::symbol);
  return known != prefix_trees_.end() ? *known : prefix_trees_.emplace_back(model_, common);
}

/// A fact that asks for a witness is satisfied if the model has one already.
bool Join::has_witness(SymbolRef defined, std::span<const Element> parameters) {
  const std::uint64_t key = application_key(defined->id, parameters);
  if (const auto known = witnesses_.find(key); known != witnesses_.end()) return known->second;
  const JoinPlan* plan = plans_.of(defined);
  if (plan == nullptr) return false;
  const std::function<bool(const JoinResult&)> is_false = [](const JoinResult& result) { return result.open == 0; };
  Run run{*plan, 0, is_false};
  run.result.values.assign(parameters.begin(), parameters.end());
  run.result.values.resize(plan->variables.size(), kOpen);
  run.result.arguments.resize(plan->variables.size());
  for (std::size_t i = 0; i < parameters.size(); ++i) run.bound |= VariableSet{1} << i;
  const bool found = advance(run, 0);
  return witnesses_[key] = found;
}

bool Join::is_present(const Pattern& pattern, const std::vector<Element>& values) {
  Arguments arguments(pattern.term->args.size());
  for (std::size_t i = 0; i < arguments.values.size(); ++i) {
    if ((arguments.values[i] = evaluate(pattern.term->args[i], values)) == kOpen) return false;
  }
  return model_.is_read(plans_.theory().words().values.head(pattern.term->symbol), arguments.values);
}

void Join::run(const JoinPlan& plan, int slack, const std::function<void(const JoinResult&)>& found,
               const std::function<bool(const JoinResult&)>& is_lost) {
  int missing = 0;
  for (const Pattern& pattern : plan.patterns) {
    if (pattern.required && pattern.kind == Pattern::Kind::Point && model_.points(pattern.term->symbol).empty()) return;
    if (pattern.counts && model_.reads(plans_.theory().words().values.head(pattern.term->symbol)).empty()) ++missing;
  }
  if (missing > slack) return;
  const std::function<bool(const JoinResult&)> report = [&](const JoinResult& result) {
    found(result);
    return false;
  };
  Run run{.plan = plan, .slack = slack, .finish = report, .is_lost = is_lost};
  run.result.values.resize(plan.variables.size(), kOpen);
  run.result.arguments.resize(plan.variables.size());
  advance(run, 0);
}

/// Goes on after a step that has bound variables, unless they satisfy the fact.
bool Join::resume(Run& run, Step step) {
  for (const JoinPlan::Literal& literal : run.plan.literals) {
    const bool is_due = (literal.variables & ~run.bound) == 0 && (literal.variables & ~step.before) != 0;
    if (is_due && !literal.asks && evaluate(literal.formula, run.result.values) == 1) return false;
  }
  return advance(run, step.index + 1);
}

bool Join::advance(Run& run, std::size_t index) {
  if (++steps_ > kMaxJoinSteps || (run.is_lost && run.is_lost(run.result))) return false;
  if (index >= run.plan.patterns.size()) return enumerate(run);
  const Pattern& pattern = run.plan.patterns[index];
  const Step step{index, run.bound};
  if (pattern.kind == Pattern::Kind::Solution) return solve(run, step);
  if (pattern.required) return match(run, step);
  const bool binds = (pattern.variables & ~run.bound) != 0;
  if (pattern.kind == Pattern::Kind::Element && binds) {
    const int cost = run.result.novelty == 0 ? 1 : 0;
    run.result.novelty += cost;
    const bool stop = run.result.novelty <= run.slack && match(run, step);
    run.result.novelty -= cost;
    if (stop) return true;
  } else if (binds ? match(run, step) : pattern.counts && is_present(pattern, run.result.values) && match(run, step)) {
    return true;
  }
  if (!binds && pattern.counts && is_present(pattern, run.result.values)) return false;
  if (!pattern.counts) return advance(run, index + 1);
  if (run.result.novelty == run.slack) return false;
  ++run.result.novelty;
  run.skipped.push_back(&pattern);
  const bool stop = advance(run, index + 1);
  run.skipped.pop_back();
  --run.result.novelty;
  return stop;
}

bool Join::match(Run& run, Step step) {
  const Pattern& pattern = run.plan.patterns[step.index];
  const Element wanted = pattern.wanted == nullptr ? kOpen : evaluate(pattern.wanted, run.result.values);
  if (pattern.kind == Pattern::Kind::Equation) {
    return std::ranges::any_of(model_.equations(), [&](Term equation) {
      if (equation->args[0]->sort != pattern.term->args[0]->sort || model_.value(equation) != wanted) return false;
      std::array sides{model_.value(equation->args[0]), model_.value(equation->args[1])};
      return match_point(run, step, equation, sides.data());
    });
  }
  const bool any_scalar = pattern.kind != Pattern::Kind::Point;
  const std::span<const RelevantModel::Point> points =
      any_scalar ? model_.reads(plans_.theory().words().values.head(pattern.term->symbol))
                 : model_.points(pattern.term->symbol);
  steps_ += points.size() / 4;
  return std::ranges::any_of(points, [&](const RelevantModel::Point& point) {
    if (pattern.kind == Pattern::Kind::Element && run.plan.is_triggered && point.value == 0) return false;
    return (wanted == kOpen || point.value == wanted) && match_point(run, step, point.term, model_.arguments(point));
  });
}

bool Join::match_point(Run& run, Step step, Term term, const Element* values) {
  const Pattern& pattern = run.plan.patterns[step.index];
  const Pending operands{pattern.term, term, values, pattern.kind == Pattern::Kind::Element ? 1U : 0U, nullptr};
  run.result.support.push_back(term);
  const bool stop = match_operands(run, step, &operands);
  run.result.support.pop_back();
  return stop;
}

/// Binds the variable of `x` or `x + c`. Any other pattern is left to the literals.
bool Join::unify(Run& run, Term pattern, Term term, Element value, const std::function<bool()>& then) {
  if (pattern->op == TermOp::Add) {
    const std::size_t known = is_bound(pattern->args[0], run.bound) ? 0 : 1;
    const Term summand = pattern->args[known];
    if (summand->op != TermOp::Literal) return then();
    const auto amount = static_cast<Element>(summand->number);
    const Term rest = term == nullptr ? nullptr : plans_.theory().terms().monus(term, summand);
    return value >= amount && unify(run, pattern->args[1 - known], rest, value - amount, then);
  }
  if (pattern->op != TermOp::Variable) return then();
  run.result.values[pattern->number] = value;
  run.result.arguments[pattern->number] = term;
  run.bound |= bit_of(pattern);
  const bool stop = then();
  run.bound &= ~bit_of(pattern);
  run.result.values[pattern->number] = kOpen;
  return stop;
}

bool Join::match_operands(Run& run, Step step, const Pending* pending) {
  while (pending != nullptr && pending->next == pending->pattern->args.size()) pending = pending->outer;
  if (pending == nullptr) return resume(run, step);
  const Term pattern = pending->pattern->args[pending->next];
  const Element value = pending->values[pending->next];
  const Pending rest{pending->pattern, pending->term, pending->values, pending->next + 1, pending->outer};
  if (is_bound(pattern, run.bound)) {
    const Element own = evaluate(pattern, run.result.values);
    // An event may have an argument that nothing has yet asked about.
    const bool may_fit = own == kOpen && pending->outer == nullptr && run.plan.patterns[step.index].wanted != nullptr &&
                         run.plan.patterns[step.index].required && pending->next > 0 && run.result.novelty < run.slack;
    run.result.novelty += may_fit ? 1 : 0;
    const bool stop = (own == value || may_fit) && match_operands(run, step, &rest);
    run.result.novelty -= may_fit ? 1 : 0;
    return stop;
  }
  if (pattern->op != TermOp::Apply ||
      (pending->outer == nullptr && pending->next > 0 && pattern->sort->kind != SortKind::Position &&
       pattern->args[0]->sort->kind == SortKind::Position && run.plan.patterns[step.index].wanted != nullptr))
    return unify(run, pattern, pending->term->args[pending->next], value,
                 [&] { return match_operands(run, step, &rest); });
  return std::ranges::any_of(model_.points(pattern->symbol), [&](const RelevantModel::Point& point) {
    if (point.value != value) return false;
    const Pending inner{pattern, point.term, model_.arguments(point), 0, &rest};
    run.result.support.push_back(point.term);
    const bool stop = match_operands(run, step, &inner);
    run.result.support.pop_back();
    return stop;
  });
}

bool Join::solve(Run& run, Step step) {
  const Pattern& pattern = run.plan.patterns[step.index];
  const bool can_solve = (pattern.variables & ~run.bound) != 0 && is_bound(pattern.term, run.bound);
  const Element value = can_solve ? evaluate(pattern.term, run.result.values) : kOpen;
  if (value == kOpen) return advance(run, step.index + 1);
  return unify(run, pattern.wanted, ground(run, pattern.term), value, [&] { return resume(run, step); });
}

/// Null in the search for a witness, which has only values.
Term Join::ground(const Run& run, Term term) {
  Substitution actual;
  for (const Term variable : term->free) actual.emplace(variable, run.result.arguments[variable->number]);
  const bool has_terms = std::ranges::none_of(actual, [](const auto& entry) { return entry.second == nullptr; });
  return has_terms ? plans_.theory().terms().substitute(term, std::move(actual)) : nullptr;
}

/// A variable that no pattern has bound takes each relevant value.
bool Join::enumerate(Run& run) {
  if ((run.plan.recurring & ~run.bound) != 0 && !run.plan.leaves_recurring) return false;
  const VariableSet left = run.plan.used & ~run.bound & ~run.plan.recurring;
  if (left == 0) return finish(run);
  const Term variable = run.plan.variables[std::countr_zero(left)];
  const Step step{run.plan.patterns.size(), run.bound};
  const auto go_on = [&] { return resume(run, step); };
  Theory& theory = plans_.theory();
  if (variable->sort->kind == SortKind::Bool) {
    return unify(run, variable, theory.terms().truth(false), 0, go_on) ||
           unify(run, variable, theory.terms().truth(true), 1, go_on);
  }
  const int cost = variable->sort == theory.words().values.node_sort() ? 0 : 1;
  if (run.result.novelty + cost > run.slack || (cost > 0 && (!run.plan.may_guess || std::popcount(left) > 2)))
    return false;
  run.result.novelty += cost;
  const auto at_point = [&](const std::pair<Term, Term>& point) {
    const Element value = point.first == variable && is_bound(point.second, run.bound)
                              ? evaluate(point.second, run.result.values)
                              : kOpen;
    return value != kOpen && unify(run, variable, ground(run, point.second), value, go_on);
  };
  const auto at_member = [&](const RelevantModel::Member& member) {
    if (member.term->args.empty() && member.term->op == TermOp::Apply &&
        member.term->symbol->name.starts_with("blank "))
      return false;
    run.result.support.push_back(member.term);
    const bool stops = unify(run, variable, member.term, member.value, go_on);
    run.result.support.pop_back();
    return stops;
  };
  // An instance at a bound tends to imply those within it, so they wait for a model that satisfies it.
  // Where the bound itself is missing, any number would do.
  const std::size_t before = run.results;
  const bool is_blind =
      !run.skipped.empty() && std::ranges::count(run.plan.test_points, variable, &std::pair<Term, Term>::first) > 0;
  const bool stop =
      std::ranges::any_of(run.plan.test_points, at_point) ||
      (run.results == before && !is_blind && std::ranges::any_of(model_.members(variable->sort), at_member));
  run.result.novelty -= cost;
  return stop;
}

bool Join::finish(Run& run) {
  JoinResult& result = run.result;
  // Matching such a pattern finds the same instance.
  if (std::ranges::any_of(run.skipped, [&](const Pattern* pattern) { return is_present(*pattern, result.values); }))
    return false;
  result.open = 0;
  result.asks = false;
  for (const JoinPlan::Literal& literal : run.plan.literals) {
    const Element value = evaluate(literal.formula, result.values);
    if (value == 1) return false;
    result.open += value == kOpen ? 1 : 0;
    result.asks |= value == kOpen && literal.asks;
  }
  if (result.open == 0 || result.asks) ++run.results;
  return run.finish(result);
}

}  // namespace tlcv
