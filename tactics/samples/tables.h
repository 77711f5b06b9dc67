#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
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
    const Cell* first = nullptr;
    std::size_t stride = 0;
    Cell operator[](std::size_t column) const { return first[column * stride]; }
  };
  std::size_t width = 0;
  std::vector<Cell> cells;  ///< column by column, since a query reads few of them
  std::vector<Interval> times;

  Row row(std::size_t index) const { return {cells.data() + index, times.size()}; }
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
