#include "lsp/transport.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>

#include "driver/errors.h"
#include "driver/files.h"

namespace tlcv::lsp {
namespace {

constexpr std::size_t kLongestHeader = 4096;
constexpr std::size_t kLongestMessage = std::size_t{64} << 20U;

std::size_t content_length(std::string header) {
  constexpr std::string_view kField = "content-length:";
  std::ranges::transform(header, header.begin(), [](unsigned char letter) { return std::tolower(letter); });
  std::erase(header, ' ');
  const std::size_t field = header.find(kField);
  std::size_t length = 0;
  if (field == std::string::npos ||
      std::from_chars(&header[field + kField.size()], &header[header.size()], length).ec != std::errc() ||
      length > kLongestMessage) {
    throw BadInput("expected a language server message, with a `Content-Length` of at most 64 MiB");
  }
  return length;
}

}  // namespace

std::optional<std::string> Transport::take_message() {
  constexpr std::string_view kHeaderEnd = "\r\n\r\n";
  const std::size_t header = incoming_.find(kHeaderEnd);
  if (header == std::string::npos && incoming_.size() <= kLongestHeader) return std::nullopt;
  const std::size_t length = content_length(header > kLongestHeader ? "" : incoming_.substr(0, header));
  const std::size_t start = header + kHeaderEnd.size();
  if (incoming_.size() < start + length) return std::nullopt;
  std::string body = incoming_.substr(start, length);
  incoming_.erase(0, start + length);
  return body;
}

std::optional<std::string> Transport::receive(bool wait) {
  while (true) {
    if (auto message = take_message(); message || closed_) return message;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const int ready = poll(&input, 1, wait ? -1 : 0);
    if (ready == 0) return std::nullopt;
    std::array<char, 65536> chunk;
    const ssize_t count = ready < 0 ? -1 : read(STDIN_FILENO, chunk.data(), chunk.size());
    if (count > 0) incoming_.append(chunk.data(), count);
    closed_ = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
  }
}

void Transport::send(const std::string& body) {
  write_all(STDOUT_FILENO, "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body, "to standard output");
}

}  // namespace tlcv::lsp
