#pragma once

#include <optional>
#include <unordered_map>

#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

/// The values of subterms within one evaluation. A term can have exponentially many paths to a shared part, as after
/// branches that depend on each other. Most terms are small, so nothing is kept until many parts have been visited.
class SharedValues {
 public:
  template <typename Compute>
  Element of(Term term, const Compute& compute) {
    if (term->args.empty() || ++visits_ <= kFewVisits) return compute();
    if (!known_) known_.emplace();
    if (const auto found = known_->find(term); found != known_->end()) return found->second;
    const Element value = compute();
    known_->emplace(term, value);
    return value;
  }

 private:
  static constexpr std::size_t kFewVisits = 256;

  std::size_t visits_ = 0;
  std::optional<std::unordered_map<Term, Element>> known_;
};

}  // namespace tlcv
