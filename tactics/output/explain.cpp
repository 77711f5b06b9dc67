#include "tactics/output/explain.h"

#include <algorithm>

#include "logic/print.h"
#include "tactics/output/step_text.h"

namespace tlcv {
namespace {

bool uses_basis(Ledger& ledger, const Derivation& derivation, const Conjunct* of, Basis basis) {
  return std::ranges::any_of(derivation, [&](const Instance& instance) {
    const Fact& fact = ledger.theory.facts()[instance.fact];
    return fact.conjunct == of && fact.basis == basis;
  });
}

class Explainer {
 public:
  Explainer(Ledger& ledger, const Claim& claim)
      : ledger_(ledger),
        own_(ledger.source(ledger.state(claim).front())),
        proofs_(ledger.support(ledger.state(claim))) {
    int inferred = 0;
    for (const Proof* proof : proofs_) {
      for (const Conjunct* member : proof->members) {
        const Source& source = ledger.source(member);
        if (names_.contains(&source)) continue;
        names_[&source] = source.inferred ? "inferred_" + std::to_string(++inferred) : source.claim.name;
        if (&source != &own_) lemmas_.push_back(&source);
      }
    }
  }

  Outcome outcome(bool certificates) {
    Outcome result{.proved = true, .steps = steps(own_)};
    result.uses = rules_of(result.steps);
    for (const Source* lemma : lemmas_) {
      result.lemmas.push_back(
          {names_.at(lemma), to_string(lemma->claim.formula), lemma->inferred, rules_of(steps(*lemma))});
    }
    for (const Proof* proof : proofs_) {
      for (const Derivation& derivation : proof->derivations) result.instances += static_cast<int>(derivation.size());
      if (certificates) add_certificates(*proof, result.certificates);
    }
    return result;
  }

 private:
  static std::vector<std::string> rules_of(const std::vector<ProofStep>& steps) {
    std::vector<std::string> rules;
    for (const ProofStep& step : steps) {
      if (step.rule != "Trans" && std::ranges::find(rules, step.rule) == rules.end()) rules.push_back(step.rule);
    }
    return rules;
  }

  std::vector<ProofStep> steps(const Source& source) {
    std::vector<ProofStep> result;
    for (const Proof* proof : proofs_) {
      for (std::size_t i = 0; i < proof->members.size(); ++i) {
        if (&ledger_.source(proof->members[i]) != &source) continue;
        if (!proof->rule) {
          add_chain(*proof, i, result);
        } else if (i == 0) {
          add_obligations(*proof, source, result);
        }
      }
    }
    return result;
  }

  void add_obligations(const Proof& proof, const Source& source, std::vector<ProofStep>& steps) {
    const Reduction reduction = reductions(ledger_.component, proof.formula).at(*proof.rule);
    for (const Obligation& obligation : ledger_.theory.obligations(reduction)) {
      steps.push_back(
          {reduction.rule, place_of(obligation.span), obligation.handler + ": " + to_string(obligation.formula)});
    }
    steps.push_back({reduction.rule, place_of(source.claim.span), to_string(proof.formula)});
  }

  void add_chain(const Proof& proof, std::size_t member, std::vector<ProofStep>& steps) {
    const Conjunct* conjunct = proof.members[member];
    const Derivation& derivation = proof.derivations[member];
    for (const Instance& instance : derivation) {
      const Fact& fact = ledger_.theory.facts()[instance.fact];
      if (fact.conjunct == conjunct) continue;
      for (const ProofStep& step : fact.conjunct != nullptr ? cite(fact, proof) : steps_of_fact(ledger_.theory, fact)) {
        const auto repeats = [&](const ProofStep& other) { return other.rule == step.rule && other.text == step.text; };
        if (std::ranges::none_of(steps, repeats)) steps.push_back(step);
      }
    }
    std::string rule = uses_basis(ledger_, derivation, conjunct, Basis::Earlier) ? "InvSe'" : "Trans";
    if (uses_basis(ledger_, derivation, conjunct, Basis::Smaller)) rule = "Induction";
    if (proof.members.size() > 1) rule = "InvMSe";
    const auto is_assumed = [&](const Instance& instance) {
      return is_hypothesis(ledger_.theory.facts()[instance.fact], instance);
    };
    if (!proof.arguments.empty()) rule = std::ranges::any_of(derivation, is_assumed) ? "Minimal" : "Trans";
    const Source& source = ledger_.source(conjunct);
    steps.push_back({rule, source.inferred ? Place{} : place_of(source.claim.span), to_string(conjunct->formula)});
  }

  std::vector<ProofStep> cite(const Fact& fact, const Proof& proof) {
    const Source& source = ledger_.source(fact.conjunct);
    const bool mutual = std::ranges::find(proof.members, fact.conjunct) != proof.members.end();
    return {{names_.at(&source), source.inferred ? Place{} : place_of(source.claim.span),
             to_string(fact.conjunct->formula) + (mutual ? "   (so far, by induction)" : "")}};
  }

  void add_certificates(const Proof& proof, std::vector<Certificate>& certificates) {
    const auto add_query = [&](const std::string& name, const std::string& title, std::vector<LabelledFormula> formulas,
                               const Derivation& derivation) {
      for (std::size_t i = 0; i < derivation.size(); ++i) {
        if (const Conjunct* lemma = ledger_.owner(derivation[i]))
          formulas[formulas.size() - derivation.size() + i].label += " " + names_.at(&ledger_.source(lemma));
      }
      certificates.push_back(
          {std::to_string(certificates.size() + 1) + "-" + name, ledger_.encoder.smtlib(title, formulas)});
    };
    const auto add = [&](const std::string& name, const std::string& title, const Goal& goal,
                         const Derivation& derivation) {
      add_query(name, title, ledger_.kernel.query(goal, derivation), derivation);
    };
    for (const CaseArgument& argument : proof.arguments) {
      for (const Case& each : argument.cases)
        add_query(names_.at(&ledger_.source(argument.conjunct)), to_string(argument.conjunct->formula),
                  ledger_.kernel.query(argument, each), each.derivation);
    }
    if (!proof.arguments.empty()) return;
    if (proof.rule) {
      const Reduction reduction = reductions(ledger_.component, proof.formula).at(*proof.rule);
      const std::vector<Obligation> obligations = ledger_.theory.obligations(reduction);
      for (std::size_t i = 0; i < obligations.size(); ++i) {
        add(names_.at(&ledger_.source(proof.members[0])) + "-" + reduction.rule,
            reduction.rule + ", " + obligations[i].handler + ": " + to_string(obligations[i].formula),
            obligations[i].goal, proof.derivations[i]);
      }
      return;
    }
    for (std::size_t i = 0; i < proof.members.size(); ++i) {
      const Conjunct* member = proof.members[i];
      add(names_.at(&ledger_.source(member)), to_string(member->formula), ledger_.theory.goal(*member),
          proof.derivations[i]);
    }
  }

  Ledger& ledger_;
  const Source& own_;
  std::vector<const Proof*> proofs_;
  std::map<const Source*, std::string> names_;
  std::vector<const Source*> lemmas_;
};

}  // namespace

Place place_of(const Span& span) { return span.file ? Place{span.file->path, span.line} : Place{}; }

Outcome explain_proof(Ledger& ledger, const Claim& claim, bool certificates) {
  return Explainer(ledger, claim).outcome(certificates);
}

}  // namespace tlcv
