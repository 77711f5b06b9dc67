#pragma once

#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "rules/theory.h"

namespace tlcv {

/// One way to find values for some variables of a fact.
struct Move {
  enum class Kind {
    Match,      ///< `term` is an application to find in the scene
    AnySet,     ///< likewise for a membership, in whatever set
    Equation,   ///< `term` is an equation between sets or maps, to find in the scene
    Copy,       ///< the variable `wanted` takes the value of `term`
    Enumerate,  ///< `term` is a variable, to take every relevant value
    Horizon,    ///< likewise, but only the horizons
    Constant,   ///< likewise, but only the values that the goal or a fact names outright
  };
  Kind kind = Kind::Match;
  Term term = nullptr;
  Term wanted = nullptr;  ///< the value that a match must have: a tag or a truth value
  bool binds = true;      ///< false if earlier moves have bound all its variables
};

/// Moves that together bind every variable of a fact.
struct Plan {
  std::vector<Move> moves;
  int weight = 0;
  int delay = 0;
  Term unless = nullptr;
};

/// Works out, once for each fact, how to look for its instances.
class Planner {
 public:
  explicit Planner(Theory& theory) : theory_(theory) {}

  Theory& theory() { return theory_; }
  const std::vector<Plan>& plans(const Fact& fact);

  /// How to look for a counterexample to the formula that a symbol stands for, once its parameters are bound.
  struct Refutation {
    const Abstraction* definition;
    Plan plan;
    std::size_t witness_fact;
  };
  const Refutation& refutation(SymbolRef defined);

  /// The kind, node and arguments of an output's position: their symbols, and their values over the variables of OI.
  const std::pair<std::vector<SymbolRef>, TermList>& outcome(const EmitSite& site);
  /// The quantified formulas about events of a kind, each with its variable for their position.
  const std::vector<std::pair<const Abstraction*, Term>>& watchers(Term kind);

  /// The quantified formulas whose instances wait for an event of a kind to suggest values.
  const std::vector<SymbolRef>& borrowers(Term kind) { return borrowers_[kind]; }

 private:
  std::vector<Plan> complete(const TermList& variables, Term body, const Trigger& trigger, const TermList& given,
                             bool horizons);

  Theory& theory_;
  std::deque<std::optional<std::vector<Plan>>> plans_;
  std::unordered_map<SymbolRef, Refutation> refutations_;
  std::unordered_map<const EmitSite*, std::pair<std::vector<SymbolRef>, TermList>> outcomes_;
  std::unordered_map<Term, std::vector<std::pair<const Abstraction*, Term>>> watchers_;
  std::unordered_map<Term, std::vector<SymbolRef>> borrowers_;
  std::size_t watched_ = 0;  ///< how many definitions `watchers_` covers
};

}  // namespace tlcv
