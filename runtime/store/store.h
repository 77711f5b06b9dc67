#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/store/database.h"
#include "runtime/store/disk.h"
#include "simulator/values/value.h"

namespace tlcv::runtime {

/// One value on the disk, as a journal of its changes. It is a folder with:
///
///     journal.db   SQLite in WAL mode. Each save is one transaction, and its delta is one *record*. Once most of the
///                  journal is out of date, a record with the whole value replaces it.
///     synced       The number of a record that was synced. SQLite takes any damage to its WAL for a torn end, and this
///                  tells when more than the last record is gone.
class Store {
 public:
  static constexpr int kFormat = 1;

  /// Makes a whole one or none, which holds `Value()`. `owner` is what `Store` must be given. Throws `BadInput`.
  static void create(const std::string& folder, std::string_view owner);

  /// Throws `BadInput` unless it can give back all that was saved, but for a torn last record.
  Store(const std::string& folder, std::string_view owner, Warn warn);

  /// Whether nothing has been saved yet.
  bool is_new() const { return record_ == 0; }
  const Value& value() const { return value_; }
  /// That of the last save.
  const std::string& memo() const { return memo_; }

  /// Both are on the disk when this returns. While that fails, it waits and tries again.
  void save(const Value& value, std::string_view memo);

 private:
  /// The end of the journal, which is cut into rows.
  struct Tail {
    std::int64_t row = 0;
    std::string digest;     ///< of all rows
    std::size_t bytes = 0;  ///< likewise
  };

  void check_identity(std::string_view owner);
  void read_journal();
  void check_for_lost_records();
  Tail write_record(Tail tail, std::string_view delta);

  std::string folder_;
  Warn warn_;
  Database database_;
  File synced_;
  Value value_;
  std::string memo_;
  std::int64_t record_ = 0;  ///< the number of the last
  Tail tail_;
  std::size_t next_weighing_ = 0;  ///< well past this length, the journal is compared with the whole value
};

}  // namespace tlcv::runtime
