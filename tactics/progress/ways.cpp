#include "tactics/progress/ways.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace tlcv::progress {
namespace {

/// What formulas that all hold say that a term is.
Term stated_value(Terms& terms, Term term, const TermList& formulas) {
  for (const Term formula : formulas) {
    if (formula == term) return terms.truth(true);
    if (formula->op == TermOp::Not && formula->args[0] == term) return terms.truth(false);
    if (formula->op != TermOp::Equal) continue;
    if (formula->args[0] == term || formula->args[1] == term) return formula->args[formula->args[0] == term ? 1 : 0];
  }
  return term;
}

void add_branch_conditions(Term value, TermList& conditions) {
  if (value->op == TermOp::Ite) conditions.push_back(value->args[0]);
  if (value->op != TermOp::Ite && value->sort->kind == SortKind::Bool) conditions.push_back(value);
  if (is_operation(value, "store")) add_branch_conditions(value->args[0], conditions);
  for (std::size_t i = 1; value->op == TermOp::Ite && i < value->args.size(); ++i)
    add_branch_conditions(value->args[i], conditions);
}

bool end_alike(const TermList& one, const TermList& other) {
  const std::size_t count = std::min(one.size(), other.size());
  const auto is_tag = [](Term term) {
    return term != nullptr && term->op == TermOp::Literal && term->sort->kind == SortKind::Bool;
  };
  return std::ranges::equal(std::span(one).last(count), std::span(other).last(count),
                            [&](Term left, Term right) { return !is_tag(left) || !is_tag(right) || left == right; });
}

}  // namespace

bool may_deliver(const EventPattern& output, const EventPattern& input) {
  return output.event && input.event && output.event->port != EventRef::kOwn &&
         output.event->port == input.event->port && end_alike(output.scalars, input.scalars);
}

bool is_of_kind(const EventPattern& one, const EventPattern& other) {
  return one.is_like(other) && end_alike(one.scalars, other.scalars);
}

Term witness_of(Terms& terms, Term quantifier, std::size_t index, SortRef sort) {
  return terms.call(fmt::format("some {} {}", quantifier->symbol->name, index), quantifier->args, sort,
                    SymbolRole::Witness);
}

TermList conjuncts(Term formula) { return formula->op == TermOp::And ? formula->args : TermList{formula}; }

/// Of an atom that says that an event happens, among formulas that hold with it.
std::optional<EventPattern> Ways::pattern_of(Term atom, const TermList& beside) {
  Vocabulary& words = theory_.words();
  if (denied_event(words.terms.negate(atom)) == nullptr) return std::nullopt;
  const bool is_emitted = atom->op == TermOp::Apply;
  const Term position = is_emitted ? atom->args[0] : atom->args[0]->args[0];
  const Term node = stated_value(words.terms, words.node(position), beside);
  if (atom == words.happens(std::nullopt, position)) return EventPattern{std::nullopt, false, {node}, position};
  for (const EventRef event : words.events()) {
    TermList arguments = words.arguments(event, position);
    if (is_emitted ? is_input(words.component, event) || words.emits(event, position, arguments)->symbol != atom->symbol
                   : words.happens(event, position) != atom)
      continue;
    for (std::size_t i = 0; i < arguments.size(); ++i)
      arguments[i] = stated_value(words.terms, is_emitted ? atom->args[i + 1] : arguments[i], beside);
    return EventPattern{event, is_emitted, joined({node}, arguments), position};
  }
  return std::nullopt;
}

void Ways::collect(Term formula, Way& way) {
  Terms& terms = theory_.terms();
  const bool is_denied = formula->op == TermOp::Not;
  if (const Term atom = is_denied ? formula->args[0] : formula; has_role(atom, SymbolRole::Defined)) {
    const Abstraction& definition = *theory_.words().definitions.find(atom->symbol);
    Substitution actual = pair_up(definition.parameters, atom->args);
    for (std::size_t i = 0; i < definition.bound.size(); ++i) {
      const Term variable = definition.bound[i];
      actual[variable] = is_denied && variable->sort == terms.position_sort()
                             ? witness_of(terms, atom, i, variable->sort)
                             : terms.fresh_variable(variable->sort);
    }
    const Term body = terms.substitute(definition.body, actual);
    return collect(is_denied ? terms.negate(body) : body, way);
  }
  const bool denies = is_denied || formula->op == TermOp::Or;
  const TermList parts = conjuncts(denies ? terms.negate(formula) : formula);
  for (const Term part : parts) {
    if (const std::optional<EventPattern> pattern = pattern_of(part, parts)) {
      (denies ? way.triggers : way.promised).push_back(*pattern);
    } else if (parts.size() > 1) {
      collect(denies ? terms.negate(part) : part, way);
    }
  }
}

EventPattern Ways::input_of(std::size_t handler, Term now) {
  const Effects& effects = theory_.effects();
  const Term runs = theory_.terms().substitute(effects.handlers[handler].runs, {{effects.now, now}});
  return *pattern_of(theory_.words().happens(theory_.words().component.handlers[handler].event, now), conjuncts(runs));
}

