#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "rules/theory.h"

namespace tlcv {

/// One bit for each variable of a fact.
using VariableSet = std::uint64_t;

/// A term of a fact whose matches in a model give values to its variables.
struct Pattern {
  enum class Kind {
    Point,     ///< an application, with the value `wanted` if that is given
    Read,      ///< an application, of which any scalar may be the one that is relevant
    Element,   ///< a membership or a lookup, in whatever set or map
    Equation,  ///< an equation between sets or maps, with the value `wanted`
    Solution,  ///< `wanted`, a variable or a sum with one, equals `term`
  };
  Kind kind = Kind::Point;
  Term term = nullptr;
  Term wanted = nullptr;
  VariableSet variables = 0;
  bool required = false;  ///< what a model does not say of it counts as false, which satisfies the fact
  bool counts = false;    ///< an instance that lacks it brings a new value into the model
};

/// How to find the instances of a fact: a join of its patterns, cut short wherever a literal comes out true.
struct JoinPlan {
  struct Literal {
    Term formula;
    VariableSet variables;
    bool asks;  ///< it can be made true only by a witness
  };
  TermList variables;
  std::vector<Pattern> patterns;
  std::vector<Literal> literals;
  /// For a number that no pattern gives: if any value makes the literals false, one of those beside its bounds does.
  std::vector<std::pair<Term, Term>> test_points;
  VariableSet used = 0;  ///< by the literals
  /// Positions of which it only asks that something come after, as `always eventually` does. Any would do, so a join
  /// tries none, and finds nothing unless it `leaves_recurring` open.
  VariableSet recurring = 0;
  bool leaves_recurring = false;
  int weight = 0;
  bool is_triggered = false;  ///< it is of a rule that says which terms call for it
  bool may_guess = true;      ///< at a variable that no pattern gives
};

/// Makes each plan once.
class JoinPlans {
 public:
  explicit JoinPlans(Theory& theory) : theory_(theory) {}

  Theory& theory() { return theory_; }
  /// One for each trigger. None if the fact has too many variables.
  const std::vector<JoinPlan>& of(const Fact& fact);
  /// The plan that it would have with no triggers. Null if it has too many variables.
  std::optional<JoinPlan> untriggered(const Fact& fact);
  /// For a counterexample to the formula that a symbol stands for, once its parameters are bound.
  const JoinPlan* of(SymbolRef defined);

 private:
  JoinPlan make(const TermList& variables, Term body, const TermList& triggers, bool counts_reads);

  Theory& theory_;
  std::deque<std::optional<std::vector<JoinPlan>>> facts_;
  std::unordered_map<SymbolRef, JoinPlan> definitions_;
};

/// Whether it is the length of the prefix that two sequences share.
bool is_common_prefix(Term term);
/// `kind(t) == K` or `emits(t, ...)`, if the literal is its negation.
Term denied_event(Term literal);

}  // namespace tlcv
