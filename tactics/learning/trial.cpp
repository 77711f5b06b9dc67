#include "tactics/learning/trial.h"

#include <algorithm>
#include <bit>

namespace tlcv::learning {
namespace {

constexpr std::size_t kMaxAlibis = 120;
constexpr std::size_t kMaxEffort = 20'000;
constexpr std::size_t kTracesPerGuess = 4;
constexpr std::size_t kOccurrencesPerTrace = 6;

}  // namespace

Trial::Trial(const Suspect& suspect, Finder& finder, std::vector<Occurrence>& alibis)
    : suspect_(suspect), finder_(finder), alibis_(alibis) {
  const std::vector<Test>& tests = suspect.pattern.tests;
  for (const Test& test : tests) {
    Mask& rivals = rivals_.emplace_back();
    for (std::size_t i = 0; test.kind != Test::Kind::Lacks && i < tests.size(); ++i)
      rivals |= std::minmax(test.left, test.right) == std::minmax(tests[i].left, tests[i].right) ? Mask{1} << i : 0;
  }
  for (const Occurrence& alibi : alibis) note(alibi);
}

/// Returns whether it passes more than any before it.
bool Trial::note(const Occurrence& occurrence) {
  Mask mask = 0;
  for (std::size_t i = 0; i < suspect_.pattern.tests.size(); ++i)
    mask |= finder_.passes(suspect_.pattern.tests[i], occurrence) ? Mask{1} << i : 0;
  if (std::ranges::any_of(passed_, [&](Mask other) { return (mask & ~other) == 0; })) return false;
  std::erase_if(passed_, [&](Mask other) { return (other & ~mask) == 0; });
  passed_.push_back(mask);
  return true;
}

void Trial::cheapest(Mask chosen, Mask allowed, int cost) {
  if (cost >= best_cost_ || ++effort_ > kMaxEffort) return;
  if (std::ranges::any_of(given_, [&](Mask answer) { return (answer & ~chosen) == 0; })) return;
  std::optional<Mask> choices;
  for (const Mask mask : passed_) {
    const Mask failed = allowed & ~mask;
    if ((chosen & ~mask) == 0 && (!choices || std::popcount(failed) < std::popcount(*choices))) choices = failed;
  }
  if (!choices) {
    best_ = chosen;
    best_cost_ = cost;
    return;
  }
  for (Mask left = *choices; left != 0; left &= left - 1) {
    const int index = std::countr_zero(left);
    allowed &= ~(Mask{1} << index);
    cheapest(chosen | Mask{1} << index, allowed & ~rivals_[index], cost + suspect_.pattern.tests[index].cost);
  }
}

std::optional<Suspect> Trial::next(int limit) {
  const std::vector<Test>& tests = suspect_.pattern.tests;
  const auto remember = [&](const Occurrence& occurrence) {
    if (!note(occurrence)) return;
    if (alibis_.size() == kMaxAlibis) alibis_.erase(alibis_.begin());
    alibis_.push_back(occurrence);
  };
  while (true) {
    best_.reset();
    best_cost_ = limit + 1;
    cheapest(0, tests.size() == 64 ? ~Mask{0} : (Mask{1} << tests.size()) - 1, suspect_.cost);
    if (!best_) return std::nullopt;
    const Mask guess = *best_;
    Pattern pattern{suspect_.pattern.atoms};
    for (Mask left = guess; left != 0; left &= left - 1) pattern.tests.push_back(tests[std::countr_zero(left)]);
    if (finder_.find(pattern, kTracesPerGuess, kOccurrencesPerTrace, remember) > 0) continue;
    given_.push_back(guess);
    return Suspect{std::move(pattern), best_cost_};
  }
}

}  // namespace tlcv::learning
