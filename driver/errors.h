#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "logic/span.h"

namespace tlcv {

/// What the user asked for cannot be done as asked. `span` has no file unless a place in one is the cause.
class BadInput : public std::runtime_error {
 public:
  explicit BadInput(const std::string& message, Span place = {})
      : std::runtime_error(message), span(std::move(place)) {}

  Span span;
};

}  // namespace tlcv
