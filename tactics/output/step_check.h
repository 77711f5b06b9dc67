#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tactics/engine/safety.h"
#include "tactics/output/grounding.h"
#include "tactics/output/induction_model.h"

namespace tlcv {

/// One obligation of a written claim, as the user would judge it: from what is proved and from the written lemmas.
struct CheckedStep {
  ProofNode* node = nullptr;
  std::size_t index = 0;  ///< into its obligations
  bool is_checked = false;
  ObligationStatus status = ObligationStatus::Unknown;  ///< it fails only with a model
  std::vector<const Claim*> supports = {};              ///< if it holds: the unproved lemmas that it leans on
  std::optional<InductionModel> model = {};
  std::unique_ptr<Saturation> saturation = {};  ///< unless it holds: that of the model, or of the try at a proof

  const Step& step() const { return node->obligations[index].step; }
  int handler() const { return model ? model->handler : step().handler; }
};

/// Settles such obligations, for a report. Nothing that it finds goes to the kernel.
class StepChecker {
 public:
  /// `budget` is for all checks together.
  StepChecker(SafetyEngine& engine, std::size_t budget, Deadline deadline);

  void check(CheckedStep& checked);
  /// An SMT-LIB query of an obligation that does not hold.
  std::string query(const CheckedStep& checked, const std::string& title);
  bool is_spent() const { return work_ > budget_ || has_passed(deadline_); }
  std::size_t work() const { return work_; }

 private:
  const Clause& clause_of(const CheckedStep& checked);
  std::unique_ptr<Saturation> pose(const CheckedStep& checked);
  void hold(CheckedStep& checked, const Derivation& derivation);
  bool is_beyond_proof(const CheckedStep& checked);
  bool try_proof(CheckedStep& checked);
  bool try_model(CheckedStep& checked, const FiniteScope& scope);

  SafetyEngine& engine_;
  Ledger& ledger_;
  sim::Program program_;
  std::size_t budget_;
  Deadline deadline_;
  std::size_t work_ = 0;
};

}  // namespace tlcv
