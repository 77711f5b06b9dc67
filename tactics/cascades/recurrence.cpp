#include "tactics/cascades/recurrence.h"

#include <algorithm>
#include <utility>

#include "logic/print.h"
#include "logic/syntax.h"
#include "simulator/monitor/monitor.h"

namespace tlcv::cascades {
namespace {

/// How many waiting events of one kind are tried as the start of the endless chain.
constexpr std::size_t kStartsOfEvent = 2;

/// The literal, and stronger conditions that are likelier to last.
std::vector<ExprRef> strengthenings(const Literal& literal) {
  std::vector<ExprRef> found{literal.formula()};
  const Expr& atom = *literal.atom;
  if (atom.args.size() != 2 || !atom.args[0]->type.is(TypeKind::Nat)) return found;
  if (atom.op == (literal.positive ? Op::NotEqual : Op::Equal)) {
    found.insert(found.end(), {connect(Op::Less, atom.args), connect(Op::Greater, atom.args)});
  } else if (atom.op == (literal.positive ? Op::NotIn : Op::In)) {
    const ExprRef element = variable({"element'", Type::nat()});
    found.push_back(connect(Op::ForallIn, {element, atom.args[1], connect(Op::Less, {element, atom.args[0]})}));
  }
  return found;
}

/// With a double negation, which keeps what it binds to itself.
ExprRef closed_at(const ExprRef& condition, Subject subject, Moment moment) {
  return connect(Op::Not, {connect(Op::Not, {read_at(condition, subject, moment)})});
}

class Recurrence {
 public:
  using Conditions = std::map<int, std::vector<ExprRef>>;

  Recurrence(const CascadeCut& cut, const Universe& universe, Steps& steps, Paths& paths)
      : cut_(cut), universe_(universe), steps_(steps), paths_(paths) {
    std::map<std::string, int> units;
    for (const CascadeCut::Event& event : cut.queue) {
      if (!units.contains(event.path)) units[event.path] = graph_.stack().unit_at(event.path);
      waiting_[{units[event.path], event.index}].push_back(&event);
    }
    std::vector<int> start;
    for (int vertex = 0; vertex < std::ssize(graph_.vertices()); ++vertex) {
      if (waiting_.contains(event_of(vertex))) start.push_back(vertex);
    }
    may_run_ = graph_.reached(start, [](int /*edge*/) { return true; });
  }

  bool find() {
    for (const bool with_conditions : {false, true}) {
      for (int vertex = 0; vertex < std::ssize(graph_.vertices()); ++vertex) {
        if (!waiting_.contains(event_of(vertex)) || cycles_.cycle_of(vertex) == Graph::kNoCycle) continue;
        const std::vector<const CascadeCut::Event*>& events = waiting_.at(event_of(vertex));
        std::size_t starts = with_conditions ? kStartsOfEvent : 1;
        for (auto event = events.rbegin(); event != events.rend() && starts > 0; ++event) {
          if (!has_shape((*event)->arguments, graph_.vertices()[vertex].arguments)) continue;
          --starts;
          if (starts_endless_chain(vertex, **event, with_conditions)) return true;
        }
      }
    }
    return false;
  }

 private:
  Event event_of(int vertex) const { return graph_.vertices()[vertex].event; }

  static bool has_shape(const Value& value, const Shape& shape) {
    if (shape.op == Op::Wildcard) return true;
    if (shape.op == Op::NatLiteral) return value == Value(shape.number);
    if (value.number() != (shape.op == Op::Some ? 1 : shape.number)) return false;
    for (std::size_t i = 0; i < shape.parts.size(); ++i) {
      if (!has_shape(value[i], shape.parts[i])) return false;
    }
    return true;
  }

