#include "driver/inputs.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "driver/errors.h"
#include "frontend/foreign.h"
#include "obligations/handler_rules.h"

namespace tlcv {
namespace {

class InputCollector {
 public:
  explicit InputCollector(const LoadOptions& options) : loader_(options) {}

  void add_path(const std::string& path) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(path, ignored)) return add_file(path);
    for (const std::string& file : yaml_files_under(path)) {
      if (!is_foreign_yaml(file)) {
        add_file(file);
        continue;
      }
      files_.insert(file);
      add_diagnostics({{Severity::Note,
                        {std::make_shared<const SourceFile>(SourceFile{file})},
                        "skipped, since it is not a tlcv file"}});
    }
  }

  Inputs take() {
    inputs_.files.assign(files_.begin(), files_.end());
    return std::move(inputs_);
  }

 private:
  void add_file(const std::string& path) {
    const LoadResult loaded = loader_.load(path);
    files_.insert(path);
    files_.insert(loaded.files.begin(), loaded.files.end());
    add_diagnostics(loaded.diagnostics);
    if (!loaded.module || !named_.insert(loaded.module.get()).second) return;
    inputs_.modules.push_back(loaded.module);
    check_lemmas(*loaded.module);
  }

  void check_lemmas(const Module& module) {
    if (!checked_.insert(&module).second) return;
    for (const auto& imported : module.imports) check_lemmas(*imported);
    if (module.component) add_diagnostics(lemma_errors(*module.component));
  }

  /// Every file that imports a faulty one reports its errors again.
  void add_diagnostics(const std::vector<Diagnostic>& diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics) {
      if (reported_.insert(render(diagnostic)).second) inputs_.diagnostics.push_back(diagnostic);
    }
  }

  Loader loader_;
  Inputs inputs_;
  std::set<std::string> files_;
  std::set<std::string> reported_;
  std::set<const Module*> named_;
  std::set<const Module*> checked_;
};

}  // namespace

bool has_yaml_extension(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension();
  std::ranges::transform(extension, extension.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return extension == ".yaml" || extension == ".yml";
}

std::vector<std::string> yaml_files_under(const std::string& folder) try {
  std::vector<std::string> files;
  for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    const std::string path = entry->path();
    std::error_code ignored;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (has_yaml_extension(path) && !entry->is_directory(ignored)) {
      files.push_back(path.starts_with("./") ? path.substr(2) : path);
    }
  }
  std::ranges::sort(files);
  return files;
} catch (const std::filesystem::filesystem_error& error) {
  throw BadInput(fmt::format("cannot search the folder {}: {}", folder, error.code().message()));
}

Inputs load_inputs(const std::vector<std::string>& paths, const LoadOptions& options) {
  InputCollector collector(options);
  for (const std::string& path : paths) collector.add_path(path);
  return collector.take();
}

std::vector<Diagnostic> lemma_errors(const Component& component) {
  std::vector<Diagnostic> errors;
  for (const Claim& lemma : component.lemmas) {
    if (!lemma.by) continue;
    if (auto message = shape_error(component, lemma)) errors.push_back({Severity::Error, lemma.by_span, *message});
  }
  return errors;
}

}  // namespace tlcv
