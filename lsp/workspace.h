#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <utility>

#include "driver/verify.h"
#include "frontend/load.h"

namespace tlcv::lsp {

/// When a file was last written, and its size. A missing file has one too.
using FileStamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

/// An open buffer, and all that is known about it.
struct Document {
  std::string path;
  std::string text;  ///< with plain line feeds
  std::optional<int> version;
  LoadResult loaded;
  std::map<std::string, FileStamp> stamps;  ///< of `loaded.files`
  std::shared_ptr<const Module> outline;    ///< the latest draft that there was, for names and types
  std::optional<ComponentResult> result;    ///< of verifying just this text with just these imports
  bool stale = true;                        ///< `loaded` is of an older text
  bool awaits_verdicts = false;

  bool outline_is_current() const { return outline && outline == loaded.draft; }
  /// A file with no key yet may still become ours.
  bool belongs_to_another_tool() const;
};

struct Settings {
  std::vector<std::string> include;
  VerifyOptions verify;
};

/// The open documents, by URI. It knows no JSON.
class Workspace {
 public:
  Settings settings;

  const Document* find(const std::string& uri) const;
  void set_text(const std::string& uri, const std::string& text, std::optional<int> version);
  void saved(const std::string& uri);
  void close(const std::string& uri);
  /// No matter for a file that is open, since its buffer is what counts.
  void changed_on_disk(const std::string& path);

  /// Checks the documents that have changed, or whose imports have. Returns their URIs.
  std::vector<std::string> refresh();

  /// A document that was saved and has not been verified since.
  std::optional<std::string> next_to_verify() const;
  /// Calls `serve` several times a second, which may change the workspace. Gives up if that returns false, or once the
  /// verdicts are no longer wanted. Returns whether it has set the document's result.
  bool verify(const std::string& uri, const std::function<bool(const Progress&)>& serve);

 private:
  void mark_changed(const std::string& path);
  void compare_stamps();

  std::map<std::string, Document> documents_;
};

}  // namespace tlcv::lsp
