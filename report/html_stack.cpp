#include "report/html_stack.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace tlcv::html {
namespace {

/// The boxes stand in one column, so that any number of them fits any window. Arrows run in tracks to their left.
struct StackRow {
  Markup box;
  std::set<int> users = {};  ///< rows above this one
  int track = 0;             ///< shared by all arrows to this row; 1 is nearest to the boxes
};

Markup component_box(const Links& links, const ComponentResult& result) {
  const Component& component = *result.component;
  Markup claims;
  for (const ClaimResult& claim : result.claims) {
    const std::string& name = claim.claim.name;
    claims += element(
        "a", {{"href", "#" + links.claim_anchor(result, name)}, {"aria-label", name + ": " + claim_standing(claim)}},
        claim_badge(claim, name + (is_vacuous(claim) ? " (vacuous)" : "") +
                               (claim.open_cascade.empty() ? "" : " (if cascades end)")));
  }
  if (has_error(result.diagnostics)) claims += styled("span", "badge refuted", "error");
  std::string role = "implements " + component.interface.name;
  for (const Use& use : component.uses) role += (&use == &component.uses.front() ? " on " : ", ") + use.interface.name;
  return {element("a", {{"href", "#" + links.component_anchor(result)}}, element("strong", component.name)), " ",
          styled("span", "muted", role), styled("div", "badges", claims)};
}

Markup assumed_box(const Interface& interface) {
  return {element("strong", interface.name), " ",
          styled("span", "muted", interface.basic_link ? "the basic link" : "taken as given")};
}

std::vector<StackRow> stack_rows(const Links& links, const RunResult& run) {
  const int count = static_cast<int>(run.components.size());
  const auto row_of = [count](int component) { return count - 1 - component; };
  std::vector<StackRow> rows;
  for (int i = count - 1; i >= 0; --i) rows.push_back({component_box(links, run.components[i])});

  std::map<std::pair<bool, std::string>, StackRow> assumed;  // the basic link sorts last
  for (int i = 0; i < count; ++i) {
    const ComponentResult& result = run.components[i];
    for (std::size_t use = 0; use < result.subcomponents.size(); ++use) {
      const Interface& interface = result.component->uses[use].interface;
      StackRow& used =
          result.subcomponents[use] >= 0
              ? rows[row_of(result.subcomponents[use])]
              : assumed.try_emplace({interface.basic_link, interface.name}, StackRow{assumed_box(interface)})
                    .first->second;
      used.users.insert(row_of(i));
    }
  }
  for (auto& [key, row] : assumed) rows.push_back(std::move(row));
  return rows;
}

/// Gives short arrows the inner tracks, so that few cross. Returns the number of tracks.
int assign_tracks(std::vector<StackRow>& rows) {
  const auto top = [&](int row) { return rows[row].users.empty() ? row : *rows[row].users.begin(); };
  std::vector<int> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int row) { return row - top(row); });
  int tracks = 0;
  for (const int row : order) {
    if (rows[row].users.empty()) continue;
    std::set<int> taken;
    for (const int other : order) {
      if (top(other) < row && top(row) < other) taken.insert(rows[other].track);
    }
    int track = 1;
    while (taken.contains(track)) ++track;
    rows[row].track = track;
    tracks = std::max(tracks, track);
  }
  return tracks;
}

}  // namespace

Markup stack_diagram(const Links& links, const RunResult& run) {
  std::vector<StackRow> rows = stack_rows(links, run);
  const int tracks = assign_tracks(rows);
  Markup content;
  // A box takes two rows of the grid, which gives an arrow a grid line to end on at the middle of the box.
  for (std::size_t row = 0; row < rows.size(); ++row) {
    content += element("div",
                       {{"class", row < run.components.size() ? "box" : "box assumed"},
                        {"style", fmt::format("grid-row: {} / span 2", 2 * row + 1)}},
                       rows[row].box);
    for (const int user : rows[row].users) {
      const std::string place =
          fmt::format("grid-row: {} / {}; --track: {}", 2 * user + 2, 2 * row + 2, rows[row].track);
      content += element("div", {{"class", "arrow"}, {"style", place}}, {});
    }
  }
  return element("nav",
                 {{"class", "stack"}, {"aria-label", "The stack"}, {"style", fmt::format("--tracks: {}", tracks)}},
                 content);
}

}  // namespace tlcv::html
