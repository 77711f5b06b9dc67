#pragma once

#include <memory>
#include <string>

#include "frontend/module.h"

namespace tlcv::runtime {

/// The stack that nodes run for a module.
struct Deployment {
  /// Its component has the library's acknowledged link wherever the original has the library's perfect link, which
  /// would resend every message for ever.
  std::shared_ptr<const Module> module;
  bool link_replaced = false;
  std::string digest;  ///< of all the text that it is made from
};

Deployment deploy(const Module& module);

}  // namespace tlcv::runtime
