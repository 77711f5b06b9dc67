#pragma once

#include "cli/arguments.h"
#include "cli/status.h"
#include "driver/inputs.h"

namespace tlcv::cli {

Status cluster_command(const Arguments& arguments, const Inputs& inputs);

}  // namespace tlcv::cli
