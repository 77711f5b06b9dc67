#include "simulator/indexed/event_index.h"

#include <numeric>

#include "simulator/semantics/evaluator.h"

namespace tlcv::sim::indexed {
namespace {

void spell(const Term& pattern, std::vector<std::uint64_t>& words) {
  words.insert(words.end(), {static_cast<std::uint64_t>(pattern.op), pattern.number,
                             static_cast<std::uint64_t>(pattern.slot), pattern.args.size()});
  for (const Term& part : pattern.args) spell(part, words);
}

}  // namespace

Groups::Groups(const Trace& trace, EventRef event, const std::vector<Term>& patterns, std::size_t keys) {
  Evaluator matcher{.slots = std::vector<Value>(keys + 1)};
  std::vector<std::pair<int, int>> members;
  for (const int index : trace.occurrences(event)) {
    const Position& position = trace.positions()[index];
    if (!matcher.match(patterns[0], Value(position.node)) || !matcher.match(patterns[1], position.arguments)) continue;
    const int next = static_cast<int>(numbers_.size());
    members.emplace_back(numbers_.try_emplace(Value(0, std::span(matcher.slots).subspan(1)), next).first->second,
                         index);
  }
  starts_.resize(numbers_.size() + 1);
  for (const auto& [group, index] : members) ++starts_[group];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  positions_.resize(members.size());
  for (auto member = members.rbegin(); member != members.rend(); ++member) {
    positions_[--starts_[member->first]] = member->second;
  }
}

std::optional<int> Groups::find(const Value& keys) const {
  const auto found = numbers_.find(keys);
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

const Groups& EventIndex::groups(EventRef event, const std::vector<Term>& patterns, std::size_t keys) {
  std::vector<std::uint64_t> words;
  for (const Term& pattern : patterns) spell(pattern, words);
  return groups_.try_emplace({event, words}, trace_, event, patterns, keys).first->second;
}

}  // namespace tlcv::sim::indexed
