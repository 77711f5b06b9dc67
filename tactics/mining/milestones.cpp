// Lemmas about what happens on the way to a claim about liveness.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "frontend/load.h"
#include "simulator/sample.h"
#include "tactics/mining/conjectures.h"
#include "tactics/mining/waypoints.h"
#include "tactics/sight.h"

namespace tlcv {
namespace {

constexpr int kRouteTraces = 60;
constexpr std::size_t kMinRouteTraces = 5;
constexpr std::size_t kMaxMilestones = 40;
constexpr std::size_t kMaxBounds = 24;

/// A waypoint that has been put into words.
struct Stated {
  const Waypoint* point;
  std::vector<std::string> guards;
  std::string conclusion;
};

class MilestoneWriter {
 public:
  MilestoneWriter(const Component& component, const std::vector<Trace>& traces, const Survey& surveyed)
      : component_(component), traces_(traces), survey_(surveyed), counted_(Circumstances(surveyed.terms).fresh("t")) {}

  std::vector<Milestone> run() && {
    for (const Waypoint& point : survey_.waypoints) {
      if (stated_.size() < kMaxMilestones) state(point);
    }
    std::vector<std::size_t> bounds;
    for (const std::string& text : stated_.empty() ? std::vector<std::string>() : bounds_under_premises(survey_)) {
      if (bounds.size() < kMaxBounds && is_borne_out(text)) bounds.push_back(add({text}));
    }
    for (const std::size_t bound : bounds) result_[bound].causes = bounds;
    for (std::size_t i = 0; i < stated_.size(); ++i) {
      std::vector<std::size_t> causes = bounds;
      std::ranges::copy(forerunners(i), std::back_inserter(causes));
      add_imprints(stated_[i], bounds, causes);
      add_aids(stated_[i], bounds, causes);
      result_[i].causes = std::move(causes);
    }
    return std::move(result_);
  }

 private:
  std::size_t add(Milestone milestone) {
    result_.push_back(std::move(milestone));
    return result_.size() - 1;
  }

  bool is_borne_out(const std::string& text) const {
    const ExprRef formula = parse_assertion(component_, text).formula;
    if (!formula) return false;
    const Assertion assertion(formula);
    return std::ranges::none_of(traces_, [&](const Trace& trace) {
      return assertion.judge(trace, kSurveyPatience).ruling == Ruling::Violated;
    });
  }

  std::vector<std::string> guards_of(const Waypoint& point) const {
    std::vector<std::string> guards;
    for (const int variable : point.slots)
      guards.push_back(variable == kSomeValue ? "" : survey_.variables[variable].guard);
    return guards;
  }

  /// In the strongest way that the traces allow. Their rows show only one case of the premises each.
  void state(const Waypoint& point) {
    for (const std::string tense : {"eventually always ", "eventually ", "ever "}) {
      if (tense == "eventually always " ? !point.lasts : tense == "eventually " && survey_.terms.trigger.empty())
        continue;
      const Stated stated{&point, guards_of(point), tense + survey_.atom_text(point)};
      const std::string text = survey_.terms.lemma(stated.guards, stated.conclusion);
      if (!is_borne_out(text)) continue;
      stated_.push_back(stated);
      add({text});
      return;
    }
  }

  /// The milestones that can come first.
  std::vector<std::size_t> forerunners(std::size_t later) const {
    std::vector<std::size_t> result;
    for (std::size_t i = 0; i < stated_.size(); ++i) {
      if (i < later || !std::ranges::equal(stated_[later].point->times, stated_[i].point->times, std::less_equal()))
        result.push_back(i);
    }
    return result;
  }

  /// That each correct node is in a set that a node keeps.
  std::string membership(const Relation& relation, int keeper) const {
    std::string atom = with_variable(relation.atom, relation.columns[*relation.member].text, counted_);
    atom = with_variable(atom, relation.columns[0].text, survey_.variables[keeper].name);
    for (const Column& key : relation.columns) {
      const auto variable = std::ranges::find(survey_.variables.begin() + kRanging, survey_.variables.end(), key.type,
                                              &Circumstances::Variable::type);
      if (key.is_slot() && variable != survey_.variables.end()) atom = with_variable(atom, key.text, variable->name);
    }
    return atom;
  }

