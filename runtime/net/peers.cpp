#include "runtime/net/peers.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace tlcv::runtime {
namespace {

using namespace std::chrono_literals;

/// So many bytes that a peer has not dealt with hold the client back.
constexpr std::size_t kWindow = 32U << 10U;
/// Beyond these, packets for it are lost.
constexpr std::size_t kBacklogOfSilentPeer = 256U << 10U;
constexpr std::size_t kBacklogOfBusyPeer = 16U << 20U;
constexpr std::size_t kMostStrangers = 128;

/// A peer that has not answered for the first of these is silent. After the second, its connection is given up.
constexpr LoopClock::duration kSilence = 1s;
constexpr LoopClock::duration kPatienceOfConnection = 30s;
constexpr LoopClock::duration kWatchInterval = 250ms;
constexpr LoopClock::duration kLeastBackOff = 10ms;
constexpr LoopClock::duration kMostBackOff = 1s;

}  // namespace

Peers::Peers(Loop& loop, std::vector<Member> members, Credentials credentials, Handlers handlers)
    : loop_(loop),
      members_(std::move(members)),
      credentials_(std::move(credentials)),
      handlers_(std::move(handlers)),
      peers_(members_.size()) {
  loop_.listen(members_[credentials_.me].address, [this](const SocketRef& socket) { admit(socket); });
  for (int peer = 0; peer < std::ssize(peers_); ++peer) {
    if (peer != credentials_.me) dial_later(peer);
  }
  loop_.after(kWatchInterval, [this] { watch(); });
}

bool Peers::is_responsive(const Peer& peer) {
  const ConnectionRef& out = peer.outgoing;
  return out && out->session.is_open() && (out->in_flight == 0 || LoopClock::now() - out->progress < kSilence);
}

bool Peers::is_congested() const {
  return std::ranges::any_of(peers_, [](const Peer& peer) {
    return is_responsive(peer) && peer.outgoing->in_flight + peer.queued.size() > kWindow;
  });
}

bool Peers::are_all_behind() const {
  const auto keeps_up = [](const Peer& peer) { return is_responsive(peer) && peer.outgoing->in_flight <= kWindow; };
  return std::ranges::any_of(peers_, is_responsive) && std::ranges::none_of(peers_, keeps_up);
}

bool Peers::has_room(int to) const {
  const Peer& peer = peers_[to];
  const std::size_t backlog = peer.queued.size() + (peer.outgoing ? peer.outgoing->in_flight : 0);
  return backlog < kBacklogOfSilentPeer || (backlog < kBacklogOfBusyPeer && is_responsive(peer));
}

void Peers::queue(int to, std::string_view packet) {
  if (packet.size() > kLargestPacket << 20U) {
    return warn_once(fmt::format("a message for `{}` is over {} MiB, and is lost", members_[to].name, kLargestPacket));
  }
  peers_[to].queued.append(packet) += '\n';
}

void Peers::flush() {
  for (Peer& peer : peers_) {
    if (peer.incoming) peer.incoming->socket->write(peer.incoming->session.take_output());
    if (peer.queued.empty() || !peer.outgoing || !peer.outgoing->session.is_open()) continue;
    Connection& out = *peer.outgoing;
    if (out.in_flight == 0) out.progress = LoopClock::now();
    for (std::size_t start = 0; start < peer.queued.size(); start += Session::kLargestFrame) {
      const std::string_view frame = std::string_view(peer.queued).substr(start, Session::kLargestFrame);
      out.session.send(frame);
      out.unanswered.push_back(frame.size());
    }
    out.in_flight += peer.queued.size();
    peer.queued.clear();
    out.socket->write(out.session.take_output());
  }
}

void Peers::dial(int peer) {
  if (!std::exchange(peers_[peer].awaits_dial, false)) return;
  loop_.dial(members_[peer].address, [this, peer](const SocketRef& socket) {
    if (!socket) return dial_later(peer);
    peers_[peer].outgoing = connect(socket, peer);
  });
}

