#pragma once

#include <optional>

#include "tactics/instantiate/matcher.h"
#include "tactics/instantiate/problem.h"

namespace tlcv {

/// Says how far from the goal the instance of a match lies, and so how soon the search takes it.
class Appraiser {
 public:
  Appraiser(Theory& theory, RelevantModel& scene, const Depths& depths, Matcher& matcher, int wariness)
      : theory_(theory), scene_(scene), depths_(depths), matcher_(matcher), wariness_(wariness) {}

  /// Empty if the instance is of no use.
  std::optional<Candidate> appraise(const Premise& premise, const Plan& plan, const Match& match);
  /// Whether a free instance should come in while the search is at `level`.
  bool is_due(const Candidate& candidate, const Match& match, int level) const;

 private:
  bool is_trivial(const Fact& fact, const Match& match);
  bool is_anchored(const Match& match, SymbolRef anchor) const;
  int doubt(const Fact& fact, const Match& match);
  int depth_of(const Fact& fact, const Plan& plan, const Match& match, int steps) const;
  TermList used_arguments(const Fact& fact, const Match& match);

  Theory& theory_;
  RelevantModel& scene_;
  const Depths& depths_;
  Matcher& matcher_;
  int wariness_;
};

/// Whether the fact compares two positions, so that a scene has many instances of it.
bool relates_positions(const Fact& fact);

}  // namespace tlcv
