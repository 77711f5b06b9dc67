#include "tactics/samples/tables.h"

#include <algorithm>
#include <set>

#include "simulator/values/collections.h"
#include "tactics/analysis/exprs.h"

namespace tlcv::infer {
namespace {

constexpr int kCellBits = 62;
constexpr std::int64_t kColumnFuel = 10'000;
constexpr std::size_t kMaxKeys = 12;
/// The last state lasts, so that it can be told from itself at a later time.
constexpr int kLastingTimes = 3;

/// Appends the value to `word` so that order is kept, and counts down the bits that are left.
void pack(const Type& kind, const Value& value, Cell& word, int& room) {
  const auto put = [&](int bits, std::uint64_t number) {
    word = word << static_cast<unsigned>(bits) |
           std::min<std::uint64_t>(number, (std::uint64_t{1} << static_cast<unsigned>(bits)) - 1);
    room -= bits;
  };
  switch (kind.kind()) {
    case TypeKind::Bool: return put(1, value.number());
    case TypeKind::Node: return put(3, value.number());
    case TypeKind::Parameter: return put(6, value.number());
    case TypeKind::Nat: return put(13, value.number());
    case TypeKind::Option:
      put(1, value.number());
      return pack(kind.argument(0), value.size() == 0 ? simplest_value(kind.argument(0)) : value[0], word, room);
    case TypeKind::Seq:
    case TypeKind::Set:
    case TypeKind::Map: return put(24, mix_hash(0, value.hash()) >> 40U);
    default: break;
  }
  if (kind.is(TypeKind::Enum) && !kind.is_record()) {
    put(6, value.number());
    return put(14, value.size() == 0 ? 0 : mix_hash(0, value.hash()) >> 50U);
  }
  for (std::size_t i = 0; i < value.size(); ++i) pack(kind.parts()[i], value[i], word, room);
}

void collect_values(const Type& kind, const Value& value, const Type& wanted, std::set<Value>& found) {
  if (kind == wanted) found.insert(value);
  if (kind.is(TypeKind::Seq) && wanted == Type::nat(kind.name())) {
    for (std::size_t i = 0; i < value.size(); ++i) found.emplace(i);
  }
  for (std::size_t i = 0; i < value.size() && !kind.is(TypeKind::Nat); ++i) {
    if (kind.is(TypeKind::Map) && i > 0) {
      for (const std::size_t side : {0, 1}) collect_values(kind.argument(side), value[i][side], wanted, found);
    } else {
      collect_values(kind.is(TypeKind::Map) ? kind.argument(1) : part_type(kind, value, i), value[i], wanted, found);
    }
  }
}

}  // namespace

Cell Tables::cell_of(const Type& kind, const Value& value) {
  if (kind.is(TypeKind::Set)) {
    const auto [entry, is_new] = set_cells_.try_emplace({kind.hash(), value.hash()}, 0);
    if (!is_new) return entry->second;
    std::vector<Cell> elements;
    for (const Value& element : value.parts()) elements.push_back(cell_of(kind.argument(0), element));
    std::uint64_t& small = small_members_.emplace_back();
    for (const Cell element : elements) small |= element < kSmallCells ? std::uint64_t{1} << element : 0;
    sets_.push_back(std::move(elements));
    return entry->second = sets_.size() - 1;
  }
  if (kind.is(TypeKind::Bool) || (kind.is(TypeKind::Enum) && !kind.is_record()))
    return 1 + (value.number() << kTagShift | (value.size() == 0 ? 0 : mix_hash(0, value.hash()) >> (64 - kTagShift)));
  if (value.size() == 0 && !kind.is(TypeKind::Option)) return 1 + std::min(value.number(), Cell{1} << kTagShift);
  Cell word = 0;
  int room = kind.is_collection() ? -1 : kCellBits;
  if (room > 0) pack(kind, value, word, room);
  return 1 + (room >= 0 ? word : mix_hash(0, value.hash()) >> 2U);
}

/// The keys that are worth a row: those that the sample speaks of, and a few more.
const std::vector<Value>& Tables::domain(Entry& entry, const Type& kind) {
  const auto [known, is_new] = entry.domains.try_emplace(kind.hash());
  if (!is_new) return known->second;
  const Sample& sample = entry.sample;
  if (count_values(kind, sample.universe) <= kMaxKeys) return known->second = all_values(kind, sample.universe);
  const Kinds& kinds = relations_.kinds();
  std::vector<Type> fields;
  for (std::size_t i = 0; i < relations_.component().fields.size(); ++i) fields.push_back(kinds.of_field(i));
  std::set<Value> found{simplest_value(kind)};
  for (const Position& step : sample.steps) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (step.before[i] != step.after[i]) collect_values(fields[i], step.after[i], kind, found);
    }
    if (step.kind == PositionKind::Event)
      collect_values(Type::tuple(kinds.of_arguments(step.event)), step.arguments, kind, found);
  }
  if (kind.is(TypeKind::Nat) || kind.is(TypeKind::Parameter)) found.insert(Value(std::prev(found.end())->number() + 1));
  std::vector<Value>& keys = known->second;
  keys.assign(found.begin(), found.end());
  // A key that is just off one that is in use.
  for (std::size_t i = 1; kind.is(TypeKind::Tuple) && i < found.size() && keys.size() < found.size() + 3; ++i) {
    const std::size_t part = i % kind.arguments().size();
    const Value other = keys[found.size() - i].with(part, keys[found.size() - i - 1][part]);
    if (!found.contains(other)) keys.push_back(other);
  }
  keys.resize(std::min(keys.size(), kMaxKeys));
  return keys;
}

