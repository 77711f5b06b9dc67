#include "tactics/mining/relations.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "logic/syntax.h"
#include "tactics/analysis/fields.h"
#include "tactics/mining/columns.h"
#include "tactics/mining/conjectures.h"
#include "tactics/mining/thresholds.h"

namespace tlcv {
namespace {

// Of one relation in one trace.
constexpr std::size_t kMaxRows = 150;
constexpr std::size_t kMaxBareRows = 2'000;

/// Calls back with the roots of each case at a position, or of a state.
using Cases = std::function<void(const std::vector<Value>&)>;

/// The index of each row, by its hash.
using Seen = std::unordered_multimap<std::uint64_t, std::size_t>;

bool is_in_limit(const Trace& trace, int time) {
  if (trace.ending.loop_start) return time >= *trace.ending.loop_start;
  return trace.positions()[std::min(time, trace.size() - 1)].round + 1 >= trace.positions().back().round;
}

/// Where keys are few, the default of a map may be any of its values, so all keys count. Where they are many, one more
/// than those that it lists shows the default at the start.
std::vector<Value> telling_keys(const Value& map, const Type& key_type, const Universe& universe) {
  constexpr std::uint64_t kFewKeys = 64;
  if (count_values(key_type, universe) <= kFewKeys) return all_values(key_type, universe);
  std::vector<Value> keys;
  for (std::size_t i = 1; i < map.size(); ++i) keys.push_back(map[i][0]);
  if (Value plain = simplest_value(key_type); std::ranges::count(keys, plain) == 0) keys.push_back(std::move(plain));
  return keys;
}

class Tabulator {
 public:
  Tabulator(const Component& component, const std::vector<Trace>& traces, Detail detail)
      : component_(component), traces_(traces), with_fields_(detail == Detail::Fields) {}

  std::vector<Relation> run() {
    add_input(std::nullopt, {});
    for (int port = EventRef::kOwn; port < std::ssize(component_.uses); ++port) {
      const Interface& owner = port == EventRef::kOwn ? component_.interface : component_.uses[port].interface;
      for (int index = 0; index < std::ssize(owner.events); ++index) {
        const EventRef event{port, index};
        add_family(event_name(component_, event), arguments_type(event), [&](const Shape& shape) {
          is_input(component_, event) ? add_input(event, shape) : add_output(event, shape);
        });
      }
    }
    add_state({}, ColumnBuilder(component_),
              [](const Value&, std::vector<Value>& roots, const Trace&, const Cases& found) { found(roots); });
    const std::vector<FieldConjecture> trends = monotonicity_conjectures(component_);
    for (std::size_t i = 0; i < component_.fields.size(); ++i) {
      const Field& field = component_.fields[i];
      thresholds_ = thresholds(component_, i);
      rises_ = std::ranges::any_of(
          trends, [&](const FieldConjecture& trend) { return trend.rises && std::cmp_equal(trend.field, i); });
      add_views("p$." + field.name, field.type, *field.initial, ColumnBuilder(component_), 1,
                [i](const Value& state, std::vector<Value>&, const Trace&, const Visit& visit) { visit(state[i]); });
    }
    return std::move(relations_);
  }

 private:
  using Visit = std::function<void(const Value&)>;
  /// Visits a field, or each entry of it with its keys added to the roots.
  using Walk = std::function<void(const Value& state, std::vector<Value>& roots, const Trace&, const Visit&)>;
  using StateCases = std::function<void(const Value& state, std::vector<Value>& roots, const Trace&, const Cases&)>;

  Type arguments_type(EventRef event) const { return Type::tuple(signature(component_, event).parameters); }

  /// Calls `add` for each shape of the type.
  void add_family(const std::string& name, const Type& type, const std::function<void(const Shape&)>& add) {
    const std::size_t first = relations_.size();
    const std::vector<Shape> shapes = shapes_of(type);
    for (const Shape& shape : shapes) add(shape);
    if (shapes.size() == 1 || with_fields_) return;
    const std::size_t sharp = relations_.size();
    add({});
    for (std::size_t i = first; i < relations_.size(); ++i) {
      relations_[i].family = name;
      relations_[i].is_blurred = i >= sharp;
    }
  }

