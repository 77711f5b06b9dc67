#include "runtime/node/durable_fields.h"

#include <algorithm>
#include <utility>

#include "runtime/store/delta.h"
#include "simulator/values/collections.h"

namespace tlcv::runtime {

DurableFields::DurableFields(sim::Machine& machine, int node) : machine_(machine), node_(node) {
  for (int unit = 0; unit < std::ssize(machine.stack().units); ++unit) initial_.push_back(machine.state(unit, node));
  seen_ = kept_ = initial_;
  members_ = machine.snapshot().members;
}

Value DurableFields::value() const { return sim::pair_of({0, kept_}, {0, members_}); }

Value DurableFields::kept_of_fields(int unit, const Value& fields) const {
  const sim::Unit& owner = machine_.stack().units[unit];
  const Value& initial = owner.family < 0 ? initial_[unit] : initial_[unit][0];
  return Value::build(0, fields.size(),
                      [&](std::size_t i) { return owner.component->fields[i].durable ? fields[i] : initial[i]; });
}

Value DurableFields::kept_of_members(int unit, const Value& members) const {
  // Only in a finite family can the state of most members change.
  const bool afresh = members[0] != seen_[unit][0];
  const auto entries = [](const Value& map) { return sim::slice(map, 1, map.size()); };
  Value kept = afresh ? sim::constant_map(kept_of_fields(unit, members[0])) : kept_[unit];
  for (const Value& entry : changed_parts(afresh ? Value() : entries(seen_[unit]), entries(members))) {
    kept = sim::assign(kept, entry[0], kept_of_fields(unit, sim::lookup(members, entry[0])),
                       machine_.stack().units[unit].member_type, machine_.setting().universe);
  }
  return kept;
}

bool DurableFields::update() {
  const std::vector<Value> members = std::exchange(members_, machine_.snapshot().members);
  bool changed = members != members_;
  for (const int unit : machine_.stack().components) {
    const sim::Unit& owner = machine_.stack().units[unit];
    const Value& state = machine_.state(unit, node_);
    if (std::ranges::none_of(owner.component->fields, &Field::durable) || state == seen_[unit]) continue;
    Value kept = owner.family < 0 ? kept_of_fields(unit, state) : kept_of_members(unit, state);
    changed = changed || kept != kept_[unit];
    kept_[unit] = std::move(kept);
    seen_[unit] = state;
  }
  return changed;
}

void DurableFields::restore(const Value& saved) {
  // The machine starts the members that a state has entries for.
  for (const int family : machine_.stack().families) {
    const Value& started = saved[1][family];
    const Value entries = Value::build(0, started.size(), [&](std::size_t i) { return sim::pair_of(started[i], {}); });
    machine_.restore(family, node_, sim::concatenated(sim::constant_map({}), entries));
  }
  for (int unit = 0; unit < std::ssize(kept_); ++unit)
    machine_.restore(unit, node_, seen_[unit] = kept_[unit] = saved[0][unit]);
}

}  // namespace tlcv::runtime
