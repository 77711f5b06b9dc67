#pragma once

#include <set>
#include <vector>

#include "tactics/progress/changes.h"

namespace tlcv::progress {

/// Counters as ranks. One that a handler waits on either comes to rest, and then no run may move it on, or passes every
/// number, and then some run has taken it past the one that matters.
class Counters {
 public:
  /// `rising` are the fields that are proved never to fall.
  Counters(Survey& survey, std::set<std::size_t> rising) : survey_(survey), rising_(std::move(rising)) {}

  const std::set<std::size_t>& rising() const { return rising_; }
  /// From now on, the counters that the model reads there are ranks.
  void adopt(const std::vector<FieldAt>& awaited);
  /// Takes what bounds the ranks. Returns where one of them has passed every number.
  std::vector<FieldAt> settle();
  /// Where those that do not only rise come to rest, in some model.
  const TermList& rests() const { return rests_; }

 private:
  std::vector<Reading> counters();
  Term named(const std::string& name, const Place& place, const TermList& before, SortRef sort);
  Term stays_below(const Place& place, Term bound);
  void bound(const std::string& fact, const Reading& counter, const TermList& from);
  void come_to_rest(const Reading& counter);
  void find_crossing(const Reading& counter, const Reading& mark);
  void find_crossings(const Reading& counter, const std::vector<Reading>& all);

  Survey& survey_;
  std::set<std::size_t> rising_;
  std::vector<Place> ranks_;
  TermList rests_;
};

}  // namespace tlcv::progress
