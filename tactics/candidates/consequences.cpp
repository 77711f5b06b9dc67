#include "tactics/candidates/consequences.h"

#include <algorithm>
#include <bitset>

namespace tlcv::infer {
namespace {

constexpr std::size_t kSamplesRead = 150;
constexpr std::size_t kMaxPairs = 256;
constexpr std::size_t kMaxReadings = 8;

using Equalities = std::bitset<kMaxPairs>;

/// The pairs of a variable of an input and a column of another relation that may be equal.
class Pairing {
 public:
  Pairing(const Relation& input, const Relation& other) {
    for (int i = 0; i < std::ssize(input.columns); ++i) {
      const Column& variable = input.columns[i];
      const Type& kind = variable.kind;
      if (variable.guard || variable.value->op != Op::Var || kind.is(TypeKind::Bool) || kind.is(TypeKind::Map))
        continue;
      for (int j = 0; j < std::ssize(other.columns) && pairs_.size() < kMaxPairs; ++j) {
        if (other.columns[j].cost == 0 && other.columns[j].kind.hash() == kind.hash()) pairs_.emplace_back(i, j);
      }
    }
  }

  Equalities between(Table::Row input, Table::Row other) const {
    Equalities equal;
    for (std::size_t i = 0; i < pairs_.size(); ++i) equal[i] = input[pairs_[i].first] == other[pairs_[i].second];
    return equal;
  }

  /// For each variable, the first column that it equals.
  std::vector<std::pair<int, int>> columns(const Equalities& equal) const {
    std::vector<std::pair<int, int>> chosen;
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      const bool is_tied = !chosen.empty() && chosen.back().first == pairs_[i].first;
      if (equal[i] && !is_tied) chosen.push_back(pairs_[i]);
    }
    return chosen;
  }

 private:
  std::vector<std::pair<int, int>> pairs_;
};

void keep_if_maximal(std::vector<Equalities>& all, const Equalities& added) {
  if (std::ranges::any_of(all, [&](const Equalities& other) { return (added & ~other).none(); })) return;
  std::erase_if(all, [&](const Equalities& other) { return (other & ~added).none(); });
  if (all.size() < kMaxReadings) all.push_back(added);
}

}  // namespace

std::vector<const Relation*> Consequences::indications() {
  const Component& component = relations_.component();
  std::vector<const Relation*> all;
  for (const Handler& handler : component.handlers) {
    if (!handler.event || handler.event->port == EventRef::kOwn) continue;
    const std::optional<Tagged> tagged = relations_.tagged(*handler.event);
    const std::size_t count = tagged ? tagged->type.constructors().size() : 1;
    for (std::size_t constructor = 0; constructor < count; ++constructor) {
      const Relation* input = &relations_.event(handler.event, constructor);
      if (std::ranges::count(all, input) == 0) all.push_back(input);
    }
  }
  return all;
}

/// The most that each run of the input has in common with some earlier row of the event.
std::optional<Consequence> Consequences::between(const Relation& event, const Relation& input) {
  const Pairing pairing(input, event);
  std::optional<std::vector<Equalities>> common;
  for (std::size_t sample = 0; sample < std::min(tables_.size(), kSamplesRead); ++sample) {
    const Table& runs = tables_.of(input, sample);
    const Table& causes = tables_.of(event, sample);
    for (std::size_t run = 0; run < runs.times.size(); ++run) {
      std::vector<Equalities> left;
      for (std::size_t cause = 0; cause < causes.times.size(); ++cause) {
        if (causes.times[cause].from >= runs.times[run].from) continue;
        const Equalities equal = pairing.between(runs.row(run), causes.row(cause));
        for (const Equalities& so_far : common.value_or(std::vector{equal})) keep_if_maximal(left, so_far & equal);
      }
      if (left.empty()) return std::nullopt;
      common = std::move(left);
    }
  }
  if (!common) return std::nullopt;
  const Equalities most = std::ranges::max(*common, {}, [](const Equalities& equal) { return equal.count(); });
  return most.none() ? std::nullopt : std::optional(Consequence{&input, pairing.columns(most)});
}

const std::vector<Consequence>& Consequences::of(const Relation& event) {
  const auto [entry, is_new] = known_.try_emplace(event.id);
  if (!is_new || (event.input == nullptr) == (event.output == nullptr) || event.condition || event.parent != nullptr)
    return entry->second;
  for (const Relation* input : indications()) {
    if (input == &event) continue;
    if (std::optional<Consequence> found = between(event, *input)) entry->second.push_back(std::move(*found));
  }
  return entry->second;
}

}  // namespace tlcv::infer
