#pragma once

#include <string>
#include <vector>

#include "tactics/prover.h"

namespace tlcv {

/// Why a proved claim says less than it seems to.
enum class Vacuity {
  None,
  FirstPosition,  ///< it has an event or a field that is read at the first position, whose values alone make it true
  Premise,        ///< no execution meets its premises
};

/// The assertion with `false` for its last conclusion; null if it has no premise.
ExprRef denial_of_premises(const ExprRef& formula);

/// Whether `find_vacuity` could find more than the short look that comes with each proof.
bool deserves_vacuity_check(const Claim& claim);

/// What it finds is proved. A proof that stands on empty grounds holds the reason why they are empty, so the only hints
/// that it uses are `lemmas`, those of the claim's proof, in the input language.
Vacuity find_vacuity(const Component& component, const Claim& claim, const std::vector<std::string>& lemmas,
                     Prover::Deadline deadline);

}  // namespace tlcv
