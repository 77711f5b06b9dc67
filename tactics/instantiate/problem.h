#pragma once

#include <optional>
#include <vector>

#include "rules/fact.h"

namespace tlcv {

/// A fact that a search may use, and how much more reluctantly than its triggers say.
struct Premise {
  std::size_t fact = 0;
  int reluctance = 0;
  std::optional<bool> only_when = {};  ///< the value that the term which calls for an instance must have
  SymbolRef anchor = nullptr;          ///< a function to positions, one of whose values an instance must be at
  Term position = nullptr;             ///< if given, an instance must be at it
};

struct Problem {
  Term goal = nullptr;
  std::vector<Premise> premises;
  Derivation seeds;        ///< instances to start from
  TermList values;         ///< ground terms worth trying, besides those of the goal
  int horizons = 0;        ///< how many to start with; if any, more come in as the search goes deeper
  bool ceilings = false;   ///< whether each horizon has a ceiling for numbers
  int wariness = 1;        ///< the further reluctance to apply a fact to its own results
  int max_level = 40;      ///< how many steps from the goal to look
  std::size_t budget = 0;  ///< in units of work, a few microseconds each
};

/// Depth counts whole steps away from the goal in units of this, and free instances in units of one.
inline constexpr int kStep = 16;

/// An instance that a scene does not satisfy.
struct Candidate {
  Instance instance;
  TermList support;  ///< the terms that called for it
  int depth = 0;
  int delay = 0;          ///< as in `Trigger`
  bool conflict = false;  ///< the scene makes it false, and does not just leave it open
  bool is_free = true;    ///< it brings in no new position or value

  int level() const { return depth / kStep; }
};

}  // namespace tlcv
