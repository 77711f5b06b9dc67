#include "tactics/analysis/relations.h"

#include <algorithm>
#include <span>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/analysis/exprs.h"
#include "tactics/analysis/guards.h"
#include "tactics/options.h"

namespace tlcv::infer {
namespace {

/// Of one phrase or tuple in one relation.
constexpr std::size_t kMaxVariants = 4;
constexpr std::size_t kMaxColumns = 160;
constexpr int kMaxNesting = 3;

bool holds_collection(const Type& type) {
  return type.is_collection() || std::ranges::any_of(type.arguments(), holds_collection);
}

bool is_keyed(const Type& kind) { return kind.is(TypeKind::Map) || kind.is(TypeKind::Seq); }

/// The elements of a set, the keys of a map or the indices of a sequence.
Type key_of(const Type& kind) { return kind.is(TypeKind::Seq) ? Type::nat(kind.name()) : kind.argument(0); }

/// Gives the pattern's variables their values, and adds what else a match needs. False if there can be none.
bool match_pattern(const ExprRef& pattern, const ExprRef& value, std::map<std::string, ExprRef>& values,
                   std::vector<ExprRef>& conditions) {
  if (pattern->op == Op::Var) values[pattern->name] = value;
  if (pattern->op == Op::Var || pattern->op == Op::Wildcard) return true;
  if (pattern->op != value->op) {
    conditions.push_back(connect(Op::Is, {value, pattern}));
    return true;
  }
  return pattern->number == value->number &&
         std::ranges::equal(pattern->args, value->args, [&](const ExprRef& part, const ExprRef& other) {
           return match_pattern(part, other, values, conditions);
         });
}

}  // namespace

/// Adds variables and columns to a relation.
class Relations::Builder {
 public:
  Builder(Relations& all, Relation start) : all_(all), relation_(all.relations_.emplace_back(std::move(start))) {
    relation_.id = static_cast<int>(all.relations_.size()) - 1;
    relation_.children.clear();
    if (!relation_.variables.empty()) return;
    add_variable(Type::node());
    add_constants();
  }

  Relation& relation() { return relation_; }

  ExprRef add_variable(const Type& kind) {
    ExprRef made = variable_expr("#" + std::to_string(relation_.variables.size()), without_kinds(kind));
    relation_.variables.push_back(made);
    add({.value = made, .kind = kind, .is_given = true});
    return made;
  }

  ExprRef add_atom(std::optional<EventRef> event, std::size_t constructor) {
    const Component& component = all_.component_;
    Expr atom{.op = Op::Periodic, .args = {relation_.variables[0]}};
    if (!event) return make_expr(std::move(atom));
    atom.op = is_input(component, *event) ? Op::Event : Op::Emits;
    atom.indexed = is_of_family(component, *event);
    atom.event = *event;
    atom.name = event_name(component, *event);
    const std::vector<Type> kinds = all_.kinds_.of_arguments(*event);
    const std::optional<Tagged> tagged = all_.tagged(*event);
    relation_.constructor = constructor;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      const bool has_tag = tagged && tagged->argument == i;
      if (!kinds[i].is(TypeKind::Tuple)) {
        atom.args.push_back(has_tag ? add_constructor(tagged->type, kinds[i]) : add_variable(kinds[i]));
        continue;
      }
      std::vector<ExprRef> parts;
      for (const Type& part : kinds[i].arguments())
        parts.push_back(has_tag && tagged->part == parts.size() ? add_constructor(tagged->type, part)
                                                                : add_variable(part));
      const Type& type = signature(component, *event).parameters[i];
      atom.args.push_back(typed(Op::Tuple, type, std::move(parts)));
      if (!has_tag && !holds_collection(type)) push({.value = atom.args.back(), .kind = kinds[i], .is_given = true});
    }
    return make_expr(std::move(atom));
  }

  void add_fields() {
    for (int i = 0; i < std::ssize(all_.component_.fields); ++i)
      add({.value = read(i), .kind = all_.kinds_.of_field(i), .reads_state = true});
  }

  /// A handler's expression as an assertion has it, with `me` the relation's node unless another is given.
  ExprRef asserted(const ExprRef& expr, const ExprRef& me = nullptr) const {
    return rewritten(expr, [&](const ExprRef& part) -> ExprRef {
      if (part->op == Op::Me) return me ? me : relation_.variables[0];
      return part->op == Op::Field ? read(static_cast<int>(part->number)) : nullptr;
    });
  }

