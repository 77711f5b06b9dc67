#include "runtime/cluster/deployment.h"

#include <filesystem>
#include <map>
#include <set>
#include <stdexcept>

#include "runtime/cluster/sources.h"

namespace tlcv::runtime {
namespace {

using StackRef = std::shared_ptr<const Component>;

/// The library's links that acknowledge and forget. Each first imports the link that it replaces.
std::vector<std::shared_ptr<const Module>> acknowledged_links() {
  const std::string path = "/cluster.yaml";
  const std::string text =
      "import: [acknowledged_link, acknowledged_logged_link, acknowledged_authenticated_link, "
      "acknowledged_logged_authenticated_link]\n";
  const LoadResult loaded = load_sources({path, {}, {{path, text}}});
  if (!loaded.module) throw std::logic_error("the library does not load: " + render(loaded.diagnostics));
  return loaded.module->imports;
}

std::string import_name(const Module& module) { return std::filesystem::path(module.source->path).stem(); }

/// Copies only the components that have a replaced one below them, and each of those once.
class Replacement {
 public:
  /// An exact copy of a built-in file counts as that file.
  Replacement(const Module& root, const Module& old, const StackRef& replacement) {
    std::set<const Module*> seen;
    find_copies(root, old, seen);
    for (auto& [component, result] : results_) result = replacement;
  }

  StackRef apply(const StackRef& component) {
    if (!component) return nullptr;
    if (const auto found = results_.find(component.get()); found != results_.end()) return found->second;
    Component copy = *component;
    bool changed = false;
    for (Use& use : copy.uses) {
      const StackRef below = apply(use.implementation);
      changed |= below != use.implementation;
      use.implementation = below;
    }
    return results_[component.get()] = changed ? std::make_shared<const Component>(std::move(copy)) : component;
  }

 private:
  void find_copies(const Module& module, const Module& old, std::set<const Module*>& seen) {
    if (!seen.insert(&module).second) return;
    if (module.source->text == old.source->text && module_digest(module) == module_digest(old))
      results_[module.component.get()];
    for (const auto& imported : module.imports) find_copies(*imported, old, seen);
  }

  std::map<const Component*, StackRef> results_;
};

}  // namespace

Deployment deploy(const Module& module) {
  Module running = module;
  Deployment deployment{.digest = module_digest(module)};
  for (const std::shared_ptr<const Module>& link : acknowledged_links()) {
    const Module& old = *link->imports.at(0);
    const StackRef before = running.component;
    running.component = Replacement(module, old, link->component).apply(before);
    if (running.component == before) continue;
    deployment.replaced.push_back({import_name(old), import_name(*link)});
    deployment.digest += module_digest(*link);
  }
  deployment.module = std::make_shared<const Module>(std::move(running));
  return deployment;
}

}  // namespace tlcv::runtime
