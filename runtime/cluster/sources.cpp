#include "runtime/cluster/sources.h"

#include <filesystem>

#include "driver/errors.h"
#include "runtime/net/keys.h"
#include "runtime/wire/json.h"

namespace tlcv::runtime {
namespace {

/// No file can exist below it, so an import is found among the sources or in the library.
constexpr const char* kNowhere = "/dev/null";

std::string full_path(const std::string& path) {
  std::string full = std::filesystem::absolute(path).lexically_normal();
  if (!is_utf8(full)) throw BadInput("cannot store the path " + full + ": it is not UTF-8");
  return full;
}

void add_texts(const Module& module, Sources& sources) {
  if (module.built_in || !sources.texts.emplace(full_path(module.source->path), module.source->text).second) return;
  for (const auto& imported : module.imports) add_texts(*imported, sources);
}

const std::string& digest_once(const Module& module, std::map<const Module*, std::string>& known) {
  if (const auto found = known.find(&module); found != known.end()) return found->second;
  std::vector<std::string_view> parts{module.source->text};
  for (const auto& imported : module.imports) parts.emplace_back(digest_once(*imported, known));
  return known[&module] = to_hex(digest(parts));
}

}  // namespace

Sources gather_sources(const Module& module, const LoadOptions& options) {
  Sources sources{full_path(module.source->path)};
  for (const std::string& folder : options.include) sources.include.push_back(full_path(folder));
  add_texts(module, sources);
  const LoadResult again = load_sources(sources);
  if (!again.module || module_digest(*again.module) != module_digest(module)) {
    throw BadInput("cannot copy the imports of " + module.source->path + ": they depend on links between folders");
  }
  return sources;
}

LoadResult load_sources(const Sources& sources) {
  LoadOptions options;
  for (const std::string& folder : sources.include) options.include.push_back(kNowhere + folder);
  for (const auto& [path, text] : sources.texts) options.overlays[kNowhere + path] = text;
  return Loader(options).load(kNowhere + sources.root);
}

std::string module_digest(const Module& module) {
  std::map<const Module*, std::string> known;
  return digest_once(module, known);
}

}  // namespace tlcv::runtime
