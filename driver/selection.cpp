#include "driver/selection.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "frontend/wording.h"

namespace tlcv::driver {
namespace {

using ComponentRef = std::shared_ptr<const Component>;

/// Finds the component that stands for a use. Of several copies of a file, that is one that the user named.
class Implementations {
 public:
  explicit Implementations(const std::vector<std::shared_ptr<const Module>>& modules) {
    for (const auto& module : modules) by_identity_.emplace(module->identity, module->component);
    for (const auto& module : modules) visit(*module);
  }

  /// Null if there is none.
  ComponentRef of(const Use& use) const {
    const auto found = chosen_.find(use.implementation.get());
    return found == chosen_.end() ? use.implementation : found->second;
  }

 private:
  void visit(const Module& module) {
    if (!visited_.insert(&module).second) return;
    const auto& first = by_identity_.emplace(module.identity, module.component).first->second;
    if (module.component) chosen_.emplace(module.component.get(), first);
    for (const auto& imported : module.imports) visit(*imported);
  }

  std::map<std::size_t, ComponentRef> by_identity_;
  std::map<const Component*, ComponentRef> chosen_;
  std::set<const Module*> visited_;
};

std::vector<std::string> names_of(const Component& component, const Claim& claim) {
  return {claim.name, component.name, component.name + "." + claim.name};
}

class Selection {
 public:
  Selection(const std::vector<std::shared_ptr<const Module>>& modules, const VerifyOptions& options)
      : options_(options), implementations_(modules) {
    for (const auto& module : modules) named_.insert(module->component.get());
    for (const auto& module : modules) visit(module->component);
  }

  RunResult result() {
    require_known_names();
    // Parents come last, so going backwards finds all that a chosen claim stands on.
    std::set<const Component*> needed;
    RunResult run;
    for (auto component = candidates_.rbegin(); component != candidates_.rend(); ++component) {
      ComponentResult entry{.component = *component, .claims = claims_of(**component, options_.hints)};
      if (!options_.only.empty() && !needed.contains(component->get())) {
        keep_chosen(entry);
        if (entry.claims.empty()) continue;
      }
      if (options_.deep) require_subcomponents(**component, needed);
      run.components.push_back(std::move(entry));
    }
    std::ranges::reverse(run.components);
    link(run);
    return run;
  }

 private:
  void visit(const ComponentRef& component) {
    if (!component || !visited_.insert(component.get()).second) return;
    for (const Use& use : component->uses) visit(implementations_.of(use));
    if (options_.deep || named_.contains(component.get())) candidates_.push_back(component);
  }

  bool is_chosen(const Component& component, const Claim& claim) const {
    const std::vector<std::string> names = names_of(component, claim);
    return std::ranges::find_first_of(names, options_.only) != names.end();
  }

  /// A lemma that a chosen claim may use stays too, in case it turns out false.
  void keep_chosen(ComponentResult& entry) const {
    std::vector<Claim> chosen;
    for (ClaimResult& claim : entry.claims) {
      claim.asked_for = is_chosen(*entry.component, claim.claim);
      if (claim.asked_for) chosen.push_back(claim.claim);
    }
    std::erase_if(entry.claims, [&](const ClaimResult& other) {
      const auto may_use = [&](const Claim& claim) {
        return !claim.using_only || std::ranges::count(*claim.using_only, other.claim.name) > 0;
      };
      return !other.asked_for && (other.claim.kind != ClaimKind::Lemma || std::ranges::none_of(chosen, may_use));
    });
  }

  void require_known_names() const {
    std::vector<std::string> known;
    for (const ComponentRef& component : candidates_) {
      for (const ClaimResult& claim : claims_of(*component, options_.hints)) {
        std::ranges::copy(names_of(*component, claim.claim), std::back_inserter(known));
      }
    }
    if (known.empty()) throw BadInput("found no claim to verify: that takes a component with a property or a lemma");
    for (const std::string& name : options_.only) {
      if (std::ranges::find(known, name) != known.end()) continue;
      throw BadInput(fmt::format("found no claim or component named `{}`{}", name, suggestion(name, known)));
    }
  }

  void require_subcomponents(const Component& component, std::set<const Component*>& needed) const {
    for (const Use& use : component.uses) {
      if (use.interface.basic_link) continue;
      if (!use.implementation) {
        throw BadInput(fmt::format("--deep needs the imports to give exactly one component that implements `{}`",
                                   use.interface.name),
                       use.span);
      }
      needed.insert(implementations_.of(use).get());
    }
  }

  /// An interface is taken as given unless the run has all the properties of its component.
  void link(RunResult& run) const {
    std::map<const Component*, int> indices;
    std::set<std::string> given;
    for (ComponentResult& entry : run.components) {
      for (const Use& use : entry.component->uses) {
        const auto found = indices.find(implementations_.of(use).get());
        entry.subcomponents.push_back(found == indices.end() ? -1 : found->second);
        if (found == indices.end() && !use.interface.basic_link) given.insert(use.interface.name);
      }
      const auto properties = std::ranges::count_if(
          entry.claims, [](const ClaimResult& claim) { return claim.claim.kind == ClaimKind::Property; });
      if (properties == std::ssize(entry.component->interface.properties)) {
        indices.emplace(entry.component.get(), &entry - run.components.data());
      }
    }
    run.given.assign(given.begin(), given.end());
  }

  const VerifyOptions& options_;
  Implementations implementations_;
  std::set<const Component*> named_;
  std::set<const Component*> visited_;
  std::vector<ComponentRef> candidates_;  ///< each after those that it uses
};

}  // namespace

std::vector<ClaimResult> claims_of(const Component& component, bool lemmas) {
  std::vector<ClaimResult> claims;
  if (lemmas) {
    for (const Claim& lemma : component.lemmas) claims.push_back({lemma});
  }
  for (const Claim& property : component.interface.properties) claims.push_back({property});
  for (const Claim& possible : component.possible) claims.push_back({possible});
  return claims;
}

std::vector<Claim> plain_claims(const std::vector<ClaimResult>& results) {
  std::vector<Claim> claims;
  for (const ClaimResult& result : results) claims.push_back(result.claim);
  return claims;
}

RunResult select_claims(const std::vector<std::shared_ptr<const Module>>& modules, const VerifyOptions& options) {
  return Selection(modules, options).result();
}

}  // namespace tlcv::driver
