#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/net/keys.h"

namespace tlcv::runtime {

/// What a node needs to know who is at the other end.
struct Credentials {
  int me = 0;
  Key secret{};
  std::vector<Key> public_keys;  ///< by node
  Key fingerprint{};             ///< of what the nodes run
};

/// The other end is not to be talked to. The message says why, as "it runs other files".
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One end of a private, authenticated stream of frames between two nodes. It does no input or output itself.
///
/// Each end sends a greeting in the clear: the protocol's version, its node, its fingerprint and a public key for this
/// session alone. The key for each direction is a hash of both greetings and of two exchanges, one with the nodes' own
/// keys and one with the session's. Frames are numbered and sealed with ChaCha20-Poly1305. The first is empty, and
/// shows that its sender has the key.
class Session {
 public:
  static constexpr std::size_t kLargestFrame = 16384;
  static constexpr int kAnyPeer = -1;

  /// The end that has dialled names its peer.
  Session(const Credentials& credentials, int peer);

  /// Returns the frames that these bytes complete. Throws `Refusal`.
  std::vector<std::string> receive(std::string_view bytes);
  /// Only once it is open.
  void send(std::string_view frame);
  /// What has to go to the other end by now.
  std::string take_output();

  bool is_open() const { return received_ > 0; }
  /// Until it is open, this is only what the other end says.
  int peer() const { return peer_; }

 private:
  void greet(std::string_view greeting);
  std::string unseal(std::string_view sealed);

  const Credentials& credentials_;
  bool dialled_;
  int peer_;
  KeyPair ephemeral_ = fresh_keys();
  std::string greeting_;
  bool greeted_ = false;
  Key receiving_{};
  Key sending_{};
  std::uint64_t received_ = 0;  ///< frames
  std::uint64_t sent_ = 0;
  std::string input_;
  std::string output_;
};

}  // namespace tlcv::runtime
