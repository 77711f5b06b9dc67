#pragma once

#include "tactics/engine/safety.h"

namespace tlcv {

/// When one part in so many of the time that is left will have passed.
Deadline end_of_share(Deadline deadline, int share);

/// When an attempt has to end, so that its failure can be diagnosed by the deadline.
Deadline before_diagnosis(Deadline deadline);

/// Gives the failure of a claim of safety its obligations and its diagnosis. The models that it had become leads.
/// A run against stand-ins is looked for unless it has one.
/// After a quick attempt it stops at the first counterexample to induction. Returns the work done.
std::size_t diagnose_failure(SafetyEngine& engine, const Claim& claim, Effort effort, bool with_queries,
                             Deadline deadline, Outcome& failure);

}  // namespace tlcv
