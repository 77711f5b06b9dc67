#include "tactics/output/grounding.h"

#include <algorithm>
#include <set>
#include <string>

namespace tlcv {
namespace {

constexpr int kMostGroundings = 40;
/// Of a set whose size matters, unless its elements are nodes.
constexpr int kMostMembers = 5;

/// Says what a model must satisfy to be concrete. It restricts only terms that are relevant, so models stay small.
class Grounder {
 public:
  Grounder(Saturation& saturation, const FiniteScope& scope)
      : words_(saturation.plans().theory().words()),
        terms_(words_.terms),
        model_(saturation.model()),
        scope_(scope),
        nodes_(node_constants(words_, scope.nodes)) {}

  TermList world() {
    TermList formulas{terms_.equal(words_.size(words_.nodes()), terms_.number(nodes_.size()))};
    for (std::size_t i = 0; i < nodes_.size(); ++i)
      formulas.push_back(terms_.equal(words_.values.rank(nodes_[i]), terms_.number(i + 1)));
    return formulas;
  }

  TermList demands() {
    TermList formulas;
    for (const RelevantModel::Member& member : model_.members(words_.values.node_sort())) {
      if (std::ranges::any_of(nodes_, [&](Term node) { return model_.value(node) == member.value; })) continue;
      TermList cases;
      for (const Term node : nodes_) cases.push_back(terms_.equal(member.term, node));
      formulas.push_back(terms_.any(cases));
    }
    for (const Type& type : std::vector(words_.values.collections())) {
      if (!type.is(TypeKind::Set)) continue;
      for (const RelevantModel::Point& size : model_.points(words_.size(words_.empty(type))->symbol)) {
        const Term set = size.term->args[0];
        if (set == words_.nodes()) continue;
        formulas = joined(formulas, type == Vocabulary::node_set() ? count_nodes(set) : count_members(type, set));
      }
    }
    for (const Term quantity : scope_.largest ? model_.quantities() : TermList{}) {
      const std::uint64_t largest = scope_.largest.value_or(0);
      if (quantity->sort == terms_.nat_sort() && static_cast<std::uint64_t>(model_.value(quantity)) > largest)
        formulas.push_back(terms_.at_most(quantity, terms_.number(largest)));
    }
    return formulas;
  }

 private:
  Term has_at_least(Term set, std::size_t count) { return terms_.at_most(terms_.number(count), words_.size(set)); }

  TermList count_nodes(Term set) {
    TermList at_least(nodes_.size() + 2, terms_.truth(false));
    at_least[0] = terms_.truth(true);
    for (const Term node : nodes_) {
      for (std::size_t count = nodes_.size(); count > 0; --count)
        at_least[count] = terms_.any({at_least[count], terms_.all({words_.holds(set, {node}), at_least[count - 1]})});
    }
    TermList formulas;
    for (std::size_t count = 1; count < at_least.size(); ++count)
      formulas.push_back(terms_.equal(has_at_least(set, count), at_least[count]));
    return formulas;
  }

  /// The set has as many distinct members as its size says, and each element that it holds is one of those.
  TermList count_members(const Type& type, Term set) {
    TermList formulas{terms_.negate(has_at_least(set, kMostMembers + 1))};
    std::vector<TermList> members;
    for (int i = 1; i <= kMostMembers; ++i) {
      const TermList member =
          words_.values.call("member " + std::to_string(i) + " " + set->sort->name, {set}, type.argument(0));
      TermList demands{words_.holds(set, member)};
      for (const TermList& other : members) demands.push_back(terms_.negate(terms_.equal(member, other)));
      formulas.push_back(terms_.implies(has_at_least(set, i), terms_.all(demands)));
      members.push_back(member);
    }
    for (const RelevantModel::Point& point : model_.points(words_.holds(set, members[0])->symbol)) {
      if (point.value == 0) continue;
      const TermList element(point.term->args.begin() + 1, point.term->args.end());
      if (!element.empty() && element[0]->op == TermOp::Apply && element[0]->symbol->name.starts_with("member ") &&
          element[0]->args[0] == set)
        continue;
      TermList cases{terms_.negate(words_.holds(set, element))};
      for (std::size_t i = 0; i < members.size(); ++i)
        cases.push_back(terms_.all({has_at_least(set, i + 1), terms_.equal(element, members[i])}));
      formulas.push_back(terms_.any(cases));
    }
    return formulas;
  }

  Vocabulary& words_;
  Terms& terms_;
  RelevantModel& model_;
  FiniteScope scope_;
  TermList nodes_;
};

}  // namespace

TermList node_constants(Vocabulary& words, int count) {
  TermList nodes;
  for (int i = 0; i < count; ++i)
    nodes.push_back(words.terms.call("node number " + std::to_string(i), {}, words.values.node_sort()));
  return nodes;
}

bool ground_model(Saturation& saturation, const FiniteScope& scope, std::size_t budget, Deadline deadline) {
  Grounder grounder(saturation, scope);
  std::set<Term> given;
  TermList demands = grounder.world();
  for (int round = 0; round < kMostGroundings; ++round) {
    std::erase_if(demands, [&](Term demand) { return is_true(demand) || !given.insert(demand).second; });
    if (demands.empty()) return true;
    for (const Term demand : demands) saturation.restrict(demand);
    if (saturation.saturate(scope.level, budget, deadline) != Saturation::End::Saturated) return false;
    demands = grounder.demands();
  }
  return false;
}

}  // namespace tlcv
