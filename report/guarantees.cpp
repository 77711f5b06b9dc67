#include "report/guarantees.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "logic/print.h"
#include "logic/syntax.h"
#include "report/page.h"

namespace tlcv {
namespace {

/// As `` `validity`, `Heartbeats.accuracy` ``.
template <typename Test>
std::string properties_that(const runtime::NodeFile& file, const Test& test) {
  std::vector<std::string> names;
  for (const runtime::StoredVerdict& each : file.verdicts) {
    if (test(each))
      names.push_back(fmt::format("`{}{}{}`", each.component, each.component.empty() ? "" : ".", each.property));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

bool is_stored_as_proved(const runtime::StoredVerdict& stored) {
  return stored.verdict == verdict_name(Verdict::Proved);
}

bool speaks_of_failures(const Expr& part) {
  return part.op == Op::IsCorrect || part.op == Op::CorrectSet || part.op == Op::IsHonest ||
         part.op == Op::ByzantineSet;
}

std::string assumed_failures(Faults faults) {
  return fmt::format("{} fail only by crashing, {}", faults.byzantine ? "honest nodes" : "nodes",
                     faults.recovery ? "after which they may come back with their stores" : "for good");
}

}  // namespace

std::string guarantees_text(const runtime::NodeFile& file, const Component& component) {
  Page page(false);
  page.line(0, {fmt::format("Node `{}` of {{{}}} runs {}, which implements {}, on {}.", file.name(),
                            fmt::join(runtime::names_of(file.members), ", "), component.name,
                            interface_title(component.interface),
                            runtime::address_text(file.members[file.credentials.me].address))});
  if (!component.interface.constants.empty()) page.line(0, {"Its constants are " + file.constants + "."});
  std::vector<Page::Row> rows;
  for (const runtime::StoredVerdict& each : file.verdicts) {
    if (!each.component.empty()) continue;
    std::vector<std::string> remarks;
    if (each.vacuous) remarks.emplace_back("vacuous");
    if (!each.assumes.empty()) remarks.push_back(fmt::format("assumes {}", fmt::join(each.assumes, " and ")));
    rows.push_back({each.verdict, each.property, fmt::format("{}", fmt::join(remarks, ", "))});
  }
  page.table(2, rows);
  page.line(0, {"The proofs assume that " + assumed_failures(component.interface.faults) +
                ", and that their keys stay secret."});
  for (const Claim& condition : component.interface.conditions) {
    if (contains(*condition.formula, speaks_of_failures)) {
      page.line(0, {fmt::format("They assume `{}` of the nodes that fail: {}", condition.name,
                                to_string(condition.formula))});
    }
  }
  page.line(0, {"Those of liveness also assume that in the end the network carries what live nodes send each other."});
  return page.text();
}

std::vector<std::string> guarantee_warnings(const runtime::NodeFile& file) {
  std::vector<std::string> warnings;
  const auto add = [&](const std::string& remark, const auto& test) {
    if (const std::string names = properties_that(file, test); !names.empty())
      warnings.push_back(remark + ": " + names);
  };
  const auto assuming = [](const char* what) {
    return [what](auto& each) { return each.component.empty() && std::ranges::count(each.assumes, what) > 0; };
  };
  add("not proved", [](auto& each) { return each.component.empty() && !is_stored_as_proved(each); });
  add("not proved, and taken as given by the proofs above",
      [](auto& each) { return !each.component.empty() && !is_stored_as_proved(each); });
  add("proved only if cascades end", assuming("cascades"));
  add(fmt::format("proved only for `rounds`, if in the end every message is handled well within the period of {} s",
                  file.period),
      assuming("rounds"));
  return warnings;
}

}  // namespace tlcv
