#pragma once

#include <array>
#include <memory>
#include <vector>

#include "logic/term.h"

namespace tlcv {

/// A value for each term, at first the default. One search meets few of a theory's terms, so pages are made as needed.
template <typename T>
class ByTerm {
 public:
  const T& get(Term term) const {
    const std::size_t page = term->id / kPage;
    return page < pages_.size() && pages_[page] ? (*pages_[page])[term->id % kPage] : kDefault;
  }

  /// The reference stays valid.
  T& operator[](Term term) {
    const std::size_t page = term->id / kPage;
    if (page >= pages_.size()) pages_.resize(page + 1);
    if (!pages_[page]) pages_[page] = std::make_unique<std::array<T, kPage>>();
    return (*pages_[page])[term->id % kPage];
  }

 private:
  static constexpr std::size_t kPage = 128;
  static constexpr T kDefault{};

  std::vector<std::unique_ptr<std::array<T, kPage>>> pages_;
};

}  // namespace tlcv
