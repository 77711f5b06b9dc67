#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "tactics/mining/templates.h"

namespace tlcv {

inline constexpr std::size_t kMaxLinksFrom = 3;

/// That each case of one atom comes with some case of another.
struct Link {
  std::string premise;
  std::string target;
  int worth = 0;
  int equalities = 0;
  std::set<std::size_t> carried;  ///< the source's columns
  const Relation* to = nullptr;
  bool is_exact = false;  ///< it says something of every value of the target
};

/// Which cases of a source need a link, by trace and row.
using RowFilter = std::function<bool(std::size_t, const Row&)>;

/// The links to a target that has come before.
std::vector<Link> links_back(
    const Evidence& evidence, const Relation& source, const Relation& target,
    const RowFilter& counts = [](std::size_t, const Row&) { return true; });
/// The links to a target that comes at any time.
std::vector<Link> links_on(const Evidence& evidence, const Relation& source, const Relation& target,
                           const RowFilter& counts);
/// The links to a target that is still to come.
std::vector<Link> links_ahead(const Evidence& evidence, const Relation& source, const Relation& target,
                              const RowFilter& counts);

/// The most telling links, leaving out one that carries only some of what a better link to the same atom does.
std::vector<Link> best_links(std::vector<Link> links);

}  // namespace tlcv
