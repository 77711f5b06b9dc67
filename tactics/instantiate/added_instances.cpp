#include "tactics/instantiate/added_instances.h"

#include <algorithm>
#include <utility>

namespace tlcv {

std::size_t AddedInstances::Hash::operator()(const Instance& instance) const {
  std::size_t hash = instance.fact;
  for (const Term argument : instance.arguments) hash = hash * 0x9E3779B97F4A7C15ULL + argument->id;
  return hash;
}

Derivation AddedInstances::instances() const {
  Derivation result;
  for (const Entry& entry : entries_) result.push_back(entry.instance);
  return result;
}

void AddedInstances::add(const Instance& instance, Term formula, const TermList& support) {
  index_.emplace(instance, entries_.size());
  entries_.push_back({instance, formula, {support}});
}

bool AddedInstances::renew(const Instance& instance, TermList support) {
  Entry& entry = entries_[index_.at(instance)];
  if (!entry.active) entry.supports.push_back(std::move(support));
  return entry.active;
}

void AddedInstances::deactivate() {
  for (Entry& entry : entries_) entry.active = false;
}

void AddedInstances::spread_relevance(RelevantModel& model) {
  const auto is_present = [&](const TermList& support) {
    return std::ranges::all_of(support,
                               [&](Term term) { return term->op == TermOp::Literal || model.is_relevant(term); });
  };
  for (bool grew = true; std::exchange(grew, false);) {
    for (Entry& entry : entries_) {
      if (entry.active || std::ranges::none_of(entry.supports, is_present)) continue;
      entry.active = grew = true;
      model.justify(entry.formula);
    }
  }
}

}  // namespace tlcv
