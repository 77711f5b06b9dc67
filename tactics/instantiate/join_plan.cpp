#include "tactics/instantiate/join_plan.h"

#include <algorithm>
#include <limits>
#include <unordered_set>

namespace tlcv {
namespace {

constexpr std::size_t kMaxVariables = std::numeric_limits<VariableSet>::digits;

VariableSet variables_in(Term term) {
  VariableSet set = 0;
  for (const Term variable : term->free) set |= VariableSet{1} << variable->number;
  return set;
}

bool is_element_test(Term term) {
  return term->op == TermOp::Apply && (term->symbol->name.starts_with("in ") || term->symbol->name.starts_with("at "));
}

bool needs_witness(Term formula) {
  if (formula->op == TermOp::Not) return has_role(formula->args[0], SymbolRole::Defined);
  return (formula->op == TermOp::And || formula->op == TermOp::Or) && std::ranges::any_of(formula->args, needs_witness);
}

/// Whether the application tells of the state or the data, and not of a position or a node as such.
bool is_read(Term term, SortRef node_sort) {
  if (!has_role(term, SymbolRole::Plain) || term->args.empty() || term->symbol->name == "rank") return false;
  if (term->args.size() == 1 && term->args[0]->sort->kind == SortKind::Position) return false;
  // Whether a node is in a constant set, such as `Correct`, is asked of too few to go by.
  const bool is_constant = term->args[0]->args.empty() && term->args[0]->op != TermOp::Variable;
  return !is_element_test(term) || !is_constant || term->args.back()->sort != node_sort;
}

/// The reads of a formula, outermost first, and its quantified subformulas.
struct Reads {
  void collect(Term term, bool is_outermost) {
    if (term->free.empty() || !seen.insert(term).second) return;
    // A length or a common prefix is no news about sequences that a model has, but it may be all that names one.
    const bool measures =
        is_common_prefix(term) || (term->op == TermOp::Apply && term->symbol->name.starts_with("length "));
    const bool reads =
        measures ? std::ranges::count(term->args, TermOp::Variable, &TermNode::op) > 0 : is_read(term, node_sort);
    const auto is_same = [&](const Pattern& other) {
      return values.head(other.term->symbol) == values.head(term->symbol) && other.term->args == term->args;
    };
    if (reads && std::ranges::none_of(patterns, is_same))
      patterns.push_back({Pattern::Kind::Read, term, nullptr, variables_in(term), false, is_outermost && !measures});
    if (has_role(term, SymbolRole::Defined)) defined.push_back(term);
    for (const Term arg : term->args) collect(arg, is_outermost && (measures || !reads));
  }