  /// Phrases and tuples over the columns so far.
  void add_derived(bool with_state) {
    const std::vector<Column> plain = relation_.columns;
    for (const Phrase& phrase : all_.book_.phrases) {
      if (phrase.reads_fields && !with_state) continue;
      std::vector<Type> wanted;
      for (const Binder& variable : phrase.variables) wanted.push_back(variable.type);
      const bool any_node =
          !phrase.reads_fields && contains(*phrase.value, [](const Expr& part) { return part.op == Op::Me; });
      if (any_node) wanted.push_back(Type::node());
      const auto may_serve = [&](const Column& column) {
        return column.is_given || (!phrase.reads_fields && column.cost == 0);
      };
      for (const std::vector<const Column*>& choice : choices(plain, wanted, may_serve)) {
        std::map<std::string, ExprRef> values;
        for (std::size_t i = 0; i < phrase.variables.size(); ++i) values[phrase.variables[i].name] = choice[i]->value;
        Column column = over(choice, phrase.kind);
        column.reads_state |= phrase.reads_fields;
        column.value = asserted(with_variables(phrase.value, values), any_node ? choice.back()->value : nullptr);
        // Where the code has a use for the order of nodes, candidates have it without ranks.
        column.cost *= phrase.value->op == Op::Rank || phrase.value->op == Op::Size ? 4 : 1;
        // What holds of one entry is likelier to be inductive if it holds of all.
        column.cost += phrase.value->op == Op::Lookup && phrase.reads_fields && phrase.variables.empty()
                           ? kOptions.nesting_cost
                           : 0;
        column.is_guard = phrase.kind.is(TypeKind::Bool) && phrase.value->op != Op::Lookup;
        add(column);
      }
    }
    for (const Type& tuple : all_.book_.assembled) {
      const std::vector<Column> parts = relation_.columns;
      const auto is_loose = [&](const Column& column) {
        const auto is_whole = [&](const Column& other) {
          return other.kind == tuple && column.value->op == Op::Select && other.value == column.value->args[0];
        };
        return column.value->op != Op::SetMin && std::ranges::none_of(parts, is_whole);
      };
      for (const std::vector<const Column*>& choice : choices(parts, tuple.arguments(), is_loose)) {
        Column column = over(choice, tuple);
        std::vector<ExprRef> values;
        for (const Column* part : choice) values.push_back(part->value);
        column.value = typed(Op::Tuple, without_kinds(tuple), std::move(values));
        column.cost = 0;
        push(std::move(column));
      }
    }
  }

  /// A relation for the entries of each kind of map and the elements of each set, among the columns from `first` on.
  void add_children(std::size_t first, bool with_state, int depth) {
    std::vector<Type> keys;
    for (std::size_t i = first; i < relation_.columns.size() && depth < kMaxNesting; ++i) {
      const Column column = relation_.columns[i];
      const bool is_member = column.kind.is(TypeKind::Set);
      if (!column.kind.is_collection() || column.cost > 0) continue;
      const Type key = key_of(column.kind);
      if (!is_member && std::ranges::count(keys, key) > 0) continue;
      if (!is_member) keys.push_back(key);
      Builder child(all_, relation_);
      Relation& made = child.relation();
      made.parent = &relation_;
      made.cost += kOptions.nesting_cost;
      made.is_member = is_member;
      made.key = key;
      made.sources.clear();
      const ExprRef variable = child.add_variable(key);
      for (std::size_t j = i; j < (is_member ? i + 1 : relation_.columns.size()); ++j) {
        Column source = relation_.columns[j];
        if (j > i && (!is_keyed(source.kind) || key_of(source.kind) != key || source.cost > 0)) continue;
        made.sources.push_back(static_cast<int>(j));
        if (is_member) continue;
        const bool is_map = source.kind.is(TypeKind::Map);
        source.kind = is_map ? relation_.columns[j].kind.argument(1) : Type::option(source.kind.argument(0));
        source.value = typed(is_map ? Op::Lookup : Op::Index, without_kinds(source.kind), {source.value, variable});
        source.is_given = false;
        child.add(source);
      }
      child.add_derived(with_state);
      child.add_children(relation_.columns.size(), with_state, depth + 1);
      relation_.children.push_back(&made);
    }
  }

 private:
  ExprRef add_constructor(const Type& type, const Type& kind) {
    std::vector<ExprRef> parts;
    for (const Type& part : kind.constructors()[relation_.constructor].arguments) parts.push_back(add_variable(part));
    return typed(Op::Construct, type, std::move(parts), relation_.constructor);
  }

  void add_constants() {
    const std::vector<Constant>& constants = all_.component_.interface.constants;
    for (std::size_t i = 0; i < constants.size(); ++i) {
      const ExprRef value =
          make_expr({.op = Op::Constant, .type = constants[i].type, .name = constants[i].name, .number = i});
      add({.value = value, .kind = all_.kinds_.of_constant(i), .cost = kOptions.derived_cost});
    }
  }

