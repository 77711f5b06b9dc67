#include "runtime/node/event_log.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <utility>

#include "driver/errors.h"
#include "runtime/wire/json.h"

// A memo is the file's path, a zero byte, the offset of the lines in decimal, and the lines.

namespace tlcv::runtime {
namespace {

constexpr std::size_t kBlockOfLog = 4096;
constexpr std::string_view kClockKey = R"(, "clock": )";

}  // namespace

EventLog::EventLog(std::string path, const std::string& node, Warn warn)
    : path_(std::move(path)), line_start_(fmt::format(R"({{"node": {}, )", json_string(node))), warn_(std::move(warn)) {
  if (path_.empty()) return;
  file_ =
      std::make_unique<File>(path_, (std::filesystem::is_regular_file(path_) ? O_RDWR : O_WRONLY) | O_CREAT | O_APPEND);
  if (std::filesystem::is_regular_file(path_)) real_path_ = std::filesystem::weakly_canonical(path_);
}

void EventLog::begin() const {
  // The events of another run would be judged as if they were of this one.
  if (!real_path_.empty() && file_->size() > 0)
    throw BadInput(fmt::format("will not log to {}: it is not empty", path_));
}

std::uint64_t EventLog::resume(std::string_view memo) {
  if (real_path_.empty()) return 0;
  if (file_->size() > 0 && !line_start_.starts_with(file_->read(0, line_start_.size())))
    throw BadInput(fmt::format("will not log to {}: it is neither empty nor this node's log", path_));
  restore_lines(memo);
  const std::size_t end = end_of_last_line();
  file_->truncate(end);
  const std::string tail = end == 0 ? "" : file_->read(end - std::min(end, kBlockOfLog), kBlockOfLog);
  std::uint64_t clock = 0;
  if (const std::size_t key = tail.rfind(kClockKey); key != std::string::npos)
    std::from_chars(tail.data() + key + kClockKey.size(), tail.data() + tail.size(), clock);
  return clock;
}

void EventLog::restore_lines(std::string_view memo) {
  if (!memo.starts_with(real_path_ + '\0')) return;
  std::size_t offset = 0;
  const char* end = memo.data() + memo.size();
  const std::string_view lines(std::from_chars(memo.data() + real_path_.size() + 1, end, offset).ptr, end);
  const std::size_t size = file_->size();
  if (size < offset || size >= offset + lines.size()) return;
  if (size > offset && !lines.starts_with(file_->read(offset, size - offset))) return;
  waiting_ = lines.substr(size - offset);
  flush();
}

std::size_t EventLog::end_of_last_line() const {
  for (std::size_t end = file_->size(); end > 0;) {
    const std::size_t start = end - std::min(end, kBlockOfLog);
    const std::size_t feed = file_->read(start, end - start).rfind('\n');
    if (feed != std::string::npos) return start + feed + 1;
    end = start;
  }
  return 0;
}

void EventLog::add(std::string_view event, std::uint64_t clock) {
  if (is_kept()) waiting_ += fmt::format("{}{}{}{}}}\n", line_start_, event, kClockKey, clock);
}

std::string EventLog::memo() const {
  if (real_path_.empty() || waiting_.empty()) return "";
  return real_path_ + '\0' + std::to_string(file_->size()) + waiting_;
}

void EventLog::flush() {
  if (waiting_.empty()) return;
  std::string_view lines = waiting_;
  persevere("write " + path_, warn_, [&] { file_->write(lines); });
  waiting_.clear();
}

}  // namespace tlcv::runtime
