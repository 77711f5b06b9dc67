#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "simulator/semantics/trace.h"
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
  explicit Records(const Language& language);

  const std::vector<Trace>& traces() const { return traces_; }
  /// By trace.
  const std::vector<std::vector<Record>>& of(int subject);
  const Record& givens(std::size_t trace) const { return givens_[trace]; }

 private:
  const Language& language_;
  const std::vector<Trace>& traces_;
  std::vector<std::optional<std::vector<std::vector<Record>>>> tables_;
  std::vector<Record> givens_;
};

}  // namespace tlcv::learning
