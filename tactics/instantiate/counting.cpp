// Instances of Counting: where the sizes in a model call for an element that it lacks.
#include <algorithm>

#include "tactics/instantiate/saturation.h"

namespace tlcv {
namespace {

/// How many sets stand on each side, and how many times the set of all nodes does: on the right if positive.
struct Balance {
  std::size_t left;
  std::size_t right;
  int nodes;
  int weight;
  bool is_honest = false;  ///< a set that holds the Byzantine nodes stands on the right too, so the element is honest
};

// Two quorums share an honest node; one has an honest member. Then: two meet; one has a member; two meet within a
// third; three meet; and so on.
constexpr std::array<Balance, 10> kBalances{{{2, 0, 1, 1, true},
                                             {1, 0, 0, 2, true},
                                             {2, 0, 1, 1},
                                             {1, 0, 0, 2},
                                             {2, 1, 0, 2},
                                             {3, 0, 2, 2},
                                             {1, 1, 0, 3},
                                             {0, 1, -1, 3},
                                             {2, 1, 1, 3},
                                             {1, 2, 0, 4}}};

constexpr std::size_t kMaxSets = 8;

struct SizedSet {
  Term size;
  Element count;
  std::vector<Element> holds;  ///< by element
  bool has_liars = false;      ///< it is `Byzantine` or `Nodes - Correct`
};

/// Whether the model counts, as this set, one that holds every Byzantine node. Conditions bound such a set from above.
bool holds_liars(Vocabulary& words, Join& join, Element set) {
  return words.component.interface.faults.byzantine &&
         (join.evaluate(words.byzantine_nodes(), {}) == set ||
          join.evaluate(words.combine("difference", words.nodes(), {words.correct_nodes()}), {}) == set);
}

/// Calls `visit` with each choice of `left` sets and then `right` others.
void choose_sets(std::size_t total, const Balance& balance, std::vector<std::size_t>& chosen,
                 const std::function<void()>& visit) {
  if (chosen.size() == balance.left + balance.right) return visit();
  const std::size_t first = chosen.empty() || chosen.size() == balance.left ? 0 : chosen.back() + 1;
  for (std::size_t i = first; i < total; ++i) {
    if (std::ranges::count(chosen, i) > 0) continue;
    chosen.push_back(i);
    choose_sets(total, balance, chosen, visit);
    chosen.pop_back();
  }
}

}  // namespace

void Saturation::match_sizes(Round& round, const Type& type) {
  Vocabulary& words = theory_.words();
  const Term empty = words.empty(type);
  const std::span<const RelevantModel::Point> sizes = model_.points(words.size(empty)->symbol);
  if (sizes.empty()) return;
  const TermList blank = words.values.blank(type.argument(0));
  const SymbolRef membership = words.holds(empty, blank)->symbol;
  std::set<std::vector<Element>> elements;
  for (const RelevantModel::Point& point : model_.points(membership))
    elements.emplace(model_.arguments(point) + 1, model_.arguments(point) + membership->domain.size());

  const bool of_nodes = type == Vocabulary::node_set();
  const Element total = of_nodes ? round.join.evaluate(words.size(words.nodes()), {}) : kOpen;
  const SymbolRef insert = words.combine("insert", empty, blank)->symbol;
  std::vector<SizedSet> sets;
  for (const RelevantModel::Point& size : sizes) {
    const Element set = model_.arguments(size)[0];
    // A set that is also counted with one more element tells nothing that the larger does not.
    const bool has_grown = std::ranges::any_of(model_.points(insert), [&](const RelevantModel::Point& grown) {
      return model_.arguments(grown)[0] == set && grown.value != set &&
             model_.find(size.term->symbol, std::array{grown.value}) != nullptr;
    });
    const bool is_all = of_nodes && round.join.evaluate(words.nodes(), {}) == set;
    if (has_grown || is_all || sets.size() == kMaxSets) continue;
    SizedSet& added = sets.emplace_back(SizedSet{size.term, size.value});
    added.has_liars = of_nodes && holds_liars(words, round.join, set);
    for (std::vector<Element> arguments : elements) {
      arguments.insert(arguments.begin(), set);
      const RelevantModel::Point* point = model_.find(membership, arguments);
      added.holds.push_back(point == nullptr ? kOpen : point->value);
    }
  }

  const bool counts_liars = std::ranges::any_of(sets, &SizedSet::has_liars);
  std::vector<std::size_t> chosen;
  for (Balance balance : kBalances) {
    if (balance.is_honest && !counts_liars) continue;
    // What the liars alone can make up tells little, so the other balances wait.
    balance.weight += counts_liars && !balance.is_honest ? 2 : 0;
    balance.right += balance.is_honest ? 1 : 0;
    if (balance.weight > round.level || (balance.nodes != 0 && total == kOpen)) continue;
    const std::size_t before = round.proposals.size();
    choose_sets(sets.size(), balance, chosen, [&] {
      if (balance.is_honest && !sets[chosen.back()].has_liars) return;
      Element excess = balance.nodes == 0 ? 0 : -balance.nodes * total;
      for (std::size_t i = 0; i < chosen.size(); ++i) excess += (i < balance.left ? 1 : -1) * sets[chosen[i]].count;
      if (excess <= 0) return;
      for (std::size_t element = 0; element < elements.size(); ++element) {
        int least = -balance.nodes;
        for (std::size_t i = 0; i < chosen.size(); ++i) {
          const Element holds = sets[chosen[i]].holds[element];
          least += i < balance.left ? (holds == 1 ? 1 : 0) : (holds == 0 ? 0 : -1);
        }
        if (least > 0) return;
      }
      Proposal proposal{{Theory::kCounting, {theory_.terms().number(balance.left + std::max(0, -balance.nodes))}}};
      TermList& arguments = proposal.instance.arguments;
      arguments.insert(arguments.end(), std::max(0, -balance.nodes), words.nodes());
      for (const std::size_t set : chosen) {
        arguments.push_back(sets[set].size->args[0]);
        proposal.support.push_back(sets[set].size);
      }
      arguments.insert(arguments.end(), std::max(0, balance.nodes), words.nodes());
      propose(round, std::move(proposal), balance.weight);
    });
    if (round.proposals.size() > before) return;
  }
}

}  // namespace tlcv
