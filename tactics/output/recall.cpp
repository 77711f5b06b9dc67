#include "tactics/output/recall.h"

#include <algorithm>
#include <utility>

#include "tactics/analysis/claims.h"

namespace tlcv {
namespace {

constexpr std::size_t kMostRecalled = 200;
constexpr std::size_t kSamplesPerRecall = 200;
constexpr std::int64_t kRecallPatience = 50'000;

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
  std::vector<std::pair<ProofNode*, Assertion>> open;
  for (ProofNode* node : std::exchange(nodes_, {})) {
    if (!engine.graph().is_proved(*node)) open.emplace_back(node, Assertion(node->conjunct->formula));
  }
  if (open.empty()) return;
  infer::Evidence& evidence = engine.inference().evidence;
  // The latest samples go deepest.
  const std::size_t count = evidence.tables().size();
  for (std::size_t i = 1; i <= std::min(count, kSamplesPerRecall) && !has_passed(deadline); ++i) {
    Trace prefix = evidence.stand_ins().trace(evidence.tables().sample(count - i));
    prefix.ending = {};
    std::erase_if(open, [&](const std::pair<ProofNode*, Assertion>& lemma) {
      if (lemma.second.judge(prefix, kRecallPatience).ruling != Ruling::Violated) return false;
      engine.graph().retract(*lemma.first, ProofNode::Status::Falsified);
      return true;
    });
  }
}

}  // namespace tlcv
