#include "runtime/net/session.h"

#include <sodium.h>

#include <algorithm>
#include <array>
#include <utility>

namespace tlcv::runtime {
namespace {

constexpr std::string_view kMagic = "tlcv";
constexpr char kProtocolVersion = 1;
constexpr std::size_t kGreetingSize = kMagic.size() + 2 + 2 * sizeof(Key);
/// A frame is its length in two bytes, the higher first, then that many bytes, then the tag.
constexpr std::size_t kLengthSize = 2;
constexpr std::size_t kTagSize = crypto_aead_chacha20poly1305_ietf_ABYTES;
constexpr const char* kUnknownKeys = "it does not have the keys of this cluster";
constexpr const char* kDamaged = "a packet was damaged or forged";

using Nonce = std::array<unsigned char, crypto_aead_chacha20poly1305_ietf_NPUBBYTES>;

Nonce nonce_of(std::uint64_t frame) {
  Nonce nonce{};
  for (std::size_t i = 0; i < sizeof frame; ++i) nonce[i] = static_cast<unsigned char>(frame >> (8 * i));
  return nonce;
}

const unsigned char* raw(std::string_view bytes) { return reinterpret_cast<const unsigned char*>(bytes.data()); }

/// The keys for receiving and for sending.
std::pair<Key, Key> exchange_keys(bool dialled, const KeyPair& own, const unsigned char* other) {
  std::pair<Key, Key> keys;
  const auto derive = dialled ? crypto_kx_client_session_keys : crypto_kx_server_session_keys;
  if (derive(keys.first.data(), keys.second.data(), own.shown.data(), own.secret.data(), other) != 0)
    throw Refusal(kUnknownKeys);
  return keys;
}

}  // namespace

Session::Session(const Credentials& credentials, int peer)
    : credentials_(credentials), dialled_(peer != kAnyPeer), peer_(peer), greeting_(kMagic) {
  greeting_ += {kProtocolVersion, static_cast<char>(credentials.me)};
  output_ = greeting_.append(bytes_of(credentials.fingerprint)).append(bytes_of(ephemeral_.shown));
}

std::vector<std::string> Session::receive(std::string_view bytes) {
  input_ += bytes;
  std::string_view rest = input_;
  if (!greeted_) {
    if (!kMagic.starts_with(rest.substr(0, kMagic.size()))) throw Refusal("it is not a node of tlcv");
    if (rest.size() < kGreetingSize) return {};
    greet(rest.substr(0, kGreetingSize));
    rest.remove_prefix(kGreetingSize);
  }
  std::vector<std::string> frames;
  while (rest.size() >= kLengthSize) {
    const std::size_t length = raw(rest)[0] * 256U + raw(rest)[1];
    if (length > (is_open() ? kLargestFrame : 0)) throw Refusal(is_open() ? kDamaged : kUnknownKeys);
    if (rest.size() < kLengthSize + length + kTagSize) break;
    std::string frame = unseal(rest.substr(kLengthSize, length + kTagSize));
    if (++received_ > 1) frames.push_back(std::move(frame));
    rest.remove_prefix(kLengthSize + length + kTagSize);
  }
  input_.erase(0, input_.size() - rest.size());
  return frames;
}

void Session::greet(std::string_view greeting) {
  if (greeting[kMagic.size()] != kProtocolVersion) throw Refusal("it speaks another version of the protocol");
  const int node = raw(greeting)[kMagic.size() + 1];
  const bool is_peer = node != credentials_.me && std::cmp_less(node, credentials_.public_keys.size());
  if (!dialled_ && is_peer) peer_ = node;
  if (greeting.substr(kMagic.size() + 2, sizeof(Key)) != bytes_of(credentials_.fingerprint)) {
    throw Refusal("it runs different files or constants, or with other nodes");
  }
  if (node != peer_) throw Refusal("it is not the node that was expected");

  const KeyPair own{credentials_.secret, credentials_.public_keys[credentials_.me]};
  const auto lasting = exchange_keys(dialled_, own, credentials_.public_keys[node].data());
  const auto passing = exchange_keys(dialled_, ephemeral_, raw(greeting) + kGreetingSize - sizeof(Key));
  sodium_memzero(ephemeral_.secret.data(), sizeof(Key));
  receiving_ = digest({bytes_of(lasting.first), bytes_of(passing.first), greeting, greeting_});
  sending_ = digest({bytes_of(lasting.second), bytes_of(passing.second), greeting_, greeting});
  greeted_ = true;
  send("");
}

std::string Session::unseal(std::string_view sealed) {
  std::string frame(sealed.size() - kTagSize, '\0');
  if (crypto_aead_chacha20poly1305_ietf_decrypt(reinterpret_cast<unsigned char*>(frame.data()), nullptr, nullptr,
                                                raw(sealed), sealed.size(), nullptr, 0, nonce_of(received_).data(),
                                                receiving_.data()) != 0) {
    throw Refusal(is_open() ? kDamaged : kUnknownKeys);
  }
  return frame;
}

void Session::send(std::string_view frame) {
  output_ += {static_cast<char>(frame.size() / 256), static_cast<char>(frame.size() % 256)};
  const std::size_t start = output_.size();
  output_.resize(start + frame.size() + kTagSize);
  crypto_aead_chacha20poly1305_ietf_encrypt(reinterpret_cast<unsigned char*>(&output_[start]), nullptr, raw(frame),
                                            frame.size(), nullptr, 0, nullptr, nonce_of(sent_++).data(),
                                            sending_.data());
}

std::string Session::take_output() { return std::exchange(output_, {}); }

}  // namespace tlcv::runtime
