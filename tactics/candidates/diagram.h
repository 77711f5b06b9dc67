#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "tactics/analysis/fields.h"
#include "tactics/candidates/bounds.h"
#include "tactics/candidates/cube.h"

namespace tlcv::infer {

/// The relations in the terms of a theory. Variable 0 is the position, and the others are a relation's in a row.
class Glossary {
 public:
  struct Meaning {
    Term exists;
    TermList scalars;
    TermList tags;  ///< for each constructor or truth value, that the column has it
  };
  struct Entry {
    std::size_t variables = 1;
    TermList input;  ///< the patterns of the atoms' arguments
    TermList output;
    Term condition = nullptr;
    std::vector<Meaning> columns;
  };

  Glossary(Theory& theory, Relations& relations) : theory_(theory), relations_(relations) {}

  Theory& theory() { return theory_; }
  Relations& relations() { return relations_; }
  const Entry& of(const Relation& relation);

 private:
  Theory& theory_;
  Relations& relations_;
  std::map<int, Entry> entries_;
};

/// What a model says of a column.
struct Reading {
  Element exists = kOpen;
  std::vector<Scalar> scalars = {};
  bool may_fail = false;   ///< of a guard that it leaves open: whether the whole model lets it be false
  std::uint64_t tags = 0;  ///< a bit for each `tag_of` that it leaves possible; 0 if it rules none out
};

inline bool is_whole(const Reading& reading) {
  return reading.exists == 1 && std::ranges::count(reading.scalars, kOpen, &Scalar::value) == 0;
}

/// An atom that holds in a model.
struct Atom {
  const Relation* relation = nullptr;
  Term position = nullptr;
  int depth = 0;
  std::vector<Scalar> variables = {};
  std::vector<Reading> columns = {};
  std::vector<bool> obstacles = {};  ///< by column, if it reads any: whether that one does
  std::vector<bool> is_aside = {};   ///< by column, if any is: whether it is one that no candidate may speak of
  bool is_exception = false;         ///< of an absence: it is one only for some values, which the model has anyway
  bool is_awaited =
      false;  ///< of an absence: a proof of liveness waits for it, so it may count only from some event on
};

/// An output that a model lacks.
struct MissingOutput {
  EventRef event;
  TermList scalars;  ///< the node, and then the arguments; null for any value
};

/// Where the model of a claim about liveness comes to a halt.
struct Standstill {
  std::vector<MissingOutput> awaited;
  bool is_timed = false;           ///< the claim wants its events after some position, and not merely ever
  std::vector<FieldAt> obstacles;  ///< to a guard; if there are any, a candidate must speak of one
  std::set<SymbolRef> tested;      ///< if there are any, it may speak of no other part of the state
};

/// A counterexample to induction in the words of candidates.
class Diagram {
 public:
  Diagram(Glossary& glossary, Saturation& saturation, const Standstill& standstill = {});

  const std::vector<Atom>& atoms() const { return atoms_; }
  /// Events that the counterexample needs not to have happened, with the columns that matter. Their position is the
  /// latest that this is said at, or null.
  const std::vector<Atom>& absences() const { return absences_; }
  bool is_timed() const { return is_timed_; }
  bool has_obstacles() const { return !obstacles_.empty(); }
  Bounds& bounds() { return bounds_; }
  Saturation& saturation() { return saturation_; }
  Glossary& glossary() { return glossary_; }
  /// Where a position stands in the model of the obligation.
  std::pair<std::int64_t, Element> place(Term position) const;

 private:
  std::optional<Atom> event_atom(EventRef event, const Scalar& position, const Scalar& node,
                                 const std::vector<Scalar>& arguments);
  Scalar read_payload(Term scalar, const std::vector<Scalar>& variables);
  void read_columns(Atom& atom);
  void add(Atom atom);
  void mark_obstacles(Atom& atom) const;
  void add_children(const Atom& parent);
  void add_states();
  void add_events();
  void add_strangers();
  void add_absence(const Abstraction& definition, const RelevantModel::Point& point);
  void add_absence(const TermList& literals, const std::vector<Scalar>& variables, Term latest);
  void add_absence_before(const TermList& literals, std::vector<Scalar> variables, Term later);
  void add_exceptions(const TermList& literals, std::vector<Scalar>& variables, const TermList& open, Term latest);
  void add_awaited(const MissingOutput& output);

  Glossary& glossary_;
  Vocabulary& words_;
  Saturation& saturation_;
  Bounds bounds_;
  RelevantModel& model_;
  std::vector<FieldAt> obstacles_;
  std::set<SymbolRef> tested_;
  bool is_timed_;
  std::vector<Atom> atoms_;
  std::vector<Atom> absences_;
};

}  // namespace tlcv::infer
