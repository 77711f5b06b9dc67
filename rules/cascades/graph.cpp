#include "rules/cascades/graph.h"

#include <algorithm>

namespace tlcv::cascades {
namespace {

/// Further shapes of one event count as any arguments.
constexpr std::size_t kMostShapes = 32;

}  // namespace

Graph::Graph(Stack stack) : stack_(std::move(stack)) {
  for (const Event event : stack_.spontaneous_events()) {
    if (stack_.handlers(event).empty()) continue;
    const int root = vertex(event, {});
    vertices_[root].is_root = true;
  }
  for (int from = 0; from < std::ssize(vertices_); ++from) {
    for (const Handler* handler : stack_.handlers(vertices_[from].event)) {
      Shapes variables;
      const std::optional<bool> runs = matches_row(handler->patterns, vertices_[from].arguments, variables);
      if (runs != false) run(from, handler->body, variables);
      if (runs == true) break;
    }
  }
}

int Graph::vertex(Event event, Shape arguments) {
  std::map<std::string, int>& known = vertex_of_[event];
  if (known.size() >= kMostShapes && !known.contains(key_of(arguments))) arguments = {};
  const auto [entry, is_new] = known.try_emplace(key_of(arguments), static_cast<int>(vertices_.size()));
  if (is_new) vertices_.push_back({event, std::move(arguments)});
  return entry->second;
}

void Graph::run(int from, const Block& block, Shapes variables) {
  for (const Statement& statement : block) {
    if (const auto* let = std::get_if<Let>(&statement.action)) {
      matches(*let->pattern, shape_of(*let->value, variables), variables);
    } else if (const auto* branch = std::get_if<If>(&statement.action)) {
      Shapes inner = variables;
      const std::optional<bool> truth = truth_of(*branch->condition, inner);
      if (truth != false) run(from, branch->then, std::move(inner));
      if (truth != true) run(from, branch->otherwise, variables);
    } else if (const auto* loop = std::get_if<For>(&statement.action)) {
      Shapes inner = variables;
      matches(*loop->pattern, {}, inner);
      run(from, loop->body, std::move(inner));
    } else if (!std::holds_alternative<Assign>(statement.action)) {
      emit(from, std::get<Emit>(statement.action), statement.span, variables);
    }
  }
}

void Graph::emit(int from, const Emit& output, const Span& site, const Shapes& variables) {
  const Event event = stack_.output(vertices_[from].event, output.event);
  // A basic link delivers in a cascade of its own, and only what was sent.
  if (const std::optional<Event> delivery = stack_.delivery_of(event)) {
    if (stack_.handlers(*delivery).empty()) return;
    const int root = vertex(*delivery, shape_of_row({make_expr({.op = Op::Me}), output.arguments.at(1)}, variables));
    vertices_[root].is_root = true;
    return;
  }
  if (stack_.handlers(event).empty()) return;
  // The handlers of a family's member do not get its index, and those of its user do.
  std::vector<ExprRef> arguments = output.arguments;
  if (stack_.is_of_family(event) && stack_.is_request(event)) {
    arguments.erase(arguments.begin());
  } else if (stack_.is_of_family(event)) {
    arguments.insert(arguments.begin(), make_expr({.op = Op::Wildcard}));
  }
  const int to = vertex(event, shape_of_row(arguments, variables));
  const auto [entry, is_new] = edge_of_.try_emplace({from, to}, static_cast<int>(edges_.size()));
  if (is_new) {
    edges_.push_back({from, to});
    vertices_[from].edges.push_back(entry->second);
  }
  edges_[entry->second].sites.push_back(site);
}

std::vector<bool> Graph::reached(std::vector<int> start, const EdgeFilter& follows) const {
  std::vector<bool> seen(vertices_.size());
  while (!start.empty()) {
    const int next = start.back();
    start.pop_back();
    if (seen[next]) continue;
    seen[next] = true;
    for (const int edge : vertices_[next].edges) {
      if (follows(edge)) start.push_back(edges_[edge].to);
    }
  }
  return seen;
}

// Kosaraju's algorithm, with no recursion, since a chain may be as long as the stack's code.
std::vector<int> Graph::cycles(const EdgeFilter& follows) const {
  std::vector<std::vector<int>> sources(vertices_.size());
  std::vector<int> finished;
  std::vector<bool> seen(vertices_.size());
  for (int first = 0; first < std::ssize(vertices_); ++first) {
    if (seen[first]) continue;
    seen[first] = true;
    std::vector<std::pair<int, std::size_t>> path{{first, 0}};
    while (!path.empty()) {
      const int from = path.back().first;
      if (path.back().second == vertices_[from].edges.size()) {
        finished.push_back(from);
        path.pop_back();
        continue;
      }
      const int edge = vertices_[from].edges[path.back().second++];
      if (!follows(edge)) continue;
      const int to = edges_[edge].to;
      sources[to].push_back(from);
      if (!seen[to]) path.emplace_back(to, 0);
      seen[to] = true;
    }
  }
  // A leader is numbered only if the way back from it returns to it.
  std::vector<int> numbers(vertices_.size(), kNoCycle);
  std::vector<bool> taken(vertices_.size());
  std::ranges::reverse(finished);
  for (const int leader : finished) {
    for (std::vector<int> waiting = sources[leader]; !waiting.empty();) {
      const int next = waiting.back();
      waiting.pop_back();
      if (taken[next]) continue;
      taken[next] = true;
      numbers[next] = leader;
      waiting.insert(waiting.end(), sources[next].begin(), sources[next].end());
    }
    taken[leader] = true;
  }
  return numbers;
}

}  // namespace tlcv::cascades
