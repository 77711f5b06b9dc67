// Lemmas about where a value comes from.
#include <algorithm>

#include "tactics/mining/links.h"

namespace tlcv {
namespace {

/// A set of answers may go stale when its node leaves some role. Then they have a cause only while a flag or an enum
/// has one value.
std::vector<Link> causes_in_some_mode(const Evidence& evidence, const Relation& source,
                                      const std::vector<Link>& plain) {
  std::vector<Link> links;
  for (std::size_t i = 0; i < source.columns.size(); ++i) {
    const Column& mode = source.columns[i];
    std::vector<std::string> tests;
    if (mode.type.is(TypeKind::Bool)) tests = {"not " + mode.direct, mode.direct};
    for (const Constructor& constructor : mode.type.constructors())
      tests.push_back(constructor.arguments.empty() ? mode.direct + " == " + constructor.name : "");
    for (std::size_t value = 0; value < tests.size() && !mode.direct.empty() && !mode.is_remote; ++value) {
      const auto is_in_mode = [&](std::size_t, const Row& row) { return row.cells[i] == Value(value); };
      for (const Relation& target : evidence.relations) {
        if (tests[value].empty() || target.kind != RelationKind::Output || target.event->port == EventRef::kOwn)
          continue;
        for (Link& link : links_back(evidence, source, target, is_in_mode)) {
          const auto says_as_much = [&](const Link& other) {
            return other.to == link.to && other.equalities >= link.equalities;
          };
          if (!link.is_exact || !link.carried.contains(*source.member) || link.carried.contains(i) ||
              std::ranges::any_of(plain, says_as_much))
            continue;
          link.premise += " and " + filled(tests[value], "");
          links.push_back(std::move(link));
        }
      }
    }
  }
  std::ranges::stable_sort(links, std::greater(), &Link::worth);
  links.resize(std::min(links.size(), kMaxLinksFrom + 1));
  return links;
}

}  // namespace

std::vector<std::string> causes(const Evidence& evidence) {
  std::vector<std::string> found;
  for (const Relation& source : evidence.relations) {
    const bool is_message = source.kind == RelationKind::Output && source.event->port != EventRef::kOwn;
    if (!is_message && (source.kind != RelationKind::State || source.atom.empty() || source.is_absence)) continue;
    std::vector<Link> links;
    for (const Relation& target : evidence.relations) {
      if (target.kind != RelationKind::Output && !is_request(target) && !is_spontaneous(evidence.component, target))
        continue;
      for (Link& link : links_back(evidence, source, target)) {
        const auto is_own = [&](std::size_t i) { return i > 0 && !source.columns[i].is_state; };
        if (source.columns.size() > 1 && is_own(1) && std::ranges::none_of(link.carried, is_own) &&
            link.carried.size() > link.carried.count(0))
          continue;
        link.worth += is_request(target) ? 1 : 0;
        links.push_back(std::move(link));
      }
    }
    std::vector<Link> plain = best_links(std::move(links));
    for (const Link& link : plain) found.push_back(link.premise + " => " + link.target);
    if (!source.member) continue;
    for (const Link& link : causes_in_some_mode(evidence, source, plain))
      found.push_back(link.premise + " => " + link.target);
  }
  return found;
}

}  // namespace tlcv
