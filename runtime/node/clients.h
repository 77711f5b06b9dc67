#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/net/loop.h"
#include "runtime/wire/lines.h"

namespace tlcv::runtime {

/// Those who make a node's requests and read its indications: the standard streams, and whoever is on its Unix socket.
class Clients {
 public:
  struct Handlers {
    std::function<void(const Json&)> request;  ///< may throw `BadJson`
    std::function<bool()> is_congested;        ///< then no more are read until `resume`
    std::function<void(const std::string& place, const std::string& message)> complain;
  };

  /// `socket` is a path, or empty. Throws `std::system_error`.
  Clients(Loop& loop, std::string socket, Handlers handlers);
  Clients(const Clients&) = delete;
  Clients& operator=(const Clients&) = delete;
  ~Clients();

  void read_standard_input();
  void resume();
  /// Writes to all of them, and waits for any that is behind. Throws `std::system_error` if none can ever read it.
  void publish(std::string_view lines);

 private:
  static constexpr std::size_t kLongestRequest = 8;  // MiB

  struct Client {
    SocketRef socket;
    bool is_standard = false;
    JsonLines lines{kLongestRequest};
  };
  using ClientRef = std::shared_ptr<Client>;

  void admit(const SocketRef& socket);
  void read(const ClientRef& client);
  void take_requests(Client& client);

  Loop& loop_;
  std::string path_;
  Handlers handlers_;
  bool has_standard_output_ = true;
  std::vector<SocketRef> readers_;
  std::vector<ClientRef> paused_;
};

}  // namespace tlcv::runtime
