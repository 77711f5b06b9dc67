#pragma once

#include <unordered_map>
#include <vector>

#include "rules/fact.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

/// The instances that a solver has been given. Each is relevant only in a model that has what called for it.
class AddedInstances {
 public:
  struct Entry {
    Instance instance;
    Term formula;
    std::vector<TermList> supports;
    bool active = false;  ///< in the present model
  };

  const std::vector<Entry>& entries() const { return entries_; }
  const Entry& operator[](std::size_t index) const { return entries_[index]; }
  std::size_t size() const { return entries_.size(); }
  bool contains(const Instance& instance) const { return index_.contains(instance); }
  Derivation instances() const;

  void add(const Instance& instance, Term formula, const TermList& support);
  /// More terms call for an instance that is here. False if the model has left it out, and so must take it in.
  bool renew(const Instance& instance, TermList support);
  /// There is a new model.
  void deactivate();
  /// Makes each instance relevant for which the model has what called for it.
  void spread_relevance(RelevantModel& model);

 private:
  struct Hash {
    std::size_t operator()(const Instance& instance) const;
  };

  std::vector<Entry> entries_;
  std::unordered_map<Instance, std::size_t, Hash> index_;
};

}  // namespace tlcv
