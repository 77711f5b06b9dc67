#pragma once

#include <functional>
#include <span>
#include <vector>

#include "simulator/semantics/term.h"
#include "simulator/values/operators.h"
#include "simulator/values/universe.h"
#include "simulator/values/value.h"

namespace tlcv::sim {

/// Where a handler runs on the symbolic values of `linear.h`.
struct SymbolicScope {
  bool on = false;
  bool unseen = false;  ///< the handler is a subcomponent's
  bool old = false;     ///< it runs once for each earlier turn
};

/// What each `choose` takes, as an index into its set in ascending order.
struct Choices {
  std::span<const int> given = {};  ///< for the first so many; one that is too high wraps round
  std::uint64_t luck = 0;           ///< decides the others; with 0, each takes the least element
  std::vector<int> made = {};

  std::size_t take(std::size_t count);
};

/// Evaluates terms, for handlers and assertions alike.
struct Evaluator {
  /// Takes the nodes and the constants from the universe, which must outlive the evaluations.
  void inhabit(const Universe& world);
  Value evaluate(const Term& term);
  bool test(const Term& term) { return evaluate(term).number() != 0; }
  Value tuple(std::uint64_t number, const std::vector<Term>& parts);
  /// Sets the pattern's binding variables. Any other part of it must equal its value.
  bool match(const Term& pattern, const Value& value);
  /// Accounts for one turn of a loop. False, and `undefined`, when the fuel has run out.
  bool spend() {
    undefined = undefined || --fuel < 0;
    return fuel >= 0;
  }

  std::vector<Value> slots;
  const Universe* universe = nullptr;
  Value nodes;      ///< the set
  Value constants;  ///< a tuple
  Choices choices;
  Value me;
  Value fields;                               ///< a tuple
  std::function<Value(const Term&)> observe;  ///< gives what only assertions can say

  std::int64_t fuel = 0;
  bool huge_numbers = false;  ///< arithmetic may go past 64 bits, as far as `natural.h` does
  /// A number grew too large, or the fuel ran out: results since this was last cleared mean nothing.
  bool undefined = false;
  std::uint64_t peak = 0;                  ///< the largest number that arithmetic has taken or given, or `kHuge`
  SymbolicScope symbolic;                  ///< if it is on, evaluation may throw `Unclear`
  std::span<std::uint8_t> branches_taken;  ///< unless it is empty, handlers tick their `Program::branches` here
};

/// Tuples, options and enums: matching descends into them.
inline bool is_structure(Op op) { return op == Op::Tuple || op == Op::Some || op == Op::Construct; }

}  // namespace tlcv::sim
