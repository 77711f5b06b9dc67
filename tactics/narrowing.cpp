#include "tactics/narrowing.h"

#include <algorithm>
#include <array>

#include "logic/syntax.h"
#include "simulator/values/random.h"

namespace tlcv {
namespace {

/// Chances are in percent.
struct Habit {
  int radius;  ///< how many steps back from the goal to look
  int fields;  ///< the chance of looking into each field on the way
  int spare;   ///< of using a spare lemma
  int used;    ///< of using another that bears on the goal
  int opened;  ///< of looking into what a lemma speaks of, and not just chaining it
};

constexpr std::array<Habit, kSetDraws> kSetHabits{{
    {.radius = 0, .fields = 100, .spare = 100, .used = 0, .opened = 100},
    {.radius = 1, .fields = 100, .spare = 100, .used = 0, .opened = 0},
    {.radius = 2, .fields = 100, .spare = 100, .used = 100, .opened = 0},
    {.radius = 0, .fields = 100, .spare = 100, .used = 100, .opened = 100},
}};

Habit random_habit(sim::Random& random) {
  return {.radius = random.pick({0, 0, 1, 1, 2, 2, 3}),
          .fields = random.pick({50, 80, 100}),
          .spare = 80,
          .used = random.pick({25, 60}),
          .opened = random.pick({0, 60, 100, 100})};
}

bool is_step(const Offer& offer) { return is_liveness_step(*offer.conjunct->formula); }

Sight sight_of(const Outlook& outlook, const Component& component, const Expr& goal) {
  Sight sight(component);
  sight.take_in(goal);
  if (outlook.horizons > 0 || outlook.forward) sight.take_for_granted(goal);
  return sight;
}

/// With the lemmas that the sight covers. If `step` is given, it is the only step among them.
Outlook within(Outlook outlook, const Sight& sight, const std::vector<Offer>& offers, const Offer* step) {
  outlook.sight = sight;
  outlook.share *= 2;
  for (const Offer& offer : offers) {
    const bool is_rival = step != nullptr && is_step(offer);
    if (&offer == step || (!is_rival && sight.covers(*offer.conjunct->formula)))
      outlook.lemmas.push_back(offer.conjunct);
  }
  return outlook;
}

}  // namespace

std::vector<Outlook> slices(const Outlook& whole, const Component& component, const Expr& goal,
                            const std::vector<Offer>& offers) {
  std::vector<Outlook> result;
  Sight sight = sight_of(whole, component, goal);
  for (int radius = 1; radius <= 2; ++radius) {
    sight.widen();
    result.push_back(within(whole, sight, offers, nullptr));
  }
  // An origin mostly follows from other origins, and a lemma that compares two cases costs the square of their number.
  std::vector<Offer> origins;
  std::ranges::copy_if(offers, std::back_inserter(origins),
                       [](const Offer& offer) { return is_origin(*offer.conjunct); });
  if (whole.horizons == 0 && origins.size() < offers.size()) result.push_back(within(whole, sight, origins, nullptr));
  return result;
}

std::vector<Outlook> single_steps(const Outlook& whole, const Component& component, const Expr& goal,
                                  const std::vector<Offer>& offers) {
  constexpr std::size_t kMaxSteps = 10;
  const Sight own = sight_of(whole, component, goal);
  Sight near = own;
  near.widen();
  std::vector<Outlook> result;
  for (const bool spare : {true, false}) {
    for (const Offer& offer : offers) {
      if (offer.is_spare != spare || !is_step(offer) || !near.touches(*offer.conjunct->formula) ||
          result.size() == kMaxSteps)
        continue;
      Sight joint = own;
      joint.take_in(*offer.conjunct->formula);
      result.push_back(within(whole, joint, offers, &offer));
    }
  }
  return result;
}

Outlook narrowed(Outlook outlook, const Component& component, const Expr& goal, std::vector<Offer> offers,
                 unsigned draw) {
  sim::Random random(draw);
  const Habit habit = draw < kSetDraws ? kSetHabits.at(draw) : random_habit(random);
  Sight sight = sight_of(outlook, component, goal);
  Sight near = sight;
  near.widen();
  near.widen();
  for (int step = 0; step < habit.radius; ++step) sight.widen([&] { return random.percent(habit.fields); });

  // The steps are picked first, and the invariants go by what those speak of.
  std::stable_partition(offers.begin(), offers.end(), is_step);
  Sight reach = sight;
  for (const Offer& offer : offers) {
    const Expr& formula = *offer.conjunct->formula;
    const bool bears =
        is_step(offer) ? offer.is_spare || near.touches(formula) : reach.covers(formula) || reach.shares_field(formula);
    int chance = offer.is_spare ? habit.spare : habit.used;
    if (!bears) chance = draw < kSetDraws ? 0 : chance / 6;
    if (!random.percent(chance)) continue;
    outlook.lemmas.push_back(offer.conjunct);
    if (!is_step(offer) && !offer.is_spare) continue;
    if (is_step(offer)) reach.take_in(formula);
    random.percent(habit.opened) ? sight.take_in(formula) : sight.take_in_oracles(formula);
  }
  if (draw >= kSetDraws) outlook.wariness = random.pick({0, 1, 2});
  outlook.sight = sight;
  return outlook;
}

}  // namespace tlcv
