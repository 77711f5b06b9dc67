#include "tactics/progress/counters.h"

#include <algorithm>

namespace tlcv::progress {

/// There must be finitely many of each, for a horizon to lie beyond them all.
std::vector<Reading> Counters::counters() {
  std::vector<Reading> result = readings(survey_);
  const auto is_node = [&](Term key) { return key->sort == survey_.words.values.node_sort(); };
  std::erase_if(result, [&](const Reading& reading) {
    return survey_.theory.find_fact("Peak " + view_of(survey_.words.component, reading.place)) == nullptr ||
           !std::ranges::all_of(scalars_of(reading.place), is_node);
  });
  return result;
}

/// One of the symbols that the rule Peak has for a place.
Term Counters::named(const std::string& name, const Place& place, const TermList& before, SortRef sort) {
  const SymbolRole role = sort->kind == SortKind::Position ? SymbolRole::Witness : SymbolRole::Plain;
  return survey_.words.terms.call(name + " " + view_of(survey_.words.component, place),
                                  joined(before, scalars_of(place)), sort, role);
}

/// The formula that the place never holds more.
Term Counters::stays_below(const Place& place, Term bound) {
  const Fact* passes = survey_.theory.find_fact("Peak " + view_of(survey_.words.component, place) + "+");
  return survey_.words.terms.negate(
      disjuncts(survey_.theory.instantiate({passes->index, joined({bound}, scalars_of(place))})).back());
}

void Counters::bound(const std::string& fact, const Reading& counter, const TermList& from) {
  const Instance instance{survey_.theory.find_fact(fact + " " + view_of(survey_.words.component, counter.place))->index,
                          joined(joined({counter.position}, from), scalars_of(counter.place))};
  if (survey_.value(survey_.theory.instantiate(instance)) != 1) survey_.take({instance, counter.support});
}

/// One that only rises has a peak or none. A timer is reset, so it has its extreme among the values after a horizon.
void Counters::come_to_rest(const Reading& counter) {
  if (rising_.contains(counter.place.field)) return bound("Peak", counter, {});
  const TermList from{survey_.theory.horizon(1)};
  for (const auto& [turn, extreme] : {std::pair("fall", "crest"), std::pair("rise", "trough")}) {
    if (!may_turn(survey_, counter.place, turn)) continue;
    bound(std::string("Peak ") + extreme, counter, from);
    const Term rest = named(extreme, counter.place, from, counter.position->sort);
    if (std::ranges::count(rests_, rest) == 0) rests_.push_back(rest);
  }
}

/// The first run that takes a counter past a mark which it is above.
void Counters::find_crossing(const Reading& counter, const Reading& mark) {
  const Element number = survey_.value(mark.value.front());
  if (number == kOpen || survey_.value(counter.value.front()) <= number) return;
  const Term stays = stays_below(counter.place, mark.value.front());
  if (!survey_.model.is_relevant(stays) || survey_.value(stays) != 0)
    return survey_.take("Forall " + stays->symbol->name, joined(stays->args, {counter.position}),
                        joined(counter.support, mark.support));
  const Term past = witness_of(survey_.words.terms, stays, 0, counter.position->sort);
  survey_.take("Least " + stays->symbol->name, joined(stays->args, {survey_.theory.previous(past)}), {stays});
  survey_.take("PostPre ", {past}, {stays});
  survey_.mark_repetition(survey_.theory.previous(past));
}

/// The counters that are no ranks hand out the numbers that a rank goes through. So one has handed out that at which
/// the rank rests, or else the rank has passed the one that the goal's event was given.
void Counters::find_crossings(const Reading& counter, const std::vector<Reading>& all) {
  const Term top = named("peak", counter.place, {}, counter.position->sort);
  const Reading peak{counter.place, top, survey_.ways.places().read(counter.place, top), {top}};
  for (const Reading& source : all) {
    if (!rising_.contains(source.place.field) || std::ranges::count(ranks_, source.place.field, &Place::field) > 0)
      continue;
    find_crossing(source, peak);
    if (is_witness(source.position, "least ")) find_crossing(counter, source);
  }
}

void Counters::adopt(const std::vector<FieldAt>& awaited) {
  for (const Reading& counter : counters()) {
    const auto is_it = [&](const Place& rank) {
      return rank.field == counter.place.field && scalars_of(rank) == scalars_of(counter.place);
    };
    if (std::ranges::count(awaited, FieldAt{counter.place.field, counter.position}) > 0 &&
        std::ranges::none_of(ranks_, is_it))
      ranks_.push_back(counter.place);
  }
}

std::vector<FieldAt> Counters::settle() {
  Terms& terms = survey_.words.terms;
  const std::vector<Reading> all = ranks_.empty() ? std::vector<Reading>{} : counters();
  std::vector<FieldAt> unbounded;
  for (Reading counter : all) {
    const auto is_same = [&](Term one, Term other) { return survey_.value(one) == survey_.value(other); };
    const auto rank = std::ranges::find_if(ranks_, [&](const Place& place) {
      return place.field == counter.place.field &&
             std::ranges::equal(scalars_of(place), scalars_of(counter.place), is_same);
    });
    if (rank == ranks_.end()) continue;
    counter.place = *rank;
    come_to_rest(counter);
    if (rising_.contains(rank->field)) find_crossings(counter, all);
    const Term peaks = named("peaks", *rank, {}, terms.bool_sort());
    if (!survey_.model.is_relevant(peaks) || survey_.value(peaks) != 0) continue;
    const Term ceiling = survey_.theory.ceiling(1);
    survey_.take("Peak " + view_of(survey_.words.component, *rank) + "+", joined({ceiling}, scalars_of(*rank)),
                 {peaks});
    const Term beyond = witness_of(terms, stays_below(*rank, ceiling), 0, terms.position_sort());
    if (survey_.model.is_relevant(beyond)) unbounded.push_back({rank->field, beyond});
  }
  return unbounded;
}

}  // namespace tlcv::progress
