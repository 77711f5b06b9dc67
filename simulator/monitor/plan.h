#pragma once

#include <optional>
#include <vector>

#include "simulator/monitor/goal.h"

namespace tlcv::sim {

struct Probe;

/// A backtracking search: each probe tries its choices, and for each the probes after it.
using Plan = std::vector<Probe>;

struct Probe {
  enum class Kind {
    Test,       ///< `terms[0]` holds
    Some,       ///< one of `plans` succeeds
    None,       ///< none of them does
    Scan,       ///< the positions of `motion`
    Happen,     ///< `happening`, whose node and arguments match `terms`
    Member,     ///< `terms[0]` matches an element of `terms[1]`
    Match,      ///< `terms[0]` matches `terms[1]`
    Enumerate,  ///< the values of the type of `slot`
  };
  Kind kind = Kind::Test;
  std::vector<Term> terms;
  std::vector<Plan> plans;
  Motion motion;
  std::optional<Happening> happening;  ///< of a scan: it need only visit the positions where this happens
  std::vector<int> keys;               ///< of such a scan: `terms` give these arguments of the event, -1 being its node
  bool changes_only = false;           ///< of a scan: while no state changes, the first position is as good as any
  std::vector<int> fields = {};        ///< with `changes_only`: the part of the state that counts
  bool favours_later = false;          ///< of a scan: what it finds at one position, it finds at every later one
  int slot = 0;
  SlotSet bound;    ///< of `Enumerate`: the variables that are set by then
  int numbers = 0;  ///< of `Enumerate`: how many numbers it and the probes after it choose, one inside the other
};

/// The search for a counterexample to an assertion.
struct Query {
  Plan plan;

  std::vector<Type> slot_types;
  std::vector<std::pair<std::string, int>> outer_variables;
  std::vector<std::uint64_t> literals;
  std::vector<bool> is_read;      ///< by slot; one that is only set is as good as a `_`
  std::vector<bool> is_matched;   ///< by slot: a probe other than a test reads it
  SlotSet given;                  ///< as in `Translation`
  bool counts_positions = false;  ///< likewise
};

/// Orders the goals so that variables get their values from the trace's events and states wherever they can, and are
/// enumerated only where they cannot.
Query plan_query(Translation translation);

}  // namespace tlcv::sim
