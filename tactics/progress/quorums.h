#pragma once

#include "tactics/progress/survey.h"

namespace tlcv::progress {

/// Which sets one that is still too small is set against.
enum class Comparison {
  Fixed,        ///< those that no field holds, such as `Correct`
  Passed,       ///< failing those, the same field where it has passed a threshold
  PassedFirst,  ///< likewise, but before them
  All,          ///< and in the end all nodes
};

/// Whether it is an element that the rule Counting has found.
bool is_counted(Term term);

/// Finds a node that a set lacks: one of a larger set, with the faulty nodes set aside. `size` is that of the set.
void find_missing_node(Survey& survey, Term size, Comparison comparison);

/// There is one if the goal says how many there are.
void find_correct_node(Survey& survey);

/// Finds a correct node in each set that has passed a threshold, and the run that put it there.
void trace_quorums(Survey& survey);

}  // namespace tlcv::progress
