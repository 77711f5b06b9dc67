#include "tactics/instantiate/prefix_tree.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace tlcv {

PrefixTree::PrefixTree(const RelevantModel& model, SymbolRef common) : common_(common) {
  const std::span<const RelevantModel::Member> members = model.members(common->domain[0]);
  sequences_.assign(members.begin(), members.end());
  const std::size_t count = sequences_.size();
  shared_.assign(count, std::vector<Element>(count));
  branches_.resize(count);
  std::vector<Link> links;
  for (const RelevantModel::Point& point : model.points(common)) {
    const Link link{place(model.arguments(point)[0]), place(model.arguments(point)[1]), point.term, point.value};
    if (link.from != link.to && std::max(link.from, link.to) < count) links.push_back(link);
  }
  // Kruskal's algorithm. Of equal links, those nearest to the goal come first.
  std::ranges::stable_sort(links, {},
                           [&](const Link& link) { return std::pair(-link.length, model.depths()[link.term]); });
  std::vector<std::size_t> trees(count);
  std::iota(trees.begin(), trees.end(), 0);
  for (const Link& link : links) {
    const std::size_t kept = trees[link.from];
    const std::size_t joined = trees[link.to];
    if (kept == joined) {
      const auto is_reverse = [&](const Link& other) { return other.from == link.to && other.to == link.from; };
      if (link.length < shared_[link.from][link.to] && std::ranges::none_of(conflicts_, is_reverse))
        conflicts_.push_back(link);
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; trees[i] == kept && j < count; ++j) {
        if (trees[j] == joined) shared_[i][j] = shared_[j][i] = link.length;
      }
    }
    std::ranges::replace(trees, joined, kept);
    branches_[link.from].push_back(link);
    branches_[link.to].push_back({link.to, link.from, link.term, link.length});
  }
}

std::size_t PrefixTree::place(Element sequence) const {
  return std::ranges::find(sequences_, sequence, &RelevantModel::Member::value) - sequences_.begin();
}

Element PrefixTree::shared(Element first, Element second) const {
  const std::size_t from = place(first);
  const std::size_t to = place(second);
  return std::max(from, to) < sequences_.size() ? shared_[from][to] : 0;
}

std::vector<PrefixTree::Link> PrefixTree::chain(std::size_t from, std::size_t to) const {
  std::vector<Link> links;
  extend(links, from, to);
  return links;
}

bool PrefixTree::extend(std::vector<Link>& chain, std::size_t from, std::size_t to) const {
  if (from == to) return true;
  for (const Link& link : branches_[from]) {
    if (!chain.empty() && link.to == chain.back().from) continue;
    chain.push_back(link);
    if (extend(chain, link.to, to)) return true;
    chain.pop_back();
  }
  return false;
}

}  // namespace tlcv
