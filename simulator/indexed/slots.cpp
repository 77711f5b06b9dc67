#include "simulator/indexed/slots.h"

#include <algorithm>

#include "simulator/semantics/evaluator.h"

namespace tlcv::sim::indexed {
namespace {

void add_bound_by(const Term& pattern, Slots& slots) {
  if (pattern.binds) slots.insert(pattern.slot);
  if (!is_structure(pattern.op)) return;
  for (const Term& part : pattern.args) add_bound_by(part, slots);
}

}  // namespace

Slots mentioned(const Term& term) {
  Slots slots;
  if (term.slot >= 0) slots.insert(term.slot);
  for (const Term& operand : term.args) slots.merge(mentioned(operand));
  return slots;
}

Slots mentioned(const Probe& probe) {
  Slots slots;
  if (probe.kind == Probe::Kind::Scan) slots.insert(probe.motion.anchor);
  if (probe.kind == Probe::Kind::Scan && probe.motion.limit >= 0) slots.insert(probe.motion.limit);
  if (probe.kind == Probe::Kind::Happen && probe.happening) slots.insert(probe.happening->slot);
  for (const Term& term : probe.terms) slots.merge(mentioned(term));
  for (const Plan& plan : probe.plans) slots.merge(mentioned(plan));
  return slots;
}

Slots mentioned(std::span<const Probe> probes) {
  Slots slots;
  for (const Probe& probe : probes) slots.merge(mentioned(probe));
  return slots;
}

void add_set_by(const Probe& probe, Slots& slots) {
  if (probe.kind == Probe::Kind::Scan) slots.insert(probe.motion.slot);
  if (probe.kind == Probe::Kind::Enumerate) slots.insert(probe.slot);
  for (const Term& term : probe.terms) add_bound_by(term, slots);
}

bool meet(const Slots& left, const Slots& right) {
  return std::ranges::any_of(left, [&](int slot) { return right.contains(slot); });
}

bool still_succeeds(std::span<const Probe> probes, int now, bool later) {
  return std::ranges::all_of(probes, [&](const Probe& probe) {
    if (probe.kind == Probe::Kind::Some || probe.kind == Probe::Kind::None) {
      const bool inside = later == (probe.kind == Probe::Kind::Some);
      return std::ranges::all_of(probe.plans, [&](const Plan& way) { return still_succeeds(way, now, inside); });
    }
    const Motion& motion = probe.motion;
    return !mentioned(probe).contains(now) || (probe.kind == Probe::Kind::Scan && motion.limit < 0 &&
                                               !is_single(motion.reach) && is_past(motion.reach) == later);
  });
}

const Probe* happen_of(std::span<const Probe> probes) {
  const Probe& scan = probes.front();
  if (scan.kind != Probe::Kind::Scan || !scan.happening || scan.happening->op != Op::Event) return nullptr;
  const auto happen = std::find_if_not(probes.begin() + 1, probes.end(), is_check);
  if (happen == probes.end() || happen->kind != Probe::Kind::Happen || !happen->happening) return nullptr;
  return happen->happening->op == Op::Event && happen->happening->slot == scan.motion.slot ? &*happen : nullptr;
}

}  // namespace tlcv::sim::indexed
