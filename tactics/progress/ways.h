#pragma once

#include <map>
#include <optional>
#include <vector>

#include "tactics/instantiate/join_plan.h"
#include "tactics/progress/places.h"

namespace tlcv::progress {

/// An event that runs, or an output that is emitted, with some of its values.
struct EventPattern {
  std::optional<EventRef> event;  ///< none for `periodic`
  bool is_emitted = false;
  TermList scalars;  ///< the node, and then the arguments; null for any value
  Term position = nullptr;

  bool is_like(const EventPattern& other) const { return event == other.event && is_emitted == other.is_emitted; }
};

/// A fact, read as a way to bring events about: where the `triggers` happen, the `promised` do.
struct Way {
  /// A part of a statement's guard that reads a field.
  struct Test {
    Term formula = nullptr;
    std::set<std::size_t> fields = {};
    TermList sizes = {};        ///< of the sets that it weighs
    bool is_threshold = false;  ///< it reads a set or a map as a whole
  };

  const Fact* fact = nullptr;
  std::vector<EventPattern> promised = {};
  std::vector<EventPattern> triggers = {};
  /// A position for which it holds whatever happens there, as in `always eventually`.
  Term recurring = nullptr;
  /// Of the fact for a quantifier's instances: its symbol. It is a way only where that is true.
  SymbolRef quantifier = nullptr;
  /// Of an `emit` statement. Its one trigger is the handler's input.
  const EmitSite* site = nullptr;
  /// Variables that no trigger fixes and that stand for nodes, as do the receivers of a broadcast.
  TermList receivers = {};
  std::vector<JoinPlan> plans = {};
  std::vector<std::pair<Term, Term>> equations = {};  ///< that a statement's guard has, both ways round

  // Of a statement, at `Effects::now`.
  std::set<std::size_t> fields = {};  ///< that it or its guard reads
  std::vector<Test> tests = {};
  Substitution additions = {};  ///< the sets that the tests weigh with what the run adds, to those without
  bool tests_elements = false;  ///< one of the tests reads the element of a loop
  bool is_threshold = false;    ///< one of them reads a set or a map as a whole

  /// Of a quantifier's way: the values of its parameters in one of that quantifier's formulas.
  Substitution parameters_at(Term formula) const {
    return pair_up({fact->variables.begin(), fact->variables.begin() + std::ssize(formula->args)}, formula->args);
  }
};

/// A handler that may change a place, and the input for which it runs. Both are at `Effects::now`.
struct Writer {
  Place place;
  EventPattern input;
  std::set<std::size_t> conditions;  ///< the fields that decide what it writes
  std::set<SymbolRef> scalars;       ///< of the state, that decide whether and where it does
};

/// The ways of one theory, each worked out once.
class Ways {
 public:
  explicit Ways(JoinPlans& plans) : plans_(plans), theory_(plans.theory()), places_(theory_) {}

  /// Those of the rules: statements emit, outputs run, basic links deliver, and `periodic` recurs.
  std::vector<const Way*> of_rules();
  const Way& of(const Fact& fact);
  const Way& of(SymbolRef quantifier) { return of(*theory_.find_fact("Forall " + quantifier->name)); }
  const std::vector<Writer>& writers(std::size_t field);
  const Places& places() const { return places_; }

 private:
  EventPattern input_of(std::size_t handler, Term now);
  void read_statement(Way& way);
  void collect(Term formula, Way& way);
  std::optional<EventPattern> pattern_of(Term atom, const TermList& beside);

  JoinPlans& plans_;
  Theory& theory_;
  Places places_;
  std::map<std::size_t, Way> ways_;                     ///< by fact
  std::map<std::size_t, std::vector<Writer>> writers_;  ///< by field
};

/// Whether the input may be the delivery of what the output sends: they are of one subcomponent, and end in the same
/// constructors.
bool may_deliver(const EventPattern& output, const EventPattern& input);
/// Whether they are of one event, with the same constructors.
bool is_of_kind(const EventPattern& one, const EventPattern& other);
/// The value of one of its bound variables for which a quantified formula fails, if it does.
Term witness_of(Terms& terms, Term quantifier, std::size_t index, SortRef sort);
/// The operands of a conjunction; of anything else, itself.
TermList conjuncts(Term formula);

}  // namespace tlcv::progress
