#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "driver/verify.h"
#include "lsp/connection.h"

namespace tlcv::lsp {

/// The editor's display of one verification. Nothing is reported until the editor has agreed to show it.
class ProgressDisplay {
 public:
  ProgressDisplay(Connection& connection, std::string token);

  /// Heeds the editor's answer, and the user's wish to cancel. Ignores any other message.
  void take(const Message& message);
  void update(const Progress& progress);
  void end() const;

  bool cancelled() const { return cancelled_; }

 private:
  void report(const Json& value) const;

  std::string token_;
  int request_;
  std::optional<std::uint64_t> done_;
  bool shown_ = false;
  bool cancelled_ = false;
};

}  // namespace tlcv::lsp
