#include "report/html_links.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "logic/print.h"
#include "report/names.h"

namespace tlcv::html {
namespace {

/// A browser leaves the result as it is, so an element's id is exactly the fragment of its address.
std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = std::isalnum(byte) != 0 || std::string_view("-._/'").find(letter) != std::string_view::npos;
    encoded += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

std::string rule_anchor(const std::string& rule) { return "rule=" + percent_encoded(rule); }

Markup explained_link(const std::string& anchor, const std::string& name, const std::string& statement) {
  return element("a", {{"class", "cited"}, {"href", "#" + anchor}, {"title", statement}}, name);
}

const ClaimResult* find_claim(const ComponentResult& component, const std::string& name) {
  const auto found = std::ranges::find(component.claims, name, [](const ClaimResult& each) { return each.claim.name; });
  return found == component.claims.end() ? nullptr : &*found;
}

}  // namespace

Links::Links(const RunResult& run) : run_(run), catalog_(rule_catalog()) {}

std::string Links::component_anchor(const ComponentResult& component) const {
  const std::string name = percent_encoded(component.component->name);
  return shares_name(run_, component) ? name + "@" + percent_encoded(component.file()) : name;
}

std::string Links::claim_anchor(const ComponentResult& component, const std::string& claim) const {
  return component_anchor(component) + "." + percent_encoded(claim);
}

std::string Links::lemma_anchor(const ComponentResult& component, const std::string& claim,
                                const std::string& lemma) const {
  return claim_anchor(component, claim) + "/" + percent_encoded(lemma);
}

std::string Links::line_anchor(const ComponentResult& component, int line) const {
  return fmt::format("{}:{}", component_anchor(component), line);
}

Markup Links::place(const ComponentResult& from, const Place& place) const {
  if (place.line == 0) return {};
  if (place.file == from.file()) {
    return element("a", {{"href", "#" + line_anchor(from, place.line)}}, fmt::format("line {}", place.line));
  }
  const std::string label = fmt::format("{}:{}", place.file.substr(place.file.rfind('/') + 1), place.line);
  const auto shown = std::ranges::find(run_.components, place.file, &ComponentResult::file);
  if (shown == run_.components.end()) return element("span", {{"class", "muted"}, {"title", place.file}}, label);
  return element("a", {{"href", "#" + line_anchor(*shown, place.line)}, {"title", place.file}}, label);
}

Markup Links::citation(const ComponentResult& component, const ClaimResult& claim, const std::string& name) {
  const std::vector<LemmaReport>& lemmas = claim.outcome.lemmas;
  const auto lemma = std::ranges::find(lemmas, name, &LemmaReport::name);
  if (const ClaimResult* own = find_claim(component, name); own && (lemma == lemmas.end() || !lemma->inferred)) {
    return explained_link(claim_anchor(component, name), name, to_string(own->claim.formula));
  }
  if (lemma != lemmas.end())
    return explained_link(lemma_anchor(component, claim.claim.name, name), name, lemma->formula);

  for (std::size_t port = 0; port < component.subcomponents.size(); ++port) {
    const std::string prefix = component.component->uses[port].name + ".";
    if (component.subcomponents[port] < 0 || !name.starts_with(prefix)) continue;
    const ComponentResult& below = run_.components[component.subcomponents[port]];
    if (const ClaimResult* property = find_claim(below, name.substr(prefix.size()))) {
      return explained_link(claim_anchor(below, property->claim.name), name, to_string(property->claim.formula));
    }
  }

  const auto rule = std::ranges::find(catalog_, name, &RuleInfo::name);
  if (rule == catalog_.end()) return styled("span", "cited", name);
  cited_.emplace(name, &*rule);
  return explained_link(rule_anchor(name), name, rule->statement);
}

Markup Links::cited_rules() const {
  if (cited_.empty()) return {};
  Markup content = element("h2", "Rules that this page cites");
  for (const auto& [name, rule] : cited_) {
    const Markup summary{element("strong", name), " ", styled("span", "muted", rule->standing)};
    content += element("details", {{"id", rule_anchor(name)}, {"class", "rule"}},
                       {element("summary", summary), element("pre", Markup::lines(rule->statement)),
                        element("p", prose(rule->argument))});
  }
  return element("section", content);
}

}  // namespace tlcv::html
