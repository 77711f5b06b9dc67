#include "tactics/learning/learner.h"

#include <algorithm>
#include <deque>

#include "tactics/learning/trial.h"
#include "tactics/policy.h"

namespace tlcv {
namespace {

using namespace learning;

constexpr int kFirstLimit = 14;
constexpr int kLimitStep = 4;
constexpr std::size_t kMaxLessons = 3;
constexpr std::size_t kMinTraces = 4;
constexpr std::size_t kStepsPerWork = 150;
constexpr std::size_t kWorkPerSuspect = 20;
constexpr std::size_t kMaxWork = 400'000;

}  // namespace

/// That a pattern is missing means something only if it is common once any one part of it is left out.
bool Learner::is_telling(const Pattern& pattern) {
  const auto is_common = [&](const Pattern& part) { return finder_.find(part, kMinTraces) == kMinTraces; };
  for (int atom = 0; pattern.atoms.size() > 1 && atom < std::ssize(pattern.atoms); ++atom) {
    if (!is_common(pattern.without(atom))) return false;
  }
  for (int test = 0; test < std::ssize(pattern.tests); ++test) {
    Pattern part = pattern;
    part.tests.erase(part.tests.begin() + test);
    if (!is_common(part)) return false;
  }
  return true;
}

Learner::Lessons Learner::study(Planner& planner, Scene& scene, const Conjunct& goal, int most,
                                const std::function<bool(const std::string&)>& is_known) {
  Theory& theory = planner.theory();
  Matcher matcher(planner, scene, scene.depths());
  Bounds bounds(theory.words(), scene, matcher);
  const Diagram diagram = draw(theory, language_, scene, matcher, bounds, goal);
  Step step{.is_alone = is_about_state(goal)};
  if (step.is_alone || looks_back(goal)) step.position = step.is_alone ? theory.previous(theory.now()) : theory.now();
  const std::vector<Suspect> lineup = suspects(diagram, language_, scene, bounds, step);

  const std::size_t steps_before = finder_.steps();
  const auto work = [&] { return (finder_.steps() - steps_before) / kStepsPerWork + kWorkPerSuspect * lineup.size(); };
  std::deque<Trial> trials;
  std::vector<const Suspect*> condemned;  // More atoms would only say the same in more words.
  std::multimap<int, std::string> found;
  for (int limit = 0; limit < most && found.empty();) {
    limit = std::min(most, std::max(kFirstLimit, limit + kLimitStep));
    for (std::size_t i = 0; i < lineup.size() && lineup[i].cost < limit && work() < kMaxWork; ++i) {
      if (i == trials.size()) trials.emplace_back(lineup[i], finder_, alibis_[lineup[i].pattern.atoms]);
      const auto is_part = [&](const Suspect* other) {
        return other != &lineup[i] && std::ranges::includes(lineup[i].sightings, other->sightings);
      };
      if (std::ranges::any_of(condemned, is_part)) continue;
      while (const std::optional<Suspect> verdict = trials[i].next(found.empty() ? limit : found.begin()->first + 1)) {
        std::string text = denial(language_, verdict->pattern);
        if (text.empty()) continue;
        if (is_known(text)) {
          condemned.push_back(&lineup[i]);
          continue;
        }
        const auto [entry, is_new] = verdicts_.try_emplace(text);
        if (is_new) entry->second = is_telling(verdict->pattern);
        if (!entry->second) continue;
        condemned.push_back(&lineup[i]);
        found.emplace(verdict->cost, std::move(text));
        break;
      }
    }
  }
  Lessons lessons{.work = work()};
  for (const auto& [cost, text] : found) {
    const bool is_wanted = lessons.lemmas.size() < kMaxLessons && cost <= found.begin()->first + 1;
    if (!is_wanted || std::ranges::count(lessons.lemmas, text) > 0) continue;
    lessons.lemmas.push_back(text);
  }
  return lessons;
}

}  // namespace tlcv
