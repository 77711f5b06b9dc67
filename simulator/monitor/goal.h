#pragma once

#include <vector>

#include "simulator/semantics/term.h"

// An assertion is judged by searching for a counterexample to it. Its negation becomes a goal of first-order logic in
// which positions are variables like any other, and in which every variable is existential: it belongs to the
// innermost `Not`, `Any` or `Move` around all its uses.

namespace tlcv::sim {

using SlotSet = std::vector<int>;  ///< ascending

/// The positions that temporal operators range over.
struct Subtrace {
  bool self = false;         ///< handler runs only
  int use = EventRef::kOwn;  ///< those under this subcomponent only
};

/// Where a position lies from its anchor.
enum class Reach { From, After, UpTo, Before, FirstFrom, FirstAfter };

inline bool is_past(Reach reach) { return reach == Reach::UpTo || reach == Reach::Before; }
inline bool is_single(Reach reach) { return reach == Reach::FirstFrom || reach == Reach::FirstAfter; }

struct Motion {
  int slot = 0;
  int anchor = 0;
  Reach reach = Reach::From;
  Subtrace subtrace;
  int past_depth = 0;       ///< of what must hold there: on a lasso, that is periodic after so many turns of the loop
  bool in_premise = false;  ///< inside the left side of an outermost `->`
  int limit = -1;           ///< if it is a slot: only the positions before that one
  bool includes_limit = false;  ///< and that one too
};

/// What must happen at a position. `op` is `Event`, `Emits`, `Periodic` or `Self`.
struct Happening {
  Op op = Op::Event;
  EventRef event;
  int slot = 0;
};

struct Goal {
  enum class Kind {
    All,     ///< `parts`
    Any,     ///< `parts`
    Not,     ///< `parts[0]`
    Move,    ///< `parts[0]` at some position that `motion` reaches
    Happen,  ///< `happening`, with `terms` for the node and the tuple of arguments
    Member,  ///< `terms`: element, set
    Equal,   ///< `terms`
    Test,    ///< `terms[0]`
  };
  Kind kind = Kind::All;
  std::vector<Goal> parts;
  std::vector<Term> terms;
  Motion motion;
  Happening happening;
  SlotSet free;
};

/// The slot of the trace's first position.
inline constexpr int kStartSlot = 0;

struct Translation {
  Goal counterexample;
  std::vector<Type> slot_types;
  std::vector<std::pair<std::string, int>> outer_variables;
  std::vector<std::uint64_t> literals;
  SlotSet given;                  ///< for a part of an assertion: the slots of its position, then of its free variables
  bool counts_positions = false;  ///< it uses `next` or `under`
};

/// Where a part of an assertion stands.
struct Context {
  std::vector<Binder> variables;
  bool on_self = false;
};

/// Empty if the formula is too large once its definitions and equivalences are spelt out.
std::optional<Translation> translate_negation(const Expr& formula, int use,
                                              const std::optional<Context>& context = std::nullopt);

/// Whether the condition, if true, may bring variables into scope.
bool may_bind(const Expr& expr);

/// The slots that must be set before the term is evaluated.
SlotSet free_slots(const Term& term);

Goal atom(Goal::Kind kind, std::vector<Term> terms);

}  // namespace tlcv::sim
