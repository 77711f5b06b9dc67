#include "frontend/resolve.h"

#include <algorithm>
#include <filesystem>

#include "frontend/problems.h"
#include "frontend/wording.h"

namespace tlcv::frontend {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kExtensions[] = {".yaml", ".yml"};

bool is_yaml_path(const fs::path& path) { return std::ranges::count(kExtensions, path.extension().string()) > 0; }

[[noreturn]] void fail_no_import(const Text& name, const std::vector<std::string>& folders, const Location& importer) {
  if (is_yaml_path(name.value))
    fail(name.span(), "an import is a name without its extension; write " +
                          ticked(fs::path(name.value).replace_extension().string()));
  if (fs::path(importer.path).stem() == name.value)
    fail(name.span(), "a file cannot import itself, and no other is called " + ticked(name.value));
  const std::vector<std::string> known = importable_names(folders);
  fail(name.span(), "cannot find " + ticked(name.value + ".yaml") +
                        " beside this file, in an `--include` folder or in the built-in library" +
                        suggestion(name.value, known));
}

}  // namespace

std::vector<std::string> importable_names(const std::vector<std::string>& folders) {
  std::vector<std::string> known;
  for (const LibraryFile& file : built_in_library()) known.emplace_back(file.name);
  for (const std::string& folder : folders) {
    std::error_code error;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; !error && entry != end;
         entry.increment(error)) {
      if (is_yaml_path(entry->path())) known.push_back(entry->path().stem().string());
    }
  }
  std::ranges::sort(known);
  return known;
}

// Only the folder is made canonical, since a link to a file has the imports that stand beside the link.
Location locate(const std::string& path) {
  std::error_code error;
  const fs::path absolute = fs::absolute(path, error);
  const fs::path folder = fs::weakly_canonical(absolute.parent_path(), error);
  return {path, error ? path : (folder / absolute.filename()).string()};
}

Resolver::Resolver(std::vector<std::string> include, const std::map<std::string, std::string>& overlays)
    : include_(std::move(include)) {
  for (const auto& [path, text] : overlays) overlays_[locate(path).key] = text;
}

Location Resolver::resolve(const Text& name, const Location& importer, std::vector<std::string>& missing) const {
  if (name.value.empty() || name.value != printable(name.value) || name.value[0] == '/')
    fail(name.span(), "expected the name of a file, such as `perfect_link`");
  // The library stands on its own, so that it means the same to every user.
  std::vector<std::string> folders;
  if (!importer.library) {
    folders = {fs::path(importer.path).parent_path()};
    folders.insert(folders.end(), include_.begin(), include_.end());
  }
  for (const fs::path folder : folders) {
    for (const std::string_view extension : kExtensions) {
      Location candidate = locate((folder / (name.value + std::string(extension))).string());
      std::error_code error;
      if (candidate.key == importer.key || fs::equivalent(candidate.path, importer.path, error)) continue;
      // A broken link counts as a file, so that it is reported and not passed over for some other file.
      if (overlays_.contains(candidate.key) || fs::exists(fs::symlink_status(candidate.path, error))) return candidate;
      missing.push_back(candidate.path);
    }
  }
  for (const LibraryFile& file : built_in_library()) {
    const std::string path = std::string(kLibraryFolder) + name.value + ".yaml";
    if (file.name == name.value && &file != importer.library) return {path, path, &file};
  }
  fail_no_import(name, folders, importer);
}

std::string Resolver::bytes(const Location& location) const {
  if (location.library) return std::string(location.library->text);
  const auto overlay = overlays_.find(location.key);
  return overlay == overlays_.end() ? read_bytes(location.path) : overlay->second;
}

}  // namespace tlcv::frontend
