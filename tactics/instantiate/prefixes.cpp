// Instances of the rules for common prefixes: only those along the links of a `PrefixTree`.
#include "tactics/instantiate/saturation.h"

namespace tlcv {

void Saturation::match_prefixes(Round& round, const Type& type) {
  Vocabulary& words = theory_.words();
  const Term nil = words.sequences.nil(type);
  if (model_.points(words.sequences.common_symbol(nil, nil)->symbol).empty()) return;
  const PrefixTree& tree = round.join.prefix_tree(words.sequences.common_symbol(nil, nil)->symbol);
  const auto term = [&](std::size_t place) { return tree.sequences()[place].term; };

  const std::size_t triangle = theory_.find_fact("Sequences triangle " + nil->sort->name)->index;
  for (const PrefixTree::Link& conflict : tree.conflicts()) {
    const std::vector<PrefixTree::Link> chain = tree.chain(conflict.from, conflict.to);
    TermList support{conflict.term};
    for (const PrefixTree::Link& link : chain) support.push_back(link.term);
    for (const PrefixTree::Link& link : std::span(chain).subspan(1))
      propose(round, {{triangle, {term(conflict.from), term(link.from), term(link.to)}}, support, 0, true}, 0);
  }

  const Fact* agree = theory_.find_fact("Sequences agree " + nil->sort->name);
  if (agree == nullptr) return;
  const Term item = words.sequences.item_symbol(type, nil, theory_.terms().number(0))[0];
  for (const RelevantModel::Point& read : model_.reads(words.values.head(item->symbol))) {
    const Element sequence = model_.arguments(read)[0];
    const Element index = model_.arguments(read)[1];
    for (const PrefixTree::Link& link : tree.branches(tree.place(sequence))) {
      if (link.length <= index) continue;
      const Element holds = round.join.evaluate(agree->body, {sequence, tree.sequences()[link.to].value, index});
      if (holds == 1) continue;
      const TermList arguments{read.term->args[0], term(link.to), read.term->args[1]};
      propose(round, {{agree->index, arguments}, {read.term, link.term}, 0, holds == 0}, 0);
    }
  }
}

}  // namespace tlcv