  ExprRef read(int field) const {
    const Field& declared = all_.component_.fields[field];
    return make_expr({.op = Op::Before,
                      .type = declared.type,
                      .args = {relation_.variables[0]},
                      .name = declared.name,
                      .number = static_cast<std::uint64_t>(field)});
  }

  /// Ways to take a different column for each kind.
  static std::vector<std::vector<const Column*>> choices(const std::vector<Column>& columns,
                                                         const std::vector<Type>& kinds,
                                                         const std::function<bool(const Column&)>& may_serve) {
    std::vector<std::vector<const Column*>> result{{}};
    for (const Type& kind : kinds) {
      std::vector<std::vector<const Column*>> longer;
      // The latest columns first: a relation's parent has used the others.
      for (auto column = columns.rbegin(); column != columns.rend(); ++column) {
        for (std::vector<const Column*> choice : result) {
          if (column->kind != kind || !may_serve(*column) || std::ranges::count(choice, &*column) > 0) continue;
          choice.push_back(&*column);
          longer.push_back(std::move(choice));
        }
      }
      std::ranges::stable_sort(longer, {}, [](const std::vector<const Column*>& choice) {
        return std::ranges::count(choice, false, &Column::is_given);
      });
      longer.resize(std::min(longer.size(), kMaxVariants));
      result = std::move(longer);
    }
    return result;
  }

  static Column over(const std::vector<const Column*>& parts, const Type& kind) {
    Column column{.kind = kind, .cost = kOptions.derived_cost};
    std::vector<ExprRef> guards;
    for (const Column* part : parts) {
      column.reads_state |= part->reads_state;
      for (const ExprRef& guard : part->guard ? and_operands(part->guard) : std::vector<ExprRef>{}) {
        if (std::ranges::count(guards, guard) == 0) guards.push_back(guard);
      }
    }
    column.guard = conjoined(guards);
    return column;
  }

  bool push(Column column) {
    const auto is_same = [&](const Column& other) { return same_expr(*other.value, *column.value); };
    if (relation_.columns.size() >= kMaxColumns || std::ranges::any_of(relation_.columns, is_same)) return false;
    column.is_fixed = free_variables(column.value).empty();
    column.is_ordered = all_.book_.is_ordered(column.kind);
    column.has_tags = column.kind.is(TypeKind::Bool) || (column.kind.is(TypeKind::Enum) && !column.kind.is_record());
    column.tells_presence = column.guard && std::ranges::none_of(relation_.columns, [&](const Column& other) {
                              return other.guard && same_expr(*other.guard, *column.guard);
                            });
    relation_.columns.push_back(std::move(column));
    return true;
  }

  /// The parts that a pattern takes out of a column's value.
  void add_payload(const Column& whole, Op op, std::size_t constructor, const std::vector<Type>& kinds) {
    const std::string stem =
        "#" + std::to_string(hash_text(to_string(whole.value))) + "." + std::to_string(constructor) + ".";
    std::vector<ExprRef> parts;
    for (const Type& kind : kinds)
      parts.push_back(variable_expr(stem + std::to_string(parts.size()), without_kinds(kind)));
    Column part = whole;
    part.is_payload |= op == Op::Construct;
    part.guard =
        conjoined({whole.guard, connect(Op::Is, {whole.value, typed(op, whole.value->type, parts, constructor)})});
    for (std::size_t i = 0; i < parts.size(); ++i) {
      part.value = parts[i];
      part.kind = kinds[i];
      add(part);
    }
  }

  /// Whether the node is honest. A relation's own node needs no such column: it is, or else its state is the initial
  /// one.
  void add_honesty(Column column) {
    const std::vector<Definition>& definitions = all_.component_.interface.definitions;
    const bool is_hidden = std::ranges::count(definitions, "honest", &Definition::name) > 0;
    column.value = is_hidden ? connect(Op::NotIn, {column.value, typed(Op::ByzantineSet, Type::set(Type::node()), {})})
                             : connect(Op::IsHonest, {column.value});
    column.kind = Type::boolean();
    push(std::move(column));
  }

  /// The column, and one for each part of its value.
  void add(const Column& column) {
    const Type& kind = column.kind;
    if (kind.is(TypeKind::Option)) return add_payload(column, Op::Some, 0, kind.arguments());
    if (!push(column)) return;
    if (kind.is(TypeKind::Node) && all_.component_.interface.faults.byzantine && relation_.columns.size() > 1)
      add_honesty(column);
    if (kind.is(TypeKind::Seq)) {
      Column length = column;
      length.kind = key_of(kind);
      length.value = typed(Op::Length, Type::nat(), {column.value});
      push(std::move(length));
    }
    if (kind.is(TypeKind::Tuple) || kind.is_record()) {
      for (std::size_t i = 0; i < kind.parts().size(); ++i) {
        Column part = column;
        part.kind = kind.parts()[i];
        part.value = typed(Op::Select, column.value->type.parts()[i], {column.value}, i);
        add(part);
      }
      return;
    }
    for (std::size_t i = 0; i < kind.constructors().size(); ++i)
      add_payload(column, Op::Construct, i, kind.constructors()[i].arguments);
  }

