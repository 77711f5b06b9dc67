#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tlcv::driver {

/// One end of a socket that carries whole messages. The worker's end waits for the other side; the parent's never does.
class Channel {
 public:
  explicit Channel(int descriptor = -1) : descriptor_(descriptor) {}

  void send(std::string_view message);
  /// Empty if the other side has gone or, where this end does not wait, no whole message has come.
  std::optional<std::string> receive();
  /// Whether `receive` has something to go on.
  bool readable() const;

  bool closed() const { return closed_; }
  int descriptor() const { return descriptor_; }

 private:
  void flush();
  std::optional<std::string> take_message();

  int descriptor_;
  bool closed_ = false;
  std::string incoming_;
  std::string outgoing_;
};

/// A forked process with a cap on its memory. It ends with this object, or with the parent however that ends.
class Worker {
 public:
  Worker(const std::function<void(Channel&)>& body, std::size_t memory_megabytes);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  Channel& channel() { return channel_; }

  void set_paused(bool paused);
  bool paused() const { return paused_; }

  /// How it ended, as "was killed by signal 9 (Killed)". Call it once its channel has closed.
  std::string ending();

 private:
  int reap();

  pid_t process_ = -1;
  Channel channel_;
  bool paused_ = false;
};

/// Z3 has one class for all its exceptions, so this goes by the text too.
bool is_out_of_memory(const std::exception& error);

/// Returns when one of the workers has sent something or ended, or after `limit`.
void wait_for_any(const std::vector<Worker*>& workers, std::chrono::milliseconds limit);

}  // namespace tlcv::driver
