#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "runtime/net/address.h"

namespace tlcv::runtime {

using LoopClock = std::chrono::steady_clock;

/// A stream of bytes in both directions.
class Socket {
 public:
  virtual ~Socket() = default;

  /// Calls `done` once, with the next few bytes, or with none at the end or after an error. Not after `close`.
  virtual void read(std::function<void(std::string_view)> done) = 0;
  /// Queues the bytes. An error shows only in `read`.
  virtual void write(std::string_view bytes) = 0;
  virtual void close() = 0;
  virtual int descriptor() = 0;
};
using SocketRef = std::shared_ptr<Socket>;

/// Sockets and timers on one thread. No callback runs inside the call that was given it.
class Loop {
 public:
  using Connected = std::function<void(const SocketRef&)>;

  Loop();
  ~Loop();

  /// Calls `settle` after each burst of callbacks, when no more are due or many have run. Ends only with what one
  /// throws.
  void run(const std::function<void()>& settle);
  void after(LoopClock::duration delay, std::function<void()> action);

  // These throw `std::system_error`.
  void listen(const Address& address, Connected accepted);
  /// On a new Unix socket, which only its owner can use. It replaces one on which nothing listens.
  void listen(const std::string& path, Connected accepted);
  /// Takes over a connected Unix socket.
  SocketRef adopt(int descriptor);

  /// `done` gets null if it fails, or takes too long.
  void dial(const Address& address, Connected done);

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

}  // namespace tlcv::runtime
