#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "simulator/trace.h"
#include "tactics/learning/subjects.h"

namespace tlcv::learning {

/// The value of a slot that does not exist.
inline constexpr std::int32_t kAbsent = -1;

/// A case of a subject, and the positions at which it holds.
struct Record {
  int from = 0;
  int to = 0;
  std::vector<std::int32_t> cells;  ///< by slot
};

/// Every case of each subject in some traces. A subject is gone through when it is first asked for.
class Records {
 public:
  /// `component` has the types of the subjects.
  Records(const Component& component, const std::vector<Subject>& subjects, const std::vector<Trace>& traces)
      : component_(component), subjects_(subjects), traces_(traces), tables_(subjects.size()) {}

  const std::vector<Trace>& traces() const { return traces_; }
  /// By trace.
  const std::vector<std::vector<Record>>& of(int subject);

 private:
  const Component& component_;
  const std::vector<Subject>& subjects_;
  const std::vector<Trace>& traces_;
  std::vector<std::optional<std::vector<std::vector<Record>>>> tables_;
};

}  // namespace tlcv::learning
