#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frontend/module.h"

namespace tlcv::runtime {

/// The stack that nodes run for a module.
struct Deployment {
  /// Files of the library, as they are imported.
  struct Replaced {
    std::string link;
    std::string by;
  };

  /// Its component has an acknowledged link wherever the original has one of the library's perfect links, which would
  /// resend every message for ever.
  std::shared_ptr<const Module> module;
  std::vector<Replaced> replaced;
  std::string digest;  ///< of all the text that it is made from
};

Deployment deploy(const Module& module);

}  // namespace tlcv::runtime
