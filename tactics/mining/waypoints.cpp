#include "tactics/mining/waypoints.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include "logic/syntax.h"

namespace tlcv {
namespace {

constexpr std::size_t kMaxCandidates = 200;

/// Whether `a` implies `b`. Who sends a message is kept apart, since the first sender comes before those that relay.
bool subsumes(const Waypoint& a, const Waypoint& b) {
  const std::size_t sender = a.relation->kind == RelationKind::Input ? 1 : 0;
  std::map<int, int> image;
  for (std::size_t i = 0; i < a.slots.size(); ++i) {
    if (b.slots[i] == kSomeValue) continue;
    const bool ranges = a.slots[i] != kSomeValue && a.slots[i] < kRanging;
    if (ranges && a.relation->event && i == sender && b.slots[i] >= kRanging) return false;
    if ((ranges ? image.try_emplace(a.slots[i], b.slots[i]).first->second : a.slots[i]) != b.slots[i]) return false;
  }
  return true;
}

class Surveyor {
 public:
  Surveyor(const Component& component, const std::vector<Trace>& traces, Circumstances terms, const Assertion& never)
      : component_(component), traces_(traces), found_{std::move(terms), tabulate(component, traces, Detail::Atom)} {
    for (const char* letter : {"r", "s"}) {
      const std::string name = found_.terms.fresh(letter);
      found_.variables.push_back({name, Type::node(), found_.terms.correctness(name)});
    }
    std::ranges::copy(found_.terms.variables, std::back_inserter(found_.variables));
    for (const Trace& trace : traces_) {
      const Judgement met = never.judge(trace, kSurveyPatience);
      found_.crashed.push_back(trace.crashed);
      starts_.push_back(met.position.value_or(0));
      std::vector<Value>& values = found_.values.emplace_back(found_.variables.size());
      for (const VariableValue& given : met.variables) {
        const auto variable = std::ranges::find(found_.variables, given.name, &Circumstances::Variable::name);
        if (variable != found_.variables.end()) values[variable - found_.variables.begin()] = given.value;
      }
    }
    name_extreme_nodes();
    for (const Relation& relation : found_.relations) {
      const bool is_output = relation.kind == RelationKind::Output && !relation.is_blurred;
      if (!found_.terms.trigger.empty() && is_output && name_first_output(relation)) break;
    }
  }

  Survey run() && {
    std::vector<Waypoint>& route = found_.waypoints;
    for (const Relation& relation : found_.relations) {
      const bool is_asked = relation.kind == RelationKind::Input && (!relation.event || relation.event->port < 0);
      const bool may_lapse = relation.is_absence || (relation.is_threshold && !relation.only_grows);
      const auto is_sharper = [&](const Waypoint& each) { return each.relation->family == relation.family; };
      if (is_asked || relation.atom.empty() || may_lapse) continue;
      if (relation.is_blurred && std::ranges::any_of(route, is_sharper)) continue;
      std::vector<Waypoint> reached;
      specialise({&relation, std::vector(relation.columns.size(), kSomeValue)}, 0, reached);
      std::erase_if(reached, [&](const Waypoint& each) { return is_idle(each) || is_lucky(each); });
      for (const Waypoint& each : reached) {
        const auto outdoes = [&](const Waypoint& other) { return &other != &each && subsumes(other, each); };
        if (std::ranges::none_of(reached, outdoes)) route.push_back(each);
      }
    }
    std::ranges::stable_sort(route, {},
                             [](const Waypoint& point) { return std::reduce(point.times.begin(), point.times.end()); });
    return std::move(found_);
  }

 private:
  /// The last variable with no guard that has the given value in each trace.
  std::optional<int> variable_for(const Type& type,
                                  const std::function<std::optional<Value>(std::size_t)>& value_in) const {
    for (auto variable = static_cast<int>(found_.variables.size()); variable-- > kRanging;) {
      bool agrees = found_.variables[variable].type == type && found_.variables[variable].guard.empty();
      for (std::size_t i = 0; agrees && i < traces_.size(); ++i) agrees = value_in(i) == found_.values[i][variable];
      if (agrees) return variable;
    }
    return std::nullopt;
  }

