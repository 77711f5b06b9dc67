#include "simulator/indexed/partner.h"

#include <algorithm>

namespace tlcv::sim::indexed {
namespace {

class PartnerFinder {
 public:
  explicit PartnerFinder(const Surroundings& event) : event_(event) {}

  std::optional<Partner> find(const Plan& plan) {
    partner_.plan = &plan;
    const Plan rest = without_partner(plan, event_.known);
    if (!fits_ || meet(mentioned(rest), event_.values)) return std::nullopt;
    partner_.favours_later_event = still_succeeds(rest, event_.position, true);
    if (!partner_.favours_later_event && !still_succeeds(rest, event_.position, false)) return std::nullopt;
    return partner_;
  }

 private:
  Plan without_partner(const Plan& plan, Slots known) {
    Plan rest;
    for (std::size_t at = 0; at < plan.size(); ++at) {
      const Probe* happen = partner_.scan == nullptr ? happen_of(std::span(plan).subspan(at)) : nullptr;
      if (happen == plan.data() + at + 1 && reads_value(*happen)) {
        const Plan after = take_partner(std::span(plan).subspan(at), known);
        rest.insert(rest.end(), after.begin(), after.end());
        break;
      }
      Probe& copy = rest.emplace_back(plan[at]);
      for (std::size_t way = 0; copy.kind == Probe::Kind::Some && way < copy.plans.size(); ++way)
        copy.plans[way] = without_partner(plan[at].plans[way], known);
      add_set_by(plan[at], known);
    }
    return rest;
  }

  /// Nodes do not count: a scan around this one could remember for each node what it finds while this is held to one
  /// partner. Nor need they, as then the plan expires.
  bool reads_value(const Probe& happen) const {
    return std::ranges::any_of(mentioned(happen), [&](int slot) {
      return event_.values.contains(slot) && !event_.slot_types[slot].is(TypeKind::Node);
    });
  }

  /// The probes begin with the partner's scan. Gives those that come after its match, but for its checks.
  Plan take_partner(std::span<const Probe> probes, const Slots& known) {
    partner_.scan = probes.data();
    Slots read = mentioned(probes[1]);
    Slots later;
    Plan after;
    for (const Probe& probe : probes.subspan(2)) {
      if (is_check(probe) && !meet(mentioned(probe), later) && event_.context(mentioned(probe), known)) {
        partner_.checks.push_back(&probe);
        read.merge(mentioned(probe));
      } else {
        after.push_back(probe);
        add_set_by(probe, later);
      }
    }
    Slots values;
    add_set_by(probes[1], values);
    for (const int slot : mentioned(after)) {
      if (values.contains(slot)) partner_.shared.push_back(slot);
    }
    const std::optional<SlotSet> context = event_.context(read, known);
    partner_.context = context.value_or(SlotSet());
    fits_ = context && probes[0].motion.limit < 0 && find_bound(probes[0].motion, after);
    return after;
  }

  bool find_bound(const Motion& motion, std::span<const Probe> after) {
    // Each event's partner is chosen within its own reach.
    const bool is_free = motion.anchor == event_.position || (motion.anchor == kStartSlot && !is_past(motion.reach));
    const auto favours = [&](std::span<const Probe> probes, bool later) {
      return still_succeeds(probes, motion.slot, later);
    };
    for (const bool later : {false, true}) {
      partner_.bound = later ? Partner::Bound::Below : Partner::Bound::Above;
      if (favours(after, later) && (is_free || is_past(motion.reach) != later)) return true;
    }
    // After a choice, each way could have an interval of its own.
    partner_.bound = Partner::Bound::Both;
    const auto is_one_sided = [&](std::span<const Probe> some) { return favours(some, false) || favours(some, true); };
    while (!after.empty() && is_check(after.front()) && is_one_sided(after.first(1))) after = after.subspan(1);
    return partner_.scan == partner_.plan->data() && is_one_sided(after);
  }

  const Surroundings& event_;
  Partner partner_;
  bool fits_ = false;
};

}  // namespace

std::optional<SlotSet> Surroundings::context(const Slots& read, const Slots& outside) const {
  SlotSet nodes;
  for (const int slot : read) {
    if (slot == kStartSlot || !outside.contains(slot) || keys.contains(slot)) continue;
    if (!slot_types[slot].is(TypeKind::Node)) return std::nullopt;
    nodes.push_back(slot);
  }
  return nodes;
}

std::optional<Partner> partner_in(const Plan& plan, const Surroundings& event) {
  return PartnerFinder(event).find(plan);
}

}  // namespace tlcv::sim::indexed
