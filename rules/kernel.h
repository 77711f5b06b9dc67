#pragma once

#include <optional>
#include <set>
#include <vector>

#include "encoder/solver.h"
#include "rules/theory.h"

namespace tlcv {

/// An assertion that holds in every execution of the component. Only the kernel makes one.
class Theorem {
 public:
  const ExprRef& formula() const { return formula_; }

 private:
  friend class Kernel;
  explicit Theorem(ExprRef formula) : formula_(std::move(formula)) {}
  ExprRef formula_;
};

/// A conjunct, with instances that are meant to refute its goal.
struct Argument {
  const Conjunct* conjunct = nullptr;
  Derivation derivation;
};

/// The refutation of a clause's goal in one case, such as that a certain handler runs.
struct Case {
  std::size_t clause = 0;  ///< into the conjunct's clauses
  Term premise = nullptr;  ///< null for all that the clause's other cases leave
  Derivation derivation;
};

struct CaseArgument {
  const Conjunct* conjunct = nullptr;
  std::vector<Case> cases;
};

/// Checks finished derivations. It rebuilds each instance from its fact, sees that the derivation may use that fact,
/// and has a fresh solver find the instances and the goal unsatisfiable.
class Kernel {
 public:
  Kernel(Theory& theory, Encoder& encoder) : theory_(theory), encoder_(encoder) {}

  /// InvMSe: proves the conjuncts together. Suppose that some fail; take the first position where one does, and there
  /// the first in this order. So each may assume all of them before that position, and those ahead of it in the order
  /// at that position too. One that stands alone may instead assume itself for smaller values of one variable.
  bool check_together(const std::vector<Argument>& group, Deadline deadline);

  /// Minimal: proves the conjuncts together. Suppose that some of their clauses fail; take a counterexample whose
  /// multiset of positions is least, and of those one to the first clause in this order. So a case may assume every
  /// clause of the group at smaller positions, and those ahead of its own at equal ones too.
  bool check_cases(const std::vector<CaseArgument>& group, Deadline deadline);

  /// Proves `claim` by its `reductions()[rule]`, given a derivation for each obligation.
  bool check_handlers(const ExprRef& claim, std::size_t rule, const std::vector<Derivation>& derivations,
                      Deadline deadline);

  /// Requires: makes the properties of a subcomponent facts, if each condition of its interface is a theorem by now.
  /// Returns whether they are facts.
  bool admit(int port);

  bool is_proved(const Conjunct* conjunct) const { return proved_.contains(conjunct); }
  /// If each of its conjuncts is proved.
  std::optional<Theorem> theorem(const ExprRef& claim);

  /// The formulas whose unsatisfiability the check asks for.
  std::vector<LabelledFormula> query(const Goal& goal, const Derivation& derivation);
  std::vector<LabelledFormula> query(const CaseArgument& argument, const Case& which);

 private:
  bool may_use(const Instance& instance, const std::vector<CaseArgument>& group, std::size_t member,
               const Clause& goal) const;
  bool may_use(const Fact& fact, const std::vector<Argument>& group, std::size_t member) const;
  bool is_unsatisfiable(const std::vector<LabelledFormula>& formulas, Deadline deadline);

  Theory& theory_;
  Encoder& encoder_;
  std::set<const Conjunct*> proved_;
  std::set<int> admitted_;
};

}  // namespace tlcv
