// What the user is told when a rule does not fit a lemma, or a handler does not meet its obligation.
#include "obligations/handler_rules.h"
#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

struct Asking {
  ComponentRef component = load_component("tests/rules/probe.yaml");

  Claim lemma(const std::string& text, const std::optional<std::string>& by) const {
    Claim claim = lemma_of(*component, text);
    claim.by = by;
    return claim;
  }

  std::string error(const std::string& text, const std::string& by) const {
    return shape_error(*component, lemma(text, by)).value_or("");
  }

  /// The obligations that fail, of a lemma that must not be proved.
  std::vector<ObligationReport> failures(const std::string& text, const std::optional<std::string>& by) const {
    Outcome outcome =
        Prover(component, {.hints = false}).prove(lemma(text, by), Effort::Quick, Prover::Deadline::max());
    REQUIRE_FALSE(outcome.proved);
    std::erase_if(outcome.obligations,
                  [](const ObligationReport& one) { return one.status != ObligationStatus::Fails; });
    REQUIRE_FALSE(outcome.obligations.empty());
    return outcome.obligations;
  }
};

std::string value_in(const std::vector<NamedValue>& values, const std::string& name) {
  const auto found = std::ranges::find(values, name, &NamedValue::name);
  return found == values.end() ? "" : found->value;
}

TEST_CASE_FIXTURE(Asking, "a rule fits its own instances, and no lemma without an `always`") {
  for (const Claim& instance : component->lemmas) {
    if (!instance.by) continue;
    CHECK_MESSAGE(!shape_error(*component, instance).has_value(), instance.name);
    if (*instance.by == "Trans") continue;
    CHECK(
        error("eventually p.armed", *instance.by).starts_with(standard_rule_name(*instance.by) + " proves claims of"));
  }
}

TEST_CASE_FIXTURE(Asking, "a near miss of a rule's shape is an error") {
  const std::vector<std::pair<std::string, std::string>> misses{
      {"InvL", "always p.level' >= p.level"},  // not only at handler runs
      {"InvL", "self@p => once arm@p"},
      {"InvS", "p.armed => always p.level == 0"},
      {"InvS", "Round == 0 => always Round == 0"},
      {"InvS'", "always p.level == q.level"},
      {"InvS'", "always (p.armed or not tick@p)"},
      {"InvSSe", "p.armed => always p.armed"},
      {"InvS''", "p.armed' => always p.armed"},
      {"InvSA", "p.armed => earlier once arm@p"},
      {"InvSAG", "not p.armed and eventually p.armed => later arm@p"},
      {"APerSA", "(self@p => p.armed) => always eventually emits tick@p"},
      {"IROI", "put(q, m)@p ~> link.send(q, m)@p"},
      {"IROI", "arm@p ~> swap@p"},
      {"IROISe", "on_self (put(q, m)@p ~> taken(m)@p)"},
      {"IROR", "put(q, m)@p ~> link.send(if p.armed then p else q, m)@p"},
  };
  for (const auto& miss : misses) {
    CHECK_MESSAGE(error(miss.second, miss.first).find("proves claims of the shape") != std::string::npos, miss.second);
  }
  CHECK(error("always p.armed", "Magic").starts_with("`Magic` is not a rule"));
}

TEST_CASE_FIXTURE(Asking, "a failed obligation names its rule and handler, and shows the handler's run") {
  const std::vector<ObligationReport> failed = failures("on_self (not p.armed => always not p.armed)", "InvSSe");
  REQUIRE(failed.size() == 1);
  CHECK(failed[0].rule == "InvSSe");
  CHECK(failed[0].handler == "arm");
  CHECK(failed[0].place.line == component->handlers.at(1).span.line);
  const Scenario model = failed[0].model.value_or(Scenario{});
  REQUIRE(model.events.size() == 1);
  CHECK(value_in(model.events[0].before, "armed") == "false");
  CHECK(model.events[0].event == "arm");
  CHECK(model.events[0].node == value_in(model.variables, "p"));
  CHECK(value_in(model.events[0].after, "armed") == "true");
  CHECK(model.events[0].emits == std::vector<std::string>{"armed_now"});
}

TEST_CASE_FIXTURE(Asking, "the initial state has an obligation too") {
  const std::vector<ObligationReport> failed = failures("always p.armed", "InvS'");
  REQUIRE(failed.size() == 1);
  CHECK(failed[0].handler == "initial state");
}

TEST_CASE_FIXTURE(Asking, "an event that no pattern matches has an obligation too") {
  component = load_component("tests/rules/misprints.yaml");
  const std::vector<ObligationReport> failed = failures("link.deliver(q, _)@p ~> link.send(q, true)@p", "IIOR");
  REQUIRE(failed.size() == 1);
  CHECK(failed[0].handler == "link.deliver (no handler)");
}

TEST_CASE_FIXTURE(Asking, "a failed conjunction names the conjunct") {
  component = load_component("tests/rules/echo.yaml");
  for (const std::optional<std::string>& by : {std::optional<std::string>("InvL"), std::optional<std::string>()}) {
    for (const ObligationReport& report : failures("ask@p => emits answer@p and emits beat@p", by)) {
      CHECK(report.statement.find("emits beat@p") != std::string::npos);
      CHECK(report.statement.find("answer") == std::string::npos);
    }
  }
}

}  // namespace
}  // namespace tlcv::theorems
