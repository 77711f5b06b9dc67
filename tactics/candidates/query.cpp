#include "tactics/candidates/query.h"

#include <algorithm>
#include <limits>

namespace tlcv::infer {
namespace {

[[gnu::always_inline]] inline Cell cell_at(const Example& example, Operand operand) {
  return operand.atom < 0 ? kZeroCell : example.rows[operand.atom][operand.column];
}

/// When the event of an `Absent` test first happens.
int first_time(const Test& test, const Example& example, Tables& tables) {
  const Table& table = tables.of(*test.event, example.sample);
  for (std::size_t row = 0; row < table.times.size(); ++row) {
    const auto fits = [&](const Tie& tie) {
      return table.row(row)[tie.column] ==
             std::max<Cell>(cell_at(example, tie.source) + tie.offset, tie.offset < 0 ? kZeroCell : 0);
    };
    const bool counts = test.right.atom < 0 || table.times[row].from >= example.times[test.right.atom];
    if (counts && std::ranges::all_of(test.ties, fits)) return table.times[row].from;
  }
  return std::numeric_limits<int>::max();
}

[[gnu::always_inline]] inline bool values_pass(const Test& test, const Cube& cube, const Example& example,
                                               const Tables& tables) {
  const Cell left = cell_at(example, test.left);
  const Cell right = cell_at(example, test.right);
  switch (test.kind) {
    case Test::Kind::Among: return (test.offset >> tag_of(cube.column(test.left), left) & 1) != 0;
    case Test::Kind::Differs: return left != right && (!test.needs_values || (left != 0 && right != 0));
    case Test::Kind::In: return tables.is_member(left, right);
    case Test::Kind::NotIn: return !tables.is_member(left, right);
    default: break;
  }
  if ((left == 0 || right == 0) && test.is_arithmetic()) return false;
  const std::int64_t gap = static_cast<std::int64_t>(right) - static_cast<std::int64_t>(left);
  return test.kind == Test::Kind::Equal ? gap == test.offset : gap >= test.offset;
}

}  // namespace

bool passes(const Test& test, const Cube& cube, const Example& example, Tables& tables) {
  if (test.kind == Test::Kind::Before)
    return example.times[test.left.atom] + test.offset <= example.times[test.right.atom];
  if (test.kind == Test::Kind::Absent)
    return example.times[test.left.atom] + test.offset <= first_time(test, example, tables);
  return values_pass(test, cube, example, tables);
}

Query::Query(const Cube& cube, Tables& tables) : cube_(cube), tables_(tables) {
  for (int atom = 0; atom < std::ssize(cube.atoms); ++atom) stages_.push_back({atom});
  // Events have the smaller tables, and where one is missing the others need not be made.
  std::ranges::stable_sort(stages_, {},
                           [&](const Stage& stage) { return cube.atoms[stage.atom]->phase == Clause::Phase::State; });
  const auto stage_of = [&](int atom) { return std::ranges::find(stages_, atom, &Stage::atom); };
  const auto reads = [&](Operand operand) {
    if (operand.atom >= 0) stage_of(operand.atom)->columns.push_back(operand.column);
  };
  for (const Test& test : cube.tests) {
    if (test.kind == Test::Kind::Before || test.kind == Test::Kind::Absent) {
      timed_.push_back(&test);
      for (const Tie& tie : test.ties) reads(tie.source);
    } else if (test.left.atom < 0 || test.right.atom < 0 || test.left.atom == test.right.atom) {
      stage_of(std::max(test.left.atom, test.right.atom))->own.push_back(&test);
    } else {
      std::max(stage_of(test.left.atom), stage_of(test.right.atom))->joins.push_back(&test);
      reads(test.left);
      reads(test.right);
    }
  }
  for (Stage& stage : stages_) {
    stage.all_columns = stage.columns;
    for (const Test* test : stage.own) {
      for (const Operand operand : {test->left, test->right}) {
        if (operand.atom >= 0) stage.all_columns.push_back(operand.column);
      }
    }
  }
}

/// A test that fails moves ahead, since it is likely to fail again.
bool Query::all_pass(std::vector<const Test*>& tests) const {
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (values_pass(*tests[i], cube_, example_, tables_)) continue;
    std::swap(tests[i], tests[i / 2]);
    return false;
  }
  return true;
}

