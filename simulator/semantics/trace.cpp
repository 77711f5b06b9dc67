#include "simulator/semantics/trace.h"

#include <algorithm>

#include "simulator/values/collections.h"

namespace tlcv {

bool is_under(const Position& position, int use, const Value& index) {
  if (position.is_recovery) {
    return position.started.size() == 0 || position.started[use].size() == 0 ||
           sim::contains(position.started[use][0], index);
  }
  return position.kind == PositionKind::Idle || (position.event.port == use && position.arguments[0] == index);
}

Trace::Trace(std::shared_ptr<const Component> component, Universe universe, std::vector<Value> initial)
    : crashed(universe.nodes),
      component_(std::move(component)),
      universe_(std::move(universe)),
      initial_(std::move(initial)),
      changes_(universe_.nodes) {
  const auto add_lists = [&](const Interface& interface) {
    first_list_.push_back(static_cast<int>(lists_.size()));
    lists_.resize(lists_.size() + 2 * interface.events.size());
  };
  add_lists(component_->interface);
  for (const Use& use : component_->uses) add_lists(use.interface);
  for (int node = 0; node < universe_.nodes; ++node) crashed[node] = universe_.is_byzantine(node);
}

void Trace::append(Position position) {
  const int index = size();
  position.is_recovery =
      position.kind == PositionKind::Event && position.event == recovery_event(component_->interface);
  if (position.is_recovery) recoveries_.push_back(index);
  if (position.kind == PositionKind::Event) lists_[list_of(position.event)].push_back(index);
  if (position.kind == PositionKind::Periodic) periodic_runs_.push_back(index);
  if (position.self) handler_runs_.push_back(index);
  if (position.before != position.after) changes_[position.node].push_back(index);
  for (const Output& output : position.outputs) {
    std::vector<int>& list = lists_[list_of(output.event) + 1];
    if (list.empty() || list.back() != index) list.push_back(index);
  }
  positions_.push_back(std::move(position));
}

const Value& Trace::state_before(int position, int node) const {
  const std::vector<int>& changes = changes_[node];
  const auto later = std::lower_bound(changes.begin(), changes.end(), position);
  return later == changes.begin() ? initial_[node] : positions_[*(later - 1)].after;
}

}  // namespace tlcv
