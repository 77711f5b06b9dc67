// Each rule of the table has an instance that the simulator does not violate and that the prover proves.
#include "rules/catalog.h"

#include <set>

#include "logic/print.h"
#include "report/reference.h"
#include "rules/theory.h"
#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

constexpr const char* kProbe = "tests/rules/probe.yaml";
constexpr const char* kTower = "tests/rules/tower.yaml";
constexpr const char* kLedger = "tests/rules/ledger.yaml";
constexpr const char* kFaults = "tests/rules/faults.yaml";

/// `OR'` for `rule_OR_prime`.
std::string rule_of(const Claim& lemma) {
  const std::size_t start = lemma.name.find('_') + 1;
  std::size_t end = std::min(lemma.name.find('_', start), lemma.name.size());
  std::string rule = lemma.name.substr(start, end - start);
  for (const std::string prime = "_prime"; lemma.name.substr(end).starts_with(prime); end += prime.size()) rule += "'";
  return rule;
}

std::set<std::string> rules_of(const std::vector<Claim>& lemmas) {
  std::set<std::string> rules;
  for (const Claim& lemma : lemmas) rules.insert(rule_of(lemma));
  return rules;
}

std::set<std::string> table_names() {
  std::set<std::string> names;
  for (const RuleInfo& rule : rule_catalog()) CHECK_MESSAGE(names.insert(rule.name).second, rule.name);
  return names;
}

/// The probe with a component of the library in place of its basic link, and the lemmas that are not about that link.
ComponentRef probe_over_stubborn_link() {
  std::string text = "import: [stubborn_link]\n" + read_text(kProbe);
  text.insert(text.find("Link<M>"), "Stubborn");
  auto probe = std::make_shared<Component>(*load_component(kProbe, text));
  std::erase_if(probe->lemmas, [](const Claim& lemma) {
    return std::set<std::string>{"GST", "FDup", "FLoss", "NForge"}.contains(rule_of(lemma)) ||
           lemma.name == "rule_Round_phases" || lemma.name == "rule_Atomic_link";
  });
  return probe;
}

/// A trace does not settle a claim about every round, so only one instance of each rule has to be seen to hold.
void check_on_traces(const ComponentRef& component, int count) {
  const std::vector<Trace> traces = full_traces(component, count);
  std::set<std::string> held;
  for (const Claim& lemma : component->lemmas) {
    const Tally tally(Assertion(lemma.formula), traces);
    CHECK_MESSAGE(tally.violated == 0, lemma.name);
    if (tally.held > 0) held.insert(rule_of(lemma));
  }
  for (const std::string& rule : rules_of(component->lemmas)) CHECK_MESSAGE(held.contains(rule), rule);
}

TEST_CASE("the table and the instances name the same rules") {
  std::set<std::string> tested = rules_of(load_component(kProbe)->lemmas);
  tested.merge(rules_of(load_component(kTower)->lemmas));
  tested.merge(rules_of(load_component(kLedger)->lemmas));
  tested.merge(rules_of(load_component(kFaults)->lemmas));
  tested.insert("Cascade");  // No assertion can state it. Its instances are in tests/cascades.
  const std::set<std::string> listed = table_names();
  for (const std::string& rule : listed) CHECK_MESSAGE(tested.contains(rule), rule, " has no instance");
  for (const std::string& rule : tested) CHECK_MESSAGE(listed.contains(rule), rule, " is not in the table");
}

TEST_CASE("the table has every rule that can label a fact") {
  const ComponentRef probe = load_component(kProbe);
  Theory theory(*probe);
  theory.assume(*theory.conjuncts_of(probe->lemmas.front().formula).front(), Basis::Theorem);
  const std::set<std::string> listed = table_names();
  for (const Fact& fact : theory.facts()) CHECK_MESSAGE(listed.contains(fact.rule), fact.rule);
}

TEST_CASE("docs/rules.md is what `tlcv rules --markdown` writes") {
  const bool same = read_text("docs/rules.md") == rules_markdown(rule_catalog());
  CHECK_MESSAGE(same, "run `tlcv rules --markdown > docs/rules.md`");
}

TEST_CASE("every rule holds on traces") {
  SUBCASE("over a basic link") { check_on_traces(load_component(kProbe), 30); }
  SUBCASE("over a component") { check_on_traces(probe_over_stubborn_link(), 12); }
  SUBCASE("of a parent") { check_on_traces(load_component(kTower), 8); }
  SUBCASE("of constants, families and collections") { check_on_traces(load_component(kLedger), 20); }
  SUBCASE("of recoveries and Byzantine nodes") { check_on_traces(load_component(kFaults), 30); }
}

