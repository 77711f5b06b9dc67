#include "runtime/node/event_log.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <filesystem>
#include <system_error>
#include <thread>
#include <utility>

#include "driver/errors.h"

namespace tlcv::runtime {
namespace {

constexpr std::chrono::milliseconds kRestOfWriter{100};

}  // namespace

EventLog::EventLog(std::string path, std::function<void(const std::string&)> warn)
    : path_(std::move(path)), warn_(std::move(warn)) {
  if (path_.empty()) return;
  // The events of another run would be judged as if they were of this one.
  if (std::filesystem::is_regular_file(path_) && std::filesystem::file_size(path_) > 0) {
    throw BadInput(fmt::format("will not log to {}: it is not empty", path_));
  }
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  const int cause = errno;
  if (descriptor_ < 0) throw std::system_error(cause, std::generic_category(), "cannot write " + path_);
}

EventLog::~EventLog() {
  if (is_kept()) close(descriptor_);
}

void EventLog::append(std::string_view lines) {
  bool paused = false;
  while (!lines.empty()) {
    const ssize_t count = write(descriptor_, lines.data(), lines.size());
    const std::error_code cause(errno, std::generic_category());
    if (count >= 0) {
      lines.remove_prefix(count);
    } else if (cause == std::errc::broken_pipe) {
      throw std::system_error(cause, "cannot write " + path_);
    } else if (cause != std::errc::interrupted) {
      if (!std::exchange(paused, true))
        warn_(fmt::format("the node pauses until it can write {}: {}", path_, cause.message()));
      std::this_thread::sleep_for(kRestOfWriter);
    }
  }
}

}  // namespace tlcv::runtime