  std::string event_atom(ColumnBuilder& builder, std::optional<EventRef> event, const Shape& shape,
                         std::size_t root) const {
    if (!event) return "periodic@p$";
    const std::string arguments = builder.pattern(arguments_type(*event), ColumnBuilder::root(root), shape);
    return event_name(component_, *event) + arguments + "@p$";
  }

  void add_input(std::optional<EventRef> event, const Shape& shape) {
    ColumnBuilder builder(component_);
    const std::string atom = event_atom(builder, event, shape, 2);
    const auto times = [&](const Trace& trace) { return event ? trace.occurrences(*event) : trace.periodic_runs(); };
    const auto itself = [](const Position& at, const Cases& found) { found({Value(at.node), {}, at.arguments}); };
    add_events({RelationKind::Input, atom, event}, builder, times, itself, event && event->port == EventRef::kOwn);

    if (!with_fields_) return;
    for (Column& column : builder.columns) column.is_input = &column != builder.columns.data();
    for (const EventRef output : outputs_of(event)) {
      for (const Shape& output_shape : shapes_of(arguments_type(output))) {
        ColumnBuilder site = builder;
        const std::string emits = atom + " and emits " + event_atom(site, output, output_shape, 1);
        add_events({RelationKind::Site, emits, output}, site, times, emissions(output));
      }
    }
  }

  std::set<EventRef> outputs_of(std::optional<EventRef> event) const {
    std::set<EventRef> result;
    for (const Handler& handler : component_.handlers) {
      for (const Statement* statement : statements(handler.body)) {
        if (const auto* emit = std::get_if<Emit>(&statement->action); emit != nullptr && handler.event == event)
          result.insert(emit->event);
      }
    }
    return result;
  }

  void add_output(EventRef event, const Shape& shape) {
    ColumnBuilder builder(component_);
    const std::string atom = "emits " + event_atom(builder, event, shape, 1);
    add_events(
        {RelationKind::Output, atom, event}, builder, [&](const Trace& trace) { return trace.emissions(event); },
        emissions(event));
  }

  static std::function<void(const Position&, const Cases&)> emissions(EventRef event) {
    return [event](const Position& at, const Cases& found) {
      for (const Output& emitted : at.outputs) {
        if (emitted.event == event) found({Value(at.node), emitted.arguments, at.arguments});
      }
    };
  }

  void add_events(Relation relation, ColumnBuilder builder, const std::function<std::vector<int>(const Trace&)>& times,
                  const std::function<void(const Position&, const Cases&)>& cases, bool with_fields = false) {
    builder.add_derived();
    if (with_fields && with_fields_) builder.add_fields(true, false);
    for (const Trace& trace : traces_) {
      std::vector<Row>& rows = relation.rows.emplace_back();
      Seen seen;
      for (const int time : times(trace)) {
        cases(trace.positions()[time], [&](const std::vector<Value>& roots) {
          // A second copy of a row shows that the event can repeat.
          if (const auto row = add_row(builder, {&trace, time + 1, roots}, time, 2, seen, rows))
            rows[*row].until = time;
        });
      }
    }
    keep(std::move(relation), builder);
  }

  void add_state(Relation relation, ColumnBuilder builder, const StateCases& cases) {
    const std::string& atom = relation.atom;
    relation.is_whole_field = relation.is_threshold || (atom.starts_with("p$.") && atom.find(" == ") < atom.find('['));
    builder.add_derived();
    if (with_fields_)
      builder.add_fields(false, !relation.is_whole_field && !relation.is_absence && component_.fields.size() <= 6);
    const bool remote = std::ranges::any_of(builder.columns, &Column::is_remote);
    for (const Trace& trace : traces_) {
      std::vector<Row>& rows = relation.rows.emplace_back();
      Seen seen;
      std::vector<std::vector<std::size_t>> standing(trace.nodes());
      const auto visit = [&](int time, int only) {
        for (int node = 0; node < trace.nodes(); ++node) {
          std::vector<Value> roots{Value(node)};
          if (only >= 0 && only != node) continue;
          for (const std::size_t row : std::exchange(standing[node], {})) rows[row].until = time - 1;
          cases(trace.state_before(time, node), roots, trace, [&](const std::vector<Value>& found) {
            if (const auto row = add_row(builder, {&trace, time, found}, time, 1, seen, rows))
              standing[node].push_back(*row);
          });
        }
      };
      visit(0, -1);
      for (const int time : trace.handler_runs()) {
        const Position& run = trace.positions()[time];
        if (run.before != run.after) visit(time + 1, remote ? -1 : run.node);
      }
      visit(trace.size(), -1);
    }
    keep(std::move(relation), builder);
  }

