#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "runtime/logs/log_atoms.h"
#include "simulator/semantics/trace.h"

namespace tlcv::runtime {

struct LogPlace {
  int file = 0;
  std::uint64_t line = 0;
};

struct LogEntry {
  static constexpr int kCrash = -1;

  int node = 0;
  InterfaceEvent event;  ///< its index may be `kCrash`
  LogPlace place;
};

/// Whether the line says that its node crashes. An interface's own event of that name has `arguments`.
bool is_crash(const Json& line, const Interface& interface);

/// What a program says happened at an interface, in order.
class Log {
 public:
  /// `files` are the names of what it is read from. `constants` is as for `read_constants`. Throws `BadJson`.
  Log(const Interface& interface, std::vector<std::string> files, const NodeChoice& nodes, const Json& constants);

  /// It leaves out the line of a Byzantine node. Throws `BadJson`.
  void add(const Json& line, LogPlace place);
  /// Puts the values of these atoms' types in their order. Until then they stand as they came up.
  void sort(const std::vector<Type>& types);

  /// Entry `i` is position `i + 1`, and the last position is idle. The ending is left open.
  Trace trace() const;

  /// What the interface `requires` and the trace's constants, nodes and crashes do not meet. Null if they meet all.
  const Claim* unmet_condition(const Trace& trace) const;

  const Interface& interface() const { return component_->interface; }
  const LogAtoms& atoms() const { return atoms_; }
  const std::deque<LogEntry>& entries() const { return entries_; }

  /// `a.jsonl:3`
  std::string place_text(LogPlace place) const;
  /// `send("b", {"id": 7})`
  std::string event_text(const LogEntry& entry) const;
  std::string value_text(const Value& value, const Type& type) const;

 private:
  std::shared_ptr<const Component> component_;  ///< it has nothing but the interface
  std::vector<std::string> files_;
  std::vector<Type> argument_types_;  ///< by event: a tuple
  LogAtoms atoms_;
  Value constants_;
  std::deque<LogEntry> entries_;
  std::map<int, LogPlace> crashes_;  ///< by node, of those that are down
  std::vector<int> byzantine_;
};

/// Appends the types that are, or are inside, `type`, unless they are there.
void add_types_within(const Type& type, std::vector<Type>& types);

}  // namespace tlcv::runtime
