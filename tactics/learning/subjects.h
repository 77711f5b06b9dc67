#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tactics/mining/templates.h"
#include "tactics/mining/thresholds.h"

namespace tlcv::learning {

/// One scalar of a value: a number, a node, a value of a type parameter, or a tag. A tag says which constructor the
/// value has, whether it is true, or whether a set has elements. A map has no slot.
struct Slot {
  Type type;
  int parent = -1;              ///< the tag that it lies under, if any
  std::size_t constructor = 0;  ///< what that tag must be for the slot to exist

  bool is_tag() const { return !type.is(TypeKind::Nat) && !type.is(TypeKind::Node) && !type.is(TypeKind::Parameter); }
};

/// In order: a tag comes before the arguments of all its constructors.
std::vector<Slot> slots_of(const Type& type);

/// What a field gives at the keys of a subject: an entry, whether it holds the last key, or whether a set is large.
struct Part {
  std::size_t field = 0;
  Type type;
  bool is_member = false;
  std::optional<Threshold> threshold = {};
};

/// What one atom of a learnt lemma can speak of.
struct Subject {
  enum class Kind {
    Happened,  ///< an event, at an earlier position
    Emitted,   ///< an output, issued at an earlier position
    State,     ///< the fields of a node that take the same keys
  };
  Kind kind = Kind::State;
  EventRef event = {};
  std::vector<Type> head;  ///< the node, then the event's arguments or the keys
  std::vector<Part> parts = {};
  std::vector<Slot> slots = {};  ///< of the head, then of the parts
};

/// The first or the last node, which a component may single out.
struct Given {
  std::string name;
  bool is_last = false;
};

/// What lemmas are made of.
struct Language {
  const Evidence& evidence;
  std::vector<Subject> subjects;
  std::vector<Given> givens = {};
};

Language language_of(const Evidence& evidence);

}  // namespace tlcv::learning