  /// A component that singles out the first or last node has a role for it.
  void name_extreme_nodes() {
    for (const Op op : {Op::SetMin, Op::SetMax}) {
      const auto picks = [&](const Expr& part) { return part.op == op && part.args[0]->op == Op::Nodes; };
      if (!contains(component_, picks)) continue;
      const auto node_in = [&](std::size_t trace) { return Value(op == Op::SetMin ? 0 : traces_[trace].nodes() - 1); };
      if (const std::optional<int> given = variable_for(Type::node(), node_in)) {
        found_.variables[*given].is_extreme = true;
        continue;
      }
      const std::string name = found_.terms.fresh(op == Op::SetMin ? "first" : "last");
      const std::string guard = fmt::format("{}(Nodes) == some({})", op == Op::SetMin ? "min" : "max", name);
      found_.variables.push_back({.name = name, .type = Type::node(), .guard = guard, .is_extreme = true});
      for (std::size_t i = 0; i < found_.values.size(); ++i) found_.values[i].push_back(node_in(i));
    }
  }

  /// If the trigger always emits this message, names the values that it puts there, such as a sequence number.
  bool name_first_output(const Relation& relation) {
    std::vector<const Row*> rows;
    for (std::size_t i = 0; i < starts_.size(); ++i) {
      const auto row = std::ranges::find(relation.rows[i], starts_[i], &Row::time);
      if (row == relation.rows[i].end()) return false;
      rows.push_back(&*row);
    }
    const std::size_t known = found_.variables.size();
    Waypoint output{&relation, std::vector(relation.columns.size(), kSomeValue)};
    for (std::size_t column = 0; column < relation.columns.size(); ++column) {
      if (!relation.columns[column].is_slot()) continue;
      const Type& type = relation.columns[column].type;
      output.slots[column] =
          variable_for(type, [&](std::size_t trace) { return rows[trace]->cells[column]; }).value_or(kSomeValue);
      if (output.slots[column] != kSomeValue || type.is(TypeKind::Node)) continue;
      output.slots[column] = static_cast<int>(found_.variables.size());
      found_.variables.push_back({found_.terms.fresh(filled(relation.columns[column].text, "")), type, ""});
      for (std::size_t i = 0; i < rows.size(); ++i)
        found_.values[i].push_back(rows[i]->cells[column].value_or(Value()));
    }
    if (found_.variables.size() > known) found_.terms.trigger += " and " + found_.atom_text(output);
    return found_.variables.size() > known;
  }

  /// Adds the waypoint if it is always reached, and those that name more of its columns, from `from` on.
  void specialise(Waypoint point, std::size_t from, std::vector<Waypoint>& reached) const {
    const Relation& relation = *point.relation;
    point.exceeds = relation.count.has_value();
    if (!is_reached(point) && (!std::exchange(point.exceeds, false) || !is_reached(point))) return;
    reached.push_back(point);
    for (std::size_t column = from; column < relation.columns.size() && reached.size() < kMaxCandidates; ++column) {
      for (int variable = 0; relation.columns[column].is_slot() && variable < std::ssize(found_.variables);
           ++variable) {
        const bool is_early = variable == 1 && std::ranges::count(point.slots, 0) == 0;
        if (is_early || found_.variables[variable].type != relation.columns[column].type) continue;
        Waypoint next = point;
        next.slots[column] = variable;
        specialise(next, column + 1, reached);
      }
    }
  }

