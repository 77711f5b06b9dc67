#pragma once

#include <cstddef>
#include <vector>

#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

/// How the sequences of one sort in a model branch off from one another.
///
/// The model gives the common prefix of only some pairs. Two sequences share at least as much as the weakest link of
/// any chain of such pairs between them, and a spanning forest of the longest links has the best chains. So no rule
/// needs instances for all pairs, or for all triples.
class PrefixTree {
 public:
  /// A pair whose common prefix the model gives, by their places in `sequences`.
  struct Link {
    std::size_t from;
    std::size_t to;
    Term term;
    Element length;
  };

  /// `common` is the symbol for the length of the common prefix.
  PrefixTree(const RelevantModel& model, SymbolRef common);

  SymbolRef symbol() const { return common_; }
  const std::vector<RelevantModel::Member>& sequences() const { return sequences_; }
  /// The least that two different sequences can share.
  Element shared(Element first, Element second) const;
  /// The links of the forest that start at a sequence.
  const std::vector<Link>& branches(std::size_t from) const { return branches_[from]; }
  /// The links that are shorter than some chain between their ends.
  const std::vector<Link>& conflicts() const { return conflicts_; }
  std::vector<Link> chain(std::size_t from, std::size_t to) const;
  /// Past the end if the model lacks it.
  std::size_t place(Element sequence) const;

 private:
  bool extend(std::vector<Link>& chain, std::size_t from, std::size_t to) const;

  SymbolRef common_;
  std::vector<RelevantModel::Member> sequences_;
  std::vector<std::vector<Element>> shared_;
  std::vector<std::vector<Link>> branches_;
  std::vector<Link> conflicts_;
};

}  // namespace tlcv
