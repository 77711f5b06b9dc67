#pragma once

#include <string>
#include <vector>

#include "logic/component.h"
#include "runtime/wire/json.h"
#include "simulator/values/universe.h"
#include "simulator/values/value.h"

namespace tlcv::runtime {

/// How nodes and the values of type parameters are held.
class Atoms {
 public:
  virtual ~Atoms() = default;

  /// Throws `BadJson`.
  virtual Value read(const Json& json, const Type& type) = 0;
  virtual void write(std::string& text, const Value& value, const Type& type) const = 0;
  /// What is read is in the normal form for this.
  virtual const Universe& universe() const = 0;
};

/// The universe in which each type parameter has more values than matter.
Universe boundless_universe(int nodes, const std::vector<std::string>& type_parameters);

/// The index of the node that a string names. Throws `BadJson`.
int node_among(const std::vector<std::string>& nodes, const Json& name);

// Values as JSON, in the forms that docs/monitor.md lists. Reading throws `BadJson`.

Value read_value(const Json& json, const Type& type, Atoms& atoms);
void write_value(std::string& text, const Value& value, const Type& type, const Atoms& atoms);

struct InterfaceEvent {
  int index = 0;    ///< into `Interface::events`
  Value arguments;  ///< a tuple
};

/// From the keys `event` and `arguments` of an object.
InterfaceEvent read_event(const Json& json, const Interface& interface, Atoms& atoms);
/// The arguments, with commas between them.
std::string arguments_text(const InterfaceEvent& event, const Interface& interface, const Atoms& atoms);

}  // namespace tlcv::runtime
