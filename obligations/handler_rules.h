#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// A rule applied to a claim: the claim holds if `initial` does at the start and `step` does at every handler run.
/// Both are closed and not temporal.
struct Reduction {
  std::string rule;
  ExprRef initial;  ///< null if the rule asks nothing of the initial state
  ExprRef step;
  std::string verb;  ///< what a handler has to do with `subject`: "preserve", "satisfy"
  ExprRef subject;
};

/// Every rule whose conclusion has the shape of this claim.
std::vector<Reduction> reductions(const Component& component, const ExprRef& claim);

/// The name that `reductions` uses for the rule that a `by` names.
std::string standard_rule_name(const std::string& by);

/// Whether a `by` names a form of induction or chaining, which the temporal engine carries out.
bool names_temporal_rule(const std::string& by);

/// Whether a lemma can ask for the rule.
bool may_follow_by(const std::string& rule);

/// What is wrong with a lemma's `by`, if anything.
std::optional<std::string> shape_error(const Component& component, const Claim& claim);

}  // namespace tlcv
