#pragma once

#include "cli/arguments.h"
#include "cli/status.h"

namespace tlcv::cli {

/// SIGINT and SIGTERM end the process with success. It returns only on a failure.
Status run_node_command(const Arguments& arguments);

}  // namespace tlcv::cli
