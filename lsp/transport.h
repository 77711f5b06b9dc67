#pragma once

#include <optional>
#include <string>

namespace tlcv::lsp {

/// Messages with their `Content-Length` headers, on standard input and output.
class Transport {
 public:
  /// The body of the next message. Without `wait`, empty unless all of it has come.
  /// Throws `BadInput` if the stream is not of this form, since no later message could then be found.
  std::optional<std::string> receive(bool wait);
  static void send(const std::string& body);

  bool closed() const { return closed_; }

 private:
  std::optional<std::string> take_message();

  std::string incoming_;
  bool closed_ = false;
};

}  // namespace tlcv::lsp
