#include "tactics/engine/relevance.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "logic/syntax.h"

namespace tlcv {
namespace {

using Topic = std::tuple<Op, EventRef, std::uint64_t>;

std::set<Topic> topics_of(const Claim& claim) {
  std::set<Topic> topics;
  contains(*claim.formula, [&](const Expr& part) {
    if (part.op == Op::Before || part.op == Op::After) topics.emplace(Op::Before, EventRef{}, part.number);
    if (part.op == Op::Construct) topics.emplace(Op::Construct, EventRef{}, part.number);
    if (is_event_atom(part)) topics.emplace(Op::Event, part.event, 0);
    return false;
  });
  return topics;
}

}  // namespace

void sort_by_relevance(const Claim& goal, std::vector<const Claim*>& claims) {
  std::map<Topic, int> mentions;
  for (const Claim* claim : claims) {
    for (const Topic& topic : topics_of(*claim)) ++mentions[topic];
  }
  const std::set<Topic> wanted = topics_of(goal);
  std::map<const Claim*, double> scores;
  for (const Claim* claim : claims) {
    double shared = 0;
    double foreign = 0;
    for (const Topic& topic : topics_of(*claim)) (wanted.contains(topic) ? shared : foreign) += 1.0 / mentions[topic];
    scores[claim] = shared / (1 + foreign);
  }
  std::ranges::stable_sort(claims, std::greater(), [&](const Claim* claim) { return scores[claim]; });
}

}  // namespace tlcv
