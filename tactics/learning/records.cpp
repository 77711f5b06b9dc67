#include "tactics/learning/records.h"

#include <algorithm>
#include <limits>
#include <set>

#include "tactics/mining/columns.h"

namespace tlcv::learning {
namespace {

using Cells = std::vector<std::int32_t>;

constexpr std::size_t kMaxKeys = 200;
constexpr std::uint64_t kMaxNumber = std::numeric_limits<std::int32_t>::max() / 2;

/// With no value, every slot is absent.
void flatten(const Type& type, const Value* value, Cells& cells) {
  const auto flatten_all = [&](const std::vector<Type>& types, bool present) {
    for (std::size_t i = 0; i < types.size(); ++i) flatten(types[i], present ? &(*value)[i] : nullptr, cells);
  };
  if (type.is(TypeKind::Map)) return;
  if (type.is(TypeKind::Tuple)) return flatten_all(type.arguments(), value != nullptr);
  std::int32_t cell = kAbsent;
  if (value != nullptr && type.is(TypeKind::Set)) cell = value->size() > 0 ? 1 : 0;
  if (value != nullptr && !type.is(TypeKind::Set))
    cell = static_cast<std::int32_t>(std::min(value->number(), kMaxNumber));
  cells.push_back(cell);
  if (type.is(TypeKind::Option)) flatten_all(type.arguments(), cell == 1);
  for (int i = 0; i < std::ssize(type.constructors()); ++i) flatten_all(type.constructors()[i].arguments, cell == i);
}

/// Adds the values of type `wanted` that lie inside a value.
void collect(const Type& type, const Value& value, const Type& wanted, std::set<Value>& found) {
  if (type == wanted) found.insert(value);
  for (std::size_t i = 0; i < value.size(); ++i) {
    if (type.is(TypeKind::Map) && i > 0) {
      for (const std::size_t side : {0, 1}) collect(type.argument(side), value[i][side], wanted, found);
    } else if (type.is(TypeKind::Enum)) {
      collect(type.constructors()[value.number()].arguments[i], value[i], wanted, found);
    } else {
      collect(type.argument(type.is(TypeKind::Tuple) ? i : (type.is(TypeKind::Map) ? 1 : 0)), value[i], wanted, found);
    }
  }
}

class Recorder {
 public:
  Recorder(const Component& component, const Subject& subject, const Trace& trace)
      : component_(component), subject_(subject), trace_(trace) {}

  std::vector<Record> run() && {
    if (subject_.kind == Subject::Kind::State) {
      for (const std::vector<Value>& head : heads()) add_states(head);
    } else if (subject_.kind == Subject::Kind::Happened) {
      for (const int time : trace_.occurrences(subject_.event)) add_event(time, trace_.positions()[time].arguments);
    } else {
      for (const int time : trace_.emissions(subject_.event)) {
        for (const Output& output : trace_.positions()[time].outputs) {
          if (output.event == subject_.event) add_event(time, output.arguments);
        }
      }
    }
    return std::move(records_);
  }

 private:
  void add_event(int time, const Value& arguments) {
    Cells cells{trace_.positions()[time].node};
    for (std::size_t i = 1; i < subject_.head.size(); ++i) flatten(subject_.head[i], &arguments[i - 1], cells);
    if (std::ranges::count(records_, cells, &Record::cells) == 0)
      records_.push_back({time + 1, trace_.size(), std::move(cells)});
  }

  /// The values of a type that the handlers meet.
  std::set<Value> values_of(const Type& type) const {
    std::set<Value> found;
    for (int node = 0; type.is(TypeKind::Node) && node < trace_.nodes(); ++node) found.emplace(node);
    if (type.is(TypeKind::Node)) return found;
    if (type.is(TypeKind::Nat) || type.is(TypeKind::Bool)) found = {Value(0), Value(1)};
    for (const int time : trace_.handler_runs()) {
      const Position& run = trace_.positions()[time];
      for (std::size_t i = 0; run.kind == PositionKind::Event && i < run.arguments.size(); ++i)
        collect(signature(component_, run.event).parameters[i], run.arguments[i], type, found);
      for (std::size_t i = 0; i < component_.fields.size(); ++i) {
        if (run.before[i] != run.after[i]) collect(component_.fields[i].type, run.after[i], type, found);
      }
    }
    return found;
  }

  std::vector<std::vector<Value>> heads() const {
    std::vector<std::vector<Value>> result(1);
    for (const Type& type : subject_.head) {
      std::vector<std::vector<Value>> longer;
      for (const Value& value : values_of(type)) {
        for (std::size_t i = 0; i < result.size() && longer.size() < kMaxKeys; ++i)
          longer.emplace_back(result[i]).push_back(value);
      }
      result = std::move(longer);
    }
    return result;
  }

  Value value_of(const Part& part, Value value, const std::vector<Value>& head) const {
    for (std::size_t i = 1; i + (part.is_member ? 1 : 0) < head.size(); ++i) value = entry_of(value, head[i]);
    if (part.is_member) return Value(std::ranges::binary_search(value.parts(), head.back()) ? 1 : 0);
    return part.threshold ? Value(part.threshold->is_met(value.size(), trace_.nodes()) ? 1 : 0) : value;
  }

  void add_states(const std::vector<Value>& head) {
    const int node = static_cast<int>(head[0].number());
    Cells start;
    for (std::size_t i = 0; i < head.size(); ++i) flatten(subject_.head[i], &head[i], start);
    const auto add = [&](int time, const Value& state) {
      Cells cells = start;
      for (const Part& part : subject_.parts) {
        const Value value = value_of(part, state[part.field], head);
        flatten(part.type, &value, cells);
      }
      if (time > 0 && records_.back().cells == cells) return;
      if (time > 0) records_.back().to = time - 1;
      records_.push_back({time, trace_.size(), std::move(cells)});
    };
    add(0, trace_.state_before(0, node));
    for (const int time : trace_.handler_runs()) {
      const Position& run = trace_.positions()[time];
      const auto changes = [&](const Part& part) { return run.before[part.field] != run.after[part.field]; };
      if (run.node == node && std::ranges::any_of(subject_.parts, changes)) add(time + 1, run.after);
    }
  }

  const Component& component_;
  const Subject& subject_;
  const Trace& trace_;
  std::vector<Record> records_;
};

}  // namespace

Records::Records(const Language& language)
    : language_(language), traces_(language.evidence.traces), tables_(language.subjects.size()) {
  for (const Trace& trace : traces_) {
    Record& record = givens_.emplace_back();
    for (const Given& given : language.givens) record.cells.push_back(given.is_last ? trace.nodes() - 1 : 0);
  }
}

const std::vector<std::vector<Record>>& Records::of(int subject) {
  std::optional<std::vector<std::vector<Record>>>& table = tables_[subject];
  if (table) return *table;
  std::vector<std::vector<Record>>& made = table.emplace();
  for (const Trace& trace : traces_)
    made.push_back(Recorder(language_.evidence.component, language_.subjects[subject], trace).run());
  return made;
}

}  // namespace tlcv::learning
