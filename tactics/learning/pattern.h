#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tactics/learning/records.h"

namespace tlcv::learning {

inline constexpr std::size_t kMaxAtoms = 3;
/// Stands for the givens, as one more atom of every pattern.
inline constexpr int kGivens = kMaxAtoms;

/// A slot of one of a pattern's atoms.
struct Cell {
  int atom = -1;
  int slot = 0;
  friend auto operator<=>(const Cell&, const Cell&) = default;
};

/// That a slot of some event is `number` more than a cell, or with no cell, is `number`.
struct Tie {
  int slot = 0;
  Cell cell = {};
  int number = 0;
  friend bool operator==(const Tie&, const Tie&) = default;
};

/// A condition on the cells of a pattern. It fails if one of them is absent.
struct Test {
  enum class Kind {
    Is,      ///< left == number
    IsNot,   ///< left != number
    Equal,   ///< left == right + number
    Differ,  ///< left != right
    AtMost,  ///< left <= right + number
    Lacks,   ///< the subject `number` has no case with these ties
  };
  Kind kind = Kind::Is;
  Cell left = {};
  Cell right = {};
  int number = 0;
  int cost = 0;  ///< how much it takes from the worth of a lemma
  std::vector<Tie> ties = {};
  friend bool operator==(const Test&, const Test&) = default;
};

/// Atoms that hold at one position, and pass some tests. A learnt lemma says that a pattern never occurs.
struct Pattern {
  std::vector<int> atoms;  ///< their subjects
  std::vector<Test> tests = {};

  /// Without an atom and the tests on it.
  Pattern without(int atom) const;
};

struct Occurrence {
  std::size_t trace = 0;
  int time = 0;  ///< the first position at which all its records hold
  std::array<const Record*, kMaxAtoms + 1> records = {};
};

/// Looks for patterns in records.
class Finder {
 public:
  explicit Finder(Records& records) : records_(records) {}

  bool passes(const Test& test, const Occurrence& occurrence);
  /// Calls back with up to `each` occurrences in each trace, in up to `traces` traces. Returns in how many.
  std::size_t find(const Pattern& pattern, std::size_t traces, std::size_t each = 1,
                   const std::function<void(const Occurrence&)>& found = {});
  /// A measure of the work done that is the same in every run.
  std::size_t steps() const { return steps_; }

 private:
  struct Hunt;
  void extend(Hunt& hunt, std::size_t atom, int from, int to);

  Records& records_;
  std::size_t steps_ = 0;
};

/// The lemma that the pattern never occurs, in the input language. Empty if it would say nothing of the component.
std::string denial(const Language& language, const Pattern& pattern);

}  // namespace tlcv::learning