  void add_views(const std::string& text, const Type& type, const Expr& initial, const ColumnBuilder& builder,
                 std::size_t root, const Walk& walk) {
    const auto where = [&](const std::function<bool(const Value&, const Trace&)>& test) -> StateCases {
      return [=](const Value& state, std::vector<Value>& roots, const Trace& trace, const Cases& found) {
        walk(state, roots, trace, [&](const Value& value) {
          if (test(value, trace)) found(roots);
        });
      };
    };
    const auto each = [&](const std::function<std::vector<Value>(const Value&, const Trace&)>& parts) -> StateCases {
      return [=](const Value& state, std::vector<Value>& roots, const Trace& trace, const Cases& found) {
        walk(state, roots, trace, [&](const Value& value) {
          for (const Value& part : parts(value, trace)) {
            roots.push_back(part);
            found(roots);
            roots.pop_back();
          }
        });
      };
    };
    const auto contents = [](const Value& value, const Trace&) {
      return std::vector(value.parts().begin(), value.parts().end());
    };
    ColumnBuilder inner = builder;
    if (type.is(TypeKind::Map)) {
      const std::string key = inner.pattern(type.argument(0), ColumnBuilder::root(root));
      add_views(text + "[" + key + "]", type.argument(1), initial.op == Op::ConstMap ? *initial.args[0] : initial,
                inner, root + 1,
                [walk, key_type = type.argument(0)](const Value& state, std::vector<Value>& roots, const Trace& trace,
                                                    const Visit& visit) {
                  walk(state, roots, trace, [&](const Value& map) {
                    for (const Value& entry : telling_keys(map, key_type, trace.universe())) {
                      roots.push_back(entry);
                      visit(entry_of(map, entry));
                      roots.pop_back();
                    }
                  });
                });
    } else if (type.is(TypeKind::Set) || type.is(TypeKind::Option)) {
      add_family(text, type.argument(0), [&](const Shape& shape) {
        inner = builder;
        const std::string part = inner.pattern(type.argument(0), ColumnBuilder::root(root), shape);
        Relation relation{.atom = type.is(TypeKind::Set) ? part + " in " + text : text + " == some(" + part + ")"};
        relation.only_grows = rises_ && type.is(TypeKind::Set);
        if (!thresholds_.empty()) relation.member = builder.columns.size();
        add_state(relation, inner, each(contents));
      });
      if (root == 1 && type == Type::set(Type::node()))
        add_state({.atom = "q$ not in " + text, .is_absence = true}, inner, each(absent_nodes));
      for (const Threshold& threshold : thresholds_) {
        add_state(
            {.atom = threshold.text(text), .only_grows = rises_, .is_threshold = true}, builder,
            where([&](const Value& set, const Trace& trace) { return threshold.is_met(set.size(), trace.nodes()); }));
      }
    } else if (type.is(TypeKind::Bool)) {
      add_state({.atom = text, .only_grows = rises_}, builder,
                where([](const Value& value, const Trace&) { return value.number() != 0; }));
      if (root == 1)
        add_state({.atom = "not " + text, .is_absence = true}, builder,
                  where([](const Value& value, const Trace&) { return value.number() == 0; }));
    } else if (type.is(TypeKind::Nat)) {
      const std::string number = inner.pattern(type, ColumnBuilder::root(root));
      add_state({.atom = text + " == " + number + " and " + number + " > 0",
                 .only_grows = rises_,
                 .count = builder.columns.size()},
                inner,
                each([](const Value& value, const Trace&) { return std::vector(value.number() > 0 ? 1 : 0, value); }));
    } else if (type.is(TypeKind::Enum) || type.is(TypeKind::Tuple)) {
      for (const Shape& shape : shapes_of(type)) {
        inner = builder;
        const std::string whole = inner.pattern(type, ColumnBuilder::root(root), shape);
        add_state({.atom = text + " == " + whole}, inner,
                  each([](const Value& value, const Trace&) { return std::vector{value}; }));
      }
    }
  }

