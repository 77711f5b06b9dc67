#include "tactics/output/statistics.h"

#include <map>
#include <utility>

namespace tlcv {

void Statistics::add_report(std::size_t work, bool has_samples) {
  report_work_ += work;
  has_samples_ |= has_samples;
}

std::vector<Statistic> Statistics::changes(SafetyEngine& engine) {
  std::size_t posed = 0;
  std::size_t discharged = 0;
  std::size_t made = 0;
  std::size_t proved = 0;
  std::map<ProofNode::Status, std::size_t> unproved;
  for (const ProofNode& node : engine.graph().nodes()) {
    posed += node.obligations.size();
    for (const ProofNode::Obligation& obligation : node.obligations) discharged += obligation.derivation ? 1 : 0;
    if (!engine.ledger().source(node.conjunct).inferred) continue;
    has_samples_ |= node.candidate.has_value();
    ++made;
    ++(engine.graph().is_proved(node) ? proved : unproved[node.status]);
  }
  // Asking the engine for its samples would make them.
  SafetyEngine::Inference* inference = has_samples_ ? &engine.inference() : nullptr;
  const std::size_t sampling = inference != nullptr ? inference->evidence.sampling_work() : 0;
  const std::size_t falsifying = inference != nullptr ? inference->evidence.query_work() : 0;
  const std::size_t generalizing = inference != nullptr ? inference->generalizer.work() - falsifying : 0;

  std::vector<Statistic> totals;
  const auto add = [&](const char* group, const char* name, std::size_t count) {
    totals.push_back({group, name, static_cast<std::int64_t>(count)});
  };
  add("obligations", "posed", posed);
  add("obligations", "discharged", discharged);
  add("candidates", "made", made);
  add("candidates", "falsified", unproved[ProofNode::Status::Falsified]);
  add("candidates", "stuck", unproved[ProofNode::Status::Stuck]);
  add("candidates", "proved", proved);
  add("samples", "kept", inference != nullptr ? inference->evidence.tables().size() : 0);
  add("work", "solving", engine.work() - sampling - falsifying - generalizing);
  add("work", "sampling", sampling);
  add("work", "falsifying", falsifying);
  add("work", "generalizing", generalizing);
  add("work", "reporting", report_work_);
  std::vector<Statistic> changes = totals;
  for (std::size_t i = 0; i < last_.size(); ++i) changes[i].count -= last_[i].count;
  last_ = std::move(totals);
  return changes;
}

}  // namespace tlcv
