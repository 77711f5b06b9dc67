#pragma once

#include <set>

#include "tactics/progress/quorums.h"

namespace tlcv::progress {

/// A handler run that does not make an output which is wanted of it.
struct Blockage {
  const Way* way = nullptr;              ///< of the statement that would
  Occurrence run;                        ///< with no position, if the handler has not run at all
  TermList elements = {};                ///< of the loops around the statement, if it is some that fail
  Term last_look = nullptr;              ///< where its guard was last read: at the run, or at a horizon
  std::set<std::size_t> obstacles = {};  ///< the fields that make it fail there
  bool is_of_write = false;              ///< the run is another handler's, and fails to write what the guard waits for
  bool is_early = false;                 ///< its input will come again, when the obstacle may be gone
  bool is_cause = true;                  ///< what it waits for is not blocked in turn
  std::set<SymbolRef> scalars = {};      ///< of the obstacles: those that the failing tests read, if tests fail
};

/// Finds out what is in the way. A guard that weighs a set may pass once more has come in, so it is read again at a
/// horizon, unless its handler has itself run after one.
Blockage examine(Survey& survey, const Way& way, const Occurrence& run, const TermList& elements,
                 Comparison comparison);

/// A term of the statement, where its guard is last read.
Term at_last_look(Survey& survey, const Blockage& blockage, Term term);

/// A value that is in the way was put there by some run, which may have done the handler's work.
void trace_obstacles(Survey& survey, const Blockage& blockage);

}  // namespace tlcv::progress
