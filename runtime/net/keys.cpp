#include "runtime/net/keys.h"

#include <sodium.h>

#include <stdexcept>

namespace tlcv::runtime {
namespace {

void start_sodium() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

}  // namespace

KeyPair fresh_keys() {
  start_sodium();
  KeyPair keys;
  crypto_kx_keypair(keys.shown.data(), keys.secret.data());
  return keys;
}

Key public_key(const Key& secret) {
  start_sodium();
  Key shown{};
  crypto_scalarmult_base(shown.data(), secret.data());
  return shown;
}

Key digest(const std::vector<std::string_view>& parts) {
  start_sodium();
  std::string list;
  for (const std::string_view part : parts) list.append(std::to_string(part.size())).append(":").append(part);
  Key hash{};
  crypto_generichash(hash.data(), hash.size(), reinterpret_cast<const unsigned char*>(list.data()), list.size(),
                     nullptr, 0);
  return hash;
}

std::string to_hex(const Key& key) {
  std::array<char, 2 * sizeof(Key) + 1> text{};
  return sodium_bin2hex(text.data(), text.size(), key.data(), key.size());
}

std::optional<Key> from_hex(std::string_view text) {
  Key key{};
  const bool fits = text.size() == 2 * key.size() &&
                    sodium_hex2bin(key.data(), key.size(), text.data(), text.size(), nullptr, nullptr, nullptr) == 0;
  return fits ? std::optional(key) : std::nullopt;
}

}  // namespace tlcv::runtime
