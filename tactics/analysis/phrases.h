#pragma once

#include <set>
#include <vector>

#include "tactics/analysis/kinds.h"

namespace tlcv {

/// Something that a handler or a claim works out, such as `majority(votes[b])` or `n % 2`, and that a candidate may
/// therefore speak of. Its `let`s are written out, and it reads fields as a handler does.
struct Phrase {
  ExprRef value;
  Type kind;
  std::vector<Binder> variables;  ///< with kinds
  bool reads_fields = false;
};

/// What the code and the claims say about the values of a component. All types have kinds.
struct Phrasebook {
  Phrasebook(const Component& component, const std::vector<ExprRef>& claims, const Kinds& kinds);

  bool is_ordered(const Type& kind) const;
  /// Whether its values only tell apart instances of the protocol, as slots and the keys of a store do.
  bool names_instances(const Type& kind) const;
  /// Whether its values are only carried about, as payloads are.
  bool is_cargo(const Type& kind) const;

  std::vector<Phrase> phrases;
  std::vector<Type> ordered;    ///< besides numbers
  std::vector<Type> indices;    ///< the keys that maps are read at
  std::vector<Type> assembled;  ///< the tuples that are made from parts, to be compared or looked up
  std::set<std::uint64_t> numbers;
};

}  // namespace tlcv
