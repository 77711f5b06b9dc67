// A script is lines of fields, separated by tabs:
//
//     claim NAME | lemma TEXT    a source; its conjuncts get the next numbers
//     chain CONJUNCT...          starts a proof by the temporal engine
//     cases CONJUNCT...          starts a proof by clauses
//     rule INDEX CONJUNCT WHOLE  starts a proof by a handler rule, of the conjunct or of its whole claim
//     assume CONJUNCT BASIS ORDER
//     clauses CONJUNCT           states its clauses
//     case MEMBER CLAUSE [TERM]  the last derivation is for this clause, where the premise holds
//     derivation                 starts the next derivation of the proof
//     term OP NUMBER SORT SYMBOL OPERAND...
//     forall TERM                names that the term holds at every position
//     use FACT TERM...
//     end                        submits the proof
#include "tactics/script.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <stdexcept>

namespace tlcv {
namespace {

class ScriptWriter {
 public:
  explicit ScriptWriter(Ledger& ledger) : ledger_(ledger) {}

  std::string write(const Claim& claim) {
    for (const Proof* proof : ledger_.support(ledger_.state(claim))) write(*proof);
    return text_;
  }

 private:
  std::size_t number(const Conjunct* conjunct) {
    if (!conjuncts_.contains(conjunct)) {
      const Source& source = ledger_.source(conjunct);
      text_ += (source.inferred ? "lemma\t" : "claim\t") + source.claim.name + "\n";
      for (const Conjunct* part : ledger_.state(source.claim)) conjuncts_.emplace(part, conjuncts_.size());
    }
    return conjuncts_.at(conjunct);
  }

  std::size_t number(Term term) {
    if (const auto known = terms_.find(term); known != terms_.end()) return known->second;
    std::string operands;
    for (const Term arg : term->args) operands += fmt::format("\t{}", number(arg));
    text_ += fmt::format("term\t{}\t{}\t{}\t{}{}\n", static_cast<int>(term->op), term->number, term->sort->name,
                         term->symbol != nullptr ? term->symbol->name : "-", operands);
    return terms_.emplace(term, terms_.size()).first->second;
  }

  void write(const Proof& proof) {
    std::string members;
    for (const Conjunct* member : proof.members) members += fmt::format("\t{}", number(member));
    if (proof.rule) {
      const bool whole = proof.formula != proof.members[0]->formula;
      text_ += fmt::format("rule\t{}\t{}\t{:d}\n", *proof.rule, number(proof.members[0]), whole);
    } else {
      text_ += (proof.arguments.empty() ? "chain" : "cases") + members + "\n";
    }
    for (const Derivation& derivation : proof.arguments.empty() ? proof.derivations : std::vector<Derivation>{})
      write(derivation);
    for (std::size_t member = 0; member < proof.arguments.size(); ++member) {
      for (const Case& each : proof.arguments[member].cases) {
        write(each.derivation);
        const std::string premise = each.premise == nullptr ? "" : fmt::format("\t{}", number(each.premise));
        text_ += fmt::format("case\t{}\t{}{}\n", member, each.clause, premise);
      }
    }
    text_ += "end\n";
  }

  void write(const Derivation& derivation) {
    std::set<std::size_t> assumed;
    for (const Instance& instance : derivation) {
      const Fact& fact = ledger_.theory.facts()[instance.fact];
      if (fact.conjunct == nullptr || !assumed.insert(fact.index).second) continue;
      const std::size_t conjunct = number(fact.conjunct);
      text_ += fact.clause != nullptr
                   ? fmt::format("clauses\t{}\n", conjunct)
                   : fmt::format("assume\t{}\t{}\t{}\n", conjunct, static_cast<int>(fact.basis), fact.order);
    }
    text_ += "derivation\n";
    terms_.clear();
    write_definitions(derivation);
    for (const Instance& instance : derivation) {
      std::string line = "use\t" + ledger_.theory.facts()[instance.fact].name;
      for (const Term argument : instance.arguments) line += fmt::format("\t{}", number(argument));
      text_ += line + "\n";
    }
  }

  /// No claim has the quantifiers that the search has named, so the script says what each is. All are over positions.
  void write_definitions(Derivation derivation) {
    Terms& terms = ledger_.theory.terms();
    std::ranges::stable_sort(derivation, {}, &Instance::fact);
    std::set<SymbolRef> written;
    for (const Instance& instance : derivation) {
      const Fact& fact = ledger_.theory.facts()[instance.fact];
      if (fact.rule != "Forall" && fact.rule != "Exists" && fact.rule != "Least") continue;
      const SymbolRef symbol = terms.find_symbol(fact.name.substr(fact.rule.size() + 1));
      if (!ledger_.theory.is_named(symbol) || !written.insert(symbol).second) continue;
      const Abstraction* definition = ledger_.theory.words().definitions.find(symbol);
      Substitution actual{{definition->bound[0], terms.numbered_variable(0, terms.position_sort())}};
      for (std::size_t i = 0; i < definition->parameters.size(); ++i)
        actual[definition->parameters[i]] = instance.arguments[i];
      const std::size_t body = number(terms.substitute(definition->body, actual));
      text_ += fmt::format("forall\t{}\n", body);
    }
  }

  Ledger& ledger_;
  std::map<const Conjunct*, std::size_t> conjuncts_;
  std::unordered_map<Term, std::size_t> terms_;
  std::string text_;
};

using Fields = std::vector<std::string>;

/// Throws `std::logic_error` on a line that makes no sense.
class ScriptRunner {
 public:
  ScriptRunner(Ledger& ledger, const std::vector<const Claim*>& claims)
      : ledger_(ledger), theory_(ledger.theory), claims_(claims) {}

