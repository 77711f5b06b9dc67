#pragma once

#include "tactics/ledger.h"
#include "tactics/outcome.h"

namespace tlcv {

Place place_of(const Span& span);

/// The derivation of a claim that the kernel has accepted, in TLC's terms, with the lemmas that it rests on.
Outcome explain_proof(Ledger& ledger, const Claim& claim, bool certificates);

}  // namespace tlcv
