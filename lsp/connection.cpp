#include "lsp/connection.h"

#include <utility>

#include "driver/errors.h"

namespace tlcv::lsp {
namespace {

/// Copying and printing JSON recurse, so a deeper message could overflow the stack.
constexpr int kDeepestMessage = 64;

Message parse_message(const std::string& body) {
  const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= kDeepestMessage; };
  const Json json = Json::parse(body, shallow, false);
  if (json.is_discarded()) return {.refusal = RequestError(ErrorCode::Parse, "this is not JSON")};

  const Json id = member(json, "/id");
  const bool has_id = id.is_string() || id.is_number_integer();
  const auto malformed = [&](const char* why) {
    return Message{.id = has_id ? id : Json(), .refusal = RequestError(ErrorCode::InvalidRequest, why)};
  };
  if (!json.is_object()) return malformed("expected an object");
  if (json.contains("jsonrpc") && json["jsonrpc"] != "2.0") return malformed("`jsonrpc` must be \"2.0\"");
  if (!json.contains("method") && !member(json, "/error").is_null()) return {Message::Kind::Error, id};
  if (!json.contains("method") && json.contains("result")) return {Message::Kind::Result, id};
  if (!member(json, "/method").is_string()) return malformed("`method` must be a string");
  if (json.contains("id") && !has_id) return malformed("`id` must be an integer or a string");
  Json params = member(json, "/params");
  if (!params.is_null() && !params.is_structured()) return malformed("`params` must be an object or an array");
  return {has_id ? Message::Kind::Request : Message::Kind::Notification, id, json["method"], std::move(params)};
}

void send_message(Json message) {
  message["jsonrpc"] = "2.0";
  Transport::send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace

std::optional<Message> Connection::receive(bool wait) {
  if (waiting_.empty() && !broken_) read_ahead(wait);
  if (waiting_.empty() && broken_) std::rethrow_exception(broken_);
  if (waiting_.empty()) return std::nullopt;
  Message message = std::move(waiting_.front());
  waiting_.pop_front();
  return message;
}

void Connection::read_ahead(bool wait) {
  try {
    while (const std::optional<std::string> body = transport_.receive(std::exchange(wait, false))) {
      const Message& latest = waiting_.emplace_back(parse_message(*body));
      if (latest.kind != Message::Kind::Notification || latest.method != "$/cancelRequest") continue;
      for (Message& message : waiting_) {
        if (message.kind != Message::Kind::Request || message.id != member(latest.params, "/id")) continue;
        if (!message.refusal) message.refusal = RequestError(ErrorCode::Cancelled, "the request was cancelled");
      }
    }
  } catch (const BadInput&) {
    broken_ = std::current_exception();
  }
}

int Connection::request(const std::string& method, const Json& params) {
  send_message({{"id", ++requests_}, {"method", method}, {"params", params}});
  return requests_;
}

void Connection::notify(const std::string& method, const Json& params) {
  send_message({{"method", method}, {"params", params}});
}

void Connection::reply(const Json& id, const Json& result) { send_message({{"id", id}, {"result", result}}); }

void Connection::refuse(const Json& id, const RequestError& error) {
  send_message({{"id", id}, {"error", {{"code", error.code}, {"message", error.what()}}}});
}

Json member(const Json& value, const std::string& path) {
  const Json::json_pointer pointer(path);
  return value.contains(pointer) ? value.at(pointer) : Json();
}

}  // namespace tlcv::lsp