TEST_CASE("every rule is proved") {
  // These have no counterpart in the paper, and nothing else that tlcv knows gives their instances.
  const std::set<std::string> indispensable{"Atomic",      "Round", "Crash",        "Finite",    "Recover",
                                            "StableRound", "Up",    "HonestNForge", "HonestFDup"};
  for (const char* file : {kProbe, kTower, kLedger, kFaults}) {
    const ComponentRef component = load_component(file);
    for (const Claim& lemma : component->lemmas) {
      INFO(lemma.name);
      Prover prover(component, {.hints = lemma.using_only.has_value()});
      const Outcome outcome = prove_patiently(prover, lemma);
      CHECK_MESSAGE(outcome.proved, outcome.reason);
      if (lemma.by && !names_temporal_rule(*lemma.by)) CHECK(cites(outcome, standard_rule_name(rule_of(lemma))));
      if (indispensable.contains(rule_of(lemma))) CHECK(cites(outcome, rule_of(lemma)));
    }
  }
}

TEST_CASE("the simulator violates a rule under just those faults for which the table does not give it") {
  for (const Faults faults : {Faults{.recovery = true}, Faults{.byzantine = true}}) {
    INFO(to_string(faults));
    std::string text = read_text(kProbe);
    text.insert(text.find("  requests:"), "  faults: " + to_string(faults) + "\n");
    if (faults.recovery) text.replace(text.find("  state:"), std::string_view("  state:").size(), "  durable:");
    const ComponentRef probe = load_component(kProbe, text);
    std::vector<Claim> unavailable = probe->lemmas;
    std::erase_if(unavailable, [&](const Claim& lemma) {
      return lemma.name != "rule_" + rule_of(lemma) || validity_of(rule_of(lemma)).faults.covers(faults);
    });
    CHECK(unavailable.size() == (faults.recovery ? 1 : 2));
    CHECK(refuted(probe, unavailable, 2000).size() == unavailable.size());
    const std::vector<Trace> traces = full_traces(probe, 15);
    for (const Claim& lemma : probe->lemmas) {
      if (validity_of(rule_of(lemma)).faults.covers(faults))
        CHECK_MESSAGE(Tally(Assertion(lemma.formula), traces).violated == 0, lemma.name);
    }
  }
}

TEST_CASE("what holds only under `crash` is refuted under other faults, and not proved") {
  const ComponentRef component = load_component(kFaults);
  const std::set<std::string> found = refuted(component, component->interface.properties, 3000);
  Prover prover(component, {.hints = false});
  for (const Claim& claim : component->interface.properties) {
    CHECK_MESSAGE(found.contains(claim.name), claim.name);
    CHECK_FALSE_MESSAGE(is_proved_briefly(prover, claim), claim.name);
  }
}

TEST_CASE("a theory refuses what does not hold under its faults") {
  CHECK_NOTHROW(require_rule("NForge", {.recovery = true}));
  CHECK_THROWS(require_rule("NForge", {.byzantine = true}));
  CHECK_THROWS(require_rule("Round", {.recovery = true, .byzantine = true}));
  CHECK_THROWS(require_rule("NoSuchRule", {}));
  Component weak = *load_component(kFaults);
  weak.uses[1].interface.faults.byzantine = false;
  CHECK_THROWS(Theory{weak});
  Component forgetful = *load_component(kFaults);
  forgetful.handlers.pop_back();
  CHECK_THROWS(Theory{forgetful});
}

TEST_CASE("First holds of flags and memberships that come and go, and gives no more") {
  const ComponentRef component = load_component("tests/rules/first.yaml");
  const std::vector<Trace> traces = full_traces(component, 20);
  Prover prover(component, {.hints = false});
  for (const Claim& lemma : component->lemmas) {
    INFO(lemma.name);
    const Tally tally(Assertion(lemma.formula), traces);
    if (lemma.name.starts_with("true_")) {
      CHECK((tally.violated == 0 && tally.held > 0));
      CHECK(prove_patiently(prover, lemma).proved);
    } else {
      CHECK(tally.violated > 0);
      CHECK_FALSE(is_proved_briefly(prover, lemma));
    }
  }
}

TEST_CASE("the rules are proved over a component as over a basic link") {
  const ComponentRef probe = probe_over_stubborn_link();
  Prover prover(probe, {.hints = false});
  for (const Claim& lemma : probe->lemmas) {
    if (!lemma.using_only) CHECK_MESSAGE(prove_patiently(prover, lemma).proved, lemma.name);
  }
}

TEST_CASE("what the rules prove of the probe still holds at depth") {
  const ComponentRef probe = load_component(kProbe);
  Prover prover(probe, {.hints = false});
  for (const Claim& property : probe->interface.properties) {
    CHECK_MESSAGE(prove_patiently(prover, property).proved, property.name);
  }
  const ComponentRef tower = load_component(kTower);
  const std::vector<Trace> traces = full_traces(tower, 8);
  for (int port = 0; port < std::ssize(tower->uses); ++port) {
    for (const Claim& property : tower->uses[port].interface.properties) {
      const Tally tally(Assertion(property.formula, port), traces);
      CHECK_MESSAGE((tally.violated == 0 && tally.held > 0), property.name);
    }
  }
}

}  // namespace
}  // namespace tlcv::theorems
