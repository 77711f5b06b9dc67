#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/expr.h"
#include "logic/term.h"

namespace tlcv {

/// Advice to the search, with no bearing on truth: terms whose presence calls for an instance, and how reluctantly.
/// Weight 0 is for instances that bring in no new position or value.
struct Trigger {
  TermList patterns;
  int weight = 0;
  int delay = 0;  ///< how long its terms should wait before they call for more: they answer questions and ask none
  Term unless = nullptr;    ///< a term whose presence makes the instance needless
  bool at_horizon = false;  ///< a position that the patterns leave open is a horizon
};

/// One conjunct of a claim or a lemma: the unit that is proved.
struct Conjunct {
  std::size_t index = 0;
  ExprRef formula;
  /// The innermost `always` that is a conclusion, over whose positions induction runs; null if there is none.
  const Expr* focus = nullptr;
  std::vector<Binder> variables;  ///< of the outermost quantifiers
};

/// A part of a conjunct with all its universal quantifiers, `always` among them, moved to the front.
///
/// Its positions are the measure of a counterexample. They are compared first by place and then by phase.
struct Clause {
  /// What the clause says happens at a position, in the order in which one explains the next.
  enum class Phase { State, Input, Emit, Output };
  struct Position {
    std::size_t variable = 0;
    Phase phase = Phase::State;
  };

  const Conjunct* conjunct = nullptr;
  std::size_t fact = 0;
  std::vector<Position> positions;
  std::optional<std::size_t> focus;  ///< the variable of the conjunct's focus
  std::vector<TermList> binders;     ///< the values of `Conjunct::variables`, over the fact's variables; or empty
};

/// What entitles a derivation to use a fact.
enum class Basis {
  Rule,     ///< a rule of the logic, a handler equation, a definition or a lowered property
  Theorem,  ///< a conjunct, which must have been proved
  Earlier,  ///< a conjunct before the position `now`: the hypothesis of induction
  SoFar,    ///< a conjunct up to and including `now`, for one that comes after it in a mutual induction
  Smaller,  ///< a conjunct for smaller values of one of its variables
};

/// `forall variables. body`, with `body` quantifier-free.
struct Fact {
  std::size_t index = 0;
  std::string name;  ///< the same in every run, for scripts
  std::string rule;
  Span span;
  TermList variables;  ///< numbered
  Term body = nullptr;
  std::vector<Trigger> triggers;  ///< the search makes up for any variable that they leave out
  bool forward = false;           ///< it speaks of what must come, so a safety proof seldom needs it
  int field = -1;                 ///< the field that it is about, if any
  bool stepwise = false;          ///< it serves proofs by clauses, and the search over traces has no use for it
  int item = -1;                  ///< likewise the emit site, the handler or the event, as its rule has it

  Basis basis = Basis::Rule;
  const Conjunct* conjunct = nullptr;
  const Clause* clause = nullptr;
  int order = 0;  ///< for `Smaller`: twice the index of the variable, plus 1 if nodes are taken from the top down
};

/// A fact at ground terms. A clause that serves as a hypothesis has further arguments: see `Theory::hypothesis`.
struct Instance {
  std::size_t fact = 0;
  TermList arguments;
  friend bool operator==(const Instance&, const Instance&) = default;
};

inline bool is_hypothesis(const Fact& fact, const Instance& instance) {
  return fact.clause != nullptr && instance.arguments.size() > fact.variables.size();
}

using Derivation = std::vector<Instance>;

}  // namespace tlcv
