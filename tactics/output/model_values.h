#pragma once

#include <map>
#include <vector>

#include "obligations/vocabulary.h"
#include "simulator/values/universe.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

/// The simulator's values for the terms of a model that `ground_model` has found.
class ModelValues {
 public:
  ModelValues(Vocabulary& words, RelevantModel& model, int nodes);

  const Universe& universe() const { return universe_; }
  /// Whether the model needs the term to have its value.
  bool is_known(Term term);
  /// Whether it needs that of some scalar.
  bool is_known(const TermList& scalars);
  int node(Term term) { return static_cast<int>(read(Type::node(), {term}).number()); }

  /// What the model leaves open is as in `otherwise`, or else as simple as can be. A set has only the members that the
  /// model needs.
  Value read(const Type& type, const TermList& scalars, const Value& otherwise);
  Value read(const Type& type, const TermList& scalars) { return read(type, scalars, simplest_value(type)); }
  /// Whether the value is all that the model needs these scalars to be.
  bool agrees(const Type& type, const TermList& scalars, const Value& value);

  /// A model may deny things of scalars that make up no value.
  bool is_proper(const Type& type, const TermList& scalars);

 private:
  /// The indices at which the model reads the sequence, each with the item there.
  std::vector<std::pair<std::size_t, TermList>> items(const Type& type, Term sequence);
  /// The keys at which the model reads a map, or the elements that it asks a set about.
  std::vector<TermList> keys(const Type& type, Term collection);
  std::uint64_t atom(Term scalar);

  Vocabulary& words_;
  RelevantModel& model_;
  Universe universe_;
  std::map<SortRef, std::vector<Element>> atoms_;  ///< of nodes and of type parameters, in order
};

}  // namespace tlcv