const std::vector<Writer>& Ways::writers(std::size_t field) {
  const auto [entry, is_new] = writers_.try_emplace(field);
  for (std::size_t handler = 0; is_new && handler < theory_.effects().handlers.size(); ++handler) {
    for (const Place& place : places_.written(handler, field)) {
      const TermList& after = theory_.effects().handlers[handler].after.at(field);
      TermList deciding = scalars_of(place);
      for (const Term scalar : after) add_branch_conditions(scalar, deciding);
      Writer& writer = entry->second.emplace_back(
          Writer{place, input_of(handler, theory_.effects().now), places_.fields_in(after.front()), {}});
      for (const Term term : deciding) writer.scalars.merge(places_.scalars_in(term));
    }
  }
  return entry->second;
}

void Ways::read_statement(Way& way) {
  const EmitSite& site = theory_.effects().sites[way.fact->item];
  way.site = &site;
  way.triggers = {input_of(site.handler, way.fact->variables.front())};
  collect(disjuncts(way.fact->body).back(), way);
  way.fields = places_.fields_in(way.fact->body);
  const auto in_fact = [&](Term term) {
    return theory_.terms().substitute(term,
                                      pair_up(joined({theory_.effects().now}, site.elements()), way.fact->variables));
  };
  for (const Term test : conjuncts(theory_.words().definitions.lift(site.guard))) {
    if (places_.fields_in(test).empty()) continue;
    way.tests_elements |= test->free.size() > 1;
    Way::Test& added = way.tests.emplace_back(Way::Test{test, places_.fields_in(test)});
    for (const int side : test->op == TermOp::Equal ? std::vector{0, 1} : std::vector<int>{})
      way.equations.emplace_back(in_fact(test->args[side]), in_fact(test->args[1 - side]));
    for_each_subterm(test, [&](Term part) {
      if (is_operation(part, "insert") && !places_.fields_in(part->args[0]).empty())
        way.additions[part] = part->args[0];
      const bool equates_sets = part->op == TermOp::Equal && is_collection(part->args[0]);
      const bool is_size = part->op == TermOp::Apply && part->symbol->name.starts_with("size ");
      if ((!is_size && !equates_sets && !has_role(part, SymbolRole::Defined)) || places_.fields_in(part).empty())
        return;
      way.is_threshold = added.is_threshold = true;
      if (is_size) added.sizes.push_back(part);
    });
  }
}

const Way& Ways::of(const Fact& fact) {
  const auto [entry, is_new] = ways_.try_emplace(fact.index, Way{&fact});
  Way& way = entry->second;
  if (!is_new) return way;
  TermList literals = disjuncts(fact.body);
  TermList given;
  if (fact.rule == "Forall") {
    const Term holds = theory_.terms().negate(literals.front());
    way.quantifier = holds->symbol;
    given = holds->args;
    literals.erase(literals.begin());
  }
  if (fact.name.starts_with("Emits site")) {
    read_statement(way);
  } else {
    collect(theory_.terms().any(literals), way);
  }
  std::erase_if(way.promised, [&](const EventPattern& promised) {
    return std::ranges::any_of(way.triggers, [&](const EventPattern& trigger) {
      return trigger.is_like(promised) && trigger.position == promised.position;
    });
  });
  if (std::optional<JoinPlan> plan = plans_.untriggered(fact); plan && std::has_single_bit(plan->recurring)) {
    way.recurring = fact.variables[std::countr_zero(plan->recurring)];
    plan->leaves_recurring = true;
    way.plans = {*plan};
  } else {
    way.plans = plans_.of(fact);
  }
  for (JoinPlan& plan : way.site == nullptr ? std::span<JoinPlan>() : way.plans) {
    // A loop over numbers that no set of the model holds, as over a range, tries those at its bounds.
    const auto is_data = [&](Term element) { return element->sort != theory_.words().values.node_sort(); };
    if (std::ranges::count_if(way.site->elements(), is_data) == 1) plan.is_triggered = plan.test_points.empty();
    // The elements for which the guard fails are of interest too.
    plan.literals.clear();
  }
  for (const EventPattern& trigger : way.triggers) given = joined(given, trigger.scalars);
  for (const Term variable : fact.variables) {
    if (variable->sort == theory_.words().values.node_sort() && std::ranges::count(given, variable) == 0)
      way.receivers.push_back(variable);
  }
  return way;
}

std::vector<const Way*> Ways::of_rules() {
  const Component& component = theory_.words().component;
  const bool ticks = std::ranges::any_of(component.handlers, [](const Handler& handler) { return !handler.event; });
  std::vector<const Way*> result;
  for (const Fact& fact : theory_.facts()) {
    if (fact.basis != Basis::Rule) continue;
    if (fact.name.starts_with("Emits site") || (fact.stepwise && fact.forward) || fact.rule == "FLoss" ||
        (fact.rule == "APer" && ticks))
      result.push_back(&of(fact));
  }
  return result;
}

}  // namespace tlcv::progress