  /// The waypoint for any sender, if it is a message to `receiver`.
  std::optional<std::string> from_each(Waypoint point, int receiver) const {
    const Relation& relation = *point.relation;
    const std::size_t sender = relation.kind == RelationKind::Input ? 1 : 0;
    if (!relation.event || relation.event->port == EventRef::kOwn || relation.columns.size() < 2 ||
        !relation.columns[sender].type.is(TypeKind::Node))
      return std::nullopt;
    const bool is_addressed = relation.columns[1 - sender].type.is(TypeKind::Node);
    if (!is_addressed || point.slots[1 - sender] != receiver) return std::nullopt;
    point.slots[sender] = kSomeValue;
    return survey_.atom_text(point, {{sender, counted_}});
  }

  /// What a handler needs to bring the assertion about.
  Sight sight_of(const std::string& assertion) const {
    Sight sight(component_);
    if (const ExprRef formula = parse_assertion(component_, assertion).formula) sight.take_in(*formula);
    sight.widen();
    return sight;
  }

  bool bears_on(const std::string& assertion, const Sight& sight) const {
    const ExprRef formula = parse_assertion(component_, assertion).formula;
    return formula && sight.touches(*formula);
  }

  /// That an event leaves its mark for good is a matter of safety, which is easier than that the mark comes and stays.
  void add_imprint(const std::vector<std::string>& guards, const std::string& event, const std::string& mark,
                   const std::vector<std::size_t>& bounds, std::vector<std::size_t>& causes) {
    const std::string text = survey_.terms.lemma(guards, fmt::format("(earlier {} => {})", event, mark));
    if (is_borne_out(text)) causes.push_back(add({text, bounds, true}));
  }

  void add_imprints(const Stated& stated, const std::vector<std::size_t>& bounds, std::vector<std::size_t>& causes) {
    if (!stated.point->lasts) return;
    const Sight sight = sight_of(stated.conclusion);
    for (const Stated& cause : stated_) {
      const Waypoint& event = *cause.point;
      const auto is_named = [&](int slot) { return slot < 0 || slot >= kRanging || std::ranges::count(stated.point->slots, slot) > 0; };
      if (event.relation->kind != RelationKind::Input || event.slots[0] != stated.point->slots[0] ||
          !std::ranges::all_of(event.slots, is_named) || !bears_on(cause.conclusion, sight))
        continue;
      std::vector<std::string> guards = stated.guards;
      std::ranges::copy(cause.guards, std::back_inserter(guards));
      add_imprint(guards, survey_.atom_text(event), survey_.atom_text(*stated.point), bounds, causes);
    }
  }

  /// A node that waits for enough answers may stop counting once it has them. Failing that, each correct node answers,
  /// and is counted.
  void add_aids(const Stated& stated, const std::vector<std::size_t>& bounds, std::vector<std::size_t>& causes) {
    const Waypoint& point = *stated.point;
    if (point.relation->kind == RelationKind::Input || point.slots[0] == kSomeValue) return;
    std::vector<std::string> guards = stated.guards;
    guards.push_back(survey_.terms.correctness(counted_));
    const auto aid = [&](const std::string& otherwise) {
      return survey_.terms.lemma(guards, fmt::format("{} or {}", stated.conclusion, otherwise));
    };
    const std::vector<std::size_t> own = causes;
    for (const Relation& relation : survey_.relations) {
      if (!relation.member || &relation == point.relation) continue;
      const std::string counted = membership(relation, point.slots[0]);
      if (!bears_on(counted, sight_of(stated.conclusion))) continue;
      const Sight counting = sight_of(counted);
      std::vector<std::size_t> grounds = own;
      std::set<std::string> answers;
      for (const Stated& answer : stated_) {
        const std::optional<std::string> atom = from_each(*answer.point, point.slots[0]);
        if (!atom || !bears_on(*atom, counting) || !answers.insert(*atom).second) continue;
        grounds.push_back(add({aid("ever " + *atom), grounds, true}));
        if (answer.point->relation->kind == RelationKind::Input)
          add_imprint(guards, *atom, fmt::format("{} or once {}", counted, survey_.atom_text(point)), bounds, grounds);
      }
      causes.push_back(add({aid("eventually always " + counted), grounds, true}));
    }
  }

  const Component& component_;
  const std::vector<Trace>& traces_;
  const Survey& survey_;
  std::string counted_;  ///< a variable for a node in a set
  std::vector<Stated> stated_;
  std::vector<Milestone> result_;  ///< starts with those of `stated_`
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