  /// The simulator judges it at the start of a component whose fields are those of the stack and the event's arguments.
  bool holds_at_cut(const ExprRef& condition, const CascadeCut::Event& event) const {
    const auto holder = std::make_shared<Component>(
        Component{.type_parameters = graph_.stack().top()->type_parameters, .fields = fields_});
    std::vector<Value> values;
    for (const CascadeCut::State& state : cut_.states) std::ranges::copy(state.fields.parts(), back_inserter(values));
    const ExprRef rank = typed(Op::Rank, Type::nat(), {typed(Op::Me, Type::node(), {})});
    std::vector<ExprRef> parts{connect(Op::Equal, {rank, numeral(cut_.node + 1)})};
    for (std::size_t i = 0; i < event.arguments.size(); ++i) {
      const Binder binder = argument(i, event.type.argument(i));
      holder->fields.push_back({binder.name, binder.type});
      parts.push_back(connect(Op::Is, {field_of(holder->fields, static_cast<int>(values.size())), variable(binder)}));
      values.push_back(event.arguments[i]);
    }
    parts.push_back(condition);
    Trace trace(holder, universe_, std::vector<Value>(universe_.nodes, Value(0, values)));
    trace.crashed.assign(universe_.nodes, false);
    trace.append({});
    const ExprRef body = read_at(all_of(parts), Subject::Handled, Moment::Before);
    return judge(trace, make_expr({.op = Op::Exists, .args = {body}, .binders = {running_node()}})).ruling ==
           Ruling::Held;
  }

  Conditions candidates(int cycle) {
    Conditions all;
    std::set<std::pair<int, std::string>> seen;
    const auto add = [&](int vertex, const ExprRef& condition) {
      if (seen.emplace(vertex, to_string(condition)).second) all[vertex].push_back(condition);
    };
    const std::vector<int> members = vertices_of(cycle);
    for (const int vertex : members) {
      for (const Path& path : paths_.from(vertex)) {
        for (const Literal& literal : cycles_.is_on_cycle(path.edge) ? literals_of(path) : std::vector<Literal>()) {
          for (const ExprRef& condition : strengthenings(literal)) {
            const ExprRef closed = bound(path, condition);
            if (!closed) continue;
            for (const auto& [other, there] : paths_.carried_back(vertex, closed, cycles_, false)) add(other, there);
          }
        }
      }
    }
    // A guard may last only because some number that it does not name is positive.
    for (int index = 0; index < std::ssize(fields_); ++index) {
      const auto reads = [&](int vertex) {
        return std::ranges::any_of(graph_.stack().code(event_of(vertex)), [&](const Handler& handler) {
          return contains(handler,
                          [&](const Expr& part) { return part.op == Op::Field && std::cmp_equal(part.number, index); });
        });
      };
      if (!fields_[index].type.is(TypeKind::Nat) || std::ranges::none_of(members, reads)) continue;
      for (const int vertex : members) add(vertex, connect(Op::Greater, {field_of(fields_, index), numeral(0)}));
    }
    return all;
  }

  std::vector<int> vertices_of(int cycle) const {
    std::vector<int> members;
    for (int vertex = 0; vertex < std::ssize(graph_.vertices()); ++vertex) {
      if (cycles_.cycle_of(vertex) == cycle) members.push_back(vertex);
    }
    return members;
  }

  /// The most of these events that one run of the block can issue, counting to two.
  int most_issued(const Block& block, const std::set<Event>& events) const {
    int count = 0;
    for (const Statement& statement : block) {
      if (const auto* emit = std::get_if<Emit>(&statement.action)) {
        count += events.contains({emit->event.port, emit->event.index}) ? 1 : 0;
      } else if (const auto* branch = std::get_if<If>(&statement.action)) {
        count += std::max(most_issued(branch->then, events), most_issued(branch->otherwise, events));
      } else if (const auto* loop = std::get_if<For>(&statement.action)) {
        count += 2 * most_issued(loop->body, events);
      }
    }
    return std::min(count, 2);
  }

  /// Whether the chain's event is for ever the only one waiting that can lead to a change of what the conditions read.
  bool runs_alone(int cycle, const Conditions& conditions) {
    std::vector<ExprRef> all;
    for (const auto& [vertex, some] : conditions) all.insert(all.end(), some.begin(), some.end());
    const ExprRef read = typed(Op::Tuple, {}, all);
    std::set<Event> rivals;
    for (int vertex = 0; vertex < std::ssize(graph_.vertices()); ++vertex) {
      if (may_run_[vertex] && (cycles_.cycle_of(vertex) == cycle || steps_.may_change(vertex, read))) {
        rivals.insert(event_of(vertex));
      }
    }
    for (bool grown = true; std::exchange(grown, false);) {
      for (const Edge& edge : graph_.edges()) {
        if (rivals.contains(event_of(edge.to))) grown |= rivals.insert(event_of(edge.from)).second;
      }
    }
    std::size_t waiting = 0;
    for (const auto& [event, copies] : waiting_) waiting += rivals.contains(event) ? copies.size() : 0;
    return waiting == 1 && std::ranges::all_of(vertices_of(cycle), [&](int vertex) {
             return std::ranges::all_of(graph_.stack().code(event_of(vertex)),
                                        [&](const Handler& handler) { return most_issued(handler.body, rivals) < 2; });
           });
  }

