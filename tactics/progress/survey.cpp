#include "tactics/progress/survey.h"

#include <algorithm>

#include "tactics/instantiate/horizons.h"

namespace tlcv::progress {

Survey::Survey(Saturation& searched, Ways& known, std::vector<const Way*> facts, TermList named)
    : theory(searched.plans().theory()),
      words(theory.words()),
      model(searched.model()),
      ways(known),
      saturation_(searched),
      facts_(std::move(facts)),
      named_(std::move(named)) {}

bool Survey::begin() {
  join_.emplace(saturation_.plans(), model);
  offers_.clear();
  moves_.clear();
  for (Instance& bound : unbounded_terms(theory, model)) {
    const TermList support{bound.arguments[0], bound.arguments[1]};
    take({std::move(bound), support});
  }
  // What is said of all nodes needs one to be said of.
  if (model.members(words.values.node_sort()).empty()) ask(words.correct(words.node(words.terms.start())), {});
  if (!moves_.empty()) return false;
  find_events();
  find_quantifiers();
  return true;
}

bool Survey::commit() {
  work_ += join_->steps() / 4;
  bool is_new = false;
  for (const Proposal& move : moves_) is_new |= saturation_.offer(move);
  return is_new;
}

void Survey::find_events() {
  const Term start = words.terms.start();
  const std::vector<EventRef> events = words.events();
  occurrences_.clear();
  for (const RelevantModel::Point& point : model.points(words.kind(start)->symbol)) {
    const Term at = point.term->args[0];
    if (at->symbol == words.issuer(start)->symbol) sources_.emplace(words.node(at), simplest(words.node(at->args[0])));
    if (value(words.kind_tag(std::nullopt)) == point.value)
      occurrences_.push_back({{std::nullopt, false, {words.node(at)}, at}, point.term});
    for (const EventRef event : events) {
      if (value(words.kind_tag(event)) == point.value)
        occurrences_.push_back({{event, false, joined({words.node(at)}, words.arguments(event, at)), at}, point.term});
    }
  }
  for (const EventRef event : events) {
    if (is_input(words.component, event)) continue;
    for (const RelevantModel::Point& point :
         model.points(words.emits(event, start, words.arguments(event, start))->symbol)) {
      const Term at = point.term->args[0];
      if (point.value != 0)
        occurrences_.push_back({{event, true, joined({words.node(at)}, operands_from(point.term, 1)), at}, point.term});
    }
  }
}

/// One that is true is a way. One that is false has a witness, whose values are those that it speaks of.
void Survey::find_quantifiers() {
  open_ways_ = facts_;
  for (std::size_t i = 0; i < words.definitions.quantifiers().size(); ++i) {
    const Abstraction& definition = words.definitions.quantifiers()[i];
    if (theory.is_named(definition.symbol)) continue;
    for (const RelevantModel::Point& point : model.points(definition.symbol)) {
      const Way& way = ways.of(definition.symbol);
      if (point.value != 0) {
        if (open_ways_.empty() || open_ways_.back() != &way) open_ways_.push_back(&way);
        continue;
      }
      TermList arguments = point.term->args;
      for (std::size_t k = 0; k < definition.bound.size(); ++k)
        arguments.push_back(witness_of(words.terms, point.term, k, definition.bound[k]->sort));
      for (const EventPattern& event : way.triggers) note_values(event, pair_up(way.fact->variables, arguments));
    }
  }
}

void Survey::note_values(const EventPattern& event, const Substitution& values) {
  const Term position = words.terms.substitute(event.position, values);
  if (!position->free.empty()) return;
  TermList own{words.node(position)};
  if (event.event && !event.is_emitted) own = joined(own, words.arguments(*event.event, position));
  const EventPattern actual = grounded(event, values);
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (actual.scalars[i] != nullptr && own[i]->sort->kind != SortKind::Bool && !sources_.contains(own[i]))
      sources_.emplace(own[i], simplest(actual.scalars[i]));
  }
}

std::optional<Offer> Survey::offer_of(const Way& way, const JoinPlan& plan, const JoinResult& match) {
  Offer offer{{{way.fact->index, match.arguments}, match.support}, {}, match.open};
  // An element that merely tells two values of a set apart is none that the goal waits for.
  const auto tells_apart = [](Term element) {
    return has_role(element, SymbolRole::Witness) && element->args.size() == 2 &&
           std::ranges::all_of(element->args, is_collection);
  };
  if (way.tests_elements && std::ranges::any_of(match.arguments, [&](Term element) {
        return element != nullptr && element->sort != words.values.node_sort() && tells_apart(element);
      }))
    return std::nullopt;
  const TermList literals = way.site == nullptr ? TermList{} : disjuncts(way.fact->body);
  for (const Term literal : literals) {
    const Element holds = join_->evaluate(literal, match.values);
    // The output is there, or the loop has no such element whatever the state is.
    if (holds == 1 &&
        (literal == literals.back() || (literal->free.size() > 1 && ways.places().fields_in(literal).empty())))
      return std::nullopt;
    offer.is_blocked |= holds == 1;
    offer.open += holds == kOpen ? 1 : 0;
  }
  TermList& arguments = offer.proposal.instance.arguments;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const SortRef sort = way.fact->variables[i]->sort;
    if ((plan.used >> i & 1U) == 0 || way.fact->variables[i] == way.recurring)
      arguments[i] = words.terms.call("blank " + sort->name, {}, sort);
    if (sort != words.terms.position_sort()) arguments[i] = simplest(arguments[i]);
  }
  for (const EventPattern& promised : way.promised)
    offer.brought.push_back(grounded(promised, pair_up(way.fact->variables, arguments)));
  return offer;
}

