#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tlcv::runtime {

/// The file of `run --log`.
class EventLog {
 public:
  /// Without a path, it writes nothing. Throws `BadInput` if the file has something in it, or `std::system_error`.
  EventLog(std::string path, std::function<void(const std::string&)> warn);
  EventLog(const EventLog&) = delete;
  EventLog& operator=(const EventLog&) = delete;
  ~EventLog();

  bool is_kept() const { return descriptor_ >= 0; }
  /// While the disk is full or failing, it waits and tries again. Throws `std::system_error` for a closed pipe.
  void append(std::string_view lines);

 private:
  std::string path_;
  std::function<void(const std::string&)> warn_;
  int descriptor_ = -1;
};

}  // namespace tlcv::runtime
