#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "tactics/analysis/relations.h"
#include "tactics/samples/stand_ins.h"

namespace tlcv::infer {

/// A column's value as one word: 0 if there is none, and otherwise ordered as the values are where they have an order.
using Cell = std::uint64_t;

/// The cell of the number 0.
inline constexpr Cell kZeroCell = 1;

/// A constructor or a truth value stands this high in its cell.
inline constexpr unsigned kTagShift = 48;

/// 0 for no value; else 1, plus the constructor of an enum or a truth value.
inline std::size_t tag_of(const Column& column, Cell cell) {
  return cell == 0 ? 0 : 1 + (column.has_tags ? (cell - 1) >> kTagShift : 0);
}

/// The rows of one relation in one sample. Those about one node and key stand together, in the order of time.
struct Table {
  struct Interval {
    int from;
    int to;
  };
  struct Row {
    const std::vector<Cell>* columns = nullptr;
    std::size_t index = 0;
    Cell operator[](std::size_t column) const { return columns[column][index]; }
  };
  /// What gives a row's variables and fields their values. All of it lies in the sample.
  struct Source {
    int node = 0;
    const Value* state = nullptr;
    const Value* input = nullptr;
    const Value* output = nullptr;
  };
  /// A row of the parent's table, and one more variable.
  struct Child {
    std::size_t parent = 0;
    Value key;
  };

  std::vector<Interval> times;
  std::vector<Source> sources;             ///< if the relation has no parent
  std::vector<Child> children;             ///< if it has
  std::vector<std::vector<Cell>> columns;  ///< each is empty until it is wanted, since a query reads few of them
  bool is_complete = false;

  Row row(std::size_t index) const { return {columns.data(), index}; }
};

/// Samples as tables, each made when it is first wanted.
class Tables {
 public:
  explicit Tables(Relations& relations);
  ~Tables();

  void add(Sample sample);
  std::size_t size() const { return samples_.size(); }
  const Sample& sample(std::size_t index) const { return samples_[index].sample; }
  const Table& of(const Relation& relation, std::size_t sample);
  /// With these columns at least.
  const Table& of(const Relation& relation, std::size_t sample, std::span<const int> columns);
  bool is_member(Cell element, Cell set) const {
    if (element < kSmallCells) return (small_members_[set] >> element & 1U) != 0;
    return std::ranges::count(sets_[set], element) > 0;
  }
  /// How many cells it has worked out.
  std::size_t work() const { return work_; }

 private:
  static constexpr Cell kSmallCells = 64;
  class Reader;
  struct Entry {
    Sample sample;
    std::vector<std::unique_ptr<Table>> tables = {};         ///< by relation
    std::map<std::size_t, std::vector<Value>> domains = {};  ///< by the hash of a kind
  };

  Reader& reader(const Relation& relation);
  Table& rows(const Relation& relation, Entry& entry);
  const std::vector<Cell>& column(const Relation& relation, Entry& entry, std::size_t index);
  Cell cell_of(const Type& kind, const Value& value);
  const std::vector<Value>& domain(Entry& entry, const Type& kind);

  Relations& relations_;
  std::deque<Entry> samples_;
  std::vector<std::unique_ptr<Reader>> readers_;  ///< by relation
  std::map<std::pair<std::size_t, std::uint64_t>, Cell> set_cells_;
  std::vector<std::vector<Cell>> sets_{{}};
  std::vector<std::uint64_t> small_members_{0};  ///< by set, a bit for each
  std::size_t work_ = 0;
};

}  // namespace tlcv::infer