const std::vector<Offer>& Survey::offers(const Way& way) {
  // How many values that the model lacks the guard of a statement may read.
  constexpr int kSlack = 2;
  const auto [entry, is_new] = offers_.try_emplace(&way);
  std::vector<Offer>& found = entry->second;
  std::set<std::vector<Element>> seen;
  for (std::size_t i = 0; is_new && i < way.plans.size(); ++i) {
    join_->run(way.plans[i], way.site == nullptr ? 0 : kSlack, [&](const JoinResult& match) {
      std::optional<Offer> offer = seen.insert(match.values).second ? offer_of(way, way.plans[i], match) : std::nullopt;
      if (offer) found.push_back(std::move(*offer));
    });
  }
  return found;
}

bool Survey::may_equal(Term one, Term other) {
  ++work_;
  const Element own = value(one);
  return own == kOpen || value(other) == kOpen || own == value(other);
}

bool Survey::may_match(const EventPattern& one, const EventPattern& other) {
  return one.is_like(other) &&
         std::ranges::equal(one.scalars, other.scalars, [&](Term left, Term right) { return may_equal(left, right); });
}

bool Survey::may_write(const Occurrence& run, std::size_t field) {
  return std::ranges::any_of(ways.writers(field), [&](const Writer& writer) { return may_match(run, writer.input); });
}

EventPattern Survey::grounded(const EventPattern& pattern, const Substitution& values) {
  EventPattern result{pattern.event, pattern.is_emitted, words.terms.substitute(pattern.scalars, values)};
  for (Term& scalar : result.scalars) scalar = scalar->free.empty() ? scalar : nullptr;
  return result;
}

Term Survey::nearest(Term term) {
  const Element own = value(term);
  if (own == kOpen || term->args.empty() || term->sort->kind == SortKind::Bool) return term;
  const auto is_same = [&](Term other) { return other->sort == term->sort && value(other) == own; };
  if (const auto named = std::ranges::find_if(named_, is_same); named != named_.end()) return *named;
  const auto members = model.members(term->sort);
  const auto same = std::ranges::find(members, own, &RelevantModel::Member::value);
  return same == members.end() || term->op != TermOp::Apply || term->args.size() > 1 ? term : same->term;
}

Term Survey::simplest(Term term) {
  // A model keeps the values of a type parameter apart unless it must not.
  if (term->sort->name.starts_with("type ") && nearest(term) != term) return nearest(term);
  if (const auto known = sources_.find(term); known != sources_.end()) return known->second;
  if (term->sort->kind == SortKind::Bool && value(term) != kOpen) return words.terms.truth(value(term) != 0);
  const auto is_node = [&](Term arg) { return arg->sort == words.values.node_sort(); };
  const bool is_plain = term->op == TermOp::Apply ? std::ranges::none_of(term->args, is_node) : term->op == TermOp::Ite;
  if (is_plain || has_role(term, SymbolRole::Witness) || term->sort->kind == SortKind::Position) return term;
  TermList args;
  for (const Term arg : term->args) args.push_back(simplest(arg));
  return args == term->args ? term : words.terms.rebuild(term, args);
}

Term Survey::horizon_after(const TermList& positions) {
  std::size_t level = 1;
  for (const Term position : positions) level = std::max(level, horizon_over(theory, model, position));
  return level <= Theory::kHorizons ? theory.horizon(level) : nullptr;
}

void Survey::take(const std::string& fact, const TermList& arguments, const TermList& support) {
  if (const Fact* found = theory.find_fact(fact)) take({{found->index, arguments}, support});
}

void Survey::bring(const Way& way, Proposal move) {
  const Substitution values = pair_up(way.fact->variables, move.instance.arguments);
  const auto is_late = [&](Term term) { return theory.level(term) > 0 || is_repetition(term); };
  for (const EventPattern& promised : way.promised) {
    note_values(promised, values);
    if (std::ranges::any_of(move.instance.arguments, is_late))
      mark_repetition(words.terms.substitute(promised.position, values));
  }
  take(std::move(move));
}

void Survey::ask(Term term, const TermList& support, int level) {
  Terms& terms = words.terms;
  if (term->sort != terms.bool_sort()) term = terms.call("known " + term->sort->name, {term}, terms.bool_sort());
  take({{theory.find_fact("Trans asked")->index, {term}}, support, level});
}

}  // namespace tlcv::progress
