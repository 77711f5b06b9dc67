#include "lsp/progress.h"

#include <fmt/format.h>

#include <utility>

namespace tlcv::lsp {

ProgressDisplay::ProgressDisplay(Connection& connection, std::string token)
    : token_(std::move(token)), request_(connection.request("window/workDoneProgress/create", {{"token", token_}})) {}

void ProgressDisplay::take(const Message& message) {
  if (message.kind == Message::Kind::Result && message.id == request_ && !std::exchange(shown_, true)) {
    report({{"kind", "begin"}, {"title", "Verifying"}, {"cancellable", true}});
  }
  if (message.method == "window/workDoneProgress/cancel" && member(message.params, "/token") == token_) {
    cancelled_ = true;
  }
}

void ProgressDisplay::update(const Progress& progress) {
  if (!shown_ || std::exchange(done_, progress.done) == progress.done) return;
  report({{"kind", "report"}, {"message", fmt::format("{} of {} claims", progress.done, progress.total)}});
}

void ProgressDisplay::end() const {
  if (shown_) report({{"kind", "end"}});
}

void ProgressDisplay::report(const Json& value) const {
  Connection::notify("$/progress", {{"token", token_}, {"value", value}});
}

}  // namespace tlcv::lsp
