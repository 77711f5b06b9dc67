#pragma once

#include <deque>
#include <exception>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>
#include <string>

#include "lsp/transport.h"

namespace tlcv::lsp {

using Json = nlohmann::json;

enum class ErrorCode {
  Parse = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  Internal = -32603,
  NotInitialized = -32002,
  Cancelled = -32800
};

struct RequestError : std::runtime_error {
  RequestError(ErrorCode kind, const std::string& message) : std::runtime_error(message), code(kind) {}
  ErrorCode code;
};

struct Message {
  enum class Kind { Request, Notification, Result, Error };
  Kind kind = Kind::Request;
  Json id;
  std::string method;
  Json params;
  /// Why a request is not to be carried out: it is malformed, or it was cancelled while it waited.
  std::optional<RequestError> refusal;
};

/// JSON-RPC with the editor.
class Connection {
 public:
  /// Without `wait`, empty unless a whole message has come. Throws as `Transport::receive` does.
  std::optional<Message> receive(bool wait);
  bool closed() const { return waiting_.empty() && transport_.closed(); }

  /// Returns the request's id.
  int request(const std::string& method, const Json& params);
  static void notify(const std::string& method, const Json& params);
  static void reply(const Json& id, const Json& result);
  static void refuse(const Json& id, const RequestError& error);

 private:
  void read_ahead(bool wait);

  Transport transport_;
  std::deque<Message> waiting_;
  std::exception_ptr broken_;  ///< thrown once the messages before it are served
  int requests_ = 0;
};

/// What a path such as `/window/workDoneProgress` leads to. Null if there is nothing.
Json member(const Json& value, const std::string& path);

}  // namespace tlcv::lsp
