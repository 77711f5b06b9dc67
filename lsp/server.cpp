#include "lsp/server.h"

#include <filesystem>
#include <nlohmann/json.hpp>
#include <thread>

#include "driver/files.h"
#include "lsp/completion.h"
#include "lsp/findings.h"
#include "lsp/lookup.h"
#include "lsp/transport.h"

namespace tlcv::lsp {
namespace {

using Json = nlohmann::json;

enum class ErrorCode {
  Parse = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  Internal = -32603,
  NotInitialized = -32002
};

struct RequestError : std::runtime_error {
  RequestError(ErrorCode kind, const std::string& message) : std::runtime_error(message), code(kind) {}
  ErrorCode code;
};

/// Copying and printing JSON recurse, so a deeper message could overflow the stack.
constexpr int kDeepestMessage = 64;

Json range_json(const Span& span) {
  const auto point = [&](int line, int column) {
    return Json{{"line", std::max(line - 1, 0)},
                {"character", line < 1 ? 0 : units_before(span.file->text, {line, column})}};
  };
  return {{"start", point(span.line, span.column)}, {"end", point(span.end_line, span.end_column)}};
}

/// An editor can open only what is on disk, so a file of the built-in library is copied to the cache folder.
std::optional<std::string> openable_path(const SourceFile& file) {
  if (!file.path.starts_with(kLibraryFolder)) return file.path;
  if (default_cache_folder().empty()) return std::nullopt;
  const std::filesystem::path folder = default_cache_folder() + "/library";
  const std::string path = folder / std::filesystem::path(file.path).filename();
  std::filesystem::create_directories(folder);
  if (!std::filesystem::exists(path) || read_start(path, file.text.size() + 1) != file.text)
    write_file(path, file.text);
  return path;
}

Json location_json(const Span& span) {
  const std::optional<std::string> path = span.file ? openable_path(*span.file) : std::nullopt;
  return path ? Json{{"uri", uri_of_path(*path)}, {"range", range_json(span)}} : Json();
}

Json finding_json(const Finding& finding) {
  const Diagnostic& diagnostic = finding.diagnostic;
  const int severity = diagnostic.severity == Severity::Error ? 1 : diagnostic.severity == Severity::Warning ? 2 : 3;
  Json json = {{"range", range_json(diagnostic.span)},
               {"severity", severity},
               {"source", "tlcv"},
               {"message", diagnostic.message}};
  for (const Diagnostic& cause : finding.causes) {
    json["relatedInformation"].push_back({{"location", location_json(cause.span)}, {"message", cause.message}});
  }
  return json;
}

/// The fence is longer than any run of back quotes in the text, so that the user's text stays text.
std::string fenced(const std::string& text) {
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) fence += '`';
  return fence + "text\n" + text + "\n" + fence;
}

/// Single-threaded, since the driver forks. During a verification it serves from the driver's progress calls.
class Server {
 public:
  int run() {
    while (serve(!workspace_.next_to_verify())) {
      if (const std::optional<std::string> uri = workspace_.next_to_verify()) verify(*uri);
    }
    return shut_down_ ? 0 : 1;
  }

 private:
  /// Handles all that has come, so that a burst of keystrokes is checked once. Returns whether to go on.
  bool serve(bool wait) {
    while (!exited_) {
      const std::optional<std::string> body = transport_.receive(std::exchange(wait, false));
      if (!body) break;
      handle(*body);
    }
    if (exited_ || transport_.closed()) return false;
    refresh();
    return true;
  }

  void refresh() {
    for (const std::string& uri : workspace_.refresh()) publish(uri);
  }

  void verify(const std::string& uri) {
    if (shut_down_) return workspace_.close(uri);
    const std::string token = "verify " + std::to_string(++requests_);
    const auto report = [&](Json value) {
      if (shows_progress_) notify("$/progress", {{"token", token}, {"value", std::move(value)}});
    };
    if (shows_progress_)
      send({{"id", requests_}, {"method", "window/workDoneProgress/create"}, {"params", {{"token", token}}}});
    report({{"kind", "begin"}, {"title", "Verifying"}});
    int done = -1;
    const auto meanwhile = [&](const Progress& progress) {
      if (std::exchange(done, progress.done) != progress.done) {
        report({{"kind", "report"},
                {"message", std::to_string(done) + " of " + std::to_string(progress.total) + " claims"}});
      }
      return serve(false) && !shut_down_;
    };
    try {
      if (workspace_.verify(uri, meanwhile)) publish(uri);
    } catch (const std::exception& error) {
      notify("window/showMessage",
             {{"type", 1}, {"message", std::string("tlcv could not verify this file: ") + error.what()}});
    }
    report({{"kind", "end"}});
  }

  void handle(const std::string& body) {
    const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= kDeepestMessage; };
    const Json message = Json::parse(body, shallow, false);
    if (message.is_discarded()) return refuse(Json(), ErrorCode::Parse, "this is not JSON");
    if (!message.is_object()) return refuse(Json(), ErrorCode::InvalidRequest, "expected an object");
    if (!message.contains("method")) return;  // the answer to a request of ours
    const auto complain = [&](ErrorCode code, const std::string& text) {
      if (message.contains("id")) return refuse(message["id"], code, text);
      notify("window/logMessage", {{"type", 1}, {"message", text}});
    };
    try {
      const std::string method = message["method"];
      const Json params = message.value("params", Json::object());
      if (!message.contains("id")) return take_note(method, params);
      send({{"id", message["id"]}, {"result", answer(method, params)}});
    } catch (const RequestError& error) {
      complain(error.code, error.what());
    } catch (const Json::exception& error) {
      complain(ErrorCode::InvalidParams, error.what());
    } catch (const std::system_error& error) {
      complain(ErrorCode::Internal, error.what());
    }
  }

