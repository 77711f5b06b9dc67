#include "tactics/cascades/ranks.h"

#include <algorithm>
#include <utility>

#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv::cascades {
namespace {

ExprRef minus(const ExprRef& left, const ExprRef& right) {
  return right->op == Op::NatLiteral && right->number == 0 ? left : typed(Op::Subtract, Type::nat(), {left, right});
}

void add_sets(const ExprRef& expr, std::vector<ExprRef>& sets) {
  if (expr->type.is(TypeKind::Set)) return sets.push_back(expr);
  const bool has_pattern = expr->op == Op::ForallIn || expr->op == Op::ExistsIn;
  if (has_pattern || expr->op == Op::Is) return add_sets(expr->args[has_pattern ? 1 : 0], sets);
  for (const ExprRef& operand : expr->args) add_sets(operand, sets);
}

/// What may run out, so that the literal no longer holds: a distance, a set, or at last the literal itself.
std::vector<ExprRef> measures_of(const Literal& literal) {
  const Expr& atom = *literal.atom;
  std::vector<ExprRef> measures;
  const bool differs = atom.op == (literal.positive ? Op::NotEqual : Op::Equal);
  if (is_ordering(atom.op)) {
    const bool left_is_high = (atom.op == Op::Greater || atom.op == Op::GreaterEqual) == literal.positive;
    const bool strict = (atom.op == Op::Greater || atom.op == Op::Less) == literal.positive;
    const ExprRef& high = atom.args[left_is_high ? 0 : 1];
    const ExprRef& low = atom.args[left_is_high ? 1 : 0];
    if (high->type.is(TypeKind::Node)) {
      const ExprRef node = variable({"node'", Type::node()});
      const ExprRef nodes = typed(Op::Nodes, Type::set(Type::node()), {});
      measures = {high, typed(Op::Filter, nodes->type, {node, nodes, connect(Op::Greater, {node, low})})};
    } else if (!high->type.is(TypeKind::Nat)) {
      measures = {high, low};
    } else {
      measures = {minus(strict ? high : typed(Op::Add, Type::nat(), {high, numeral(1)}), low)};
    }
  } else if (differs && atom.args[0]->type.is(TypeKind::Nat)) {
    measures = {minus(atom.args[0], atom.args[1]), minus(atom.args[1], atom.args[0])};
  }
  add_sets(literal.atom, measures);
  measures.push_back(literal.formula());
  return measures;
}

ExprRef tuple_of(const std::vector<Field>& fields) {
  std::vector<ExprRef> parts;
  for (int index = 0; index < std::ssize(fields); ++index) parts.push_back(field_of(fields, index));
  return typed(Op::Tuple, {}, parts);
}

class RankSearch {
 public:
  RankSearch(Termination& termination, Steps& steps, Paths& paths, const std::function<bool()>& may_go_on,
             std::set<std::string>& accepted)
      : termination_(termination), steps_(steps), paths_(paths), may_go_on_(may_go_on), accepted_(accepted) {}

  void run() {
    remove_edges([](int /*vertex*/) { return true; });
    while (is_open() && (try_state_ranks() || try_chain_ranks(false) || try_chain_ranks(true))) continue;
  }

 private:
  bool is_open() const { return !termination_.is_shown() && may_go_on_(); }

  std::vector<int> recurring() const {
    std::vector<int> vertices;
    for (int vertex = 0; vertex < std::ssize(graph_.vertices()); ++vertex) {
      if (termination_.recurs(vertex)) vertices.push_back(vertex);
    }
    return vertices;
  }

  /// Tries the edges on cycles first, since the others matter only while a cycle is left.
  void remove_edges(const std::function<bool(int vertex)>& may_have_changed) {
    for (const bool on_cycle : {true, false}) {
      for (int edge = 0; edge < std::ssize(graph_.edges()) && is_open(); ++edge) {
        const int source = graph_.edges()[edge].from;
        if (termination_.is_on_cycle(edge) != on_cycle || !termination_.is_open(edge)) continue;
        if (termination_.recurs(source) && may_have_changed(source) && !is_plain(source)) {
          termination_.remove(edge, steps_);
        }
      }
    }
  }

  /// Whether it only passes its event on.
  bool is_plain(int vertex) {
    const auto passes_on = [](const Path& path) { return literals_of(path).empty() && passes_on_arguments(path); };
    return !steps_.may_change(vertex, whole_state_) && std::ranges::all_of(paths_.from(vertex), passes_on);
  }

