#pragma once

#include <cstdint>
#include <vector>

#include "simulator/fuzz/unreached.h"
#include "simulator/semantics/machine.h"

namespace tlcv::sim {

/// Which handlers, branches and indications of the top component some run has come to.
class CodeCoverage {
 public:
  explicit CodeCoverage(std::shared_ptr<const Stack> stack);

  /// Says whether the run came to any that no other has.
  bool add(const Machine& machine);
  std::vector<Unreached> unreached() const;

 private:
  std::shared_ptr<const Stack> stack_;
  std::vector<std::uint8_t> branches_;
  std::vector<std::uint8_t> events_;  ///< of its interface
};

}  // namespace tlcv::sim
