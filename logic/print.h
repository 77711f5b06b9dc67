#pragma once

#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// An expression, pattern or assertion in the input language, on one line, such that reading it gives it back.
/// Implicit quantifiers are left out, and a variable's type is written only where its uses may not tell it.
std::string to_string(const ExprRef& expr);

/// As the value of `faults`.
std::string to_string(Faults faults);

/// Such as `sl.send(q, m)`, `stop` or `c[k].decide(v)`, given the text of each argument.
std::string event_text(const Component& component, EventRef event, std::vector<std::string> arguments);

/// Such as `sl.deliver(from, (c, m))` or `periodic`.
std::string handler_head(const Component& component, const Handler& handler);

/// The first line of a statement, such as `emit deliver(from, m)` or `if c > 0:`.
std::string statement_head(const Component& component, const Statement& statement);

/// Statements with all that they nest, each line indented by at least `indent` spaces and ended by a line feed.
std::string to_string(const Component& component, const Block& block, int indent = 0);

}  // namespace tlcv