  Relations& all_;
  Relation& relation_;
};

Relations::Relations(const Component& component, const std::vector<ExprRef>& claims)
    : component_(component), kinds_(component, claims), book_(component, claims, kinds_) {}

const Relation& Relations::state() {
  if (state_ != nullptr) return *state_;
  Builder builder(*this, {.cost = kOptions.state_cost});
  builder.add_fields();
  builder.add_derived(true);
  builder.add_children(0, true, 0);
  return *(state_ = &builder.relation());
}

std::optional<Tagged> Relations::tagged(EventRef event) const {
  const std::vector<Type>& types = signature(component_, event).parameters;
  const auto has_tag = [&](const Type& type) {
    const auto has_payload = [](const Constructor& constructor) { return !constructor.arguments.empty(); };
    return type.is(TypeKind::Enum) &&
           (event.port != EventRef::kOwn || std::ranges::any_of(type.constructors(), has_payload));
  };
  std::optional<Tagged> inner;
  for (std::size_t i = 0; i < types.size(); ++i) {
    if (has_tag(types[i])) return Tagged{types[i], i};
    for (std::size_t j = 0; !inner && types[i].is(TypeKind::Tuple) && j < types[i].arguments().size(); ++j) {
      const Type& part = types[i].argument(j);
      if (has_tag(part) && !part.is_record()) inner = Tagged{part, i, j};
    }
  }
  return inner;
}

const Relation& Relations::event(std::optional<EventRef> event, std::size_t constructor) {
  const Relation*& known = events_[{event, constructor}];
  if (known != nullptr) return *known;
  const bool runs = !event || is_input(component_, *event);
  Builder builder(*this, {.phase = runs ? Clause::Phase::Input : Clause::Phase::Emit,
                          .cost = runs ? kOptions.input_cost : kOptions.output_cost});
  (runs ? builder.relation().input : builder.relation().output) = builder.add_atom(event, constructor);
  builder.add_derived(false);
  builder.add_children(0, false, 0);
  return *(known = &builder.relation());
}

const Relation& Relations::site(const Relation& input, const Relation& output) {
  const Relation*& known = sites_[{input.id, output.id}];
  if (known != nullptr) return *known;
  Relation start = input;
  start.phase = Clause::Phase::Emit;
  start.cost = kOptions.site_cost;
  Builder builder(*this, std::move(start));
  builder.relation().output = builder.add_atom(output.output->event, output.constructor);
  // The output mostly repeats what the input or the state has.
  for (Column& column : std::span(builder.relation().columns).subspan(input.columns.size()))
    column.cost += kOptions.derived_cost;
  builder.add_fields();
  builder.add_derived(true);
  return *(known = &builder.relation());
}

const std::vector<const Relation*>& Relations::stores(const Relation& input) {
  const auto [entry, is_new] = stores_.try_emplace(input.id);
  const Expr& atom = *input.input;
  for (const Handler& handler : is_new ? std::span(component_.handlers) : std::span<const Handler>()) {
    if (handler.event != (atom.op == Op::Periodic ? std::nullopt : std::optional(atom.event))) continue;
    std::map<std::string, ExprRef> values;
    std::vector<ExprRef> conditions;
    bool matches = true;
    for (std::size_t i = 0; i < handler.patterns.size(); ++i)
      matches &= match_pattern(handler.patterns[i], atom.args[i + 1], values, conditions);
    for (const ExprRef& guard : matches ? storing_guards(handler) : std::vector<ExprRef>{}) {
      Builder builder(*this, input);
      builder.relation().cost = kOptions.site_cost;
      builder.relation().condition =
          conjoined({conjoined(conditions), builder.asserted(with_variables(guard, values))});
      builder.add_fields();
      builder.add_derived(true);
      entry->second.push_back(&builder.relation());
    }
  }
  return entry->second;
}

const Relation& Relations::widened(const Relation& parent, const Type& kind) {
  const Relation*& known = widened_[{parent.id, kind.hash()}];
  if (known != nullptr) return *known;
  Builder builder(*this, parent);
  Relation& made = builder.relation();
  made.parent = &parent;
  made.cost += kOptions.nesting_cost;
  made.is_member = false;
  made.key = kind;
  made.sources.clear();
  builder.add_variable(kind);
  builder.add_derived(parent.phase == Clause::Phase::State);
  return *(known = &made);
}

}  // namespace tlcv::infer
