// Counters as ranks. One that a handler waits on either comes to rest, and then no run may move it on, or passes every
// number, and then some run has taken it past the one that matters.
#include <algorithm>

#include "tactics/progress/pursuit.h"

namespace tlcv::progress {
namespace {

bool is_named(Term position, std::string_view start) {
  return has_role(position, SymbolRole::Witness) && position->symbol->name.starts_with(start);
}

/// How many times a last change has been traced to get to it.
int depth_of_tracing(Term position) {
  return is_named(position, "last ") ? 1 + depth_of_tracing(position->args[0]) : 0;
}

}  // namespace

const Fact* Pursuit::fact_of(const std::string& rule, const Reading& reading, const std::string& more) const {
  return theory_.find_fact(rule + " " + reading.view + more);
}

/// What the model reads in fields and in the entries of maps, but for whole collections.
std::vector<Pursuit::Reading> Pursuit::readings() {
  std::vector<Reading> result;
  for (std::size_t field = 0; field < words_.component.fields.size(); ++field) {
    const TermList scalars = words_.field(field, words_.terms.start(), words_.node(words_.terms.start()));
    if (scalars.empty()) continue;
    for (const RelevantModel::Point& point : model_.reads(scalars.front()->symbol)) {
      const Term position = point.term->args[0];
      std::vector<Place> parts = places_.missed(model_, field, position, point.term->args[1]);
      parts.push_back({field, point.term->args[1]});
      for (const Place& place : parts) {
        Reading reading{field,
                        words_.component.fields[field].name,
                        position,
                        {simplest(place.node)},
                        places_.read(place, position),
                        {point.term}};
        for (const TermList& key : place.keys) {
          reading.view += " at";
          for (const Term scalar : key) reading.place.push_back(simplest(scalar));
        }
        if (!reading.value.empty() && !reading.value.front()->sort->name.ends_with('>'))
          result.push_back(std::move(reading));
      }
    }
  }
  return result;
}

/// The first run that takes a counter past a number which it is above.
void Pursuit::find_crossing(const Reading& counter, const Reading& mark) {
  const Term number = mark.value.front();
  if (value(number) == kOpen || value(counter.value.front()) <= value(number)) return;
  const Term passes =
      disjuncts(theory_.instantiate({fact_of("Peak", counter, "+")->index, joined({number}, counter.place)})).back();
  const Term stays_below = words_.terms.negate(passes);
  const std::string& name = stays_below->symbol->name;
  if (value(stays_below) != 0 || !model_.is_relevant(stays_below)) {
    moves_.push_back({{theory_.find_fact("Forall " + name)->index, joined(stays_below->args, {counter.position})},
                      joined(counter.support, mark.support)});
    return;
  }
  const Term past = witness_of(words_.terms, stays_below, 0, counter.position->sort);
  moves_.push_back({{theory_.find_fact("Least " + name)->index, joined(stays_below->args, {theory_.previous(past)})},
                    {stays_below}});
  repetitions_.insert(theory_.previous(past));
  moves_.push_back({{theory_.find_fact("PostPre ")->index, {past}}, {stays_below}});
}

/// One that only rises has a peak or none. A timer is reset, so it has its extreme among the values after a horizon.
void Pursuit::come_to_rest(const Reading& counter) {
  Terms& terms = words_.terms;
  const auto bound_by = [&](const Instance& instance) {
    if (value(theory_.instantiate(instance)) != 1) moves_.push_back({instance, counter.support});
  };
  const auto bound_after = [&](const std::string& extreme) {
    const TermList arguments = joined({theory_.horizon(1)}, counter.place);
    bound_by({fact_of("Peak " + extreme, counter)->index, joined({counter.position}, arguments)});
    const Term rest = terms.call(extreme + " " + counter.view, arguments, terms.position_sort(), SymbolRole::Witness);
    if (std::ranges::count(rests_, rest) == 0) rests_.push_back(rest);
  };
  if (rising_.contains(counter.field)) {
    bound_by({fact_of("Peak", counter)->index, joined({counter.position}, counter.place)});
  } else {
    if (fact_of("Descent", counter, " fall") != nullptr) bound_after("crest");
    if (fact_of("Descent", counter, " rise") != nullptr) bound_after("trough");
  }
  const Term peaks = terms.call("peaks " + counter.view, counter.place, terms.bool_sort());
  if (!model_.is_relevant(peaks) || value(peaks) != 0) return;
  const Instance unbounded{fact_of("Peak", counter, "+")->index, joined({theory_.ceiling(1)}, counter.place)};
  moves_.push_back({unbounded, {peaks}});
  const Term beyond =
      witness_of(terms, terms.negate(disjuncts(theory_.instantiate(unbounded)).back()), 0, terms.position_sort());
  if (model_.is_relevant(beyond)) doubts_.emplace_back(counter.field, beyond);
}

void Pursuit::settle_counters() {
  const bool may_rank = breadth_ >= Breadth::Repeated && model_.is_relevant(theory_.horizon(1));
  std::vector<Reading> counters = ranked_.empty() && !may_rank ? std::vector<Reading>{} : readings();
  // There must be finitely many of each, for a horizon to lie beyond them all.
  std::erase_if(counters, [&](const Reading& reading) {
    const auto is_node = [&](Term key) { return key->sort == words_.values.node_sort(); };
    return fact_of("Peak", reading) == nullptr ||
           std::ranges::count(reading.view, ' ') + 1 != std::ssize(reading.place) ||
           !std::ranges::all_of(reading.place, is_node);
  });
  for (const Reading& counter : may_rank ? counters : std::vector<Reading>{}) {
    if (std::ranges::count(awaited_, std::pair(counter.field, counter.position)) > 0)
      ranked_.emplace(counter.view, counter.place);
  }
  for (Reading counter : counters) {
    const auto is_same = [&](Term left, Term right) { return value(left) == value(right); };
    const auto rank = std::ranges::find_if(ranked_, [&](const auto& each) {
      return each.first == counter.view && std::ranges::equal(each.second, counter.place, is_same);
    });
    if (rank == ranked_.end()) continue;
    counter.place = rank->second;
    come_to_rest(counter);
    Reading peak = counter;
    peak.position =
        words_.terms.call("peak " + counter.view, counter.place, counter.position->sort, SymbolRole::Witness);
    std::vector<TermList> keys;
    for (const Term key : std::span(counter.place).subspan(1)) keys.push_back({key});
    peak.value = places_.read({counter.field, counter.place.front(), keys}, peak.position);
    peak.support = {peak.position};
    // The other counters hand out the numbers that this one goes through.
    for (const Reading& source : counters) {
      const auto is_its_own = [&](const auto& each) { return each.first == source.view; };
      if (std::ranges::any_of(ranked_, is_its_own) || !rising_.contains(source.field) ||
          !rising_.contains(counter.field))
        continue;
      find_crossing(source, peak);
      if (is_named(source.position, "least ")) find_crossing(counter, source);
    }
  }
}

/// Where a run finds a place other than it was before, some run in between has changed it. Of a counter, only a change
/// against its usual direction is of interest.
void Pursuit::trace_changes() {
  constexpr int kDeepestTracing = 2;
  const auto is_same = [&](Term left, Term right) {
    return value(left) == kOpen || value(right) == kOpen || value(left) == value(right);
  };
  const std::vector<Reading> all = readings();
  for (const Reading& late : all) {
    const auto is_there = [&](const Occurrence& run) { return !run.is_emitted && run.position == late.position; };
    const int depth = depth_of_tracing(late.position);
    const bool is_asked = depth > 0
                              ? depth <= kDeepestTracing
                              : repetitions_.contains(late.position) && std::ranges::any_of(occurrences_, is_there);
    if (!is_asked || rising_.contains(late.field)) continue;
    if (depth > 0) want_writers({late.field, late.place.front()}, {.is_urgent = false, .is_beside = true});
    for (const Reading& early : all) {
      if (early.view != late.view || time_of(early.position) >= time_of(late.position) ||
          !std::ranges::equal(early.place, late.place, is_same) || std::ranges::equal(early.value, late.value, is_same))
        continue;
      const bool is_counter = fact_of("Peak", late) != nullptr && (fact_of("Descent", late, " rise") != nullptr ||
                                                                   fact_of("Descent", late, " fall") != nullptr);
      const Fact* fact =
          is_counter
              ? fact_of("Descent", late, value(late.value.front()) > value(early.value.front()) ? " rise" : " fall")
              : fact_of("InvSA", late, " change");
      if (fact != nullptr)
        moves_.push_back({{fact->index, joined(joined({late.position}, late.place), {late.position})}, late.support});
    }
  }
}

}  // namespace tlcv::progress
