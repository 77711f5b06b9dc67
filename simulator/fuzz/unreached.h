#pragma once

#include <string>

#include "logic/span.h"

namespace tlcv {

/// A part of the top component that no run came to.
struct Unreached {
  enum class Kind { Handler, Branch, Indication };
  Kind kind = Kind::Handler;
  std::string text;  ///< `pl.deliver(from, Ack(n))`, `if c > 0:`, `else of if c > 0:` or `deliver`
  Span span;
};

}  // namespace tlcv
