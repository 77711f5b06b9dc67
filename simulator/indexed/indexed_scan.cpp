#include "simulator/indexed/indexed_scan.h"

#include <algorithm>

namespace tlcv::sim::indexed {
namespace {

/// So many events are tried faster than they are sifted.
constexpr std::size_t kFewEvents = 4;

}  // namespace

IndexedScan::IndexedScan(const Probe& scan, const ScanShape& shape, EventIndex& index, Evaluator& evaluator,
                         const Guide::Succeeds& succeeds, bool only_certain)
    : scan_(scan),
      shape_(shape),
      trace_(index.trace()),
      groups_(index.groups(shape.happen->happening.value_or(Happening()).event, shape.key_patterns, shape.keys.size())),
      evaluator_(evaluator),
      succeeds_(succeeds),
      only_certain_(only_certain) {}

bool IndexedScan::run(Time from, Time to, const Guide::Visit& visit) {
  const Value keys = evaluator_.tuple(0, shape_.keys);
  if (!was_defined()) return false;
  const std::optional<int> group = groups_.find(keys);
  if (!group) return true;
  const std::span<const int> events = groups_.positions(*group);
  const std::size_t first = std::lower_bound(events.begin(), events.end(), from) - events.begin();
  const std::size_t end = std::lower_bound(events.begin(), events.end(), to) - events.begin();
  const bool backwards = is_past(scan_.motion.reach);
  const bool many = end > first + kFewEvents;

  const bool repeats_whole = std::exchange(has_run_, true) && from == 0 && end == events.size();
  const bool keeps_survivors = shape_.expiry && (backwards || repeats_whole);
  if (many && keeps_survivors && visit_survivors(*shape_.expiry, *group, events.first(end), visit)) return true;
  if (many && !shape_.comparisons.empty() && !trees_of(*group).empty()) {
    std::vector<RangeTree::Test> tests;
    for (const RangeTree& tree : trees_of(*group)) {
      const ScanShape::Comparison& comparison = shape_.comparisons[tests.size()];
      tests.push_back({&tree, comparison.op, evaluator_.evaluate(comparison.other)});
    }
    if (!was_defined()) return false;
    const auto visit_index = [&](std::size_t index) { return visit(events[index]); };
    RangeTree::search({first, end, backwards, tests, std::cref(visit_index)});
    return true;
  }
  for (std::size_t i = first; i < end; ++i) {
    if (!visit(events[backwards ? first + end - 1 - i : i])) break;
  }
  return true;
}

bool IndexedScan::bind(int position) {
  const Position& event = trace_.positions()[position];
  const std::vector<Term>& patterns = shape_.happen->terms;
  evaluator_.slots[scan_.motion.slot] = Value(position);
  const bool matches =
      evaluator_.match(patterns[0], Value(event.node)) && evaluator_.match(patterns[1], event.arguments);
  return was_defined() && matches;
}

bool IndexedScan::has_expired(const ScanShape::Expiry& expiry, int position) {
  if (!bind(position)) return false;
  const std::vector<Plan>& plans = expiry.probe->plans;
  if (expiry.probe->kind == Probe::Kind::None)
    return std::ranges::any_of(plans, [&](const Plan& plan) { return succeeds_(plan).value_or(only_certain_); });
  return std::ranges::none_of(plans, [&](const Plan& plan) { return succeeds_(plan).value_or(!only_certain_); });
}

bool IndexedScan::visit_survivors(const ScanShape::Expiry& expiry, int group, std::span<const int> events,
                                  const Guide::Visit& visit) {
  const auto context = [&](std::size_t i) { return evaluator_.slots[expiry.context[i]]; };
  Survivors& survivors = survivors_[Value::build(group, expiry.context.size(), context)];
  const std::uint64_t now = evaluator_.slots[expiry.now].number();
  if (now < survivors.now) return false;
  survivors.now = now;
  std::vector<int>& positions = survivors.positions;
  const bool backwards = is_past(scan_.motion.reach);
  for (std::size_t& i = survivors.admitted; i < events.size(); ++i)
    positions.push_back(events[backwards ? i : events.size() - 1 - i]);

  // Those that stay move up, and leave a gap from `untried` to `kept`.
  auto untried = backwards ? std::upper_bound(positions.begin(), positions.end(), events.back()) : positions.end();
  auto kept = untried;
  for (bool goes_on = true; goes_on && untried != positions.begin();) {
    const int position = *--untried;
    if (has_expired(expiry, position)) continue;
    *--kept = position;
    goes_on = visit(position);
  }
  positions.erase(untried, kept);
  return true;
}

const std::vector<RangeTree>& IndexedScan::trees_of(int group) {
  const auto [entry, is_new] = trees_.try_emplace(group);
  if (!is_new) return entry->second;
  std::vector<std::vector<Value>> lists(shape_.comparisons.size());
  for (const int position : groups_.positions(group)) {
    if (!bind(position)) return entry->second;
    for (std::size_t i = 0; i < lists.size(); ++i) lists[i].push_back(evaluator_.evaluate(shape_.comparisons[i].own));
    if (!was_defined()) return entry->second;
  }
  for (std::vector<Value>& list : lists) entry->second.emplace_back(std::move(list));
  return entry->second;
}

}  // namespace tlcv::sim::indexed
