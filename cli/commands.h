#pragma once

#include "cli/arguments.h"
#include "cli/status.h"

namespace tlcv::cli {

/// Throws `BadInput`, `SimulationError` and `std::system_error` for what the user can mend.
Status run_command(const Arguments& arguments);

}  // namespace tlcv::cli