  static std::vector<Value> absent_nodes(const Value& set, const Trace& trace) {
    std::vector<Value> result;
    for (int node = 0; node < trace.nodes(); ++node) {
      if (std::ranges::count(set.parts(), Value(node)) == 0) result.emplace_back(node);
    }
    return result;
  }

  /// Returns its index, unless it is left out.
  std::optional<std::size_t> add_row(const ColumnBuilder& builder, const RowSource& source, int time,
                                     std::size_t copies, Seen& seen, std::vector<Row>& rows) const {
    const std::size_t most = with_fields_ ? kMaxRows : kMaxBareRows;
    const bool in_limit = is_in_limit(*source.trace, time);
    if (rows.size() >= (in_limit ? 2 * most : most)) return std::nullopt;
    auto cells = builder.read(source);
    if (!cells) return std::nullopt;
    std::uint64_t hash = in_limit ? 1 : 0;
    for (const std::optional<Value>& cell : *cells) hash = mix_hash(hash, cell ? cell->hash() + 1 : 0);
    if (seen.count(hash) >= copies) return seen.find(hash)->second;
    seen.emplace(hash, rows.size());
    rows.push_back({time, time, in_limit, std::move(*cells)});
    return rows.size() - 1;
  }

  void keep(Relation relation, const ColumnBuilder& builder) {
    if (std::ranges::all_of(relation.rows, &std::vector<Row>::empty)) return;
    relation.columns = builder.columns;
    for (std::size_t i = 0; i < relation.columns.size(); ++i) {
      relation.columns[i].is_partial = std::ranges::any_of(relation.rows, [&](const std::vector<Row>& rows) {
        return std::ranges::any_of(rows, [&](const Row& row) { return !row.cells[i]; });
      });
      for (std::size_t j = 0; j < i && !relation.columns[i].is_copy; ++j) {
        const auto agree = [&](const std::vector<Row>& rows) {
          return std::ranges::all_of(rows, [&](const Row& row) { return row.cells[i] == row.cells[j]; });
        };
        relation.columns[i].is_copy =
            relation.columns[i].type == relation.columns[j].type && std::ranges::all_of(relation.rows, agree);
        // What is both handled and emitted counts as emitted.
        if (relation.columns[i].is_copy && !relation.columns[i].is_state && !relation.columns[i].is_input)
          relation.columns[j].is_input = false;
      }
    }
    relations_.push_back(std::move(relation));
  }

  const Component& component_;
  const std::vector<Trace>& traces_;
  bool with_fields_;
  std::vector<Relation> relations_;
  // Of the field at hand.
  std::vector<Threshold> thresholds_;
  bool rises_ = false;
};

}  // namespace

bool is_request(const Relation& relation) {
  return relation.kind == RelationKind::Input && relation.event && relation.event->port == EventRef::kOwn;
}

bool is_spontaneous(const Component& component, const Relation& relation) {
  if (relation.kind != RelationKind::Input || !relation.event || is_request(relation)) return false;
  return component.uses[relation.event->port].interface.events[0].direction == Direction::Indication;
}

std::vector<Relation> tabulate(const Component& component, const std::vector<Trace>& traces, Detail detail) {
  return Tabulator(component, traces, detail).run();
}

std::string filled(std::string text, const std::string& suffix) {
  for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$', at)) text.replace(at, 1, suffix);
  return text;
}

std::vector<std::size_t> places_of(const std::string& text, const std::string& variable) {
  std::vector<std::size_t> places;
  for (std::size_t at = text.find(variable); at != std::string::npos; at = text.find(variable, at + 1)) {
    if (at == 0 || std::isalpha(static_cast<unsigned char>(text[at - 1])) == 0) places.push_back(at);
  }
  return places;
}

std::string with_variable(std::string text, const std::string& variable, const std::string& value) {
  const std::vector<std::size_t> places = places_of(text, variable);
  for (std::size_t i = places.size(); i-- > 0;) text.replace(places[i], variable.size(), value);
  return text;
}

}  // namespace tlcv
