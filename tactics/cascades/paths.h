#pragma once

#include <map>
#include <vector>

#include "rules/cascades/termination.h"

namespace tlcv::cascades {

/// The way through a handler to one of its `emit` statements. It only suggests ranks and conditions, so it may be
/// inexact: it follows a loop for one element, and forgets what the branches that it has passed assign.
struct Path {
  int edge = 0;
  /// Tests, and bindings as `value is pattern`, about the event's `argument`s and the state before it.
  std::vector<ExprRef> conditions;
  std::vector<ExprRef> outputs;     ///< the arguments that are emitted
  std::map<int, ExprRef> assigned;  ///< for a field, the variable that holds its new value
};

/// A part of a test that has no `and`, `or` or `not` at its top.
struct Literal {
  ExprRef atom;
  bool positive = true;

  ExprRef formula() const;
};

/// The paths of a graph's edges.
class Paths {
 public:
  explicit Paths(const Graph& graph) : graph_(graph) {}

  const std::vector<Path>& from(int vertex) { return find(vertex, true); }
  /// With each field standing for its value before the event, whatever has been assigned to it.
  const std::vector<Path>& from_unassigned(int vertex) { return find(vertex, false); }

  /// Carries an expression about one vertex's event back to each other vertex of its cycle, as what it will be when the
  /// chain gets there. With `guarded`, it is lowest unless the chain does.
  ChainRank carried_back(int vertex, const ExprRef& value, const Termination& termination, bool guarded);

 private:
  const std::vector<Path>& find(int vertex, bool with_assignments);
  void walk(int vertex, const Block& block, Path path, bool with_assignments, std::vector<Path>& paths);

  const Graph& graph_;
  std::map<std::pair<int, bool>, std::vector<Path>> paths_;
  int assignments_ = 0;
};

/// Whether each argument that it emits is the one that it was given in that place.
bool passes_on_arguments(const Path& path);
/// Those of the path's tests, each with the sign that helps to pass.
std::vector<Literal> literals_of(const Path& path);
/// The expression inside those bindings of the path that it needs. It is 0, `false` or `{}` where one does not match.
/// Null if it needs one and has another type.
ExprRef bound(const Path& path, const ExprRef& value);
/// The variables that it reads and does not bind.
std::vector<Binder> free_variables(const ExprRef& expr);

ExprRef typed(Op op, const Type& type, std::vector<ExprRef> operands);
ExprRef numeral(std::uint64_t number);
ExprRef field_of(const std::vector<Field>& fields, int index);

}  // namespace tlcv::cascades
