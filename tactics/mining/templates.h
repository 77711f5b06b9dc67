#pragma once

#include <string>
#include <vector>

#include "tactics/mining/relations.h"

namespace tlcv {

/// Simulated traces of a component, as tables.
struct Evidence {
  /// With `fair`, the traces go on until what must happen has.
  Evidence(const std::shared_ptr<const Component>& described, bool fair, unsigned seed);
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;

  Component component;  ///< with its kinds of numbers
  std::vector<Trace> traces;
  std::vector<Relation> relations;

  /// Whether the component makes use of the order on a type.
  bool is_ordered(const Type& type) const;

 private:
  std::vector<Type> ordered_;
};

// The shapes of lemmas. Each gives those of its shape that the evidence bears out, in the input language.

/// `A => x <= y`, `A => x in S`: how the values of one atom and the fields beside it compare.
std::vector<std::string> comparisons(const Evidence& evidence);
/// `A => earlier B`: where a value comes from.
std::vector<std::string> causes(const Evidence& evidence);
/// `A and earlier B and x == y => z == w`: what two atoms agree on.
std::vector<std::string> agreements(const Evidence& evidence);
/// `correct(p) and correct(q) -> A => ever B`: where a value gets to.
std::vector<std::string> effects(const Evidence& evidence);
/// `correct(p) -> eventually always (A -> correct(q))`: what holds in the end.
std::vector<std::string> limits(const Evidence& evidence);

/// The parts that are not empty, each once, joined by `and`.
std::string conjunction(const std::vector<std::string>& parts);

}  // namespace tlcv
