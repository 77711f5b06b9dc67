#include "tactics/output/recall.h"

#include <algorithm>
#include <utility>

#include "tactics/analysis/claims.h"

namespace tlcv {
namespace {

constexpr std::size_t kMostRecalled = 200;

}  // namespace

void RecalledLemmas::add(SafetyEngine& engine, const std::vector<std::string>& texts) {
  // A later node ranks lower, and a lemma is listed after those that it leans on.
  for (std::size_t i = std::min(texts.size(), kMostRecalled); i-- > 0;) {
    for (const Conjunct* conjunct : engine.ledger().infer(texts[i])) {
      if (!is_liveness(*conjunct->formula)) nodes_.push_back(&engine.graph().node(conjunct));
    }
  }
}

void RecalledLemmas::falsify(SafetyEngine& engine, Deadline deadline) {
  std::vector<ProofNode*> open = std::exchange(nodes_, {});
  std::erase_if(open, [&](const ProofNode* node) { return engine.graph().is_proved(*node); });
  if (open.empty()) return;
  std::vector<ExprRef> formulas;
  formulas.reserve(open.size());
  for (const ProofNode* node : open) formulas.push_back(node->conjunct->formula);
  const std::set<ExprRef> violated = engine.inference().evidence.violated(formulas, deadline);
  for (ProofNode* node : open) {
    if (violated.contains(node->conjunct->formula)) engine.graph().retract(*node, ProofNode::Status::Falsified);
  }
}

}  // namespace tlcv
