// The store of facts, the definitions of quantifiers, and instantiation.
#include "rules/theory.h"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>

#include "rules/lowering.h"
#include "rules/models.h"

namespace tlcv {

Theory::Theory(const Component& component) : words_(component), translator_(words_) {
  add({"Finite", ""}, {}, terms().truth(true));
  add({"Counting", ""}, {}, terms().truth(true)).stepwise = true;
  for (std::size_t level = 1; level <= kHorizons; ++level) {
    const std::string number = std::to_string(level);
    horizons_.push_back(terms().call("horizon " + number, {}, terms().position_sort(), SymbolRole::Witness));
    ceilings_.push_back(terms().call("ceiling " + number, {}, terms().nat_sort(), SymbolRole::Witness));
  }
  add_number_rules();
  add_node_rules();
  add_position_rules();
  add_output_rules();
  add_order_rules();
  add_handler_rules();
  add_statement_rules();
  add_constant_rules();
  add_fairness_rules();
  add_round_rules();
  if (faults().recovery) add_recovery_rules();
  if (faults().byzantine) add_byzantine_rules();
  for (int port = 0; port < std::ssize(component.uses); ++port) {
    const Use& use = component.uses[port];
    if (use.interface.basic_link) add_link_rules(port);
    if (use.interface.conditions.empty()) add_lowered_properties(port);
  }
  const std::vector<EventRef> events = words_.events();
  for (int item = 0; item < std::ssize(events); ++item) {
    if (is_input(component, events[item])) continue;
    add_queue_rules(events[item], item);
    add_site_rules(events[item], item);
  }
  catch_up();
}

/// Requires: an execution is one only if its constants and nodes meet the conditions of the component's interface.
void Theory::add_constant_rules() {
  const Interface& interface = words_.component.interface;
  for (std::size_t i = 0; i < interface.constants.size(); ++i) {
    const Constant& constant = interface.constants[i];
    const TermList value = words_.constant(i);
    std::vector<Trigger> triggers;
    for (const Term scalar : value) triggers.push_back({{scalar}});
    add({"Types", "constant " + constant.name, constant.span}, {}, words_.values.well_formed(constant.type, value),
        triggers);
  }
  for (const Claim& condition : interface.conditions) {
    add_clauses({"Requires", condition.name, condition.span},
                translator_.formula(*condition.formula, {.position = terms().start()}));
  }
}

void Theory::add_lowered_properties(int port) {
  const Use& use = words_.component.uses.at(port);
  if (!use.interface.basic_link && !use.interface.faults.covers(faults()))
    throw std::invalid_argument("a subcomponent promises less than its user needs");
  for (const Claim& property : use.interface.properties) {
    const Term formula =
        translator_.formula(*lower(words_.component, port, property.formula), {.position = terms().start()});
    add_clauses({.rule = use.name + "." + property.name, .span = property.span, .is_lowered = true}, formula);
  }
}

const Fact* Theory::find_fact(const std::string& name) const {
  const auto found = fact_names_.find(name);
  return found == fact_names_.end() ? nullptr : &facts_[found->second];
}

Fact& Theory::add(const Draft& draft, const TermList& variables, Term body, std::vector<Trigger> triggers) {
  require_rule(draft.is_lowered ? std::string_view("Lowering") : draft.rule, faults());
  Fact fact{facts_.size(), draft.rule + " " + draft.subject, draft.rule, draft.span};
  for (const Term variable : variables)
    fact.variables.push_back(terms().numbered_variable(fact.variables.size(), variable->sort));
  const Substitution numbering = pair_up(variables, fact.variables);
  fact.body = terms().substitute(words_.definitions.lift(body), numbering);
  for (Trigger& trigger : triggers) {
    if (trigger.unless != nullptr) trigger.unless = terms().substitute(trigger.unless, numbering);
    for (Term& pattern : trigger.patterns) pattern = terms().substitute(words_.definitions.lift(pattern), numbering);
  }
  fact.triggers = std::move(triggers);
  fact.forward = draft.forward;
  fact.field = draft.field;
  fact.item = draft.item;
  while (!fact_names_.emplace(fact.name, fact.index).second) fact.name += "+";
  return facts_.emplace_back(std::move(fact));
}

/// Splits a closed formula at its conjunctions, and makes the variables of each part those of a fact. `excuses` are
/// closed formulas that each part has as further disjuncts.
std::vector<std::size_t> Theory::add_clauses(const Draft& draft, Term formula, const TermList& excuses) {
  const auto is_general = [](Term part) {
    return part->op == TermOp::Forall || (part->op == TermOp::And && part->quantified);
  };
  std::vector<std::size_t> added;
  if (formula->op == TermOp::And) {
    for (const Term part : formula->args)
      std::ranges::copy(add_clauses(draft, part, excuses), std::back_inserter(added));
  } else if (formula->op == TermOp::Or && std::ranges::count_if(formula->args, is_general) == 1) {
    TermList others = formula->args;
    std::erase_if(others, is_general);
    added = add_clauses(draft, *std::ranges::find_if(formula->args, is_general), joined(excuses, others));
  } else {
    const bool general = formula->op == TermOp::Forall;
    const TermList variables = general ? TermList(formula->args.begin(), formula->args.end() - 1) : TermList{};
    added.push_back(
        add(draft, variables, terms().any(joined(excuses, {general ? formula->args.back() : formula}))).index);
  }
  return added;
}

Term Theory::closed_form(Term formula) {
  const Term lifted = words_.definitions.lift(formula);
  catch_up();
  return lifted;
}

/// A symbol `Q(y)` means `forall x. B(x, y)`. Where it is false there is a counterexample, and since positions and
/// numbers are well ordered it may be taken to be least in one of its variables.
void Theory::add_definition(const Abstraction& definition) {
  Terms& t = terms();
  const std::string& name = definition.symbol->name;
  const TermList all = joined(definition.parameters, definition.bound);
  const Term holds = t.apply(definition.symbol, definition.parameters);
  TermList witnesses;
  for (const Term variable : definition.bound) {
    const std::string witness = "some " + name + " " + std::to_string(witnesses.size());
    witnesses.push_back(t.call(witness, definition.parameters, variable->sort, SymbolRole::Witness));
  }
  const Term counterexample = t.negate(t.substitute(definition.body, pair_up(definition.bound, witnesses)));
  add({"Exists", name}, definition.parameters, t.any({holds, counterexample}), {{{t.negate(holds)}}});
  add({"Forall", name}, all, t.implies(holds, definition.body));
  for (std::size_t i = 0; i < witnesses.size(); ++i) {
    if (witnesses[i]->sort->kind != SortKind::Position && witnesses[i]->sort->kind != SortKind::Nat) continue;
    add({"Least", name}, all, t.any({holds, definition.body, t.at_most(witnesses[i], definition.bound[i])}));
    break;
  }
}

Term Theory::name(Term formula) {
  const std::deque<Abstraction>& quantifiers = words_.definitions.quantifiers();
  const std::size_t known = quantifiers.size();
  const Term named = words_.definitions.lift(formula);
  for (std::size_t i = known; i < quantifiers.size(); ++i) named_.insert(quantifiers[i].symbol);
  catch_up();
  return named;
}

/// Adds the facts about each symbol and type that translation has brought in since the last call.
void Theory::catch_up() {
  const Definitions& definitions = words_.definitions;
  while (true) {
    if (known_collections_ < words_.values.collections().size()) {
      const Type type = words_.values.collections()[known_collections_++];
      if (type.is(TypeKind::Set)) add_set_rules(type);
      if (type.is(TypeKind::Map)) add_map_rules(type);
      if (type.is(TypeKind::Seq)) add_sequence_rules(type);
    } else if (words_.has_ranges() && !knows_ranges_) {
      knows_ranges_ = true;
      add_range_rules();
    } else if (words_.has_up() && !knows_up_) {
      knows_up_ = true;
      add_up_rules();
    } else if (known_images_ < definitions.images().size()) {
      add_image(definitions.images()[known_images_++]);
    } else if (known_sums_ < definitions.sums().size()) {
      add_sum(known_sums_++);
    } else if (known_filters_ < definitions.filters().size()) {
      add_filter(definitions.filters()[known_filters_++]);
    } else if (known_quantifiers_ < definitions.quantifiers().size()) {
      add_definition(definitions.quantifiers()[known_quantifiers_++]);
    } else {
      return;
    }
  }
}

std::size_t Theory::level(Term term) const {
  if (!term->args.empty()) return 0;
  const TermList& bounds = term->sort->kind == SortKind::Nat ? ceilings_ : horizons_;
  const auto found = std::find(bounds.begin(), bounds.end(), term);
  return found == bounds.end() ? 0 : found - bounds.begin() + 1;
}

/// Finite: the horizon of level k is the largest value that the terms put below it can take, and the ceiling is one
/// more than that. This is well defined if those terms depend on the bounds of level k and above only through finitely
/// many choices: of nodes, of truth values, and of positions within horizon k - 1.
Term Theory::finite_instance(const TermList& arguments) {
  const std::size_t bound_level = arguments.size() < 2 ? 0 : level(arguments[1]);
  if (bound_level == 0 || (bound_level == 1 && arguments.size() > 2))
    throw std::invalid_argument("Finite needs a bound");
  const TermList within(arguments.begin() + 2, arguments.end());
  std::unordered_set<Term> seen;
  const std::function<bool(Term)> settled = [&](Term term) {
    // One that is not settled ends the whole check, so one that comes again is.
    if (!seen.insert(term).second) return true;
    if (term->sort == words_.values.node_sort() || term->sort->kind == SortKind::Bool) return true;
    if (std::find(within.begin(), within.end(), term) != within.end()) return true;
    return level(term) < bound_level && std::all_of(term->args.begin(), term->args.end(), settled);
  };
  if (!settled(arguments[0])) throw std::invalid_argument("Finite: the term depends on its own bound");
  TermList premises;
  for (const Term position : within) premises.push_back(terms().at_most(position, horizon(bound_level - 1)));
  const bool is_number = arguments[1]->sort->kind == SortKind::Nat;
  return terms().implies(terms().all(premises), is_number ? terms().less(arguments[0], arguments[1])
                                                          : terms().at_most(arguments[0], arguments[1]));
}

Term Theory::instantiate(const Instance& instance) {
  for (const Term argument : instance.arguments) {
    if (!argument->free.empty() || argument->quantified) throw std::invalid_argument("an instance must be ground");
  }
  if (instance.fact == kFinite) return finite_instance(instance.arguments);
  if (instance.fact == kCounting) return counting_instance(instance.arguments);
  const Fact& fact = facts_.at(instance.fact);
  return terms().substitute(fact.body, pair_up(fact.variables, instance.arguments));
}

TermList Theory::meaning(const Expr& expr, Scope scope) {
  scope.folds_emits = true;
  TermList value = translator_.value(expr, scope);
  for (Term& scalar : value) scalar = closed_form(scalar);
  return value;
}

}  // namespace tlcv
