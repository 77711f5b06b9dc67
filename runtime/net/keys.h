#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tlcv::runtime {

/// A key or a digest.
using Key = std::array<unsigned char, 32>;

struct KeyPair {
  Key secret{};
  Key shown{};  ///< the public key
};

/// For X25519.
KeyPair fresh_keys();
Key public_key(const Key& secret);

/// BLAKE2b of the list, and not merely of its parts joined.
Key digest(const std::vector<std::string_view>& parts);

inline std::string_view bytes_of(const Key& key) { return {reinterpret_cast<const char*>(key.data()), key.size()}; }
std::string to_hex(const Key& key);
std::optional<Key> from_hex(std::string_view text);

}  // namespace tlcv::runtime
