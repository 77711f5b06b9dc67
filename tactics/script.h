#pragma once

#include <string>

#include "tactics/ledger.h"

namespace tlcv {

/// The accepted proofs that a claim rests on, as text.
std::string write_script(Ledger& ledger, const Claim& claim);

/// Submits the proofs of a script, which may be any bytes, to the kernel. It stops at the first that is refused or
/// makes no sense. The user's claims that it names must have been stated.
void run_script(Ledger& ledger, const std::vector<const Claim*>& claims, const std::string& script, Deadline deadline);

}  // namespace tlcv
