#include "lsp/server.h"

#include <filesystem>
#include <utility>

#include "driver/files.h"
#include "lsp/client.h"
#include "lsp/completion.h"
#include "lsp/connection.h"
#include "lsp/findings.h"
#include "lsp/lookup.h"
#include "lsp/progress.h"

namespace tlcv::lsp {
namespace {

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
    const Json location = location_json(cause.span);
    if (!location.is_null()) json["relatedInformation"].push_back({{"location", location}, {"message", cause.message}});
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
      const std::optional<Message> message = connection_.receive(std::exchange(wait, false));
      if (!message) break;
      handle(*message);
    }
    if (exited_ || connection_.closed()) return false;
    refresh();
    return true;
  }

  void refresh() {
    for (const std::string& uri : workspace_.refresh()) publish(uri);
  }

  void verify(const std::string& uri) {
    if (shut_down_) return workspace_.close(uri);
    if (client_.progress) display_.emplace(connection_, "verify " + std::to_string(++verifications_));
    const auto meanwhile = [&](const Progress& progress) {
      if (display_) display_->update(progress);
      return serve(false) && !shut_down_ && !(display_ && display_->cancelled());
    };
    try {
      if (workspace_.verify(uri, meanwhile)) publish(uri);
    } catch (const std::exception& error) {
      Connection::notify("window/showMessage",
                         {{"type", 1}, {"message", std::string("tlcv could not verify this file: ") + error.what()}});
    }
    if (display_) display_->end();
    display_.reset();
  }

  void handle(const Message& message) {
    if (message.refusal) return Connection::refuse(message.id, *message.refusal);
    if (display_) display_->take(message);
    const auto complain = [&](const RequestError& error) {
      if (message.kind == Message::Kind::Request) return Connection::refuse(message.id, error);
      Connection::notify("window/logMessage", {{"type", 1}, {"message", error.what()}});
    };
    try {
      if (message.kind == Message::Kind::Notification) take_note(message.method, message.params);
      if (message.kind == Message::Kind::Request) Connection::reply(message.id, answer(message.method, message.params));
    } catch (const RequestError& error) {
      complain(error);
    } catch (const Json::exception& error) {
      complain({ErrorCode::InvalidParams, error.what()});
    } catch (const std::system_error& error) {
      complain({ErrorCode::Internal, error.what()});
    }
  }

  void take_note(const std::string& method, const Json& params) {
    exited_ = method == "exit";
    if (!initialized_ || shut_down_) return;
    if (method == "initialized" && client_.watches_files) watch_files();
    if (method == "workspace/didChangeWatchedFiles") {
      for (const Json& change : params.at("changes")) workspace_.changed_on_disk(path_of_uri(change.at("uri")));
    }
    if (method.starts_with("textDocument/did")) note_document(method, params);
  }

  void watch_files() {
    Json watchers = Json::array();
    watchers.push_back({{"globPattern", "**/*.{yaml,yml}"}});
    for (const std::string& folder : workspace_.settings.include) {
      if (!client_.watches_any_folder) break;
      watchers.push_back({{"globPattern", {{"baseUri", uri_of_path(folder)}, {"pattern", "**/*.{yaml,yml}"}}}});
    }
    const Json registration = {{"id", "imports"},
                               {"method", "workspace/didChangeWatchedFiles"},
                               {"registerOptions", {{"watchers", watchers}}}};
    connection_.request("client/registerCapability", {{"registrations", Json::array({registration})}});
  }

  void note_document(const std::string& method, const Json& params) {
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
    if (initialized_) throw RequestError(ErrorCode::InvalidRequest, "`initialize` may come only once");
    workspace_.settings = read_settings(params);
    client_ = read_capabilities(params);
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
    const std::string text = hover_text(document, *symbol);
    if (!client_.markdown) return {{"contents", {{"kind", "plaintext"}, {"value", text}}}};
    return {{"contents", {{"kind", "markdown"}, {"value", fenced(text)}}}};
  }

  Json definition(const Document& document, const Cursor& cursor) const {
    const std::optional<Symbol> symbol = symbol_in(document, cursor);
    return symbol ? location_json(symbol->definition) : Json();
  }

  Json completion(const Document& document, const Cursor& cursor) const {
    if (document.belongs_to_another_tool()) return Json::array();
    std::vector<std::string> folders = workspace_.settings.include;
    folders.push_back(std::filesystem::path(document.path).parent_path());
    Json items = Json::array();
    for (const Symbol& symbol : completions(document.outline.get(), document.text, cursor, folders)) {
      items.push_back({{"label", symbol.name}, {"detail", symbol.summary}});
      if (client_.all_symbol_kinds || symbol.kind <= SymbolKind::File) items.back()["kind"] = symbol.kind;
    }
    return items;
  }

  void publish(const std::string& uri) const {
    Json params = {{"uri", uri}, {"diagnostics", Json::array()}};
    if (const Document* document = workspace_.find(uri)) {
      for (const Finding& finding : findings_of(*document)) params["diagnostics"].push_back(finding_json(finding));
      if (document->version) params["version"] = *document->version;
    }
    Connection::notify("textDocument/publishDiagnostics", params);
  }

  Connection connection_;
  Capabilities client_;
  Workspace workspace_;
  std::optional<ProgressDisplay> display_;  ///< of the verification that is running
  int verifications_ = 0;
  bool initialized_ = false;
  bool shut_down_ = false;
  bool exited_ = false;
};

}  // namespace
}  // namespace tlcv::lsp

int tlcv::run_language_server() { return lsp::Server().run(); }
