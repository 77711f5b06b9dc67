#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "tactics/attempts.h"
#include "tactics/pool.h"
#include "tactics/prover.h"

namespace tlcv {

/// Decides what to try for a claim, in what order and for how long.
///
/// It works backwards. A goal is tried with every lemma in the pool taken for granted; then only the lemmas that the
/// derivation used are proved, in the same way. One that resists is set aside and the goal is tried again without it.
class Strategy {
 public:
  /// Whether a guess is known to be false.
  using Screen = std::function<bool(const Conjunct*)>;

  Strategy(Ledger& ledger, const std::shared_ptr<const Component>& component, const ProverOptions& options);

  /// With `turns`, its budget grows only so often, and a later call goes on from there.
  bool prove(const Claim& claim, Effort effort, Deadline deadline, std::optional<int> turns = std::nullopt);
  /// By a handler rule whose conclusion has the claim's shape.
  bool prove_by_rule(const Claim& claim, Deadline deadline);
  /// With no inferred lemma but that fields move one way. Each turn has four times the budget of the one before.
  bool search_traces(const Claim& claim, int turn, Deadline deadline);
  /// Likewise, with the guesses that proofs of liveness rest on. Some have shapes that no candidate has.
  /// They come from few runs, so those that a derivation leans on are screened before any is searched for.
  bool search_with_guesses(const Claim& claim, int turn, Screen screen, Deadline deadline);
  /// Says why the attempts so far have failed.
  void explain_failure(const Claim& claim, Outcome& failure);
  /// One short try at an assertion, with what has been proved so far and no more.
  bool prove_briefly(const ExprRef& formula, std::size_t budget, Deadline deadline);

 private:
  static constexpr std::size_t kFirstBudget = 50'000;
  static constexpr std::size_t kGrowth = 4;
  /// The most that a quick try spends on one search.
  static constexpr std::size_t kQuickBudget = kFirstBudget * kGrowth;
  /// A route has this many times the budget of its stage, since its outlooks each get a part.
  static constexpr std::size_t kRouteShare = 2;
  /// How many searches at full budget a stage may take.
  static constexpr std::size_t kSearchesPerStage = 60;

  static std::size_t budget_of_turn(int turn) { return turn == 0 ? kFirstBudget : kGrowth * budget_of_turn(turn - 1); }
  static bool is_listed(const std::vector<const Conjunct*>& list, const Conjunct* conjunct) {
    return std::ranges::find(list, conjunct) != list.end();
  }

  /// Conjuncts that are being proved by one induction: those under way, and those done but for what is under way.
  struct Induction {
    std::vector<const Conjunct*> open;
    std::vector<Argument> done;
  };

  /// How hard to try.
  struct Stage {
    Tier tier = Tier::Monotonic;
    std::size_t budget = 0;
    bool unaided = false;   ///< it leaves out the user's lemmas
    bool restarts = false;  ///< with random choices of the lemmas, as a chain of written steps needs
    friend auto operator<=>(const Stage&, const Stage&) = default;
  };

  bool by_handler_rules(const Claim& claim, const ExprRef& formula);
  void run_stage(const Claim& claim, Stage stage);
  void run_mined_stages(const Claim& claim, std::size_t budget);
  void catch_up(const Claim& claim, std::size_t budget);
  bool mine_for_hints(const Claim& claim, std::size_t budget);

  bool follow_route(const Conjunct* goal, std::size_t budget);
  void resume(const Claim& claim, std::size_t budget);
  bool climb(const Claim& claim);
  void sweep_guesses();
  bool may_owe(const Pool::Entry& entry) const;
  bool settle_all(const Claim& claim, std::size_t searches = kSearchesPerStage);
  bool settle(const Conjunct* goal);
  bool establish(const Conjunct* goal, Induction& induction);
  void adopt_milestones(const Derivation& derivation);
  bool is_at_claim() const;
  bool may_route(const Conjunct* debt) const;
  bool leans_on_false_guess(const Derivation& derivation);
  bool pay_debts(const Conjunct* goal, const Derivation& derivation, Induction& induction);
  void close(const Conjunct* goal, Induction& induction);
  void abandon(const Conjunct* goal, Induction& induction);
  bool has_failed(const Conjunct* conjunct) const;
  std::vector<Outlook> views(const Conjunct* goal, const Induction& induction);

  void charge(std::size_t work);
  Attempt attempt(const Conjunct* goal, const Induction& induction, std::size_t budget);
  std::vector<Assumption> assumptions(const Conjunct* goal, const Induction& induction, const Outlook& outlook) const;

  Ledger& ledger_;
  Attempts attempts_;
  Pool pool_;
  bool hints_;

  std::map<const Conjunct*, std::vector<Stage>> failures_;
  std::map<ExprRef, std::vector<ObligationReport>> handler_failures_;
  std::map<ExprRef, std::size_t> lemmas_offered_;  ///< to the last try by a handler rule
  std::map<const Conjunct*, ObligationReport> chain_failures_;
  std::map<const Conjunct*, std::size_t> exhausted_at_;  ///< the largest budget that a search for it ran out of
  std::map<const Conjunct*, unsigned> crowded_;  ///< goals that a search has run out on, with their narrow views so far
  /// For a claim about liveness, the first derivation that rests on guesses about what holds in the end.
  std::map<const Conjunct*, Derivation> drafts_;
  std::vector<const Conjunct*> under_way_;  ///< in any induction, the claim's own first
  Stage stage_;
  Screen screen_;
  std::map<const Conjunct*, bool> is_false_;  ///< of the guesses that have been screened
  const Route* route_ = nullptr;              ///< in a stage that follows one
  bool thorough_ = false;
  bool sweeping_ = false;
  bool catching_up_ = false;
  std::size_t work_left_ = 0;
  /// For each claim, how much more work has gone into stages with the user's lemmas than into those without.
  std::map<ExprRef, std::int64_t> leads_;
  std::int64_t* lead_ = nullptr;  ///< of the claim in hand
  Deadline deadline_;
};

}  // namespace tlcv