  static std::vector<ExprRef> assumed(const std::vector<ExprRef>& conditions, Subject subject) {
    std::vector<ExprRef> premises;
    for (const ExprRef& condition : conditions) premises.push_back(closed_at(condition, subject, Moment::Before));
    return premises;
  }

  /// Drops those conditions of `target` that a run of `vertex` does not bring about. Says whether there were any.
  bool drop_unless(int vertex, const std::vector<ExprRef>& premises, int target, std::vector<ExprRef>& conditions,
                   bool hold_before) {
    return std::erase_if(conditions, [&](const ExprRef& condition) {
             return (!hold_before || steps_.may_change(vertex, condition)) &&
                    !steps_.holds({vertex, target, premises, closed_at(condition, Subject::Other, Moment::After)});
           }) > 0;
  }

  /// Weakens the conditions until they are inductive. Returns the vertices that the chain can come to.
  std::set<int> houdini(int start, Conditions& conditions, bool alone) {
    std::set<int> reached{start};
    for (std::set<int> changed{start}; !changed.empty();) {
      const int vertex = changed.extract(changed.begin()).value();
      for (bool dropped = !alone; std::exchange(dropped, false);) {
        for (int other = 0; other < std::ssize(may_run_); ++other) {
          if (!may_run_[other]) continue;
          dropped |= drop_unless(other, assumed(conditions[vertex], Subject::Other), vertex, conditions[vertex], true);
        }
      }
      for (const int edge : graph_.vertices()[vertex].edges) {
        if (!cycles_.is_on_cycle(edge)) continue;
        const int target = graph_.edges()[edge].to;
        std::vector<ExprRef> premises = assumed(conditions[vertex], Subject::Handled);
        premises.push_back(steps_.emits(target));
        const bool dropped = drop_unless(vertex, premises, target, conditions[target], false);
        if (reached.insert(target).second || dropped) changed.insert(target);
      }
    }
    return reached;
  }

  bool goes_on(int vertex, const std::vector<ExprRef>& conditions, const std::set<int>& members) {
    ExprRef some = truth_expr(false);
    for (const int edge : graph_.vertices()[vertex].edges) {
      const int target = graph_.edges()[edge].to;
      if (!members.contains(target)) continue;
      const std::vector<Binder> binders = steps_.arguments(target, Subject::Other);
      const ExprRef emits = steps_.emits(target);
      some = connect(
          Op::Or, {some, binders.empty() ? emits : make_expr({.op = Op::Exists, .args = {emits}, .binders = binders})});
    }
    return steps_.holds({vertex, std::nullopt, assumed(conditions, Subject::Handled), some});
  }

  bool starts_endless_chain(int start, const CascadeCut::Event& event, bool with_conditions) {
    const int cycle = cycles_.cycle_of(start);
    Conditions conditions = with_conditions ? candidates(cycle) : Conditions();
    std::erase_if(conditions[start], [&](const ExprRef& condition) { return !holds_at_cut(condition, event); });
    std::set<int> members = houdini(start, conditions, runs_alone(cycle, conditions));
    for (bool dropped = true; members.contains(start) && std::exchange(dropped, false);) {
      for (const int vertex : std::set<int>(members)) {
        if (!goes_on(vertex, conditions[vertex], members)) dropped = members.erase(vertex) > 0;
      }
    }
    return members.contains(start);
  }

  const CascadeCut& cut_;
  const Universe& universe_;
  Steps& steps_;
  Paths& paths_;
  const Graph& graph_ = steps_.graph();
  const Termination cycles_{graph_};
  const std::vector<Field> fields_ = graph_.stack().fields();
  std::map<Event, std::vector<const CascadeCut::Event*>> waiting_;
  std::vector<bool> may_run_;
};

}  // namespace

bool has_recurrent_set(const CascadeCut& cut, const Universe& universe, Steps& steps, Paths& paths) {
  return Recurrence(cut, universe, steps, paths).find();
}

}  // namespace tlcv::cascades