/// Works out the rows and the cells of a relation.
class Tables::Reader {
 public:
  Reader(Tables& tables, const Relation& relation) : tables_(tables), relation_(relation) {
    for (const ExprRef& variable : relation.variables)
      compiler_.name(variable->name, sim::variable(compiler_.new_slot(variable->type)));
    for (const Column& column : relation.columns) {
      const std::size_t mark = compiler_.scope_mark();
      guards_.push_back(compiler_.condition(*(column.guard ? column.guard : truth_expr(true))));
      values_.push_back(compiler_.value(*column.value));
      compiler_.leave_scope(mark);
    }
    condition_ = compiler_.condition(*(relation.condition ? relation.condition : truth_expr(true)));
    input_ = pattern(relation.input);
    output_ = pattern(relation.output);
    evaluator_.slots.resize(compiler_.slot_types().size());
  }

  Table rows(Entry& entry) {
    Table table{.columns = std::vector<std::vector<Cell>>(relation_.columns.size())};
    evaluator_.inhabit(entry.sample.universe);
    if (relation_.parent != nullptr) {
      add_children(entry, table);
    } else if (relation_.phase == Clause::Phase::State) {
      add_states(entry.sample, table);
    } else {
      for (int time = 0; time < std::ssize(entry.sample.steps); ++time) add_step(entry.sample.steps[time], time, table);
    }
    tables_.work_ += table.times.size();
    return table;
  }

  std::vector<Cell> cells(Entry& entry, std::size_t column) {
    evaluator_.inhabit(entry.sample.universe);
    std::vector<Cell> cells(tables_.rows(relation_, entry).times.size());
    for (std::size_t row = 0; row < cells.size(); ++row) {
      load(relation_, entry, row);
      if (const std::optional<Value> value = evaluate(column))
        cells[row] = tables_.cell_of(relation_.columns[column].kind, *value);
    }
    tables_.work_ += 2 * cells.size();
    return cells;
  }

 private:
  /// For the tuple of an atom's arguments. It sets the relation's variables.
  sim::Term pattern(const ExprRef& atom) {
    if (!atom) return {};
    const std::function<void(sim::Term&)> bind = [&](sim::Term& term) {
      term.binds = term.op == Op::Var;
      for (sim::Term& part : term.args) bind(part);
    };
    sim::Term tuple = compiler_.value(*typed(Op::Tuple, {}, {atom->args.begin() + 1, atom->args.end()}));
    bind(tuple);
    return tuple;
  }

  /// False if the events do not fit the relation.
  bool load(const Table::Source& source) {
    evaluator_.slots[0] = Value(source.node);
    evaluator_.fields = *source.state;
    evaluator_.fuel = kColumnFuel;
    return (source.input == nullptr || evaluator_.match(input_, *source.input)) &&
           (source.output == nullptr || evaluator_.match(output_, *source.output));
  }

  /// `level` is the relation or one of its parents.
  void load(const Relation& level, Entry& entry, std::size_t row) {
    const Table& table = *entry.tables[level.id];
    if (level.parent == nullptr) {
      load(table.sources[row]);
      return;
    }
    load(*level.parent, entry, table.children[row].parent);
    evaluator_.slots[level.variables.size() - 1] = table.children[row].key;
  }

  std::optional<Value> evaluate(std::size_t column) {
    if (!evaluator_.test(guards_[column])) return std::nullopt;
    return evaluator_.evaluate(values_[column]);
  }

  static void add_states(const Sample& sample, Table& table) {
    const int length = static_cast<int>(sample.steps.size());
    for (int node = 0; node < sample.universe.nodes; ++node) {
      table.sources.push_back({node, &sample.initial[node]});
      table.times.push_back({0, length + kLastingTimes});
      for (int time = 0; time < length; ++time) {
        const Position& step = sample.steps[time];
        if (step.node != node || step.before == step.after) continue;
        table.times.back().to = time;
        table.sources.push_back({node, &step.after});
        table.times.push_back({time + 1, length + kLastingTimes});
      }
    }
  }

