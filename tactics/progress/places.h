#pragma once

#include <optional>
#include <set>
#include <vector>

#include "rules/theory.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv::progress {

/// A field at a node, or a part of it: keys into its maps, and last perhaps an element of a set.
struct Place {
  std::size_t field = 0;
  Term node = nullptr;
  std::vector<TermList> keys = {};
  std::optional<std::size_t> part = {};  ///< if that set is in a record, a tuple or an option: its scalar there
};

/// Its node, and then its keys.
TermList scalars_of(const Place& place);

/// Where in the state terms read and handlers write.
class Places {
 public:
  explicit Places(Theory& theory);

  std::set<std::size_t> fields_in(Term term) const;
  /// The symbols by which it reads fields and their entries, but for whole maps.
  std::set<SymbolRef> scalars_in(Term term) const;
  /// The parts of a field that a handler may change, at `Effects::now`.
  std::vector<Place> written(std::size_t handler, std::size_t field) const;
  /// The entries of a field that a model has read at a position, and the elements that it lacks there.
  std::vector<Place> missed(RelevantModel& model, std::size_t field, Term position, Term node) const;
  /// What is there at a position: a value, or whether the set holds the element.
  TermList read(const Place& place, Term position) const;
  /// Of a term that reads a place, with or without further elements: that place, and the position.
  std::optional<std::pair<Place, Term>> place_of(Term term) const;
  /// The term with the fields that it reads at one position read at another.
  Term moved(Term term, Term from, Term to) const;

 private:
  /// The scalars of a value of a compound type that are sets, by index.
  std::vector<std::pair<std::size_t, Type>> sets_in(const Type& type) const;
  void add_written_parts(const Type& type, const TermList& value, const Place& outer, std::vector<Place>& places) const;
  void add_missed_parts(RelevantModel& model, const Type& type, const TermList& value,
                        std::span<const Element> arguments, const Place& outer, std::vector<Place>& places) const;
  void add_written(const Type& type, Term value, const Place& outer, std::vector<Place>& places) const;
  void add_missed(RelevantModel& model, const Type& type, Term collection, const Place& outer,
                  std::vector<Place>& places) const;

  Theory& theory_;
  Vocabulary& words_;
  std::map<SymbolRef, std::size_t> fields_;  ///< by the symbol of each scalar
};

inline bool is_collection(Term term) { return term->sort->name.ends_with('>'); }
inline bool is_membership(Term term) { return term->op == TermOp::Apply && term->symbol->name.starts_with("in "); }

/// Calls `visit` once with each subterm.
void for_each_subterm(Term term, const std::function<void(Term)>& visit);

}  // namespace tlcv::progress
