#pragma once

#include <map>
#include <string>

#include "driver/result.h"
#include "report/html_markup.h"
#include "rules/catalog.h"

namespace tlcv::html {

/// The addresses within a page. They are made of names, so that they outlast changes to the files:
/// `Component.claim` as for `--only`, and `Component@file.claim` where components share a name.
class Links {
 public:
  explicit Links(const RunResult& run);

  std::string component_anchor(const ComponentResult& component) const;
  std::string claim_anchor(const ComponentResult& component, const std::string& claim) const;
  std::string lemma_anchor(const ComponentResult& component, const std::string& claim, const std::string& lemma) const;
  std::string line_anchor(const ComponentResult& component, int line) const;

  /// A line of a file, as seen from a component's section. It is a link if the file is on the page.
  Markup place(const ComponentResult& from, const Place& place) const;

  /// The name of a rule, lemma or subcomponent's property that a claim cites, with its statement on hover.
  Markup citation(const ComponentResult& component, const ClaimResult& claim, const std::string& name);

  /// The rules that have been cited so far, for those links to lead to.
  Markup cited_rules() const;

 private:
  const RunResult& run_;
  std::vector<RuleInfo> catalog_;
  std::map<std::string, const RuleInfo*> cited_;
};

}  // namespace tlcv::html
