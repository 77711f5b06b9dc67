#pragma once

#include <memory>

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

/// What it finds is proved. The claim must be proved, best by this prover.
Vacuity find_vacuity(Prover& prover, const std::shared_ptr<const Component>& component, const Claim& claim,
                     Prover::Deadline deadline);

}  // namespace tlcv
