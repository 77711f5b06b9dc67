// The outlooks for one milestone.
#include <algorithm>
#include <functional>
#include <utility>

#include "logic/syntax.h"
#include "tactics/narrowing.h"

namespace tlcv {
namespace {

using Lemmas = std::vector<const Conjunct*>;

constexpr std::size_t kMaxAlone = 3;

const Expr& conclusion(const Expr& formula) {
  const bool leads_on = formula.op == Op::Forall || formula.op == Op::Implies || formula.op == Op::Entails;
  return leads_on ? conclusion(*formula.args.back()) : formula;
}

/// The conclusion or, of several, the last.
const Expr& last_promise(const Expr& formula) {
  const Expr& whole = conclusion(formula);
  return whole.op == Op::Or ? *whole.args.back() : whole;
}

/// Whether the milestone is an event, and not an output or a state.
bool is_handled(const Expr& milestone) {
  return contains(last_promise(milestone), [](const Expr& part) { return part.op == Op::Event; });
}

/// Higher for a milestone that is likelier to be the step before another: an aid, an event that a handler handles, one
/// with few arguments left open, one about many nodes.
auto aptness(const Conjunct& step) {
  const Expr& promise = last_promise(*step.formula);
  int open = 0;
  contains(promise, [&](const Expr& part) {
    open += static_cast<int>(part.binders.size());
    return false;
  });
  return std::tuple(conclusion(*step.formula).op == Op::Or, is_handled(*step.formula), -open, step.variables.size());
}

Lemmas select(const std::vector<Offer>& offers, const std::function<bool(const Conjunct&)>& is_wanted) {
  Lemmas wanted;
  for (const Offer& offer : offers) {
    if (is_wanted(*offer.conjunct)) wanted.push_back(offer.conjunct);
  }
  return wanted;
}

bool is_within(const Expr& formula, const Sight& sight) { return sight.touches(formula) && sight.covers(formula); }

Lemmas steps_within(const std::vector<Offer>& offers, const Sight& sight) {
  return select(offers, [&](const Conjunct& lemma) {
    return is_liveness(*lemma.formula) && is_within(last_promise(*lemma.formula), sight);
  });
}

}  // namespace

std::vector<Outlook> shortcuts(Outlook outlook, const Component& component, const Expr& goal,
                               const std::vector<Offer>& offers, Lemmas theorems) {
  Sight sight(component);
  sight.take_in(last_promise(goal));
  std::erase_if(theorems, [&](const Conjunct* theorem) { return !is_within(last_promise(*theorem->formula), sight); });
  if (theorems.empty()) return {};
  outlook.reach = kNarrowReach;
  outlook.share = 8;
  outlook.sight = sight;
  outlook.lemmas = theorems;
  std::vector<Outlook> result{outlook};

  Sight triggers(component);
  for (const Conjunct* theorem : theorems) {
    if (theorem->focus != nullptr && theorem->focus->op == Op::Entails) triggers.take_in(*theorem->focus->args[0]);
  }
  for (const Conjunct* step : steps_within(offers, triggers)) {
    if (conclusion(*step->formula).op != Op::Or && !is_handled(*step->formula)) outlook.lemmas.push_back(step);
  }
  if (outlook.lemmas != theorems) result.push_back(outlook);
  return result;
}

std::vector<Outlook> legs(const std::vector<Outlook>& wholes, const Component& component, const Expr& goal,
                          const std::vector<Offer>& offers) {
  std::vector<Outlook> result;
  Sight granted(component);
  granted.take_for_granted(goal);
  Sight sight = granted;
  const auto add = [&](Outlook outlook, Lemmas steps, const Lemmas& others, std::size_t share) {
    outlook.sight = sight;
    outlook.lemmas = std::move(steps);
    std::ranges::copy(others, std::back_inserter(outlook.lemmas));
    const auto is_same = [&](Outlook other) {
      other.share = outlook.share;
      return other == outlook;
    };
    if (std::ranges::none_of(result, is_same)) result.emplace_back(outlook).share = share;
  };
  const Outlook& plain = wholes.front();
  Outlook forgetful = plain;
  forgetful.reach = kNarrowReach;
  // Where one milestone follows from others, what set them all off is only in the way.
  sight.take_in(last_promise(goal));
  sight.widen();
  Lemmas steps = steps_within(offers, sight);
  Lemmas nearest = steps;
  // A delivery follows from a send, and not from other deliveries.
  if (is_handled(goal)) std::erase_if(nearest, [](const Conjunct* step) { return is_handled(*step->formula); });
  if (!nearest.empty()) add(forgetful, nearest, {}, 1);

  const Sight before = std::exchange(sight, granted);
  sight.take_in(goal);
  add(plain, steps_within(offers, sight), {}, 2);

  std::ranges::stable_sort(steps, {}, [](const Conjunct* step) { return aptness(*step); });
  Lemmas of_state = steps;
  std::erase_if(of_state, [](const Conjunct* step) { return contains(last_promise(*step->formula), is_event_atom); });
  sight = before;
  sight.take_in(goal);
  const Lemmas bounds = select(offers, [&](const Conjunct& lemma) {
    return is_liveness_step(*lemma.formula) && !is_liveness(*lemma.formula) && lemma.focus != nullptr &&
           is_within(*lemma.focus, sight);
  });
  const Lemmas invariants = select(
      offers, [&](const Conjunct& lemma) { return !is_liveness_step(*lemma.formula) && sight.covers(*lemma.formula); });

  // Most steps need one milestone and no invariant, and many need no history of a field.
  if (!steps.empty()) add(forgetful, {steps.back()}, bounds, 8);
  if (!of_state.empty()) add(forgetful, of_state, bounds, 2);
  if (sight.has(Topic::periodic())) add(plain, of_state, bounds, 1);
  const std::size_t alone = std::min(steps.size(), kMaxAlone);
  for (std::size_t i = 1; i <= alone; ++i) add(plain, {steps[steps.size() - i]}, bounds, i == 1 ? 1 : 4);
  add(plain, of_state, bounds, 4);
  add(plain, steps, bounds, 4);
  for (std::size_t i = 1; i <= alone; ++i) add(plain, {steps[steps.size() - i]}, invariants, i == 1 ? 2 : 4);
  for (const Outlook& whole : wholes) add(whole, steps, invariants, whole.order ? 2 : 4);
  return result;
}

}  // namespace tlcv
