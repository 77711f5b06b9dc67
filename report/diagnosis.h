#pragma once

#include <string>

#include "report/page.h"
#include "tactics/outcome.h"

namespace tlcv {

inline constexpr const char* kStandInSentence =
    "This run violates the claim. In it, stand-ins for the subcomponents keep the properties of safety that their "
    "interfaces state.";
inline constexpr const char* kSuggestionsHeading =
    "Each of these lemmas would exclude it. They held in all samples, and are not proved:";
inline constexpr const char* kInferredHeading = "These lemmas were inferred and proved, and do not suffice:";

const char* cell_name(InductionTable::Cell cell);

/// What an unproved claim follows from, or the run that shows that it does not follow.
void write_findings(Page& page, const Diagnosis& diagnosis);

/// The first counterexample to induction, and the lemmas to try. With `in_full`, the table and the other
/// counterexamples.
void write_diagnosis(Page& page, const Outcome& failure, bool in_full);

}  // namespace tlcv
