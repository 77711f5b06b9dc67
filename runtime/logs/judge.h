#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "runtime/logs/log.h"
#include "simulator/indexed/witnesses.h"

namespace tlcv::runtime {

/// Values of a property's variables for which it is false, and the events that make it so.
struct LogFinding {
  std::string variables;             ///< as `p = "a", n = 3`
  std::vector<std::size_t> entries;  ///< into the log's, ascending
};

struct LogVerdict {
  Claim claim;
  std::optional<LogFinding> violation;
  bool provisional = false;  ///< the log has not ended, and later lines may undo the violation
  /// Without a violation: where the property would be false if nothing more happened. The earliest come first.
  std::vector<LogFinding> owed;
  std::size_t owed_count = 0;  ///< only the first few are listed
  bool complete = true;        ///< the search missed nothing
};

/// Judges a log against the properties of its interface.
class LogJudge {
 public:
  explicit LogJudge(Log& log);

  /// Throws `BadInput` unless the log meets what the interface requires, without which nothing is promised.
  void require_conditions() { legal_trace(); }
  /// Of a log that has ended: one for each property. It throws likewise.
  std::vector<LogVerdict> verdicts();
  /// Of one that goes on: only those with a violation.
  std::vector<LogVerdict> violations_so_far();

 private:
  struct Property {
    Claim claim;
    sim::indexed::IndexedAssertion assertion;
    bool lasts = false;  ///< a violation stays one, whatever crashes and whichever nodes and values come up
  };

  Trace legal_trace();
  LogFinding finding(const sim::indexed::Witness& witness) const;
  void add_owed(const Property& property, sim::indexed::EventIndex& index, LogVerdict& verdict) const;

  Log& log_;
  std::vector<Property> properties_;
  std::vector<Type> ordered_;  ///< the types of atoms whose order a property reads
};

}  // namespace tlcv::runtime
