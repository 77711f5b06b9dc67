#pragma once

#include <array>
#include <optional>
#include <vector>

#include "tactics/candidates/cube.h"
#include "tactics/samples/tables.h"

namespace tlcv::infer {

/// Where some atoms hold in a sample: a positive example, which no candidate may deny.
struct Example {
  std::size_t sample = 0;
  std::array<Table::Row, kMaxAtoms> rows{};  ///< by atom
  std::array<int, kMaxAtoms> times{};
};

bool passes(const Test& test, const Cube& cube, const Example& example, Tables& tables);

/// Looks for a cube in samples.
class Query {
 public:
  Query(const Cube& cube, Tables& tables);

  std::optional<Example> find(std::size_t sample);
  std::size_t work() const { return work_; }

 private:
  /// Rows that follow each other in time, and agree in all that the tests read.
  struct Stretch {
    std::size_t first;
    int from;
    int to;
  };
  struct Stage {
    int atom;
    std::vector<const Test*> own = {};    ///< of this atom alone
    std::vector<const Test*> joins = {};  ///< with those of earlier stages
    std::vector<int> columns = {};        ///< that tests of other atoms or of time read
    std::vector<int> all_columns = {};
    const Table* table = nullptr;
    std::vector<Stretch> stretches = {};
    const Stretch* chosen = nullptr;
  };

  bool all_pass(std::vector<const Test*>& tests) const;
  bool select(Stage& stage);
  bool extend(std::size_t stage);
  bool settle_times();

  const Cube& cube_;
  Tables& tables_;
  std::vector<Stage> stages_;
  std::vector<const Test*> timed_;
  Example example_;
  std::size_t work_ = 0;
};

}  // namespace tlcv::infer
