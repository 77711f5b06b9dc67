#include "simulator/lasso/extrapolate.h"

#include "simulator/values/collections.h"
#include "simulator/values/symbolic.h"

namespace tlcv::sim {
namespace {

constexpr Linear kEachTurn{.turn = 1};
constexpr Linear kAlongSeries{.old = 1};
/// In one set. Each test of membership goes through them all.
constexpr std::size_t kMaxSeries = 256;

using Guess = std::optional<Value>;

/// `earlier` may be null. Numbers rise with `variable`.
Guess guess(const Type& type, const Value* earlier, const Value& start, const Value& end, Linear variable);

/// The latest elements begin a series each, so that those which are still under way are among the `extra` ones.
Guess growing_set(const Type& type, const Value& earlier, const Value& start, const Value& end) {
  const Value latest = set_difference(start, earlier);
  const Value next = set_difference(end, start);
  if (latest.size() != next.size() || start.size() + next.size() != end.size()) return std::nullopt;
  if (latest.size() > kMaxSeries) return std::nullopt;
  Value set = set_difference(start, latest);
  for (std::size_t i = 0; i < latest.size(); ++i) {
    const Guess element = guess(type.argument(0), nullptr, latest[i], next[i], kAlongSeries);
    if (!element) return std::nullopt;
    set = with_series(set, *element, 1);
  }
  return set;
}

Guess joined(const Type& type, const Value& start, const Value& end, const std::vector<Value>& parts) {
  if (type.is(TypeKind::Set)) {
    Value set;
    for (const Value& element : parts) set = with_element(set, element);
    return set;
  }
  const Value whole(start.number(), parts);
  if (!type.is(TypeKind::Map)) return whole;
  for (std::size_t i = 1; i < start.size(); ++i) {
    if (start[i][0] != end[i][0]) return std::nullopt;
  }
  return marked_map(whole);
}

Guess guess(const Type& type, const Value* earlier, const Value& start, const Value& end, Linear variable) {
  if (start == end) return start;
  if (type.is(TypeKind::Nat)) {
    if (start > end) return std::nullopt;
    return value_of(linear_of(start) + variable * (linear_of(end) - linear_of(start)).base);
  }
  if (type.is(TypeKind::Set) && start.size() < end.size() && earlier != nullptr) {
    return growing_set(type, *earlier, start, end);
  }
  const auto is_like_start = [&](const Value& other) {
    return other.number() == start.number() && other.size() == start.size();
  };
  if (!is_like_start(end)) return std::nullopt;
  const bool has_earlier = earlier != nullptr && is_like_start(*earlier);
  std::vector<Value> parts;
  for (std::size_t i = 0; i < start.size(); ++i) {
    Guess part = guess(part_type(type, start, i), has_earlier ? &(*earlier)[i] : nullptr, start[i], end[i], variable);
    if (!part) return std::nullopt;
    parts.push_back(std::move(*part));
  }
  return joined(type, start, end, parts);
}

}  // namespace

std::optional<Snapshot> extrapolate(const Stack& stack, const Snapshot& earlier, const Snapshot& start,
                                    const Snapshot& end) {
  if (start.in_flight.size() != end.in_flight.size()) return std::nullopt;
  Snapshot guessed = start;
  for (std::size_t i = 0; i < start.in_flight.size(); ++i) {
    Envelope& envelope = guessed.in_flight[i];
    const Envelope& next = end.in_flight[i];
    if (envelope.link != next.link || envelope.from != next.from || envelope.to != next.to) return std::nullopt;
    const Guess message =
        guess(stack.units[next.link].message_type, nullptr, envelope.message, next.message, kEachTurn);
    if (!message) return std::nullopt;
    envelope.message = *message;
  }
  const std::size_t nodes = start.states.size() / stack.units.size();
  for (std::size_t i = 0; i < start.states.size(); ++i) {
    const Guess state =
        guess(stack.units[i / nodes].state_type, &earlier.states[i], start.states[i], end.states[i], kEachTurn);
    if (!state) return std::nullopt;
    guessed.states[i] = *state;
  }
  return guessed;
}

}  // namespace tlcv::sim
