#include "runtime/net/address.h"

#include <algorithm>
#include <cctype>
#include <charconv>

namespace tlcv::runtime {

std::vector<std::string> names_of(const std::vector<Member>& members) {
  std::vector<std::string> names;
  for (const Member& member : members) names.push_back(member.name);
  return names;
}

std::optional<Address> parse_address(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  std::string_view host = text.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  const std::string_view signs = bracketed ? ".-_:%" : ".-_";
  const auto fits = [&](unsigned char letter) {
    return std::isalnum(letter) != 0 || signs.find(static_cast<char>(letter)) != std::string_view::npos;
  };
  Address address{std::string(host)};
  const auto [end, error] = std::from_chars(text.data() + colon + 1, text.data() + text.size(), address.port);
  const bool has_port = error == std::errc() && end == text.data() + text.size() && address.port != 0;
  return has_port && !host.empty() && std::ranges::all_of(host, fits) ? std::optional(address) : std::nullopt;
}

std::string address_text(const Address& address) {
  const bool bracketed = address.host.find(':') != std::string::npos;
  return (bracketed ? "[" + address.host + "]:" : address.host + ":") + std::to_string(address.port);
}

}  // namespace tlcv::runtime
