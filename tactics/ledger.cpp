#include "tactics/ledger.h"

#include <algorithm>

#include "frontend/load.h"

namespace tlcv {

const std::vector<const Conjunct*>& Ledger::state(const Claim& claim, bool inferred) {
  const std::vector<const Conjunct*>& conjuncts = theory.conjuncts_of(claim.formula);
  if (sources_.contains(conjuncts.front())) return conjuncts;
  const Source& source = stated_.emplace_back(Source{claim, inferred});
  for (const Conjunct* conjunct : conjuncts) sources_[conjunct] = &source;
  return conjuncts;
}

std::vector<const Conjunct*> Ledger::infer(const std::string& text) {
  const auto [entry, is_new] = inferred_.try_emplace(text);
  if (!is_new) return entry->second;
  if (const ExprRef formula = parse_assertion(component, text).formula) {
    entry->second = state({.name = text, .kind = ClaimKind::Lemma, .formula = formula}, true);
  }
  return entry->second;
}

bool Ledger::submit(Proof proof, Deadline deadline) {
  if (proof.rule) {
    if (!kernel.check_handlers(proof.formula, *proof.rule, proof.derivations, deadline)) return false;
    proof.members = theory.conjuncts_of(proof.formula);
  } else if (!proof.arguments.empty()) {
    if (!kernel.check_cases(proof.arguments, deadline)) return false;
    proof.members.clear();
    proof.derivations.clear();
    for (const CaseArgument& argument : proof.arguments) {
      proof.members.push_back(argument.conjunct);
      Derivation& whole = proof.derivations.emplace_back();
      for (const Case& each : argument.cases) whole.insert(whole.end(), each.derivation.begin(), each.derivation.end());
    }
  } else {
    std::vector<Argument> group;
    for (std::size_t i = 0; i < proof.members.size(); ++i) group.push_back({proof.members[i], proof.derivations.at(i)});
    if (!kernel.check_together(group, deadline)) return false;
  }
  const Proof& stored = accepted_.emplace_back(std::move(proof));
  for (const Conjunct* member : stored.members) proofs_.emplace(member, &stored);
  for (std::size_t i = 0; i < stored.derivations.size(); ++i) {
    for (const Instance& used : stored.derivations[i]) {
      if (owner(used) != nullptr && (stored.rule || owner(used) != stored.members[i])) cited_.insert(owner(used));
    }
  }
  return true;
}

void Ledger::collect(const Conjunct* conjunct, std::vector<const Proof*>& seen,
                     std::vector<const Proof*>& ordered) const {
  const Proof* proof = proofs_.at(conjunct);
  if (std::ranges::find(seen, proof) != seen.end()) return;
  seen.push_back(proof);
  for (const Derivation& derivation : proof->derivations) {
    for (const Instance& instance : derivation) {
      if (owner(instance) != nullptr) collect(owner(instance), seen, ordered);
    }
  }
  ordered.push_back(proof);
}

std::vector<const Proof*> Ledger::support(const std::vector<const Conjunct*>& conjuncts) const {
  std::vector<const Proof*> seen;
  std::vector<const Proof*> ordered;
  for (const Conjunct* conjunct : conjuncts) collect(conjunct, seen, ordered);
  return ordered;
}

}  // namespace tlcv
