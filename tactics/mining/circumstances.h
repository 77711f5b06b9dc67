#pragma once

#include <set>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// What a claim about liveness takes as given, so that other things can be promised on the same terms.
class Circumstances {
 public:
  struct Variable {
    std::string name;
    Type type;
    std::string guard;           ///< a premise that is needed only where the variable is
    bool may_be_faulty = false;  ///< a node of the claim that no premise calls correct
    bool is_extreme = false;     ///< the first or the last node
  };

  explicit Circumstances(const ExprRef& claim);

  /// A name that is not yet in use.
  std::string fresh(std::string name);
  /// The premise that the node is correct; empty if all are.
  std::string correctness(const std::string& node) const;
  /// `conclusion` under the premises. `guards` are those of the variables that it adds.
  std::string lemma(const std::vector<std::string>& guards, const std::string& conclusion) const;

  /// Those of which the premises say more than that they are correct.
  std::vector<Variable> variables;
  /// The `A` of `A ~> B` or `A => B`; empty if the claim has none.
  std::string trigger;

 private:
  std::vector<std::string> premises_;
  std::set<std::string> names_;
};

}  // namespace tlcv
