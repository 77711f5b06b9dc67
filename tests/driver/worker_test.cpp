#include "driver/worker.h"

#include <doctest/doctest.h>

#include <ostream>

namespace tlcv::driver {
namespace {

/// Empty if the worker ends first.
std::optional<std::string> next_message(Worker& worker) {
  for (;;) {
    auto message = worker.channel().receive();
    if (message || worker.channel().closed()) return message;
    wait_for_any({&worker}, std::chrono::milliseconds(1));
  }
}

void echo(Channel& channel) {
  while (const auto message = channel.receive()) channel.send(*message);
}

TEST_CASE("messages larger than a socket's buffer cross whole and in order, and never block the parent") {
  Worker worker(echo, 1024);
  const std::vector<std::string> messages{std::string(3 << 20, 'x'), "", std::string("a\0\xff", 3)};
  worker.set_paused(true);
  for (const std::string& message : messages) worker.channel().send(message);
  CHECK_FALSE(worker.channel().receive().has_value());
  worker.set_paused(false);
  for (const std::string& message : messages) CHECK((next_message(worker) == message));
}

TEST_CASE("a worker cannot pass its memory cap") {
  const auto allocate = [](Channel& channel) { channel.send(std::string(std::size_t{1} << 30U, 'x').substr(0, 1)); };
  Worker worker(allocate, 256);
  CHECK_FALSE(next_message(worker).has_value());
  CHECK(worker.ending() == "ran out of memory");
}

}  // namespace
}  // namespace tlcv::driver