  /// Notes when, and whether for good.
  bool is_reached(Waypoint& point) const {
    point.times.clear();
    point.lasts = point.relation->kind == RelationKind::State && !point.relation->only_grows;
    for (std::size_t index = 0; index < found_.values.size(); ++index) {
      const Trace& trace = traces_[index];
      const auto range = [&](int variable) {
        return std::ranges::count(point.slots, variable) > 0 ? trace.nodes() : 0;
      };
      std::vector<Value> values = found_.values[index];
      int latest = 0;
      for (int r = 0; r < std::max(1, range(0)); ++r) {
        for (int s = 0; s < std::max(1, range(1)); ++s) {
          if ((range(0) > 0 && trace.crashed[r]) || (range(1) > 0 && trace.crashed[s])) continue;
          values[0] = Value(r);
          values[1] = Value(s);
          const std::optional<int> time = first_time(point, point.relation->rows[index], values, starts_[index]);
          if (!time) return false;
          latest = std::max(latest, *time);
        }
      }
      // Within a handler run, its event comes first, then its fields, which show at the next position, then its
      // outputs.
      const RelationKind kind = point.relation->kind;
      point.times.push_back(3 * latest + (kind == RelationKind::State ? -2 : (kind == RelationKind::Output ? 2 : 0)));
    }
    return true;
  }

  /// An event that comes both before and after `start` counts from then on.
  static std::optional<int> first_time(Waypoint& point, const std::vector<Row>& rows, const std::vector<Value>& values,
                                       int start) {
    const std::optional<std::size_t> count = point.relation->count;
    if (count && point.slots[*count] != kSomeValue && !point.exceeds && values[point.slots[*count]] == Value())
      return 0;
    const auto fits = [&](const Row& row) {
      for (std::size_t i = 0; i < point.slots.size(); ++i) {
        if (point.slots[i] == kSomeValue) continue;
        const Value& value = values[point.slots[i]];
        if (i == count ? (point.exceeds ? row.cells[i] <= value : row.cells[i] < value) : row.cells[i] != value)
          return false;
      }
      return true;
    };
    const auto first = std::ranges::find_if(rows, fits);
    if (first == rows.end()) return std::nullopt;
    point.lasts &= std::any_of(first, rows.end(), [&](const Row& row) { return row.in_limit && fits(row); });
    const auto again = std::find_if(first, rows.end(), [&](const Row& row) { return row.until >= start && fits(row); });
    if (!point.relation->event || again == rows.end()) return first->time;
    return again->time >= start ? again->time : again->until;
  }

  /// That some node's field has some value leads nowhere.
  static bool is_idle(const Waypoint& point) {
    const Relation& relation = *point.relation;
    return relation.kind == RelationKind::State &&
           (point.slots[0] == kSomeValue || (relation.count && point.slots[*relation.count] == kSomeValue));
  }

  /// Nothing promises a message from a node that may be faulty, though few traces lose one.
  bool is_lucky(const Waypoint& point) const {
    const Relation& relation = *point.relation;
    if (relation.kind != RelationKind::Input || relation.columns.size() < 2 || point.slots[1] == kSomeValue)
      return false;
    return found_.variables[point.slots[1]].may_be_faulty && !is_spontaneous(component_, relation);
  }

  const Component& component_;
  const std::vector<Trace>& traces_;
  Survey found_;
  std::vector<int> starts_;  ///< by trace: the position of the trigger
};

}  // namespace

std::string Survey::atom_text(const Waypoint& point, const std::map<std::size_t, std::string>& given) const {
  const Relation& relation = *point.relation;
  std::string atom = relation.atom;
  if (relation.count) {
    atom =
        atom.substr(0, atom.find(" == ")) + (point.exceeds ? " > " : " >= ") + relation.columns[*relation.count].text;
  }
  std::vector<std::string> bound;
  Circumstances names = terms;
  for (std::size_t i = 0; i < point.slots.size(); ++i) {
    const Column& column = relation.columns[i];
    if (!column.is_slot()) continue;
    std::string name = point.slots[i] == kSomeValue ? "_" : variables[point.slots[i]].name;
    if (point.slots[i] == kSomeValue && !relation.event) bound.push_back(name = names.fresh(filled(column.text, "")));
    atom = with_variable(atom, column.text, given.contains(i) ? given.at(i) : name);
  }
  return bound.empty() ? "(" + atom + ")" : fmt::format("(exists {}. {})", fmt::join(bound, ", "), atom);
}

Survey survey(const Component& component, const std::vector<Trace>& traces, Circumstances terms,
              const Assertion& never) {
  return Surveyor(component, traces, std::move(terms), never).run();
}

}  // namespace tlcv
