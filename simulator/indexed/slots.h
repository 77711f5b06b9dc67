#pragma once

#include <set>
#include <span>

#include "simulator/monitor/plan.h"

// Which variables the probes of a plan read and set, and how they depend on a position.

namespace tlcv::sim::indexed {

using Slots = std::set<int>;

/// Those that it reads or sets.
Slots mentioned(const Term& term);
Slots mentioned(const Probe& probe);
Slots mentioned(std::span<const Probe> probes);
/// Those that stay set for the probes after it.
void add_set_by(const Probe& probe, Slots& slots);

bool meet(const Slots& left, const Slots& right);

/// It sets nothing.
inline bool is_check(const Probe& probe) {
  return probe.kind == Probe::Kind::Test || probe.kind == Probe::Kind::Some || probe.kind == Probe::Kind::None;
}

/// Whether the probes, if they succeed, also do when the position in `now` is later, or else when it is earlier.
bool still_succeeds(std::span<const Probe> probes, int now, bool later);

/// Of a scan that heads the probes, the one that matches its event. Null unless it seeks an event of a log.
const Probe* happen_of(std::span<const Probe> probes);

}  // namespace tlcv::sim::indexed