bool Query::select(Stage& stage) {
  const Table& table = *(stage.table = &tables_.of(*cube_.atoms[stage.atom], example_.sample, stage.all_columns));
  stage.stretches.clear();
  work_ += table.times.size() + 4;
  for (std::size_t row = 0; row < table.times.size(); ++row) {
    const Table::Row cells = example_.rows[stage.atom] = table.row(row);
    if (!all_pass(stage.own)) continue;
    const auto [from, to] = table.times[row];
    Stretch* last = stage.stretches.empty() ? nullptr : &stage.stretches.back();
    if (last != nullptr && from >= last->from && from <= last->to + 1 &&
        std::ranges::all_of(stage.columns,
                            [&](int column) { return cells[column] == table.row(last->first)[column]; })) {
      last->to = std::max(last->to, to);
    } else {
      stage.stretches.push_back({row, from, to});
    }
  }
  return !stage.stretches.empty();
}

/// Takes the earliest times that the stretches and the tests allow.
bool Query::settle_times() {
  std::array<int, kMaxAtoms> earliest{};
  for (const Stage& stage : stages_)
    earliest[cube_.times[stage.atom]] = std::max(earliest[cube_.times[stage.atom]], stage.chosen->from);
  for (std::size_t pass = 1; pass < stages_.size(); ++pass) {
    for (const Test* test : timed_) {
      if (test->kind != Test::Kind::Before) continue;
      int& later = earliest[cube_.times[test->right.atom]];
      later = std::max(later, earliest[cube_.times[test->left.atom]] + static_cast<int>(test->offset));
    }
  }
  for (const Stage& stage : stages_) {
    if ((example_.times[stage.atom] = earliest[cube_.times[stage.atom]]) > stage.chosen->to) return false;
  }
  return std::ranges::all_of(timed_, [&](const Test* test) { return passes(*test, cube_, example_, tables_); });
}

bool Query::extend(std::size_t index) {
  if (index == stages_.size()) return settle_times();
  Stage& stage = stages_[index];
  int from = 0;
  int to = std::numeric_limits<int>::max();
  for (const Stage& other : std::span(stages_).first(index)) {
    if (cube_.times[other.atom] != cube_.times[stage.atom]) continue;
    from = std::max(from, other.chosen->from);
    to = std::min(to, other.chosen->to);
  }
  work_ += stage.stretches.size();
  return std::ranges::any_of(stage.stretches, [&](const Stretch& stretch) {
    if (stretch.to < from || stretch.from > to) return false;
    stage.chosen = &stretch;
    example_.rows[stage.atom] = stage.table->row(stretch.first);
    return all_pass(stage.joins) && extend(index + 1);
  });
}

std::optional<Example> Query::find(std::size_t sample) {
  example_.sample = sample;
  if (!std::ranges::all_of(stages_, [&](Stage& stage) { return select(stage); }) || !extend(0)) return std::nullopt;
  // Other tests will read other columns, so each row must be one that holds at its time.
  for (Stage& stage : stages_) {
    tables_.of(*cube_.atoms[stage.atom], sample);
    const Table::Row first = example_.rows[stage.atom];
    for (std::size_t row = stage.chosen->first; row < stage.table->times.size(); ++row) {
      const Table::Row cells = example_.rows[stage.atom] = stage.table->row(row);
      const auto [from, to] = stage.table->times[row];
      if (from <= example_.times[stage.atom] && example_.times[stage.atom] <= to &&
          std::ranges::all_of(stage.columns, [&](int column) { return cells[column] == first[column]; }) &&
          all_pass(stage.own))
        break;
    }
  }
  return example_;
}

}  // namespace tlcv::infer
