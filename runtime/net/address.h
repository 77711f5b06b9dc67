#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tlcv::runtime {

struct Address {
  std::string host;
  std::uint16_t port = 0;
  friend bool operator==(const Address&, const Address&) = default;
};

/// A node of a cluster.
struct Member {
  std::string name;
  Address address;
};

std::vector<std::string> names_of(const std::vector<Member>& members);

/// From `host:7000` or `[::1]:7000`.
std::optional<Address> parse_address(std::string_view text);
std::string address_text(const Address& address);

}  // namespace tlcv::runtime