  std::vector<StateRank> state_candidates() {
    std::vector<StateRank> candidates;
    const std::vector<int> vertices = recurring();
    for (const int vertex : vertices) {
      for (const Path& path : paths_.from_unassigned(vertex)) {
        for (const Literal& literal : literals_of(path)) {
          for (const ExprRef& measure : measures_of(literal)) {
            const ExprRef closed = bound(path, measure);
            const bool is_of_state = closed && free_variables(closed).empty();
            candidates.push_back(is_of_state ? StateRank{closed} : StateRank{measure, free_variables(measure)});
          }
        }
      }
    }
    const auto changes = [&](const ExprRef& value) {
      return std::ranges::any_of(vertices, [&](int vertex) { return steps_.may_change(vertex, value); });
    };
    for (int index = 0; index < std::ssize(fields_); ++index) {
      const ExprRef field = field_of(fields_, index);
      if (!changes(field)) continue;
      candidates.push_back({field});
      // A set that grows within another.
      for (int other = 0; other < std::ssize(fields_) && field->type.is(TypeKind::Set); ++other) {
        if (other == index || !(fields_[other].type == field->type)) continue;
        candidates.push_back({typed(Op::Difference, field->type, {field_of(fields_, other), field})});
      }
    }
    std::erase_if(candidates, [&](const StateRank& rank) { return !changes(rank.value); });
    return candidates;
  }

  bool try_state_ranks() {
    bool gained = false;
    std::set<std::string> tried = accepted_;
    for (const StateRank& rank : state_candidates()) {
      const std::string text = to_string(rank.value);
      if (!is_open() || !tried.insert(text).second || !termination_.add(rank, steps_)) continue;
      accepted_.insert(text);
      gained = true;
      remove_edges([&](int vertex) { return steps_.may_change(vertex, rank.value); });
    }
    return gained;
  }

  /// With `guarded`, the candidates say only whether the chain gets past a test.
  std::vector<ExprRef> chain_candidates(int vertex, bool guarded) {
    std::vector<ExprRef> candidates;
    const auto add = [&](const Path& path, const ExprRef& measure) {
      if (measure && is_rank_type(measure->type)) candidates.push_back(bound(path, measure));
    };
    for (const Path& path : paths_.from(vertex)) {
      if (!termination_.is_on_cycle(path.edge) || is_plain(vertex)) continue;
      ExprRef sum;
      int terms = 0;
      for (const Literal& literal : literals_of(path)) {
        for (const ExprRef& measure : guarded ? std::vector{literal.formula()} : measures_of(literal)) {
          add(path, measure);
        }
      }
      for (const Binder& binder :
           guarded ? std::vector<Binder>() : free_variables(typed(Op::Tuple, {}, path.outputs))) {
        add(path, variable(binder));
        if (!binder.type.is(TypeKind::Nat)) continue;
        sum = ++terms == 1 ? variable(binder) : typed(Op::Add, Type::nat(), {sum, variable(binder)});
      }
      if (terms > 1) add(path, sum);
    }
    const auto is_field = [](const Expr& part) { return part.op == Op::Field; };
    std::erase_if(candidates, [&](const ExprRef& value) {
      return !value || (free_variables(value).empty() && !contains(*value, is_field));
    });
    return candidates;
  }

  bool try_chain_ranks(bool guarded) {
    bool gained = false;
    std::set<std::string> tried = accepted_;
    for (const int vertex : recurring()) {
      for (const ExprRef& value : chain_candidates(vertex, guarded)) {
        const int cycle = termination_.cycle_of(vertex);
        const std::string text = std::to_string(vertex) + (guarded ? " if " : " ") + to_string(value);
        if (!is_open() || cycle == Graph::kNoCycle || !tried.insert(text).second) continue;
        if (!termination_.add(paths_.carried_back(vertex, value, termination_, guarded), steps_)) continue;
        accepted_.insert(text);
        gained = true;
        remove_edges([&](int source) { return termination_.cycle_of(source) != Graph::kNoCycle; });
      }
    }
    return gained;
  }

  Termination& termination_;
  Steps& steps_;
  Paths& paths_;
  const std::function<bool()>& may_go_on_;
  std::set<std::string>& accepted_;
  const Graph& graph_ = steps_.graph();
  std::vector<Field> fields_ = graph_.stack().fields();
  ExprRef whole_state_ = tuple_of(fields_);
};

}  // namespace

void search_for_ranks(Termination& termination, Steps& steps, Paths& paths, const std::function<bool()>& may_go_on,
                      std::set<std::string>& accepted) {
  RankSearch(termination, steps, paths, may_go_on, accepted).run();
}

std::vector<int> guarded_edges(const Termination& termination, const Graph& graph, Paths& paths) {
  std::vector<bool> leads_on(graph.vertices().size());
  for (bool grown = true; std::exchange(grown, false);) {
    for (auto edge = graph.edges().rbegin(); edge != graph.edges().rend(); ++edge) {
      const bool leads = leads_on[edge->to] || termination.cycle_of(edge->to) != Graph::kNoCycle;
      if (leads && !leads_on[edge->from]) leads_on[edge->from] = grown = true;
    }
  }
  std::vector<int> edges;
  for (int edge = 0; edge < std::ssize(graph.edges()); ++edge) {
    const auto is_guarded = [&](const Path& path) { return path.edge == edge && !literals_of(path).empty(); };
    const Edge& ends = graph.edges()[edge];
    if (leads_on[ends.to] && termination.is_open(edge) && std::ranges::any_of(paths.from(ends.from), is_guarded)) {
      edges.push_back(edge);
    }
  }
  return edges;
}

}  // namespace tlcv::cascades
