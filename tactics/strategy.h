#pragma once

#include <map>
#include <memory>
#include <vector>

#include "tactics/attempts.h"
#include "tactics/prover.h"

namespace tlcv {

/// Decides what to try for a claim, in what order and for how long.
///
/// It works backwards. A goal is tried with every lemma in the pool taken for granted; then only the lemmas that the
/// derivation used are proved, in the same way. One that resists is set aside and the goal is tried again without it.
class Strategy {
 public:
  Strategy(Ledger& ledger, std::shared_ptr<const Component> component, const ProverOptions& options);

  /// On a failure, says why in `failure`.
  bool prove(const Claim& claim, Effort effort, Deadline deadline, Outcome& failure);
  /// One short try at an assertion, with what has been proved so far and no more.
  bool prove_briefly(const ExprRef& formula, std::size_t budget, Deadline deadline);

 private:
  /// Conjuncts that are being proved by one induction: those under way, and those done but for what is under way.
  struct Induction {
    std::vector<const Conjunct*> open;
    std::vector<Argument> done;
  };

  void learn_monotonic_fields(Deadline deadline);
  void fill_pool(int tier);
  bool by_handler_rules(const Claim& claim, const ExprRef& formula, std::vector<ObligationReport>& reports);
  bool settle(const Conjunct* goal, ObligationReport* report = nullptr);
  bool establish(const Conjunct* goal, Induction& induction, ObligationReport* report);
  bool pay_debts(const Conjunct* goal, const Derivation& derivation, Induction& induction);
  void close(const Conjunct* goal, Induction& induction);
  Attempt attempt(const Conjunct* goal, const Induction& induction, ObligationReport* report);
  std::vector<Assumption> assumptions(const Conjunct* goal, const Induction& induction) const;
  std::vector<Outlook> outlooks(const Conjunct* goal) const;

  Ledger& ledger_;
  std::shared_ptr<const Component> component_;
  ProverOptions options_;
  Attempts attempts_;

  struct Candidate {
    const Conjunct* conjunct;
    int tier;  ///< the first stage in which it is taken for granted
  };
  std::vector<Candidate> pool_;
  int filled_tier_ = -1;

  /// How hard a conjunct has been tried in vain.
  struct Stage {
    int tier = 0;
    std::size_t budget = 0;
    bool covers(const Stage& other) const { return tier >= other.tier && budget >= other.budget; }
  };
  std::map<const Conjunct*, Stage> failures_;
  std::vector<const Conjunct*> under_way_;  ///< in any induction
  Stage stage_;
  std::size_t work_left_ = 0;
  bool exhausted_ = false;  ///< some search of this stage ran out of budget
  Deadline deadline_;
};

}  // namespace tlcv
