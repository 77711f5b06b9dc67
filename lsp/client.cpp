#include "lsp/client.h"

#include <algorithm>
#include <filesystem>
#include <thread>

#include "lsp/coordinates.h"

namespace tlcv::lsp {
namespace {

constexpr double kDefaultTimeout = 20;
constexpr double kLongestTimeout = 1e6;
constexpr int kMostJobs = 1024;

bool prefers_markdown(const Json& formats) {
  for (const Json& format : formats) {
    if (format == "markdown" || format == "plaintext") return format == "markdown";
  }
  return false;
}

/// Each key has superseded the next. With none of them, the one root is the current folder.
std::vector<std::filesystem::path> workspace_roots(const Json& params) {
  std::vector<std::filesystem::path> roots;
  for (const Json& folder : member(params, "/workspaceFolders")) roots.emplace_back(path_of_uri(folder.at("uri")));
  if (!roots.empty()) return roots;
  if (const Json uri = member(params, "/rootUri"); uri.is_string()) return {path_of_uri(uri)};
  const Json path = member(params, "/rootPath");
  return {path.is_string() ? path.get<std::string>() : ""};
}

std::vector<std::string> include_folders(const Json& params) {
  std::vector<std::string> folders;
  for (const Json& folder : member(params, "/initializationOptions/include")) {
    if (!folder.is_string()) throw RequestError(ErrorCode::InvalidParams, "`include` must be a list of folders");
    for (const std::filesystem::path& root : workspace_roots(params)) {
      const std::string path = root / folder.get<std::string>();
      if (std::ranges::find(folders, path) == folders.end()) folders.push_back(path);
    }
  }
  return folders;
}

double number_option(const Json& params, const std::string& name, double otherwise) {
  const Json value = member(params, "/initializationOptions/" + name);
  if (value.is_null()) return otherwise;
  if (!value.is_number()) throw RequestError(ErrorCode::InvalidParams, "`" + name + "` must be a number");
  return value.get<double>();
}

}  // namespace

Capabilities read_capabilities(const Json& params) {
  const auto offered = [&](const std::string& path) { return member(params, "/capabilities/" + path); };
  return {.progress = offered("window/workDoneProgress") == true,
          .markdown = prefers_markdown(offered("textDocument/hover/contentFormat")),
          .watches_files = offered("workspace/didChangeWatchedFiles/dynamicRegistration") == true,
          .watches_any_folder = offered("workspace/didChangeWatchedFiles/relativePatternSupport") == true,
          .all_symbol_kinds = offered("textDocument/completion/completionItemKind/valueSet").is_array()};
}

Settings read_settings(const Json& params) {
  Settings settings{include_folders(params)};
  const double timeout = number_option(params, "timeout", kDefaultTimeout);
  if (timeout <= 0 || timeout > kLongestTimeout) {
    throw RequestError(ErrorCode::InvalidParams, "`timeout` must be a positive number of seconds");
  }
  settings.verify.timeout = std::chrono::duration<double>(timeout);
  const double jobs = number_option(params, "jobs", std::thread::hardware_concurrency() / 2.0);
  settings.verify.jobs = static_cast<int>(std::clamp<double>(jobs, 1, kMostJobs));
  settings.verify.cache_folder = default_cache_folder();
  return settings;
}

}  // namespace tlcv::lsp
