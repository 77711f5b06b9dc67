// Lemmas about what happens on the way to a claim about liveness.
#include "tactics/mining/milestones.h"

#include <algorithm>

#include "frontend/load.h"
#include "simulator/fuzz/sample.h"

namespace tlcv {
namespace {

constexpr int kRouteTraces = 60;
constexpr std::size_t kMinRouteTraces = 5;
constexpr std::size_t kMaxMilestones = 40;
constexpr std::size_t kMaxBounds = 24;
/// A guess that is too much for the judge on so many traces is so on the longer ones too.
constexpr int kMaxUndecided = 4;

/// In the strongest way that the traces allow. Their rows show only one case of the premises each.
void state(const Waypoint& point, Itinerary& itinerary) {
  const Survey& surveyed = itinerary.survey;
  std::vector<std::string> guards;
  for (const int variable : point.slots)
    guards.push_back(variable == kSomeValue ? "" : surveyed.variables[variable].guard);
  for (const std::string tense : {"eventually always ", "eventually ", "ever "}) {
    if (tense == "eventually always " ? !point.lasts : tense == "eventually " && surveyed.terms.trigger.empty())
      continue;
    const std::string conclusion = tense + surveyed.atom_text(point);
    const std::string text = surveyed.terms.lemma(guards, conclusion);
    if (!itinerary.is_borne_out(text)) continue;
    itinerary.stops.push_back({&point, guards, conclusion});
    itinerary.add({text});
    return;
  }
}

/// Adds the stops that can come first.
void add_forerunners(const std::vector<Itinerary::Stop>& stops, std::size_t later, std::vector<std::size_t>& causes) {
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (i < later || !std::ranges::equal(stops[later].point->times, stops[i].point->times, std::less_equal()))
      causes.push_back(i);
  }
}

std::vector<Milestone> write_milestones(Itinerary itinerary) {
  for (const Waypoint& point : itinerary.survey.waypoints) {
    if (itinerary.stops.size() < kMaxMilestones) state(point, itinerary);
  }
  if (itinerary.stops.empty()) return {};
  for (const std::string& text : bounds_under_premises(itinerary.survey)) {
    if (itinerary.bounds.size() < kMaxBounds && itinerary.is_borne_out(text))
      itinerary.bounds.push_back(itinerary.add({text}));
  }
  for (const std::size_t bound : itinerary.bounds) itinerary.milestones[bound].causes = itinerary.bounds;
  for (std::size_t i = 0; i < itinerary.stops.size(); ++i) {
    std::vector<std::size_t> causes = itinerary.bounds;
    add_forerunners(itinerary.stops, i, causes);
    add_aids(itinerary.stops[i], itinerary, causes);
    itinerary.milestones[i].causes = std::move(causes);
  }
  return std::move(itinerary.milestones);
}

}  // namespace

bool Itinerary::is_borne_out(const std::string& text) const {
  const ExprRef formula = parse_assertion(component, text).formula;
  if (!formula) return false;
  const Assertion assertion(formula);
  int undecided = 0;
  for (const Trace& trace : traces) {
    const Ruling ruling = assertion.judge(trace, kSurveyPatience).ruling;
    if (ruling == Ruling::Violated) return false;
    if (ruling == Ruling::NotJudged && ++undecided == kMaxUndecided) break;
  }
  return true;
}

std::size_t Itinerary::add(Milestone milestone) {
  milestones.push_back(std::move(milestone));
  return milestones.size() - 1;
}

std::vector<Milestone> mine_milestones(const std::shared_ptr<const Component>& component, const ExprRef& claim,
                                       unsigned seed) {
  Circumstances terms(claim);
  const ExprRef never = parse_assertion(*component, terms.lemma({}, "false")).formula;
  if (!never || why_not_simulable(*component)) return {};
  std::vector<Trace> traces = sample_traces(component, kRouteTraces, seed, {.lassos = true, .against = never});
  if (traces.size() < kMinRouteTraces) return {};
  // A short trace is the quickest to show a guess false.
  std::ranges::stable_sort(traces, {}, &Trace::size);
  return write_milestones({*component, traces, survey(*component, traces, std::move(terms), Assertion(never))});
}

}  // namespace tlcv
