// Lemmas about where a value gets to.
#include <algorithm>
#include <array>

#include "logic/syntax.h"
#include "tactics/mining/links.h"

namespace tlcv {
namespace {

/// The source with one more column, for any node.
Relation for_any_node(const Evidence& evidence, const Relation& source) {
  Relation result = source;
  result.columns.push_back({.text = "other$", .type = Type::node(), .is_variable = true});
  for (std::size_t trace = 0; trace < source.rows.size(); ++trace) {
    result.rows[trace].clear();
    for (const Row& row : source.rows[trace]) {
      for (int node = 0; node < evidence.traces[trace].nodes(); ++node) {
        result.rows[trace].emplace_back(row).cells.emplace_back(Value(node));
      }
    }
  }
  return result;
}

struct Fairness {
  const char* premise;
  bool (*admits)(int crashed, int nodes);
};
constexpr std::array<Fairness, 3> kFairness{{
    {"", [](int, int) { return true; }},
    {"majority(Correct)", [](int crashed, int nodes) { return 2 * crashed < nodes; }},
    {"Correct == Nodes", [](int crashed, int) { return crashed == 0; }},
}};

/// Whether a property has the output come after its cause, so that `ever` would not do.
bool is_awaited(const Component& component, const Relation& target) {
  const auto is_it = [&](const Expr& part) { return part.op == Op::Event && part.event == target.event; };
  const auto awaits = [&](const Expr& part) { return part.op == Op::LeadsTo && contains(*part.args[1], is_it); };
  return target.event && std::ranges::any_of(component.interface.properties,
                                             [&](const Claim& claim) { return contains(*claim.formula, awaits); });
}

/// The effects of a source under the weakest assumption about crashes that gives any to each target.
std::vector<Link> effects_of(const Evidence& evidence, const Relation& source, bool for_any) {
  const std::size_t other = source.columns.size() - 1;
  std::vector<Link> links;
  for (const Relation& target : evidence.relations) {
    const bool is_sub_request = target.kind == RelationKind::Output && target.event->port != EventRef::kOwn;
    if (target.kind == RelationKind::Site || target.kind == RelationKind::Input || target.atom.empty() ||
        target.is_absence || target.is_threshold)
      continue;
    const std::vector<Link> past = links_back(evidence, source, target);
    const auto is_past = [&](const Link& link) {
      return std::ranges::any_of(
          past, [&](const Link& cause) { return cause.target.ends_with(link.target.substr(link.target.find(' '))); });
    };
    int worth_so_far = 0;
    for (const Fairness& fairness : kFairness) {
      const auto counts = [&](std::size_t index, const Row& row) {
        const Trace& trace = evidence.traces[index];
        const int round = trace.positions()[std::min(row.time, trace.size() - 1)].round;
        if (!trace.ending.loop_start && 3 * round > trace.positions().back().round) return false;
        for (std::size_t i = 0; i < source.columns.size(); ++i) {
          const Column& column = source.columns[i];
          if (column.type.is(TypeKind::Node) && column.guard.empty() && trace.crashed[row.cells[i]->number()] &&
              (i == 0 || i == other || (i == 1 && source.event)))
            return false;
        }
        return fairness.admits(static_cast<int>(std::ranges::count(trace.crashed, true)), trace.nodes());
      };
      const int before = worth_so_far;
      std::vector<Link> found;
      if (source.event && is_awaited(evidence.component, target)) found = links_ahead(evidence, source, target, counts);
      if (std::ranges::none_of(found, &Link::is_exact)) found = links_on(evidence, source, target, counts);
      for (Link& link : found) {
        if (link.worth <= before || !link.is_exact || is_past(link) || (for_any && !link.carried.contains(other)) ||
            (&target == &source && !for_any))
          continue;
        worth_so_far = std::max(worth_so_far, link.worth);
        std::vector<std::string> guards{fairness.premise};
        for (std::size_t i = 0; i < source.columns.size() && &fairness != &kFairness.back(); ++i) {
          const Column& column = source.columns[i];
          if (column.type.is(TypeKind::Node) && column.guard.empty() &&
              (i == 0 || i == other || (i == 1 && source.event)))
            guards.push_back("correct(" + filled(column.text, "") + ")");
        }
        link.premise = conjunction(guards) + " -> " + link.premise;
        link.worth += is_sub_request ? 0 : 1;
        links.push_back(std::move(link));
      }
    }
  }
  return best_links(std::move(links));
}

}  // namespace

std::vector<std::string> effects(const Evidence& evidence) {
  std::vector<std::string> found;
  for (const Relation& source : evidence.relations) {
    const bool is_message = source.kind == RelationKind::Output && source.event->port != EventRef::kOwn;
    if (!is_message &&
        !(source.kind == RelationKind::State && !source.is_absence && source.atom.find(" in ") != std::string::npos))
      continue;
    for (const bool for_any : {false, true}) {
      const Relation widened = for_any ? for_any_node(evidence, source) : Relation{};
      for (const Link& link : effects_of(evidence, for_any ? widened : source, for_any))
        found.push_back(link.premise + " => " + link.target);
    }
  }
  return found;
}

}  // namespace tlcv