  void take_note(const std::string& method, const Json& params) {
    exited_ = method == "exit";
    if (!initialized_ || !method.starts_with("textDocument/did")) return;
    const Json& document = params.at("textDocument");
    const std::string uri = document.at("uri");
    std::optional<int> version;
    if (document.contains("version") && document["version"].is_number()) version = document["version"].get<int>();
    if (method == "textDocument/didOpen") workspace_.set_text(uri, document.at("text"), version);
    if (method == "textDocument/didChange") {
      for (const Json& change : params.at("contentChanges")) workspace_.set_text(uri, change.at("text"), version);
    }
    if (method == "textDocument/didSave") workspace_.saved(uri);
    if (method == "textDocument/didClose") {
      workspace_.close(uri);
      publish(uri);
    }
  }

  Json answer(const std::string& method, const Json& params) {
    if (method == "initialize") return initialize(params);
    if (!initialized_) throw RequestError(ErrorCode::NotInitialized, "`initialize` must come first");
    if (shut_down_) throw RequestError(ErrorCode::InvalidRequest, "the server has shut down");
    shut_down_ = method == "shutdown";
    if (shut_down_) return {};
    const auto handler = method == "textDocument/hover"        ? &Server::hover
                         : method == "textDocument/definition" ? &Server::definition
                         : method == "textDocument/completion" ? &Server::completion
                                                               : nullptr;
    if (!handler) throw RequestError(ErrorCode::MethodNotFound, "unknown method " + method);
    refresh();
    const Document* document = workspace_.find(params.at("textDocument").at("uri"));
    if (!document) return {};
    const Json& position = params.at("position");
    return (this->*handler)(*document, cursor_at(document->text, position.at("line"), position.at("character")));
  }

  Json initialize(const Json& params) {
    const Json given = params.value("initializationOptions", Json());
    // Lua has one empty table for both a list and an object.
    const Json options = given.empty() ? Json::object() : given;
    Settings& settings = workspace_.settings;
    const Json root = params.value("rootUri", Json());
    for (const Json& folder : options.value("include", Json::array())) {
      settings.include.push_back(std::filesystem::path(root.is_string() ? path_of_uri(root) : "") /
                                 folder.get<std::string>());
    }
    const double timeout = options.value("timeout", 20.0);
    if (timeout <= 0 || timeout > 1e6)
      throw RequestError(ErrorCode::InvalidParams, "`timeout` must be a positive number of seconds");
    settings.verify.timeout = std::chrono::duration<double>(timeout);
    settings.verify.jobs =
        std::max(1, options.value("jobs", static_cast<int>(std::thread::hardware_concurrency() / 2)));
    settings.verify.cache_folder = default_cache_folder();
    shows_progress_ = params.value(Json::json_pointer("/capabilities/window/workDoneProgress"), Json()) == true;
    initialized_ = true;
    const Json sync = {{"openClose", true}, {"change", 1}, {"save", {{"includeText", false}}}};
    return {{"serverInfo", {{"name", "tlcv"}}},
            {"capabilities",
             {{"textDocumentSync", sync},
              {"hoverProvider", true},
              {"definitionProvider", true},
              {"completionProvider", {{"triggerCharacters", {"."}}}}}}};
  }

  static std::optional<Symbol> symbol_in(const Document& document, const Cursor& cursor) {
    return document.outline ? symbol_at(*document.outline, document.outline_is_current(), cursor) : std::nullopt;
  }

  Json hover(const Document& document, const Cursor& cursor) const {
    const std::optional<Symbol> symbol = symbol_in(document, cursor);
    if (!symbol) return {};
    return {{"contents", {{"kind", "markdown"}, {"value", fenced(hover_text(document, *symbol))}}}};
  }

  Json definition(const Document& document, const Cursor& cursor) const {
    const std::optional<Symbol> symbol = symbol_in(document, cursor);
    return symbol ? location_json(symbol->definition) : Json();
  }

  Json completion(const Document& document, const Cursor& cursor) const {
    std::vector<std::string> folders = workspace_.settings.include;
    folders.push_back(std::filesystem::path(document.path).parent_path());
    Json items = Json::array();
    for (const Symbol& symbol : completions(document.outline.get(), document.text, cursor, folders)) {
      items.push_back({{"label", symbol.name}, {"kind", symbol.kind}, {"detail", symbol.summary}});
    }
    return items;
  }

  void publish(const std::string& uri) const {
    Json params = {{"uri", uri}, {"diagnostics", Json::array()}};
    if (const Document* document = workspace_.find(uri)) {
      for (const Finding& finding : findings_of(*document)) params["diagnostics"].push_back(finding_json(finding));
      if (document->version) params["version"] = *document->version;
    }
    notify("textDocument/publishDiagnostics", std::move(params));
  }

  static void send(Json message) {
    message["jsonrpc"] = "2.0";
    Transport::send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  static void notify(const std::string& method, Json params) {
    send({{"method", method}, {"params", std::move(params)}});
  }
  static void refuse(const Json& id, ErrorCode code, const std::string& text) {
    send({{"id", id}, {"error", {{"code", code}, {"message", text}}}});
  }

  Transport transport_;
  Workspace workspace_;
  int requests_ = 0;
  bool shows_progress_ = false;
  bool initialized_ = false;
  bool shut_down_ = false;
  bool exited_ = false;
};

}  // namespace
}  // namespace tlcv::lsp

int tlcv::run_language_server() { return lsp::Server().run(); }
