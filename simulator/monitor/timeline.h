#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "simulator/semantics/trace.h"

namespace tlcv::sim {

using Time = std::int64_t;

/// A trace with its loop unrolled: on a lasso, times go on past the last position.
class Timeline {
 public:
  explicit Timeline(const Trace& trace)
      : trace_(trace), start_(trace.ending.loop_start.value_or(trace.size())), period_(trace.size() - start_) {}

  bool is_lasso() const { return period_ > 0; }
  /// How the time's turn may differ from the positions that stand for it. Null where it does not.
  const Drift* drift_at(Time time) const {
    const std::optional<Drift>& drift = trace_.ending.drift;
    return drift && time >= start_ ? &*drift : nullptr;
  }
  Time period() const { return period_; }
  Time size() const { return trace_.size(); }

  int index(Time time) const { return static_cast<int>(time < size() ? time : start_ + (time - start_) % period_); }
  const Position& at(Time time) const { return trace_.positions()[index(time)]; }
  std::uint64_t round(Time time) const {
    return at(time).round + (time < size() ? 0 : (time - start_) / period_ * rounds_per_turn());
  }

  /// The end of the first whole turn of the loop that starts no earlier than `from` and after `turns` turns.
  Time horizon(Time from, Time turns) const { return std::max(from, start_ + turns * period_) + period_; }

  /// How many turns of the loop it takes to leave the round behind.
  std::uint64_t turns_past(std::uint64_t round) const {
    const std::uint64_t first = at(start_).round;
    return round < first ? 0 : std::min((round - first) / rounds_per_turn(), kCountless) + 1;
  }

  /// Calls `visit` with each time in [from, to) whose position is listed, until it returns false.
  template <typename Visit>
  void for_each(const std::vector<int>& listed, Time from, Time to, const Visit& visit) const {
    while (from < to) {
      const Time shift = from - index(from);
      for (auto next = std::lower_bound(listed.begin(), listed.end(), from - shift); next != listed.end(); ++next) {
        if (*next + shift >= to || !visit(*next + shift)) return;
      }
      from = size() + shift;
    }
  }

 private:
  Time rounds_per_turn() const { return trace_.positions().back().round - at(start_).round + 1; }

  const Trace& trace_;
  Time start_;
  Time period_;
};

/// The positions of a drifting loop as they are in any turn, by their indices in the trace.
class AnyTurn {
 public:
  explicit AnyTurn(const Trace& trace)
      : trace_(trace), turn_(trace.ending.drift.value_or(Drift()).turn), start_(trace.ending.loop_start.value_or(0)) {
    // The two differ in their internal positions, and the turn begins with an idle one of its own.
    const auto is_internal = [](const Trace& of, int index) {
      return index < of.size() && of.positions()[index].kind == PositionKind::Internal;
    };
    for (int index = start_, own = 1; index <= trace.size(); ++index) {
      while (is_internal(*turn_, own)) ++own;
      indices_.push_back(is_internal(trace, index) ? own : own++);
    }
  }

  const Position& at(int index) const {
    const Position& first = trace_.positions()[index];
    return first.kind == PositionKind::Internal ? first : turn_->positions()[indices_[index - start_]];
  }
  /// `index` may be the size of the trace.
  const Value& state_before(int index, int node) const { return turn_->state_before(indices_[index - start_], node); }

 private:
  const Trace& trace_;
  std::shared_ptr<const Trace> turn_;
  int start_;
  std::vector<int> indices_;  ///< into `turn_`; for an internal position, of the next that is not
};

}  // namespace tlcv::sim
