#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "rules/cascades/shape.h"
#include "rules/cascades/stack.h"

namespace tlcv::cascades {

/// The occurrences of an event whose arguments, as a tuple, have a shape.
struct Vertex {
  Event event;
  Shape arguments;
  bool is_root = false;    ///< it can come from outside a cascade
  std::vector<int> edges;  ///< those that leave it
};

struct Edge {
  int from = 0;
  int to = 0;
  std::vector<Span> sites;  ///< the `emit` statements
};

/// Which event can cause which within a cascade, over the code of a whole stack.
///
/// Each event that runs a handler in an execution belongs to a vertex: to a root, or else to the end of an edge from
/// the vertex of its issuer.
class Graph {
 public:
  using EdgeFilter = std::function<bool(int edge)>;
  static constexpr int kNoCycle = -1;

  /// The stack must have no `unknown` part.
  explicit Graph(Stack stack);

  const Stack& stack() const { return stack_; }
  const std::vector<Vertex>& vertices() const { return vertices_; }
  const std::vector<Edge>& edges() const { return edges_; }

  /// For each vertex, whether those edges lead to it from `start`, which counts as reached.
  std::vector<bool> reached(std::vector<int> start, const EdgeFilter& follows) const;
  /// For each vertex, a number for its strongly connected component under those edges, or `kNoCycle` if it is on none.
  std::vector<int> cycles(const EdgeFilter& follows) const;

 private:
  int vertex(Event event, Shape arguments);
  void run(int from, const Block& block, Shapes variables);
  void emit(int from, const Emit& output, const Span& site, const Shapes& variables);

  Stack stack_;
  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::map<Event, std::map<std::string, int>> vertex_of_;
  std::map<std::pair<int, int>, int> edge_of_;
};

}  // namespace tlcv::cascades
