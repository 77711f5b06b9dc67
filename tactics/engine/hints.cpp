#include "tactics/engine/hints.h"

#include <algorithm>
#include <limits>
#include <list>
#include <set>
#include <utility>

#include "tactics/engine/discharge.h"
#include "tactics/engine/relevance.h"
#include "tactics/options.h"

namespace tlcv {
namespace {

/// The obligations of one split, derived one after another.
class SplitAttempt {
 public:
  SplitAttempt(SafetyEngine& engine, ProofNode& node, const std::vector<ProofNode*>& needed, Split split,
               std::vector<ProofNode::Obligation> obligations)
      : engine_(engine), node_(node), needed_(needed), split_(split), obligations_(std::move(obligations)) {}

  /// Whether all are derived. The one in hand is taken up where it was left.
  bool advance(std::size_t budget, Deadline deadline) {
    for (std::size_t i = 0; i < obligations_.size(); ++i) {
      if (obligations_[i].derivation) continue;
      if (tries_.empty()) pose(obligations_[i].step);
      const auto refuted = std::find_if(tries_.begin(), tries_.end(), [&](Discharge& each) {
        std::size_t& failed_with = node_.memory.failed_budgets[{split_, i, each.hints()}];
        if (budget <= failed_with) return false;
        const Saturation::End end = each.deepen(budget, deadline);
        if (end != Saturation::End::Refuted && !has_passed(deadline))
          failed_with = end == Saturation::End::Exhausted ? budget : std::numeric_limits<std::size_t>::max();
        return end == Saturation::End::Refuted;
      });
      if (refuted == tries_.end()) return false;
      engine_.graph().record(obligations_[i], refuted->derivation(deadline));
      work_ = work();
      tries_.clear();
    }
    return true;
  }

  void adopt() {
    node_.split = split_;
    node_.obligations = std::move(obligations_);
  }

  Split split() const { return split_; }
  std::size_t work() {
    std::size_t total = work_;
    for (Discharge& each : tries_) total += each.saturation().work();
    return total;
  }

 private:
  /// Lemmas that have nothing to do with the goal still call for instances, so some tries have only the most relevant.
  void pose(const Step& step) {
    std::vector<const Claim*> hints = tries_.emplace_back(engine_, node_, step, needed_).hints();
    sort_by_relevance(engine_.ledger().source(node_.conjunct).claim, hints);
    for (std::size_t kept = hints.size() / kOptions.hints_per_kept; kept > 1; kept /= kOptions.hints_per_kept)
      tries_.emplace_front(engine_, node_, step, needed_,
                           std::set(hints.begin() + static_cast<std::ptrdiff_t>(kept), hints.end()));
  }

  SafetyEngine& engine_;
  ProofNode& node_;
  const std::vector<ProofNode*>& needed_;
  Split split_;
  std::vector<ProofNode::Obligation> obligations_;
  std::list<Discharge> tries_;  ///< at the obligation in hand, that with the fewest lemmas first
  std::size_t work_ = 0;
};

/// Whether the derivations that the node once had can stand again, as when a lemma that was stuck is taken up anew.
bool restore(SafetyEngine& engine, ProofNode& node, const std::vector<ProofNode*>& needed) {
  const HintMemory& memory = node.memory;
  std::vector<ProofNode::Obligation> obligations = engine.graph().obligations(node, memory.split);
  const Discharge discharge(engine, node, obligations.front().step, needed);
  if (!std::ranges::all_of(memory.derivations, [&](const Derivation& each) { return discharge.admits(each); }))
    return false;
  for (std::size_t i = 0; i < obligations.size(); ++i) engine.graph().record(obligations[i], memory.derivations[i]);
  node.split = memory.split;
  node.obligations = std::move(obligations);
  return true;
}

bool has_lost_lemma(SafetyEngine& engine, const ProofNode& node) {
  return std::ranges::any_of(node.memory.derivations, [&](const Derivation& derivation) {
    return std::ranges::any_of(derivation, [&](const Instance& instance) {
      const Conjunct* owner = engine.ledger().owner(instance);
      return owner != nullptr && engine.graph().node(owner).status != ProofNode::Status::Open;
    });
  });
}

/// Whether some split is derived. It adds what that took to `work`.
bool derive(SafetyEngine& engine, ProofNode& node, const std::vector<ProofNode*>& needed, std::size_t budget,
            Deadline deadline, std::size_t& work) {
  if (node.split != Split::Latest) node.obligations.clear();
  std::list<SplitAttempt> attempts;
  for (const Split split : other_splits(engine.ledger().theory, *node.conjunct))
    attempts.emplace_back(engine, node, needed, split, engine.graph().obligations(node, split));
  attempts.emplace_back(engine, node, needed, Split::Latest, engine.graph().obligations(node));
  // If none gets through, inference goes on from what the last has derived.
  SplitAttempt* chosen = nullptr;
  for (std::size_t share = kOptions.plain_budget; chosen == nullptr && share <= budget; share *= 2) {
    for (SplitAttempt& attempt : attempts) {
      // What follows from lemmas with no step also does with one, at some more cost.
      const std::size_t own = attempt.split() == Split::None ? share / kOptions.budgets_per_stepless : share;
      if (chosen == nullptr && attempt.advance(std::max(own, kOptions.plain_budget), deadline)) chosen = &attempt;
    }
  }
  (chosen == nullptr ? attempts.back() : *chosen).adopt();
  if (chosen != nullptr) {
    node.memory.split = node.split;
    node.memory.derivations.clear();
    for (const ProofNode::Obligation& each : node.obligations) node.memory.derivations.push_back(*each.derivation);
  }
  for (SplitAttempt& attempt : attempts) work += attempt.work();
  return chosen != nullptr;
}

}  // namespace

std::size_t follow_hints(SafetyEngine& engine, ProofNode& node, const std::vector<ProofNode*>& needed,
                         std::size_t budget, Deadline deadline) {
  if (!node.memory.derivations.empty() && restore(engine, node, needed)) return 0;
  // If it can do without that lemma at all, it likely can with little work.
  if (has_lost_lemma(engine, node)) budget /= kOptions.budgets_per_retry;
  std::size_t work = 0;
  // A lemma that leans on this one may not be used freely, and may lean on it for no good reason. So once, this one
  // goes first.
  if (!node.memory.has_gone_first && engine.graph().dependents(node).size() > 1) {
    if (derive(engine, node, needed, budget / kOptions.budgets_per_first_try, deadline, work)) return work;
    node.memory.has_gone_first = true;
    engine.graph().retract(node, ProofNode::Status::Open);
  }
  derive(engine, node, needed, budget, deadline, work);
  return work;
}

}  // namespace tlcv
