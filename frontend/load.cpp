#include "frontend/load.h"

#include <algorithm>
#include <filesystem>

#include "frontend/limits.h"
#include "frontend/read_module.h"
#include "frontend/resolve.h"

namespace tlcv {

using frontend::fail;
using frontend::Location;
using frontend::Problems;
using frontend::Section;
using frontend::ticked;

/// What came of reading one file.
struct Loader::File {
  std::shared_ptr<const Module> module;
  std::shared_ptr<const Module> draft;
  std::vector<Diagnostic> diagnostics;
  std::vector<std::shared_ptr<const File>> imports;
  std::vector<std::string> files;
  std::size_t depth = 0;  ///< of the longest chain of imports below it
};

namespace {

/// Ends a whole load. Nothing is remembered of the files on the way, whose depth depends on where it began.
struct ImportsTooDeep : std::exception {};

void check_declarations(const Section& file, Module& module, Problems& problems) {
  const frontend::Scope scope(module, problems);
  read_types(file, scope, module);
  read_routines(file, scope, nullptr, module);
  const frontend::YamlEntry* interface = file.find("interface");
  if (interface && !problems.attempt([&] { read_interface(*interface, scope, module); })) return;
  if (const frontend::YamlEntry* component = file.find("component")) read_component(*component, scope, module);
}

}  // namespace

class Loader::State {
 public:
  explicit State(LoadOptions options) : resolver_(std::move(options.include), options.overlays) {}

  LoadResult load(const std::string& path, const std::string* text) {
    const Location location = frontend::locate(path);
    LoadResult result;
    try {
      const std::shared_ptr<const File> file = text ? read(location, text) : read_once(location);
      std::set<const File*> seen;
      gather(*file, seen, result);
      result.module = file->module;
      result.draft = file->draft;
    } catch (const ImportsTooDeep&) {
      open_.clear();
      result.files = {path};
      result.diagnostics = {
          {Severity::Error, first_import_,
           "imports are nested deeper than the limit of " + std::to_string(frontend::kMaxImportDepth)}};
    }
    return result;
  }

 private:
  static void gather(const File& file, std::set<const File*>& seen, LoadResult& result) {
    const bool is_root = seen.empty();
    if (!seen.insert(&file).second) return;
    for (const auto& import : file.imports) gather(*import, seen, result);
    result.files.insert(result.files.end(), file.files.begin(), file.files.end());
    for (const Diagnostic& diagnostic : file.diagnostics) {
      if (is_root || diagnostic.severity != Severity::Warning) result.diagnostics.push_back(diagnostic);
    }
  }

  std::shared_ptr<const File> read_once(const Location& location) {
    if (const auto found = loaded_.find(location.key); found != loaded_.end()) return found->second;
    std::shared_ptr<const File> file = read(location, nullptr);
    return loaded_[location.key] = file;
  }

  std::shared_ptr<const File> read(const Location& location, const std::string* text) {
    const auto file = std::make_shared<File>();
    const auto module = std::make_shared<Module>();
    Problems problems;
    module->built_in = location.library != nullptr;
    if (!module->built_in) file->files.push_back(location.path);
    open_.push_back(location);
    const bool complete = problems.attempt([&] {
      module->source = frontend::decode(location.path, text ? *text : resolver_.bytes(location));
      const frontend::YamlRef root = read_yaml(module->source, problems);
      const Section section(*root, root->span, "a tlcv file", frontend::kFileKeys, problems);
      if (root->entries.empty()) fail(root->span, "this file is empty; expected `types`, `interface` or `component`");
      read_imports(section, location, *file, *module);
      file->draft = module;
      check_declarations(section, *module, problems);
    });
    open_.pop_back();
    file->diagnostics = problems.diagnostics();
    if (complete && !problems.failed()) {
      module->identity = identify(*module);
      file->module = module;
    }
    return file;
  }

  /// Gives up on the file if an import fails, since most of its names would then be unknown.
  void read_imports(const Section& section, const Location& importer, File& file, Module& module) {
    std::size_t listed = 0;
    section.each_item("import", [&](const frontend::Text& name) {
      ++listed;
      if (open_.size() == 1) first_import_ = name.span();
      const Location location = resolver_.resolve(name, importer, file.files);
      check_for_cycle(location, name.span());
      if (open_.size() > frontend::kMaxImportDepth) throw ImportsTooDeep();
      file.imports.push_back(read_once(location));
      const File& import = *file.imports.back();
      file.depth = std::max(file.depth, import.depth + 1);
      if (file.depth > frontend::kMaxImportDepth) throw ImportsTooDeep();
      if (!import.module) fail(name.span(), "cannot import " + ticked(name.value) + ", which has errors");
      module.imports.push_back(import.module);
      module.import_spans.push_back(name.span());
    });
    if (module.imports.size() < listed) throw frontend::InputError(std::nullopt);
  }

  void check_for_cycle(const Location& location, const Span& span) const {
    const auto start = std::ranges::find(open_, location.key, &Location::key);
    if (start == open_.end()) return;
    const auto name = [](const Location& file) { return ticked(std::filesystem::path(file.path).filename().string()); };
    std::string cycle;
    for (auto file = start; file != open_.end() && cycle.size() < 300; ++file) cycle += name(*file) + " -> ";
    fail(span,
         "these files import each other in a cycle: " + cycle + (cycle.size() < 300 ? "" : "... -> ") + name(location));
  }

  std::size_t identify(const Module& module) {
    std::vector<std::size_t> imports;
    for (const auto& import : module.imports) imports.push_back(import->identity);
    return identities_.emplace(std::pair(module.source->text, imports), identities_.size()).first->second;
  }

  frontend::Resolver resolver_;
  std::map<std::string, std::shared_ptr<const File>> loaded_;
  std::map<std::pair<std::string, std::vector<std::size_t>>, std::size_t> identities_;
  std::vector<Location> open_;  ///< the chain of imports in hand
  Span first_import_;           ///< where that chain starts
};

Loader::Loader(LoadOptions options) : state_(std::make_unique<State>(std::move(options))) {}
Loader::Loader(Loader&&) noexcept = default;
Loader& Loader::operator=(Loader&&) noexcept = default;
Loader::~Loader() = default;

LoadResult Loader::load(const std::string& path) { return state_->load(path, nullptr); }
LoadResult Loader::load_text(const std::string& path, const std::string& text) { return state_->load(path, &text); }

}  // namespace tlcv
