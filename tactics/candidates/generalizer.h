#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "tactics/candidates/evidence.h"
#include "tactics/candidates/traits.h"

namespace tlcv::infer {

struct Candidate {
  Cube cube;
  int cost = 0;
  std::uint64_t hash = 0;  ///< canonical
  bool is_smaller = true;  ///< in the counterexample that it was read off, so that it can serve as a hypothesis
};

/// Turns a counterexample to induction into a candidate: the cheapest cube in it that is in no sample. That is a
/// hitting set of the tests that the positive examples fail, and examples are fetched as solutions call for them.
class Generalizer {
 public:
  /// Why a candidate will not do, if it will not.
  enum class Objection {
    None,
    Useless,  ///< it does not exclude the model after all
    Failed,   ///< it is stuck, or would go round in a circle; and so would any that says the same in other words
  };
  using Veto = std::function<Objection(const Candidate&)>;

  explicit Generalizer(Evidence& evidence) : evidence_(evidence) {}

  /// A cube is at smaller positions than the goal's, or else at none of the goal's.
  std::optional<Candidate> generalize(Diagram& diagram, int limit, const Veto& veto);
  /// With that of looking for cubes in samples.
  std::size_t work() const { return work_ + evidence_.query_work(); }

 private:
  class Choice;
  class Search;

  Evidence& evidence_;
  std::unordered_map<std::uint64_t, std::vector<Example>> examples_;  ///< by the hash of the atoms
  std::unordered_map<std::uint64_t, int> floors_;  ///< by the hash of atoms and tests: no cube of those costs less
  std::size_t work_ = 0;
};

}  // namespace tlcv::infer
