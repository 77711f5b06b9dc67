#include "simulator/indexed/indexed_scan.h"

#include <algorithm>

namespace tlcv::sim::indexed {
namespace {

/// So many events are tried faster than they are sifted.
constexpr std::size_t kFewEvents = 4;
constexpr std::uint64_t kNoPartner = ~std::uint64_t{0};
constexpr unsigned kBitsOfPosition = 32;

/// The indexes of the positions in [from, to).
std::pair<std::size_t, std::size_t> indexes_within(std::span<const int> positions, Time from, Time to) {
  const auto first = std::lower_bound(positions.begin(), positions.end(), from);
  return {first - positions.begin(), std::lower_bound(first, positions.end(), to) - positions.begin()};
}

}  // namespace

IndexedScan::IndexedScan(const Probe& scan, const ScanShape& shape, EventIndex& index, Evaluator& evaluator,
                         const Guide::Succeeds& succeeds, Scans scans, bool only_certain)
    : scan_(scan),
      shape_(shape),
      trace_(index.trace()),
      groups_(index.groups(shape.happen->happening.value_or(Happening()).event, shape.key_patterns, shape.keys.size())),
      evaluator_(evaluator),
      succeeds_(succeeds),
      scans_(std::move(scans)),
      only_certain_(only_certain) {}

bool IndexedScan::run(Time from, Time to, const Guide::Visit& visit) {
  if (stand_in_) {
    stand_in_(from, to, visit);
    return true;
  }
  const Value keys = evaluator_.tuple(0, shape_.keys);
  if (!was_defined()) return false;
  const std::optional<int> group = groups_.find(keys);
  if (!group) return true;
  const std::span<const int> events = groups_.positions(*group);
  const auto [first, end] = indexes_within(events, from, to);
  const bool many = end > first + kFewEvents;
  const bool sifts = many && !shape_.first_suffices;

  const bool repeats_whole = std::exchange(has_run_, true) && from == 0 && end == events.size();
  const bool keeps_survivors =
      shape_.expiry && shape_.partners.empty() && (is_past(scan_.motion.reach) || repeats_whole);
  if (sifts && keeps_survivors && visit_survivors(*shape_.expiry, *group, events.first(end), visit)) return true;
  const bool has_trees = !shape_.comparisons.empty() || !shape_.partners.empty();
  if (sifts && has_trees && visit_candidates(*group, from, to, visit)) return true;
  for (std::size_t i = first; i < end; ++i) {
    const int position = events[shape_.backwards ? first + end - 1 - i : i];
    if (!visit(position) || (many && shape_.first_suffices && bind(position))) break;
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

Value IndexedScan::values_in(const SlotSet& slots, std::uint64_t number) const {
  return Value::build(number, slots.size(), [&](std::size_t i) { return evaluator_.slots[slots[i]]; });
}

std::optional<bool> IndexedScan::passes(const Probe& check) {
  if (check.kind == Probe::Kind::Test) {
    const bool holds = evaluator_.test(check.terms[0]);
    return was_defined() ? std::optional(holds) : std::nullopt;
  }
  const bool wants_one = check.kind == Probe::Kind::Some;
  bool is_settled = true;
  for (const Plan& plan : check.plans) {
    const std::optional<bool> success = succeeds_(plan);
    if (success == true) return wants_one;
    is_settled = is_settled && success.has_value();
  }
  return is_settled ? std::optional(!wants_one) : std::nullopt;
}

bool IndexedScan::visit_survivors(const ScanShape::Expiry& expiry, int group, std::span<const int> events,
                                  const Guide::Visit& visit) {
  Survivors& survivors = survivors_[values_in(expiry.context, group)];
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
    if (bind(position) && rules_out(*expiry.probe)) continue;
    *--kept = position;
    goes_on = visit(position);
  }
  positions.erase(untried, kept);
  return true;
}

bool IndexedScan::visit_candidates(int group, Time from, Time to, const Guide::Visit& visit) {
  Candidates& candidates = candidates_of(group);
  if (!candidates.is_usable) return false;
  std::vector<RangeTree::Test> tests;
  for (const RangeTree& tree : candidates.compared) {
    const ScanShape::Comparison& comparison = shape_.comparisons[tests.size()];
    tests.push_back({&tree, comparison.op, evaluator_.evaluate(comparison.other)});
  }
  if (!was_defined()) return false;
  const auto passes_over = [&](std::size_t first, std::size_t end) {
    return std::ranges::any_of(shape_.partners,
                               [&](const Partner& each) { return are_all_paired(each, candidates, first, end); });
  };
  const auto visit_index = [&](std::size_t index) { return visit(candidates.positions[index]); };
  const auto [first, end] = indexes_within(candidates.positions, from, to);
  RangeTree::search({candidates.positions.size(), first, end, shape_.backwards, tests, std::cref(passes_over),
                     std::cref(visit_index)});
  return true;
}

IndexedScan::Candidates& IndexedScan::candidates_of(int group) {
  const auto [entry, is_new] = candidates_.try_emplace(values_in(shape_.filter_context, group));
  Candidates& candidates = entry->second;
  if (!is_new) return candidates;
  std::vector<std::vector<Value>> lists(shape_.comparisons.size());
  for (const int position : groups_.positions(group)) {
    if (!bind(position)) return candidates;
    if (std::ranges::any_of(shape_.filters, [&](const Probe* filter) { return rules_out(*filter); })) continue;
    candidates.positions.push_back(position);
    for (std::size_t i = 0; i < lists.size(); ++i) lists[i].push_back(evaluator_.evaluate(shape_.comparisons[i].own));
    if (!was_defined()) return candidates;
  }
  candidates.is_usable = true;
  if (candidates.positions.empty()) return candidates;
  for (std::vector<Value>& list : lists) candidates.compared.emplace_back(std::move(list));
  return candidates;
}

// The plan runs with the worst of the candidates' partners as the only one. That is looked up once the plan has come to
// its scan, since the plan itself may set the context.
bool IndexedScan::are_all_paired(const Partner& partner, Candidates& candidates, std::size_t first, std::size_t end) {
  const Value worst_position(candidates.positions[partner.favours_later_event ? first : end - 1]);
  bool tries_latest = false;
  const auto visit_worst = [&](Time from, Time to, const Guide::Visit& visit) {
    const RangeTree& tree = tree_of(partner, candidates);
    const auto [least, greatest] = tree.extremes(first, end);
    const std::uint64_t low = tree[least].number();
    const std::uint64_t high = tree[greatest].number();
    const bool are_alike = high != kNoPartner && low >> kBitsOfPosition == high >> kBitsOfPosition;
    const Time position = static_cast<std::uint32_t>(tries_latest ? high : low);
    const bool is_reached = partner.scan->motion.anchor == scan_.motion.slot || (from <= position && position < to);
    const bool is_bound = are_alike && is_reached && bind(candidates.positions[tries_latest ? greatest : least]);
    evaluator_.slots[scan_.motion.slot] = worst_position;
    if (is_bound) visit(position);
  };
  const auto succeeds_with = [&](bool latest) {
    tries_latest = latest;
    evaluator_.slots[scan_.motion.slot] = worst_position;
    return succeeds_(*partner.plan) == true;
  };
  IndexedScan& scan = scans_(*partner.scan);
  scan.stand_in_ = std::cref(visit_worst);
  const bool are_paired = (partner.bound == Partner::Bound::Below || succeeds_with(/*latest=*/true)) &&
                          (partner.bound == Partner::Bound::Above || succeeds_with(/*latest=*/false));
  scan.stand_in_ = nullptr;
  return are_paired;
}

const RangeTree& IndexedScan::tree_of(const Partner& partner, Candidates& candidates) {
  const Value key = values_in(partner.context, &partner - shape_.partners.data());
  if (const auto tree = candidates.partners.find(key); tree != candidates.partners.end()) return tree->second;
  IndexedScan& scan = scans_(*partner.scan);
  std::unordered_map<Value, std::uint64_t> numbers;
  std::vector<Value> list;
  for (const int position : candidates.positions) {
    const auto best = bind(position) ? scan.best_partner(partner, scan_.motion.slot) : std::nullopt;
    const std::uint64_t number = best ? numbers.try_emplace(best->first, numbers.size()).first->second : 0;
    list.emplace_back(best ? number << kBitsOfPosition | static_cast<std::uint64_t>(best->second) : kNoPartner);
  }
  return candidates.partners.emplace(key, std::move(list)).first->second;
}

std::optional<std::pair<Value, int>> IndexedScan::best_partner(const Partner& partner, int event_slot) {
  const Value keys = evaluator_.tuple(0, shape_.keys);
  const std::optional<int> group = was_defined() ? groups_.find(keys) : std::nullopt;
  if (!group) return std::nullopt;
  const Reach reach = scan_.motion.reach;
  const bool is_anchored = scan_.motion.anchor == event_slot;
  const Time edge = static_cast<Time>(evaluator_.slots[event_slot].number()) +
                    (reach == Reach::After || reach == Reach::UpTo ? 1 : 0);
  const std::span<const int> events = groups_.positions(*group);
  const auto [first, end] = indexes_within(events, is_anchored && !is_past(reach) ? edge : 0,
                                           is_anchored && is_past(reach) ? edge : trace_.size());
  // Any partner is a sound choice. The least shared values, as the lowest node, are likely to be those of the others.
  int wanted = partner.shared.empty() ? 1 : trace_.nodes();
  std::optional<std::pair<Value, int>> best;
  for (std::size_t i = first; i < end && wanted > 0; ++i) {
    const int position = events[partner.bound == Partner::Bound::Below ? first + end - 1 - i : i];
    const auto holds = [&](const Probe* check) { return passes(*check) == true; };
    if (!bind(position) || !std::ranges::all_of(partner.checks, holds)) continue;
    --wanted;
    if (Value shared = values_in(partner.shared); !best || shared < best->first) best = {std::move(shared), position};
  }
  return best;
}

}  // namespace tlcv::sim::indexed
