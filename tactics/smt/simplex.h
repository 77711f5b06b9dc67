#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace tlcv::smt {

/// Moves integers from the values that they have until they satisfy linear inequations: the simplex method, with branch
/// and bound. It keeps a row only for a variable that has moved, so it does little where little is wrong.
///
/// It works in floating point, so its values need checking and its refutations are no proofs.
class Simplex {
 public:
  struct Summand {
    int variable = 0;
    double factor = 0;
  };
  /// The sum is at most `limit`.
  struct Inequation {
    std::array<Summand, 3> sum;
    double limit = 0;
  };

  Simplex(std::vector<double> values, std::vector<Inequation> inequations);

  /// Whether there are such values. Empty if it gives up, as it must where only divisibility rules them out.
  std::optional<bool> solve();
  double value(int variable) const { return values_[variable]; }
  /// After `false`: inequations that cannot all hold, by index.
  const std::set<int>& blamed() const { return blamed_; }
  std::size_t steps() const { return steps_; }

 private:
  static constexpr int kFree = -1;

  /// How a quantity changes with each column, which `variable` then stands for.
  using Row = std::vector<Summand>;

  double excess(const Inequation& inequation) const;
  Row row_of(const Inequation& inequation) const;
  void pivot(int violated, const Row& row, Summand entering);
  std::optional<bool> solve_in_reals();

  std::vector<double> values_;
  std::vector<Inequation> inequations_;
  std::vector<Row> rows_;    ///< by variable; empty for one that has not moved, and so is its own column
  std::vector<int> moved_;   ///< the variables that have a row
  std::vector<int> owners_;  ///< by column: the inequation whose sum it is, which is at its limit; or `kFree`
  std::set<int> blamed_;
  int pivots_ = 0;
  int branches_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace tlcv::smt
