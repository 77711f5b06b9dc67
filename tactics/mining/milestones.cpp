// Lemmas about what happens on the way to a claim about liveness.
#include <fmt/format.h>

#include <algorithm>

#include "frontend/load.h"
#include "simulator/sample.h"
#include "tactics/mining/conjectures.h"
#include "tactics/mining/waypoints.h"

namespace tlcv {
namespace {

constexpr int kRouteTraces = 60;
constexpr std::size_t kMinRouteTraces = 5;
constexpr std::size_t kMaxMilestones = 40;

class MilestoneWriter {
 public:
  MilestoneWriter(const Component& component, const std::vector<Trace>& traces, const Survey& surveyed)
      : component_(component), traces_(traces), survey_(surveyed) {}

  std::vector<Milestone> run() const {
    const std::vector<Waypoint>& route = survey_.waypoints;
    std::vector<Milestone> result;
    std::vector<const Waypoint*> stated;
    for (std::size_t i = 0; i < route.size() && result.size() < kMaxMilestones; ++i) {
      if (std::optional<Milestone> milestone = state(route[i])) {
        result.push_back(std::move(*milestone));
        stated.push_back(&route[i]);
      }
    }
    for (std::size_t i = 0; i < stated.size(); ++i) {
      for (std::size_t j = 0; j < stated.size(); ++j) {
        if (j < i || !std::ranges::equal(stated[i]->times, stated[j]->times, std::less_equal()))
          result[i].causes.push_back(j);
      }
    }
    return result;
  }

 private:
  bool is_borne_out(const std::string& text) const {
    const ExprRef formula = parse_assertion(component_, text).formula;
    if (!formula) return false;
    const Assertion assertion(formula);
    return std::ranges::none_of(traces_, [&](const Trace& trace) {
      return assertion.judge(trace, kSurveyPatience).ruling == Ruling::Violated;
    });
  }

  /// The strongest way to say it that the traces allow. Their rows show only one case of the premises each.
  std::optional<Milestone> state(const Waypoint& point) const {
    std::vector<std::string> guards;
    for (const int variable : point.slots)
      guards.push_back(variable == kSomeValue ? "" : survey_.variables[variable].guard);
    for (const std::string tense : {"eventually always ", "eventually ", "ever "}) {
      if (tense == "eventually always " ? !point.lasts : tense == "eventually " && survey_.terms.trigger.empty())
        continue;
      const std::string conclusion = tense + survey_.atom_text(point);
      if (is_borne_out(survey_.terms.lemma(guards, conclusion)))
        return Milestone{survey_.terms.lemma(guards, conclusion), aids(point, guards, conclusion)};
    }
    return std::nullopt;
  }

  /// A node that waits for enough answers may stop counting once it has them. Failing that, it counts every node.
  std::vector<std::string> aids(const Waypoint& point, std::vector<std::string> guards,
                                const std::string& conclusion) const {
    std::vector<std::string> result;
    if (point.relation->kind == RelationKind::Input || point.slots[0] == kSomeValue) return result;
    const std::string counted = Circumstances(survey_.terms).fresh("t");
    guards.push_back(survey_.terms.correctness(counted));
    for (const Relation& relation : survey_.relations) {
      if (!relation.member || &relation == point.relation) continue;
      std::string atom = with_variable(relation.atom, relation.columns[*relation.member].text, counted);
      atom = with_variable(atom, relation.columns[0].text, survey_.variables[point.slots[0]].name);
      for (const Column& key : relation.columns) {
        const auto variable = std::ranges::find(survey_.variables.begin() + kRanging, survey_.variables.end(), key.type,
                                                &Circumstances::Variable::type);
        if (key.is_slot() && variable != survey_.variables.end()) atom = with_variable(atom, key.text, variable->name);
      }
      result.push_back(survey_.terms.lemma(guards, fmt::format("{} or eventually always {}", conclusion, atom)));
    }
    return result;
  }

  const Component& component_;
  const std::vector<Trace>& traces_;
  const Survey& survey_;
};

}  // namespace

std::vector<Milestone> mine_milestones(const std::shared_ptr<const Component>& component, const ExprRef& claim,
                                       unsigned seed) {
  Circumstances terms(claim);
  const ExprRef never = parse_assertion(*component, terms.lemma({}, "false")).formula;
  if (!never || why_not_simulable(*component)) return {};
  const std::vector<Trace> traces = sample_traces(component, kRouteTraces, seed, {.lassos = true, .against = never});
  if (traces.size() < kMinRouteTraces) return {};
  return MilestoneWriter(*component, traces, survey(*component, traces, std::move(terms), Assertion(never))).run();
}

}  // namespace tlcv
