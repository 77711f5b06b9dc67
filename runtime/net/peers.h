#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "runtime/net/loop.h"
#include "runtime/net/session.h"
#include "runtime/wire/lines.h"

namespace tlcv::runtime {

/// A lossy link from this node to each other one. A packet is a line of JSON.
///
/// A node sends on the connections that it dials, and dials again with back-off when one fails. The other end answers
/// each frame with an empty one once it has dealt with it, which tells a busy peer from a silent one.
class Peers {
 public:
  static constexpr std::size_t kLargestPacket = 64;  // MiB

  struct Handlers {
    std::function<void(int from, const Json& packet)> deliver;  ///< may throw `BadJson`
    std::function<void()> relieve;                              ///< `is_congested` may have turned false
    std::function<void(const std::string&)> warn;
  };

  /// Listens and dials, once the loop runs. Throws `std::system_error`.
  Peers(Loop& loop, std::vector<Member> members, Credentials credentials, Handlers handlers);

  /// If not, too much is waiting, and a packet for that peer is to be lost.
  bool has_room(int to) const;
  /// It waits for `flush`.
  void queue(int to, std::string_view packet);
  /// Sends what is queued, and answers what has been delivered.
  void flush();
  /// Whether a peer that is not silent has much to catch up on.
  bool is_congested() const;
  /// Whether each such peer has, and there is one.
  bool are_all_behind() const;

 private:
  struct Connection {
    SocketRef socket;
    Session session;
    int dialled;                                        ///< the peer, or `kAnyPeer` if it was accepted
    LoopClock::time_point progress = LoopClock::now();  ///< when it was made, was last answered, or began to wait
    std::deque<std::size_t> unanswered;                 ///< the sizes of frames
    std::size_t in_flight = 0;                          ///< their sum
    JsonLines lines{kLargestPacket};
  };
  using ConnectionRef = std::shared_ptr<Connection>;

  struct Peer {
    ConnectionRef outgoing;
    ConnectionRef incoming;
    std::string queued;
    LoopClock::duration back_off{};
    bool awaits_dial = false;
  };

  static bool is_responsive(const Peer& peer);
  void dial(int peer);
  void dial_later(int peer);
  ConnectionRef connect(const SocketRef& socket, int dialled);
  void admit(const SocketRef& socket);
  void read(const ConnectionRef& connection);
  void receive(const ConnectionRef& connection, std::string_view bytes);
  void opened(const ConnectionRef& connection);
  void deliver(Connection& connection, std::string_view frame);
  void drop(const ConnectionRef& connection);
  void watch();
  void warn_once(const std::string& message);

  Loop& loop_;
  std::vector<Member> members_;
  Credentials credentials_;
  Handlers handlers_;
  std::vector<Peer> peers_;
  std::deque<ConnectionRef> strangers_;  ///< accepted and not yet open, the oldest first
  std::set<std::string> warned_;
};

}  // namespace tlcv::runtime
