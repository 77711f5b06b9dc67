#include "tactics/samples/tables.h"

#include <algorithm>
#include <numeric>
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
    case TypeKind::Parameter: return put(4, value.number());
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

/// While a table is being read, its cells lie row by row.
const Cell* row_start(const Table& table, std::size_t row) { return table.cells.data() + row * table.width; }

Table by_columns(Table table) {
  const std::size_t height = table.times.size();
  std::vector<Cell> cells(table.cells.size());
  for (std::size_t row = 0; row < height; ++row) {
    for (std::size_t column = 0; column < table.width; ++column)
      cells[column * height + row] = row_start(table, row)[column];
  }
  table.cells = std::move(cells);
  return table;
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

/// Works out the rows of a relation.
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
    for (const Relation* level = &relation; level != nullptr; level = level->parent)
      levels_.insert(levels_.begin(), level);
    input_ = pattern(relation.input);
    output_ = pattern(relation.output);
    evaluator_.slots.resize(compiler_.slot_types().size());
    cells_.resize(relation.columns.size());
  }

  Table read(Entry& entry) {
    entry_ = &entry;
    const Sample& sample = entry.sample;
    table_ = {cells_.size()};
    groups_.clear();
    evaluator_.inhabit(sample.universe);
    const int length = static_cast<int>(sample.steps.size());
    if (relation_.phase != Clause::Phase::State) {
      for (int time = 0; time < length; ++time) read_step(sample.steps[time], time);
      return std::move(table_);
    }
    for (int node = 0; node < sample.universe.nodes; ++node) {
      evaluator_.slots[0] = Value(node);
      before_ = &sample.initial[node];
      int from = 0;
      for (int time = 0; time <= length; ++time) {
        const Position* step = time < length ? &sample.steps[time] : nullptr;
        if (step != nullptr && (step->node != node || step->before == step->after)) continue;
        descend(0, {from, step == nullptr ? length + kLastingTimes : time}, node);
        from = time + 1;
        if (step != nullptr) before_ = &step->after;
      }
    }
    return levels_.size() == 1 ? std::move(table_) : grouped();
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

  void read_step(const Position& step, int time) {
    if (const ExprRef& input = relation_.input) {
      const bool fits = input->op == Op::Periodic ? step.kind == PositionKind::Periodic
                                                  : step.kind == PositionKind::Event && step.event == input->event &&
                                                        evaluator_.match(input_, step.arguments);
      if (!fits) return;
    }
    evaluator_.slots[0] = Value(step.node);
    before_ = &step.before;
    if (!relation_.output) return descend(0, {time, time}, 0);
    for (const Output& output : step.outputs) {
      if (output.event == relation_.output->event && evaluator_.match(output_, output.arguments))
        descend(0, {time, time}, 0);
    }
  }

  std::optional<Value> evaluate(std::size_t column) {
    if (relation_.columns[column].reads_state) evaluator_.fields = *before_;
    evaluator_.fuel = kColumnFuel;
    if (!evaluator_.test(guards_[column])) return std::nullopt;
    return evaluator_.evaluate(values_[column]);
  }

  void descend(std::size_t depth, Table::Interval time, std::uint64_t group) {
    const Relation& level = *levels_[depth];
    for (std::size_t i = depth == 0 ? 0 : level.parent->columns.size(); i < level.columns.size(); ++i) {
      const std::optional<Value> value = evaluate(i);
      cells_[i] = value ? tables_.cell_of(level.columns[i].kind, *value) : 0;
      ++tables_.work_;
    }
    if (depth + 1 == levels_.size()) {
      table_.cells.insert(table_.cells.end(), cells_.begin(), cells_.end());
      table_.times.push_back(time);
      groups_.push_back(group);
      return;
    }
    const Relation& child = *levels_[depth + 1];
    const Value set = child.is_member ? evaluate(child.sources[0]).value_or(Value()) : Value();
    for (const Value& key : child.is_member ? set.parts() : std::span(tables_.domain(*entry_, child.key))) {
      evaluator_.slots[child.variables.size() - 1] = key;
      descend(depth + 1, time, mix_hash(group, key.hash()));
    }
  }

  Table grouped() const {
    std::vector<std::size_t> order(groups_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t row) { return groups_[row]; });
    Table result{table_.width};
    result.cells.reserve(table_.cells.size());
    for (const std::size_t row : order) {
      const bool continues =
          !result.times.empty() && result.times.back().to + 1 == table_.times[row].from &&
          std::equal(row_start(table_, row), row_start(table_, row + 1), row_start(result, result.times.size() - 1));
      if (continues) {
        result.times.back().to = table_.times[row].to;
        continue;
      }
      result.cells.insert(result.cells.end(), row_start(table_, row), row_start(table_, row + 1));
      result.times.push_back(table_.times[row]);
    }
    return result;
  }

  Tables& tables_;
  const Relation& relation_;
  sim::TermCompiler compiler_{[](const Expr& expr) {
    return expr.op == Op::Before ? std::optional(sim::Term{.op = Op::Field, .number = expr.number}) : std::nullopt;
  }};
  std::vector<const Relation*> levels_;
  sim::Term input_;
  sim::Term output_;
  std::vector<sim::Term> guards_;
  std::vector<sim::Term> values_;
  sim::Evaluator evaluator_;

  // Of the table in hand.
  Entry* entry_ = nullptr;
  const Value* before_ = nullptr;
  std::vector<Cell> cells_;
  Table table_;
  std::vector<std::uint64_t> groups_;
};

Tables::Tables(Relations& relations) : relations_(relations) {}

Tables::~Tables() = default;

void Tables::add(Sample sample) { samples_.push_back({std::move(sample)}); }

const Table& Tables::of(const Relation& relation, std::size_t sample) {
  Entry& entry = samples_[sample];
  const auto id = static_cast<std::size_t>(relation.id);
  if (id < entry.tables.size() && entry.tables[id]) return *entry.tables[id];
  entry.tables.resize(std::max(entry.tables.size(), id + 1));
  readers_.resize(std::max(readers_.size(), id + 1));
  if (!readers_[id]) readers_[id] = std::make_unique<Reader>(*this, relation);
  entry.tables[id] = std::make_unique<Table>(by_columns(readers_[id]->read(entry)));
  return *entry.tables[id];
}

}  // namespace tlcv::infer