void Peers::dial_later(int peer) {
  LoopClock::duration& back_off = peers_[peer].back_off;
  peers_[peer].awaits_dial = true;
  loop_.after(back_off, [this, peer] { dial(peer); });
  back_off = std::clamp(2 * back_off, kLeastBackOff, kMostBackOff);
}

Peers::ConnectionRef Peers::connect(const SocketRef& socket, int dialled) {
  auto connection = std::make_shared<Connection>(Connection{socket, Session(credentials_, dialled), dialled});
  socket->write(connection->session.take_output());
  read(connection);
  return connection;
}

void Peers::admit(const SocketRef& socket) {
  if (strangers_.size() == kMostStrangers) drop(ConnectionRef(strangers_.front()));
  strangers_.push_back(connect(socket, Session::kAnyPeer));
}

void Peers::read(const ConnectionRef& connection) {
  connection->socket->read([this, connection](std::string_view bytes) {
    if (bytes.empty()) return drop(connection);
    try {
      receive(connection, bytes);
      read(connection);
    } catch (const Refusal& refusal) {
      const int peer = connection->session.peer();
      const std::string who =
          peer == Session::kAnyPeer ? "a connection" : fmt::format("a connection as `{}`", members_[peer].name);
      warn_once(fmt::format("refused {}: {}", who, refusal.what()));
      drop(connection);
    }
  });
}

void Peers::receive(const ConnectionRef& connection, std::string_view bytes) {
  Session& session = connection->session;
  const bool was_open = session.is_open();
  const std::vector<std::string> frames = session.receive(bytes);
  if (!was_open) connection->socket->write(session.take_output());
  if (session.is_open() && !was_open) opened(connection);
  for (const std::string& frame : frames) {
    if (connection->dialled == Session::kAnyPeer) {
      deliver(*connection, frame);
      session.send("");
    } else if (!connection->unanswered.empty()) {
      connection->in_flight -= connection->unanswered.front();
      connection->unanswered.pop_front();
      connection->progress = LoopClock::now();
    }
  }
  handlers_.relieve();
}

void Peers::opened(const ConnectionRef& connection) {
  Peer& peer = peers_[connection->session.peer()];
  if (connection->dialled != Session::kAnyPeer) {
    peer.back_off = kLeastBackOff;
    return;
  }
  std::erase(strangers_, connection);
  if (peer.incoming) peer.incoming->socket->close();
  peer.incoming = connection;
  dial(connection->session.peer());  // It is back, if it was away.
}

void Peers::deliver(Connection& connection, std::string_view frame) {
  const int from = connection.session.peer();
  connection.lines.append(frame);
  while (true) {
    try {
      const std::optional<Json> packet = connection.lines.next();
      if (!packet) return;
      handlers_.deliver(from, *packet);
    } catch (const BadJson&) {
      warn_once(fmt::format("dropped a malformed packet from `{}`", members_[from].name));
    }
  }
}

void Peers::drop(const ConnectionRef& connection) {
  connection->socket->close();
  std::erase(strangers_, connection);
  if (connection->dialled == Session::kAnyPeer) return;
  peers_[connection->dialled].outgoing.reset();
  dial_later(connection->dialled);
}

void Peers::watch() {
  std::vector<ConnectionRef> waiting(strangers_.begin(), strangers_.end());
  for (const Peer& peer : peers_) {
    const ConnectionRef& out = peer.outgoing;
    if (out && (out->in_flight > 0 || !out->session.is_open())) waiting.push_back(out);
  }
  for (const ConnectionRef& connection : waiting) {
    if (LoopClock::now() - connection->progress > kPatienceOfConnection) drop(connection);
  }
  handlers_.relieve();
  loop_.after(kWatchInterval, [this] { watch(); });
}

void Peers::warn_once(const std::string& message) {
  if (warned_.insert(message).second) handlers_.warn(message);
}

}  // namespace tlcv::runtime
