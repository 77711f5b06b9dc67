#include "runtime/node/clients.h"

#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <thread>
#include <utility>

#include "driver/files.h"
#include "frontend/wording.h"

namespace tlcv::runtime {
namespace {

bool try_to_write(int descriptor, std::string_view text) try {
  write_all(descriptor, text, "to a client");
  return true;
} catch (const std::system_error&) {
  return false;
}

/// Standard input may be a file, or a terminal that others share, so the loop cannot wait for it as it is.
void copy_standard_input(int to) {
  std::array<char, 16384> block;
  for (ssize_t count = 1; count != 0;) {
    pollfd readable{STDIN_FILENO, POLLIN, 0};
    poll(&readable, 1, -1);
    count = read(STDIN_FILENO, block.data(), block.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) break;
    if (count > 0 && !try_to_write(to, {block.data(), static_cast<std::size_t>(count)})) break;
  }
  close(to);
}

bool has_hung_up(const SocketRef& socket) {
  pollfd state{socket->descriptor(), 0, 0};
  return poll(&state, 1, 0) > 0;
}

}  // namespace

Clients::Clients(Loop& loop, std::string socket, Handlers handlers)
    : loop_(loop), path_(std::move(socket)), handlers_(std::move(handlers)) {
  if (!path_.empty()) loop_.listen(path_, [this](const SocketRef& accepted) { admit(accepted); });
}

Clients::~Clients() {
  if (!path_.empty()) unlink(path_.c_str());
}

void Clients::read_standard_input() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read standard input");
  }
  read(std::make_shared<Client>(Client{loop_.adopt(ends[0]), true}));
  std::thread(copy_standard_input, ends[1]).detach();
}

void Clients::admit(const SocketRef& socket) {
  // One that has only finished asking may still be reading.
  std::erase_if(readers_, has_hung_up);
  readers_.push_back(socket);
  paused_.push_back(std::make_shared<Client>(Client{socket}));
  resume();
}

void Clients::read(const ClientRef& client) {
  client->socket->read([this, client](std::string_view bytes) {
    bytes.empty() ? client->lines.finish() : client->lines.append(bytes);
    take_requests(*client);
    if (!bytes.empty()) paused_.push_back(client);
    resume();
  });
}

void Clients::resume() {
  if (paused_.empty() || handlers_.is_congested()) return;
  for (const ClientRef& client : std::exchange(paused_, {})) read(client);
}

void Clients::take_requests(Client& client) {
  while (true) {
    try {
      const std::optional<Json> request = client.lines.next();
      if (!request) return;
      handlers_.request(*request);
    } catch (const BadJson& error) {
      const std::uint64_t line = client.lines.number();
      if (client.is_standard) {
        handlers_.complain(fmt::format("<stdin>:{}", line), error.what());
      } else {
        try_to_write(client.socket->descriptor(),
                     fmt::format("{{\"error\": {}, \"line\": {}}}\n", json_string(printable(error.what())), line));
      }
    }
  }
}

void Clients::publish(std::string_view lines) {
  if (lines.empty()) return;
  try {
    if (has_standard_output_) write_all(STDOUT_FILENO, lines, "to standard output");
  } catch (const std::system_error& error) {
    if (path_.empty() || error.code() != std::errc::broken_pipe) throw;
    has_standard_output_ = false;
  }
  std::erase_if(readers_, [&](const SocketRef& reader) { return !try_to_write(reader->descriptor(), lines); });
}

}  // namespace tlcv::runtime
