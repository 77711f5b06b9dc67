#pragma once

#include <map>
#include <vector>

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

/// An atom that holds in a model.
struct Atom {
  const Relation* relation = nullptr;
  Term position = nullptr;
  int depth = 0;
  std::vector<Scalar> variables = {};
  std::vector<Reading> columns = {};
};

/// A counterexample to induction in the words of candidates.
class Diagram {
 public:
  Diagram(Glossary& glossary, Saturation& saturation);

  const std::vector<Atom>& atoms() const { return atoms_; }
  /// Events that the counterexample needs not to have happened, with the columns that matter. Their position is the
  /// latest that this is said at, or null.
  const std::vector<Atom>& absences() const { return absences_; }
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
  void add_children(const Atom& parent);
  void add_states();
  void add_events();
  void add_strangers();
  void add_absence(const Abstraction& definition, const RelevantModel::Point& point);

  Glossary& glossary_;
  Vocabulary& words_;
  Saturation& saturation_;
  Bounds bounds_;
  RelevantModel& model_;
  std::vector<Atom> atoms_;
  std::vector<Atom> absences_;
};

}  // namespace tlcv::infer
