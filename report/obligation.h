#pragma once

#include <string>
#include <vector>

#include "report/page.h"
#include "tactics/outcome.h"

namespace tlcv {

/// `p = n1, m = m2`, without those that `unchanged` has too.
std::string equations(const std::vector<NamedValue>& values, const std::vector<NamedValue>& unchanged = {});

inline constexpr const char* kInductionModelSentence =
    "This need not be an execution. It has only the events and fields that matter, and what is known allows it.";

/// A counterexample to induction, as pairs of a label and a text. The step has rows of its own, and any other event
/// has one, but for an output right after its issuer.
std::vector<Page::Row> induction_rows(const Scenario& model);

/// What had to be shown, and words that lead on to the model if there is one.
std::string obligation_sentence(const ObligationReport& obligation);

/// What had to be shown, and the solver's model against it.
void write_obligation(Page& page, const ObligationReport& obligation);

/// A table of the obligations, and then each one that does not hold.
void write_all_obligations(Page& page, const std::vector<ObligationReport>& obligations);

}  // namespace tlcv
