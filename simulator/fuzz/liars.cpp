#include "simulator/fuzz/liars.h"

#include <algorithm>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "simulator/monitor/conditions.h"
#include "simulator/values/atoms.h"

namespace tlcv::sim {
namespace {

/// Honest nodes may answer each lie, and the liars each answer.
constexpr std::size_t kMostForgeries = 48;
constexpr std::size_t kRecentMessages = 24;

}  // namespace

Liars::Liars(const Machine& machine, std::uint64_t habits, Random& random) : machine_(machine), random_(random) {
  if (machine.setting().universe.byzantine == 0) return;
  for (int node = 0; node < machine.nodes(); ++node) {
    if (machine.setting().universe.is_byzantine(node)) liars_.push_back(node);
  }
  for (int unit = 0; unit < std::ssize(machine.stack().units); ++unit) {
    if (machine.stack().units[unit].is_link) links_.push_back(unit);
  }
  const std::vector<Network::Entry>& entries = machine.network().entries();
  while (heard_ < entries.size() && entries[heard_].first_round <= machine.round()) ++heard_;
  Random choose(habits);
  side_ = choose.next();
  if (choose.percent(15)) return;
  agreeing_ = choose.pick({0, 50, 90, 100, 100});
  replaying_ = choose.pick({0, 0, 10, 40});
  inventing_ = choose.pick({0, 15, 40, 70});
  colluding_ = choose.pick({30, 100, 100});
}

Value Liars::invent(const Type& type) {
  const Universe& universe = machine_.setting().universe;
  // Values must collide with those that honest nodes use, which start from the least.
  return map_atoms(draw_value(type, universe, machine_.stack().literals, random_), type, universe,
                   [&](const Type& kind, std::uint64_t atom) {
                     if (kind.is(TypeKind::Node) || random_.percent(15)) return atom;
                     return std::min<std::uint64_t>(random_.pick({0, 0, 1, 1, 2}), count_values(kind, universe) - 1);
                   });
}

Value Liars::recast(const Value& value, const Type& type) {
  const int constructor = random_.below(type.constructors().size());
  const std::vector<Type>& given = type.constructors()[value.number()].arguments;
  const std::vector<Type>& wanted = type.constructors()[constructor].arguments;
  std::vector<bool> is_used(given.size());
  return Value::build(constructor, wanted.size(), [&](std::size_t i) {
    for (std::size_t j = 0; j < given.size(); ++j) {
      if (is_used[j] || given[j] != wanted[i]) continue;
      is_used[j] = true;
      return value[j];
    }
    return invent(wanted[i]);
  });
}

Value Liars::alter(const Value& value, const Type& type) {
  if (type.is(TypeKind::Nat) && value.size() == 0 && value.number() < kCountless && random_.percent(60))
    return Value(value.number() > 0 && random_.percent(35) ? value.number() - 1 : value.number() + 1);
  if (type.is(TypeKind::Enum) && !type.is_record() && (value.size() == 0 || random_.percent(35)))
    return recast(value, type);
  if (value.size() == 0 || type.is(TypeKind::Nat) || type.is_collection() || random_.percent(5)) return invent(type);
  // Headers come first, and what is at stake last.
  const std::size_t part = random_.percent(50) ? value.size() - 1 : random_.below(value.size());
  return value.with(part, alter(value[part], part_type(type, value, part)));
}

void Liars::equivocate(int link, const Value& message, std::vector<Step>& steps) {
  if (random_.percent(20)) side_ = random_.next();
  const Value twin = random_.percent(75) ? alter(message, machine_.stack().units[link].message_type) : message;
  const bool tells_both = random_.percent(75);
  for (const int liar : random_.percent(colluding_) ? liars_ : std::vector{random_.pick(liars_)}) {
    for (int node = 0; node < machine_.nodes(); ++node) {
      const bool is_first = (side_ >> node & 1U) != 0;
      if (machine_.is_live(node) && (is_first || tells_both))
        steps.push_back(delivery_of({link, liar, node, is_first ? message : twin}));
    }
  }
}

std::vector<Step> Liars::forge() {
  std::vector<Step> steps;
  if (links_.empty()) return steps;
  const std::span<const Network::Entry> entries = machine_.network().entries();
  std::set<std::tuple<int, int, Value>> answered;
  for (const Network::Entry& entry : entries.subspan(std::exchange(heard_, entries.size()))) {
    const auto& [link, from, to, message] = entry.envelope;
    if (!machine_.setting().universe.is_byzantine(to) && !random_.percent(10)) continue;
    if (!answered.emplace(link, from, message).second) continue;
    for (const int liar : liars_) {
      if (random_.percent(agreeing_)) steps.push_back(delivery_of({link, liar, from, message}));
    }
    if (random_.percent(replaying_)) equivocate(link, message, steps);
  }
  // Until something has been said there is nothing to agree with.
  while (random_.percent(entries.empty() && inventing_ + agreeing_ > 0 ? std::max(inventing_, 50) : inventing_)) {
    if (entries.empty() || random_.percent(35)) {
      const int link = random_.pick(links_);
      equivocate(link, invent(machine_.stack().units[link].message_type), steps);
      continue;
    }
    const std::size_t age =
        random_.below(random_.percent(80) ? std::min(entries.size(), kRecentMessages) : entries.size());
    const Envelope& said = entries[entries.size() - 1 - age].envelope;
    equivocate(said.link, alter(said.message, machine_.stack().units[said.link].message_type), steps);
  }
  steps.resize(std::min(steps.size(), kMostForgeries));
  return steps;
}

}  // namespace tlcv::sim