  void add_step(const Position& step, int time, Table& table) {
    Table::Source source{step.node, &step.before};
    if (const ExprRef& input = relation_.input) {
      const bool is_periodic = input->op == Op::Periodic;
      if (step.kind != (is_periodic ? PositionKind::Periodic : PositionKind::Event)) return;
      if (!is_periodic && step.event != input->event) return;
      if (!is_periodic) source.input = &step.arguments;
    }
    const auto add = [&] {
      if (!load(source) || !evaluator_.test(condition_)) return;
      table.sources.push_back(source);
      table.times.push_back({time, time});
    };
    if (!relation_.output) return add();
    for (const Output& output : step.outputs) {
      source.output = &output.arguments;
      if (output.event == relation_.output->event) add();
    }
  }

  void add_children(Entry& entry, Table& table) {
    const Table& parent = tables_.rows(*relation_.parent, entry);
    std::vector<std::pair<std::uint64_t, Table::Child>> all;
    for (std::size_t row = 0; row < parent.times.size(); ++row) {
      load(*relation_.parent, entry, row);
      std::uint64_t group = 0;
      for (std::size_t i = 0; relation_.phase == Clause::Phase::State && i + 1 < relation_.variables.size(); ++i)
        group = mix_hash(group, evaluator_.slots[i].hash());
      const Value set = relation_.is_member ? evaluate(relation_.sources[0]).value_or(Value()) : Value();
      for (const Value& key : relation_.is_member ? set.parts() : std::span(tables_.domain(entry, relation_.key)))
        all.push_back({mix_hash(group, key.hash()), {row, key}});
    }
    if (relation_.phase == Clause::Phase::State)
      std::ranges::stable_sort(all, {}, &std::pair<std::uint64_t, Table::Child>::first);
    table.times.reserve(all.size());
    table.children.reserve(all.size());
    for (auto& [group, child] : all) {
      table.times.push_back(parent.times[child.parent]);
      table.children.push_back(std::move(child));
    }
  }

  Tables& tables_;
  const Relation& relation_;
  sim::TermCompiler compiler_{[](const Expr& expr) {
    return expr.op == Op::Before ? std::optional(sim::Term{.op = Op::Field, .number = expr.number}) : std::nullopt;
  }};
  sim::Term condition_;
  sim::Term input_;
  sim::Term output_;
  std::vector<sim::Term> guards_;
  std::vector<sim::Term> values_;
  sim::Evaluator evaluator_;
};

Tables::Tables(Relations& relations) : relations_(relations) {}

Tables::~Tables() = default;

void Tables::add(Sample sample) { samples_.push_back({std::move(sample)}); }

Tables::Reader& Tables::reader(const Relation& relation) {
  const auto id = static_cast<std::size_t>(relation.id);
  readers_.resize(std::max(readers_.size(), id + 1));
  if (!readers_[id]) readers_[id] = std::make_unique<Reader>(*this, relation);
  return *readers_[id];
}

Table& Tables::rows(const Relation& relation, Entry& entry) {
  const auto id = static_cast<std::size_t>(relation.id);
  if (id < entry.tables.size() && entry.tables[id]) return *entry.tables[id];
  entry.tables.resize(std::max(entry.tables.size(), id + 1));
  auto made = std::make_unique<Table>(reader(relation).rows(entry));
  return *(entry.tables[id] = std::move(made));
}

const std::vector<Cell>& Tables::column(const Relation& relation, Entry& entry, std::size_t index) {
  Table& table = rows(relation, entry);
  std::vector<Cell>& cells = table.columns[index];
  if (cells.size() == table.times.size()) return cells;
  if (relation.parent == nullptr || index >= relation.parent->columns.size())
    return cells = reader(relation).cells(entry, index);
  const std::vector<Cell>& inherited = column(*relation.parent, entry, index);
  cells.reserve(table.children.size());
  for (const Table::Child& child : table.children) cells.push_back(inherited[child.parent]);
  return cells;
}

const Table& Tables::of(const Relation& relation, std::size_t sample, std::span<const int> columns) {
  Entry& entry = samples_[sample];
  const Table& table = rows(relation, entry);
  for (const int index : columns) {
    if (table.columns[index].size() != table.times.size()) column(relation, entry, index);
  }
  return table;
}

const Table& Tables::of(const Relation& relation, std::size_t sample) {
  Entry& entry = samples_[sample];
  Table& table = rows(relation, entry);
  for (std::size_t index = 0; !table.is_complete && index < table.columns.size(); ++index)
    column(relation, entry, index);
  table.is_complete = true;
  return table;
}

}  // namespace tlcv::infer
