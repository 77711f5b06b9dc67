#include "tactics/progress/changes.h"

#include <algorithm>

namespace tlcv::progress {
namespace {

constexpr int kDeepestTracing = 2;

/// How many times a last change has been traced to get to it.
int depth_of_tracing(Term position) {
  return is_witness(position, "last ") ? 1 + depth_of_tracing(position->args[0]) : 0;
}

void trace_step(Survey& survey, const std::string& rule, const std::string& step, const Reading& reading) {
  const TermList arguments = joined(joined({reading.position}, scalars_of(reading.place)), {reading.position});
  survey.take(rule + " " + view_of(survey.words.component, reading.place) + " " + step, arguments, reading.support);
}

/// Of a counter, only a change against its usual direction is of interest.
void trace_change(Survey& survey, const Reading& early, const Reading& late) {
  const bool is_number = late.value.size() == 1 && late.value.front()->sort->kind == SortKind::Nat;
  if (!is_number || (!may_turn(survey, late.place, "rise") && !may_turn(survey, late.place, "fall")))
    return trace_step(survey, "InvSA", "change", late);
  trace_step(survey, "Descent", survey.value(late.value.front()) > survey.value(early.value.front()) ? "rise" : "fall",
             late);
}

}  // namespace

std::string view_of(const Component& component, const Place& place) {
  std::string name = component.fields[place.field].name;
  for (std::size_t i = 0; i < place.keys.size(); ++i) name += " at";
  return name;
}

bool may_turn(Survey& survey, const Place& place, const std::string& direction) {
  return survey.theory.find_fact("Descent " + view_of(survey.words.component, place) + " " + direction) != nullptr;
}

std::vector<Reading> readings(Survey& survey) {
  Vocabulary& words = survey.words;
  const Places& places = survey.ways.places();
  std::vector<Reading> result;
  for (std::size_t field = 0; field < words.component.fields.size(); ++field) {
    const TermList scalars = words.field(field, words.terms.start(), words.node(words.terms.start()));
    if (scalars.empty()) continue;
    for (const RelevantModel::Point& point : survey.model.reads(scalars.front()->symbol)) {
      const Term position = point.term->args[0];
      std::vector<Place> parts = places.missed(survey.model, field, position, point.term->args[1]);
      parts.push_back({field, point.term->args[1]});
      for (Place& place : parts) {
        const TermList value = places.read(place, position);
        if (value.empty() || is_collection(value.front())) continue;
        place.node = survey.simplest(place.node);
        for (TermList& key : place.keys) {
          for (Term& scalar : key) scalar = survey.simplest(scalar);
        }
        result.push_back({std::move(place), position, value, {point.term}});
      }
    }
  }
  return result;
}

void trace_last_change(Survey& survey, const Place& place, Term position, Term support) {
  trace_step(survey, "InvSA", "change",
             {{place.field, survey.simplest(place.node), place.keys}, position, {}, {support}});
}

std::vector<Place> trace_changes(Survey& survey, const std::set<std::size_t>& rising) {
  const auto may_equal = [&](Term one, Term other) { return survey.may_equal(one, other); };
  const std::vector<Reading> all = readings(survey);
  std::vector<Place> traced;
  for (const Reading& late : all) {
    const auto is_there = [&](const Occurrence& run) { return !run.is_emitted && run.position == late.position; };
    const int depth = depth_of_tracing(late.position);
    const bool is_repeated = survey.is_repetition(late.position) && std::ranges::any_of(survey.occurrences(), is_there);
    if (depth > kDeepestTracing || (depth == 0 && !is_repeated) || rising.contains(late.place.field)) continue;
    if (depth > 0) traced.push_back({late.place.field, late.place.node});
    for (const Reading& early : all) {
      const bool is_same_place = early.place.field == late.place.field &&
                                 std::ranges::equal(scalars_of(early.place), scalars_of(late.place), may_equal);
      if (is_same_place && survey.time_of(early.position) < survey.time_of(late.position) &&
          !std::ranges::equal(early.value, late.value, may_equal))
        trace_change(survey, early, late);
    }
  }
  return traced;
}

}  // namespace tlcv::progress