  const Values& values;
  SortRef node_sort;
  std::unordered_set<Term> seen = {};
  std::vector<Pattern> patterns = {};
  TermList defined = {};
};

Pattern required(Terms& terms, Term trigger) {
  const bool holds = trigger->op != TermOp::Not;
  const Term atom = holds ? trigger : trigger->args[0];
  if (atom->op == TermOp::Equal && has_role(atom->args[1], SymbolRole::Tag))
    return {Pattern::Kind::Point, atom->args[0], atom->args[1], variables_in(atom), true};
  if (atom->op == TermOp::Equal) return {Pattern::Kind::Equation, atom, terms.truth(holds), variables_in(atom), true};
  const bool is_signed = !holds || has_role(atom, SymbolRole::Defined) || atom->symbol->name.starts_with("emits ");
  return {Pattern::Kind::Point, atom, is_signed ? terms.truth(holds) : nullptr, variables_in(atom), true};
}

void add_solutions(Term literal, std::vector<Pattern>& patterns) {
  if (literal->op != TermOp::Not || literal->args[0]->op != TermOp::Equal) return;
  for (const int side : {0, 1}) {
    const Term unknown = literal->args[0]->args[side];
    if (unknown->free.size() == 1 && (unknown->op == TermOp::Variable || unknown->op == TermOp::Add))
      patterns.push_back({Pattern::Kind::Solution, literal->args[0]->args[1 - side], unknown, variables_in(unknown)});
  }
}

void add_test_points(Terms& terms, Term formula, std::vector<std::pair<Term, Term>>& points) {
  const bool compares =
      (formula->op == TermOp::Less || formula->op == TermOp::Equal) && formula->args[0]->sort == terms.nat_sort();
  for (std::size_t side = 0; side < formula->args.size(); ++side) {
    const Term operand = formula->args[side];
    if (!compares && formula->op != TermOp::Apply && operand->sort == terms.bool_sort())
      add_test_points(terms, operand, points);
    if (!compares || operand->op != TermOp::Variable || mentions(formula->args[1 - side], operand)) continue;
    for (const Term point :
         {terms.number(0), formula->args[1 - side], terms.add(formula->args[1 - side], terms.number(1))}) {
      if (std::ranges::count(points, std::pair(operand, point)) == 0) points.emplace_back(operand, point);
    }
  }
}

}  // namespace

bool is_common_prefix(Term term) {
  return term->op == TermOp::Apply && term->args.size() == 2 && term->symbol->name.starts_with("common ");
}

Term denied_event(Term literal) {
  if (literal->op != TermOp::Not) return nullptr;
  const Term atom = literal->args[0];
  if (atom->op == TermOp::Apply) return atom->symbol->name.starts_with("emits ") ? atom : nullptr;
  const bool is_kind = atom->op == TermOp::Equal && atom->args[0]->op == TermOp::Apply;
  return is_kind && has_role(atom->args[1], SymbolRole::Tag) ? atom : nullptr;
}

JoinPlan JoinPlans::make(const TermList& variables, Term body, const TermList& triggers, bool counts_reads) {
  Terms& terms = theory_.terms();
  JoinPlan plan{.variables = variables, .used = variables_in(body), .is_triggered = !counts_reads};
  for (const Term trigger : triggers) plan.patterns.push_back(required(terms, trigger));
  Reads reads{theory_.words().values, theory_.words().values.node_sort()};
  std::vector<Pattern> solutions;
  for (const Term literal : disjuncts(body)) {
    plan.literals.push_back({literal, variables_in(literal), needs_witness(literal)});
    if (const Term event = denied_event(literal)) {
      plan.patterns.push_back(required(terms, event));
      reads.seen.insert(event);
    }
    add_solutions(literal, solutions);
  }
  reads.collect(body, true);
  add_test_points(terms, body, plan.test_points);
  // A membership that the fact supposes rules out most.
  std::stable_partition(reads.patterns.begin(), reads.patterns.end(), [&](const Pattern& read) {
    return std::ranges::count(plan.literals, read.term->sort == terms.bool_sort() ? terms.negate(read.term) : nullptr,
                              &JoinPlan::Literal::formula) > 0;
  });
  std::ranges::copy(solutions, std::back_inserter(plan.patterns));
  for (const Pattern& read : reads.patterns) plan.patterns.emplace_back(read).counts &= counts_reads;
  std::ranges::copy(solutions, std::back_inserter(plan.patterns));
  for (const Term formula : reads.defined)
    plan.patterns.push_back({Pattern::Kind::Point, formula, nullptr, variables_in(formula)});
  for (const Pattern& read : reads.patterns) {
    VariableSet keys = 0;
    for (std::size_t i = 1; i < read.term->args.size(); ++i) keys |= variables_in(read.term->args[i]);
    if (is_element_test(read.term)) plan.patterns.push_back({Pattern::Kind::Element, read.term, nullptr, keys});
  }
  for (const Term variable : variables) {
    const auto is_given = [&](const Pattern& pattern) {
      return mentions(pattern.term, variable) && (pattern.required || !has_role(pattern.term, SymbolRole::Defined));
    };
    const auto is_asked = [&](Term formula) { return mentions(formula, variable); };
    if (variable->sort == terms.position_sort() && std::ranges::none_of(plan.patterns, is_given) &&
        std::ranges::any_of(reads.defined, is_asked))
      plan.recurring |= variables_in(variable);
  }
  return plan;
}

std::optional<JoinPlan> JoinPlans::untriggered(const Fact& fact) {
  if (fact.variables.size() > kMaxVariables) return std::nullopt;
  const bool is_definition = fact.rule == "Forall";
  const TermList holds = is_definition ? TermList{theory_.terms().negate(disjuncts(fact.body)[0])} : TermList{};
  return make(fact.variables, fact.body, holds, true);
}

const std::vector<JoinPlan>& JoinPlans::of(const Fact& fact) {
  if (facts_.size() <= fact.index) facts_.resize(fact.index + 1);
  if (facts_[fact.index]) return *facts_[fact.index];
  std::vector<JoinPlan>& plans = facts_[fact.index].emplace();
  if (fact.variables.size() > kMaxVariables || is_true(fact.body)) return plans;
  if (fact.triggers.empty()) plans.push_back(*untriggered(fact));
  for (const Trigger& trigger : fact.triggers) {
    if (trigger.patterns.empty() || std::ranges::any_of(trigger.patterns, [](Term term) {
          return term->args.empty() && term->op != TermOp::Apply;
        }))
      continue;
    plans.push_back(make(fact.variables, fact.body, trigger.patterns, false));
    // No trigger names the turn of a loop that emits.
    plans.back().may_guess = fact.name.starts_with("Emits site");
    plans.back().weight = trigger.weight + trigger.delay;
    for (JoinPlan::Literal& literal : plans.back().literals) literal.asks = false;
  }
  return plans;
}

const JoinPlan* JoinPlans::of(SymbolRef defined) {
  if (const auto found = definitions_.find(defined); found != definitions_.end()) return &found->second;
  const Abstraction& definition = *theory_.words().definitions.find(defined);
  const TermList variables = joined(definition.parameters, definition.bound);
  if (variables.size() > kMaxVariables) return nullptr;
  JoinPlan& plan = definitions_[defined] = make(variables, definition.body, {}, true);
  plan.recurring = 0;
  return &plan;
}

}  // namespace tlcv
