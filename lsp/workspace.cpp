#include "lsp/workspace.h"

#include <algorithm>

#include "driver/inputs.h"
#include "frontend/first_position.h"
#include "frontend/foreign.h"
#include "frontend/resolve.h"
#include "lsp/coordinates.h"

namespace tlcv::lsp {
namespace {

std::string with_plain_line_feeds(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!text.substr(at).starts_with("\r\n")) plain += text[at] == '\r' ? '\n' : text[at];
  }
  return plain;
}

/// An editor starts the server for every YAML file, and most of them are not ours.
LoadResult check_document(Loader& loader, const Document& document) {
  if (!document.outline && is_foreign_text(document.text)) return {};
  LoadResult loaded = loader.load(document.path);
  if (!loaded.module) return loaded;
  for (Diagnostic& warning : first_position_warnings(*loaded.module)) loaded.diagnostics.push_back(std::move(warning));
  if (!loaded.module->component) return loaded;
  for (Diagnostic& error : lemma_errors(*loaded.module->component)) loaded.diagnostics.push_back(std::move(error));
  if (has_error(loaded.diagnostics)) loaded.module = nullptr;
  return loaded;
}

FileStamp stamp_of(const std::string& path) {
  std::error_code missing;
  return {std::filesystem::last_write_time(path, missing), std::filesystem::file_size(path, missing)};
}

bool has_claims(const Module& module) {
  return module.component && !(module.component->lemmas.empty() && module.component->possible.empty() &&
                               module.component->interface.properties.empty());
}

}  // namespace

bool Document::belongs_to_another_tool() const {
  return !outline && text.find(':') != std::string::npos && is_foreign_text(text);
}

const Document* Workspace::find(const std::string& uri) const {
  const auto found = documents_.find(uri);
  return found == documents_.end() ? nullptr : &found->second;
}

void Workspace::mark_changed(const std::string& path) {
  const std::string key = frontend::locate(path).key;
  const auto is_changed = [&](const std::string& file) { return frontend::locate(file).key == key; };
  for (auto& [uri, document] : documents_) {
    if (!is_changed(document.path) && std::ranges::none_of(document.loaded.files, is_changed)) continue;
    document.stale = true;
    document.awaits_verdicts = false;
    document.result.reset();
  }
}

void Workspace::set_text(const std::string& uri, const std::string& text, std::optional<int> version) {
  Document& document = documents_[uri];
  document.path = path_of_uri(uri);
  document.text = with_plain_line_feeds(text);
  document.version = version;
  mark_changed(document.path);
}

// The document is read again, since an import may have changed on disk.
void Workspace::saved(const std::string& uri) {
  const auto found = documents_.find(uri);
  if (found == documents_.end()) return;
  found->second.stale = true;
  found->second.awaits_verdicts = true;
  found->second.result.reset();
}

void Workspace::close(const std::string& uri) {
  if (documents_.erase(uri) > 0) mark_changed(path_of_uri(uri));
}

void Workspace::changed_on_disk(const std::string& path) {
  const std::string key = frontend::locate(path).key;
  const auto is_open = [&](const auto& entry) { return frontend::locate(entry.second.path).key == key; };
  if (std::ranges::none_of(documents_, is_open)) mark_changed(path);
}

// Not every editor watches files, and none watches every folder that an import may come from.
void Workspace::compare_stamps() {
  for (auto& [uri, document] : documents_) {
    if (document.stale) continue;
    for (auto& [file, stamp] : document.stamps) {
      const FileStamp now = stamp_of(file);
      if (std::exchange(stamp, now) != now) changed_on_disk(file);
    }
  }
}

std::vector<std::string> Workspace::refresh() {
  compare_stamps();
  if (std::ranges::none_of(documents_, [](const auto& entry) { return entry.second.stale; })) return {};
  LoadOptions options{settings.include};
  for (const auto& [uri, document] : documents_) options.overlays[document.path] = document.text;
  Loader loader(std::move(options));
  std::vector<std::string> refreshed;
  for (auto& [uri, document] : documents_) {
    if (!document.stale) continue;
    document.loaded = check_document(loader, document);
    document.stamps.clear();
    for (const std::string& file : document.loaded.files) document.stamps[file] = stamp_of(file);
    if (document.loaded.draft) document.outline = document.loaded.draft;
    if (!document.loaded.module || !has_claims(*document.loaded.module)) document.awaits_verdicts = false;
    document.stale = false;
    refreshed.push_back(uri);
  }
  return refreshed;
}

std::optional<std::string> Workspace::next_to_verify() const {
  for (const auto& [uri, document] : documents_) {
    if (document.awaits_verdicts && !document.stale) return uri;
  }
  return std::nullopt;
}

bool Workspace::verify(const std::string& uri, const std::function<bool(const Progress&)>& serve) {
  const std::shared_ptr<const Module> module = documents_.at(uri).loaded.module;
  documents_.at(uri).awaits_verdicts = false;
  const auto unchanged = [&] {
    const Document* document = find(uri);
    return document && !document->stale && document->loaded.module == module;
  };
  std::optional<RunResult> run = tlcv::verify(
      {module}, settings.verify, {[&](const Progress& progress) { return serve(progress) && unchanged(); }});
  if (!run || !unchanged()) return false;
  documents_.at(uri).result = std::move(run->components.back());
  return true;
}

}  // namespace tlcv::lsp
