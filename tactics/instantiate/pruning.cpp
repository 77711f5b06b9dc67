#include "tactics/instantiate/pruning.h"

#include <algorithm>
#include <unordered_set>

namespace tlcv {
namespace {

/// The quantifier that an instance asks a witness of, if it has just one and the scene knows its arguments.
Term sole_request(Theory& theory, RelevantModel& scene, const Candidate& candidate) {
  const Fact& fact = theory.facts()[candidate.instance.fact];
  TermList requests = disjuncts(fact.body);
  std::erase_if(requests,
                [](Term part) { return part->op != TermOp::Not || !has_role(part->args[0], SymbolRole::Defined); });
  if (requests.size() != 1 || fact.rule == "Forall" || fact.rule == "Least") return nullptr;
  const Term wanted =
      theory.terms().substitute(requests[0]->args[0], pair_up(fact.variables, candidate.instance.arguments));
  return std::ranges::all_of(wanted->args, [&](Term argument) { return scene.is_relevant(argument); }) ? wanted
                                                                                                       : nullptr;
}

}  // namespace

void thin_out(RelevantModel& scene, std::vector<Candidate>& candidates, std::size_t first) {
  const auto distance = [&](const Candidate& candidate) {
    std::vector<std::int64_t> times;
    for (const Term argument : candidate.instance.arguments) {
      if (argument->sort->kind == SortKind::Position)
        times.push_back(scene.model().place(argument->sort, scene.value(argument)));
    }
    return std::pair(candidate.level(), std::abs(times[0] - times[1]));
  };
  const auto begin = candidates.begin() + static_cast<std::ptrdiff_t>(first);
  std::stable_sort(begin, candidates.end(),
                   [&](const Candidate& a, const Candidate& b) { return distance(a) < distance(b); });
  std::unordered_set<Term> taken;
  candidates.erase(std::remove_if(begin, candidates.end(),
                                  [&](const Candidate& candidate) {
                                    if (!candidate.conflict) return false;
                                    const bool known = taken.contains(candidate.support.front()) ||
                                                       taken.contains(candidate.support.back());
                                    if (!known) taken.insert({candidate.support.front(), candidate.support.back()});
                                    return known;
                                  }),
                   candidates.end());
}

void drop_rivals(Theory& theory, RelevantModel& scene, std::vector<Candidate>& candidates) {
  const auto place = [&](const Candidate& candidate) {
    const TermList& arguments = candidate.instance.arguments;
    const auto position = std::ranges::find(arguments, theory.terms().position_sort(), &TermNode::sort);
    if (position == arguments.end()) return std::int64_t{0};
    const std::int64_t time = scene.model().place((*position)->sort, scene.value(*position));
    return theory.facts()[candidate.instance.fact].conjunct != nullptr ? time : -time;
  };
  std::ranges::stable_sort(candidates, {}, place);
  std::unordered_set<std::uint64_t> requests;
  std::erase_if(candidates, [&](const Candidate& candidate) {
    const Fact& fact = theory.facts()[candidate.instance.fact];
    std::vector<Element> values;
    for (const Term argument : candidate.instance.arguments) values.push_back(scene.value(argument));
    if (fact.rule == "InvSA" || fact.rule == "First" || (fact.rule == "Descent" && !fact.name.ends_with(" since"))) {
      if (theory.level(candidate.instance.arguments[0]) == 0) values.erase(values.begin());
    }
    if (fact.name == "Quorum meet") std::ranges::sort(values);
    if (const Term wanted = sole_request(theory, scene, candidate)) {
      values.clear();
      for (const Term argument : wanted->args) {
        if (argument->sort->kind != SortKind::Position || fact.conjunct == nullptr)
          values.push_back(scene.value(argument));
      }
      return !requests.insert(~application_key(wanted->symbol->id, values)).second;
    }
    return !requests.insert(application_key(fact.index, values)).second;
  });
}

}  // namespace tlcv
