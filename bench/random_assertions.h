#pragma once

#include <string>
#include <vector>

#include "bench/random_expressions.h"
#include "logic/component.h"

namespace tlcv::bench {

struct EventShape {
  std::string name;  ///< `put` or `u.send`
  std::vector<Type> parameters;
  bool own = false;
  bool input = false;    ///< it runs a handler
  bool indexed = false;  ///< it is a family's, and the first parameter is the index

  /// With these arguments, as `put(x)`, `u.send(q, m)` or `u[k].send(q, m)`.
  std::string text(std::vector<std::string> arguments) const;
};

/// What assertions about a component can mention.
struct Vocabulary {
  std::vector<EventShape> events;
  std::vector<std::string> uses;
  Operands fields;
  Operands constants;
  Faults faults;
  bool extended = false;  ///< as for `ExpressionWriter`, and with `until` and `since`

  std::vector<std::string> definitions;  ///< each takes a node
  /// Pairs of events of which the first may lead to the second, through a handler or a subcomponent.
  std::vector<std::pair<int, int>> flows;
};

/// The body of a definition with the parameter `p`, a node.
std::string random_definition(const Vocabulary& vocabulary, sim::Random& random);

/// A closed assertion. Most are near to true ones, since a false rule shows only on a claim that is nearly true.
/// A property keeps to what an interface may say.
std::string random_assertion(const Vocabulary& vocabulary, bool property, sim::Random& random);

}  // namespace tlcv::bench
