#include "tactics/engine/proof_graph.h"

#include <algorithm>

#include "tactics/analysis/claims.h"

namespace tlcv {
namespace {

/// By rank, but each after those that it is tied to.
void order_for_induction(std::vector<ProofNode*>& group) {
  std::ranges::stable_sort(group, {}, &ProofNode::rank);
  for (auto next = group.begin(); next != group.end(); ++next) {
    const auto ready = std::find_if(next, group.end(), [&](const ProofNode* node) {
      return std::none_of(next, group.end(),
                          [&](const ProofNode* other) { return ProofGraph::is_tied_to(*node, *other); });
    });
    if (ready != group.end()) std::rotate(next, ready, ready + 1);
  }
}

}  // namespace

ProofNode& ProofGraph::node(const Conjunct* conjunct) {
  ProofNode*& known = index_[conjunct];
  if (known != nullptr) return *known;
  // Properties follow from lemmas, a written lemma from those above it, and an inferred one from those found for it.
  const Source& source = ledger_.source(conjunct);
  const int count = static_cast<int>(nodes_.size());
  const int line = source.claim.span.line;
  const int rank = source.inferred ? -count : (source.claim.kind == ClaimKind::Lemma ? line : line + (1 << 24));
  return *(
      known = &nodes_.emplace_back(ProofNode{
          .conjunct = conjunct, .rank = rank, .is_liveness = !source.inferred && is_liveness(*source.claim.formula)}));
}

std::vector<ProofNode::Obligation>& ProofGraph::obligations(ProofNode& node) {
  if (!node.obligations.empty()) return node.obligations;
  for (std::size_t i = 0; node.is_liveness && i < ledger_.theory.clauses(*node.conjunct).size(); ++i)
    node.obligations.push_back({{.clause = i, .premise = ledger_.theory.terms().truth(true)}});
  if (node.obligations.empty()) node.obligations = obligations(node, Split::Latest);
  return node.obligations;
}

std::vector<ProofNode::Obligation> ProofGraph::obligations(const ProofNode& node, Split split) {
  std::vector<ProofNode::Obligation> result;
  for (Step& step : steps_of(ledger_.theory, *node.conjunct, split)) result.push_back({std::move(step)});
  return result;
}

std::vector<ProofNode*> ProofGraph::needed(const std::vector<ProofNode*>& roots) const {
  std::vector<ProofNode*> result;
  std::set<const ProofNode*> seen;
  const auto visit = [&](ProofNode* node) {
    if (!is_proved(*node) && seen.insert(node).second) result.push_back(node);
  };
  std::ranges::for_each(roots, visit);
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (const ProofNode::Obligation& obligation : result[i]->obligations) {
      for (const ProofNode::Support& support : obligation.supports) visit(support.node);
    }
  }
  return result;
}

std::map<const ProofNode*, bool> ProofGraph::dependents(const ProofNode& node) const {
  std::map<const ProofNode*, bool> result{{&node, false}};
  for (bool grew = true; std::exchange(grew, false);) {
    for (const ProofNode& other : nodes_) {
      if (is_proved(other)) continue;
      for (const ProofNode::Obligation& obligation : other.obligations) {
        for (const ProofNode::Support& support : obligation.supports) {
          const auto below = result.find(support.node);
          if (below == result.end()) continue;
          const bool is_outright = below->second || support.is_outright;
          const auto [entry, is_new] = result.try_emplace(&other, is_outright);
          grew |= is_new || (is_outright && !std::exchange(entry->second, true));
        }
      }
    }
  }
  return result;
}

std::vector<progress::EventPattern> ProofGraph::milestones(const ProofNode& part, bool are_after) {
  if (!part.leg) return {};
  std::vector<progress::EventPattern> outputs = milestones(node(part.leg->whole), are_after);
  if (part.leg->is_after == are_after) outputs.push_back(part.leg->output);
  return outputs;
}

bool ProofGraph::is_tied_to(const ProofNode& node, const ProofNode& other) {
  std::vector<const ProofNode*> reached{&node};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const ProofNode::Obligation& obligation : reached[i]->obligations) {
      for (const ProofNode::Support& support : obligation.supports) {
        if (support.is_tied && support.node == &other) return true;
        if (support.is_tied && std::ranges::count(reached, support.node) == 0) reached.push_back(support.node);
      }
    }
  }
  return false;
}

void ProofGraph::record(ProofNode::Obligation& obligation, Derivation derivation) {
  obligation.supports.clear();
  for (const Instance& instance : derivation) {
    const Fact& fact = ledger_.theory.facts()[instance.fact];
    if (fact.conjunct == nullptr || ledger_.kernel.is_proved(fact.conjunct)) continue;
    ProofNode* used = &node(fact.conjunct);
    auto known = std::ranges::find(obligation.supports, used, &ProofNode::Support::node);
    if (known == obligation.supports.end()) known = obligation.supports.insert(known, {used, false});
    known->is_outright |= !is_hypothesis(fact, instance);
    known->is_tied |= is_hypothesis(fact, instance) && is_true(instance.arguments.back());
  }
  obligation.derivation = std::move(derivation);
}

void ProofGraph::retract(ProofNode& node, ProofNode::Status status) {
  node.status = status;
  for (ProofNode& other : nodes_) {
    for (ProofNode::Obligation& obligation : other.obligations) {
      if (&other == &node || std::ranges::count(obligation.supports, &node, &ProofNode::Support::node) == 0) continue;
      obligation.derivation.reset();
      obligation.supports.clear();
      obligation.setbacks += status == ProofNode::Status::Stuck ? 1 : 0;
    }
  }
}

void ProofGraph::close(const std::vector<ProofNode*>& candidates, Deadline deadline) {
  const auto is_complete = [](const ProofNode* node) {
    const auto is_done = [](const ProofNode::Obligation& obligation) { return obligation.derivation.has_value(); };
    return node->status == ProofNode::Status::Open && !node->obligations.empty() &&
           std::ranges::all_of(node->obligations, is_done);
  };
  while (true) {
    // The smallest closed set is strongly connected.
    std::vector<ProofNode*> group;
    for (ProofNode* candidate : candidates) {
      if (is_proved(*candidate) || !is_complete(candidate)) continue;
      const std::vector<ProofNode*> below = needed({candidate});
      if (std::ranges::all_of(below, is_complete) && (group.empty() || below.size() < group.size())) group = below;
    }
    if (group.empty()) return;
    order_for_induction(group);
    Proof proof;
    for (const ProofNode* member : group) {
      CaseArgument& argument = proof.arguments.emplace_back(CaseArgument{member->conjunct});
      for (const auto& [step, derivation, supports, setbacks] : member->obligations)
        argument.cases.push_back({step.clause, step.handler == Step::kRest ? nullptr : step.premise, *derivation});
    }
    if (!ledger_.submit(std::move(proof), deadline)) {
      if (!has_passed(deadline)) retract(*group.front(), ProofNode::Status::Stuck);
      return;
    }
  }
}

}  // namespace tlcv
