#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "rules/fact.h"
#include "tactics/analysis/phrases.h"

namespace tlcv::infer {

/// A value that goes with each row of a relation.
struct Column {
  ExprRef guard;  ///< null, or what must hold for there to be a value; it binds variables of `value`
  ExprRef value;
  Type kind;
  int cost = 0;  ///< of a candidate's speaking of it
  bool is_ordered = false;
  bool reads_state = false;
  bool is_fixed = false;        ///< it is the same in every row, as a constant is
  bool is_guard = false;        ///< it is a condition that the code tests
  bool is_payload = false;      ///< it lies inside a constructor, so that its absence has no place in the order
  bool is_given = false;        ///< it is a variable of the relation, or a part of one
  bool has_tags = false;        ///< it is a truth value, or an enum that is no record
  bool tells_presence = false;  ///< it is the first with its guard
};

/// Something that can be so of a node at a position: the atoms of the grammar of candidates.
struct Relation {
  int id = 0;
  Clause::Phase phase = Clause::Phase::State;
  int cost = 0;
  std::vector<ExprRef> variables;  ///< the node first
  /// A handler runs for this event, or for `periodic`; it emits this output; both; or neither, for a node's state.
  ExprRef input;
  ExprRef output;
  std::size_t constructor = 0;  ///< of the `Tagged` enum in the output, if there is one, or else in the input
  ExprRef condition;            ///< null, or what else holds where the handler runs

  /// A relation with a parent has all its variables and columns, and one more variable. That is a key of the maps among
  /// the parent's columns `sources`, or else an element of the one set there; with no sources, any value.
  const Relation* parent = nullptr;
  std::vector<int> sources;
  bool is_member = false;
  Type key;
  std::vector<const Relation*> children;

  std::vector<Column> columns;

  bool is_widened() const { return parent != nullptr && sources.empty(); }
};

/// Where an enum stands in an event.
struct Tagged {
  Type type;
  std::size_t argument = 0;
  std::optional<std::size_t> part = {};  ///< if the argument is a tuple
};

/// The relations of a component. Each is made when it is first wanted.
class Relations {
 public:
  Relations(const Component& component, const std::vector<ExprRef>& claims);

  const Component& component() const { return component_; }
  const Kinds& kinds() const { return kinds_; }
  const Phrasebook& phrasebook() const { return book_; }

  const Relation& state();
  /// An event with an enum among its arguments, or else among their parts, makes one relation for each constructor of
  /// the first such.
  std::optional<Tagged> tagged(EventRef event) const;
  /// Of an output, that it is emitted. Of an input, that its handler runs; with no event, the periodic one.
  const Relation& event(std::optional<EventRef> event, std::size_t constructor);
  /// A handler runs for the one and emits the other.
  const Relation& site(const Relation& input, const Relation& output);
  /// A handler runs for the input and meets one of its `storing_guards`.
  const std::vector<const Relation*>& stores(const Relation& input);
  /// With one more variable, for a value that nothing but a test speaks of.
  const Relation& widened(const Relation& parent, const Type& kind);

 private:
  class Builder;

  const Component& component_;
  Kinds kinds_;
  Phrasebook book_;
  std::deque<Relation> relations_;
  const Relation* state_ = nullptr;
  std::map<std::pair<std::optional<EventRef>, std::size_t>, const Relation*> events_;
  std::map<std::pair<int, int>, const Relation*> sites_;
  std::map<int, std::vector<const Relation*>> stores_;
  std::map<std::pair<int, std::size_t>, const Relation*> widened_;
};

}  // namespace tlcv::infer
