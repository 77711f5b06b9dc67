#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "runtime/store/disk.h"

namespace tlcv::runtime {

/// The file of `run --log`. Everything may throw `std::system_error`.
class EventLog {
 public:
  /// Without a path, it writes nothing.
  EventLog(std::string path, const std::string& node, Warn warn);

  bool is_kept() const { return file_ != nullptr; }
  /// For a node's first start. Throws `BadInput` if the file has something in it.
  void begin() const;
  /// For a later one: mends the end that a kill has left, with the last `memo` that was synced. Returns the last clock,
  /// or 0. Throws `BadInput` unless the file is empty or this node's.
  std::uint64_t resume(std::string_view memo);

  /// `event` has the keys `event` and `arguments`. The line waits for `flush`.
  void add(std::string_view event, std::uint64_t clock);
  /// The waiting lines and where they go. Synced with the state that they lead to, it keeps the two in step.
  std::string memo() const;
  /// While the disk is full or failing, it waits and tries again.
  void flush();

 private:
  void restore_lines(std::string_view memo);
  std::size_t end_of_last_line() const;

  std::string path_;
  std::string line_start_;
  Warn warn_;
  std::unique_ptr<const File> file_;
  std::string real_path_;  ///< empty unless it is a regular file
  std::string waiting_;
};

}  // namespace tlcv::runtime