  void run(const Fields& line, Deadline deadline) {
    const std::string& command = line.at(0);
    if (command == "claim" || command == "lemma") {
      add_source(command == "lemma", line.at(1));
    } else if (command == "chain" || command == "cases" || command == "rule") {
      start_proof(line);
    } else if (command == "assume") {
      theory_.assume(*conjunct(line.at(1)), basis(line.at(2)), std::stoi(line.at(3)));
    } else if (command == "clauses") {
      theory_.clauses(*conjunct(line.at(1)));
    } else if (command == "case") {
      const TermList premise = operands(line, 3);
      proof_.arguments.at(std::stoul(line.at(1)))
          .cases.push_back({std::stoul(line.at(2)), premise.empty() ? nullptr : premise[0],
                            proof_.derivations.at(proof_.derivations.size() - 1)});
    } else if (command == "derivation") {
      proof_.derivations.emplace_back();
      terms_.clear();
    } else if (command == "term") {
      terms_.push_back(make_term(line));
    } else if (command == "forall") {
      theory_.name(theory_.terms().forall({bound_position()}, operands(line, 1).at(0)));
    } else if (command == "use") {
      const Fact* fact = theory_.find_fact(line.at(1));
      if (fact == nullptr || proof_.derivations.empty()) throw std::invalid_argument("no such fact: " + line[1]);
      proof_.derivations.back().push_back({fact->index, operands(line, 2)});
      // This brings in the symbols of its witness, which later terms may name.
      if (fact->index == Theory::kCounting) theory_.instantiate(proof_.derivations.back().back());
    } else if (command != "end" || !ledger_.submit(proof_, deadline)) {
      throw std::invalid_argument("not a proof");
    }
  }

 private:
  const Conjunct* conjunct(const std::string& number) const { return conjuncts_.at(std::stoul(number)); }

  Term bound_position() { return theory_.terms().numbered_variable(0, theory_.terms().position_sort()); }

  static Basis basis(const std::string& number) {
    return std::array{Basis::Rule, Basis::Theorem, Basis::Earlier, Basis::SoFar, Basis::Smaller}.at(std::stoul(number));
  }

  void add_source(bool inferred, const std::string& name) {
    const auto claim = std::ranges::find(claims_, name, &Claim::name);
    if (!inferred && claim == claims_.end()) throw std::invalid_argument("no such claim");
    for (const Conjunct* part : inferred ? ledger_.infer(name) : ledger_.state(**claim)) conjuncts_.push_back(part);
  }

  /// Posing the goals brings in the symbols that the terms will name.
  void start_proof(const Fields& line) {
    proof_ = {};
    if (line[0] == "rule") {
      const Conjunct* first = conjunct(line.at(2));
      proof_.rule = std::stoul(line.at(1));
      proof_.formula = line.at(3) == "1" ? ledger_.source(first).claim.formula : first->formula;
      theory_.obligations(reductions(ledger_.component, proof_.formula).at(*proof_.rule));
      return;
    }
    for (std::size_t i = 1; i < line.size(); ++i) {
      proof_.members.push_back(conjunct(line[i]));
      if (line[0] == "chain") {
        theory_.goal(*proof_.members.back());
        continue;
      }
      proof_.arguments.push_back({proof_.members.back()});
      for (const Clause* clause : theory_.clauses(*proof_.members.back())) theory_.goal(*clause);
    }
  }

  TermList operands(const Fields& line, std::size_t first) const {
    constexpr std::size_t kMaxTerms = 10'000;
    TermList result;
    for (std::size_t i = first; i < line.size(); ++i) result.push_back(terms_.at(std::stoul(line[i])));
    if (terms_.size() > kMaxTerms) throw std::invalid_argument("too many terms");
    return result;
  }

  SortRef sort(const std::string& name) {
    Terms& terms = theory_.terms();
    for (const SortRef known : {terms.bool_sort(), terms.nat_sort(), terms.position_sort()}) {
      if (known->name == name) return known;
    }
    return terms.opaque_sort(name);
  }

  Term make_term(const Fields& line) {
    Terms& terms = theory_.terms();
    const TermOp op = static_cast<TermOp>(std::stoi(line.at(1)));
    const std::uint64_t number = std::stoull(line.at(2));
    const SortRef range = sort(line.at(3));
    if (op == TermOp::Literal) return range == terms.bool_sort() ? terms.truth(number != 0) : terms.number(number);
    if (op == TermOp::Variable) return bound_position();
    if (op != TermOp::Apply) return terms.compose(op, operands(line, 5), number);
    // A term may name the witness of a formula that the proof does not use. Any function will do in its place.
    const SymbolRef symbol = terms.find_symbol(line.at(4));
    return symbol != nullptr ? terms.apply(symbol, operands(line, 5))
                             : terms.call("any " + line[4], operands(line, 5), range);
  }

  Ledger& ledger_;
  Theory& theory_;
  const std::vector<const Claim*>& claims_;
  std::vector<const Conjunct*> conjuncts_;
  TermList terms_;
  Proof proof_;
};

}  // namespace

std::string write_script(Ledger& ledger, const Claim& claim) { return ScriptWriter(ledger).write(claim); }

void run_script(Ledger& ledger, const std::vector<const Claim*>& claims, const std::string& script, Deadline deadline) {
  ScriptRunner runner(ledger, claims);
  std::istringstream lines(script);
  try {
    for (std::string line; std::getline(lines, line) && !has_passed(deadline);) {
      Fields fields;
      std::istringstream parts(line);
      for (std::string field; std::getline(parts, field, '\t');) fields.push_back(field);
      runner.run(fields, deadline);
    }
  } catch (const std::logic_error&) {
    return;  // What it proved up to here stands; the caller asks the kernel for the claim.
  }
}

}  // namespace tlcv
