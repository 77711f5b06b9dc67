#include "tactics/output/diagnosis.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>

#include "frontend/load.h"
#include "logic/print.h"
#include "simulator/values/value_text.h"
#include "tactics/output/handler_runner.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

using Cell = InductionTable::Cell;
using Texts = std::vector<std::string>;

Deadline far_off() { return std::chrono::steady_clock::now() + std::chrono::hours(1); }

/// After an attempt that infers nothing. No simulation of the stack comes into it.
Outcome diagnosed(const ComponentRef& component, const std::string& name, Effort effort, bool hints = true) {
  Ledger ledger(*component, 0);
  SafetyEngine engine(ledger, component, {.hints = hints});
  const Claim claim = claim_named(*component, name);
  REQUIRE(engine.prove(ledger.state(claim), 0, 1'000'000, far_off()) != SafetyEngine::Result::Proved);
  Outcome failure;
  diagnose_failure(engine, claim, effort, false, far_off(), failure);
  REQUIRE_FALSE(failure.obligations.empty());
  return failure;
}

Scenario model_of(const Outcome& failure) {
  REQUIRE(failure.obligations[0].model.has_value());
  return failure.obligations[0].model.value_or(Scenario{});
}

Texts names_of(const std::vector<NamedValue>& values) {
  Texts names;
  for (const NamedValue& each : values) names.push_back(each.name);
  return names;
}

Value parsed(const std::string& text, const Type& type, const Universe& universe) {
  const std::optional<Value> value = parse_value(text, type, universe);
  REQUIRE_MESSAGE(value.has_value(), text);
  return value.value_or(Value());
}

/// Does what a user would do by hand: runs the handler on the text that is shown.
void check_step(const Component& component, const Handler& handler, const Scenario& model) {
  Universe universe{static_cast<int>(model.nodes.size())};
  for (const std::string& parameter : component.type_parameters) universe.type_sizes[parameter] = 50;
  const sim::Program program = sim::compile_program(component, {});
  HandlerRunner runner(program, universe);
  const ScenarioEvent& shown = model.events.at(model.step);
  Position run{handler.event ? PositionKind::Event : PositionKind::Periodic, handler.event.value_or(EventRef{}),
               static_cast<int>(parsed(shown.node, Type::node(), universe).number())};
  if (const std::size_t open = shown.event.find('('); open != std::string::npos) {
    std::vector<Type> types = signature(component, run.event).parameters;
    types.push_back(Type::nat());
    const Value row =
        parsed(shown.event.substr(open, shown.event.size() - open - 1) + ", 0)", Type::tuple(types), universe);
    run.arguments = Value(0, row.parts().first(types.size() - 1));
  }
  const auto state_of = [&](const std::vector<NamedValue>& fields) {
    Value state = runner.initial(run.node);
    for (const auto& [name, text] : fields) {
      const auto field = std::ranges::find(component.fields, name, &Field::name);
      state = state.with(field - component.fields.begin(), parsed(text, field->type, universe));
    }
    return state;
  };
  run.before = state_of(shown.before);
  REQUIRE(runner.run(run));
  CHECK(&component.handlers.at(runner.handler_of(run)) == &handler);
  CHECK(run.after == state_of(shown.after));
  Texts outputs;
  for (const Output& output : run.outputs) outputs.push_back(output_text(component, output));
  CHECK(outputs == shown.emits);
}

TEST_CASE("a faulty protocol fails with a small step that its handler makes") {
  struct Expected {
    std::string file;
    std::string claim;
    std::string handler;
  };
  for (const Expected& expected :
       std::vector<Expected>{{"causal_broadcast_checks_sender_only", "causal_order", "sl.deliver(from, (n, needs, m))"},
                             {"fifo_broadcast_skips_ahead", "fifo_order", "sl.deliver(from, (n, m))"},
                             {"logical_clock_late_maximum", "message_order", "pl.deliver(from, (t, m))"},
                             {"one_step_consensus_majority", "safe_fallback", "beb.deliver(from, v)"},
                             {"primary_backup_majority", "durability", "pl.deliver(from, Ack(n))"},
                             {"printed_epoch_consensus", "orderly_agreement", "beb.deliver(_, Decided(d))"},
                             {"replicated_log_last_promise", "agreement", "periodic"},
                             {"replicated_set_overwrites", "no_resurrection", "periodic"},
                             {"ring_election_relays_all", "uniqueness", "pl.deliver(_, candidate)"},
                             {"synchronizer_majority", "lockstep", "periodic"},
                             {"termination_detection_early_ack", "quiescence", "periodic"},
                             {"token_mutex_keeps_token", "fencing", "periodic"},
                             {"two_phase_commit_votes_twice", "agreement", "outcomes.deliver(_, yes)"},
                             {"watermark_fastest", "reached_by_all", "periodic"}}) {
    INFO(expected.file);
    const ComponentRef component = load_component("faulty/" + expected.file + ".yaml");
    const Outcome failure = diagnosed(component, expected.claim, Effort::Quick);
    const ObligationReport& report = failure.obligations[0];
    CHECK(report.status == ObligationStatus::Fails);
    CHECK(report.handler == expected.handler);
    const auto handler =
        std::ranges::find(component->handlers, report.place.line, [](const Handler& each) { return each.span.line; });
    REQUIRE(handler != component->handlers.end());
    CHECK(handler_head(*component, *handler) == report.handler);
    const Scenario model = model_of(failure);
    CHECK(model.nodes.size() <= 5);
    CHECK(model.events.size() <= 10);
    check_step(*component, *handler, model);
  }
}

ComponentRef top_down_with(const std::string& from, const std::string& to) {
  std::string text = read_text("tests/failures/top_down.yaml");
  return load_component("tests/failures/top_down.yaml", text.replace(text.find(from), from.size(), to));
}

TEST_CASE("a claim that follows from open lemmas shows the failure of one") {
  const Outcome failure = diagnosed(load_component("tests/failures/top_down.yaml"), "bounded", Effort::Full);
  CHECK(failure.diagnosis.follows_from == Texts{"y_small"});
  CHECK(failure.obligations[0].claim == "y_small");
  CHECK(failure.obligations[0].handler == "slip");
  const Scenario model = model_of(failure);
  // `x` is there for the other lemma, and nothing needs `asks`.
  CHECK(names_of(model.events.at(model.step).before) == Texts{"x", "y", "asked"});

  std::map<std::string, std::vector<Cell>> table;
  for (const InductionTable::Row& row : failure.diagnosis.table.rows) table[row.claim] = row.cells;
  CHECK(table["bounded"] == std::vector{Cell::NotAffected, Cell::NotAffected, Cell::NotAffected, Cell::Holds});
  CHECK(table["x_below"] == std::vector{Cell::Holds, Cell::Holds, Cell::Holds, Cell::NotAffected});
  CHECK(table["y_small"] == std::vector{Cell::Holds, Cell::NotAffected, Cell::Fails, Cell::NotAffected});
}

TEST_CASE("a lemma that is false at first fails on the initial state") {
  const Outcome failure = diagnosed(top_down_with("p.y < 10", "p.y > 0"), "y_small", Effort::Quick);
  CHECK(failure.obligations[0].handler == "initial state");
  const Scenario model = model_of(failure);
  REQUIRE(model.states.size() == 1);
  CHECK(model.states[0].fields.back().name == "y");
  CHECK(model.states[0].fields.back().value == "0");
}

TEST_CASE("a model that the handler does not bear out is not shown") {
  // The solver knows too little of products to see that no square is 7.
  const Outcome failure =
      diagnosed(top_down_with("emit total(x + y)", "emit total(if asks * asks == 7 then 20 else 0)"), "bounded",
                Effort::Quick, false);
  CHECK(failure.obligations[0].handler == "ask");
  CHECK(failure.obligations[0].status == ObligationStatus::Unknown);
  CHECK_FALSE(failure.obligations[0].model.has_value());
}

TEST_CASE("a true claim gets lemmas that can be pasted and that executions keep, and no run against it") {
  const ComponentRef component = load_component("protocols/token_mutex.yaml");
  const Outcome failure = diagnosed(component, "fencing", Effort::Full, false);
  CHECK_FALSE(failure.diagnosis.stand_in_run.has_value());
  REQUIRE_FALSE(failure.diagnosis.suggestions.empty());
  std::vector<Claim> lemmas;
  for (const std::string& text : failure.diagnosis.suggestions) {
    lemmas.push_back({text, ClaimKind::Lemma, parse_assertion(*component, text).formula});
    REQUIRE_MESSAGE(lemmas.back().formula != nullptr, text);
  }
  CHECK(refuted(component, lemmas, 200).empty());
}

TEST_CASE("PerfectLink may repeat a payload that is sent twice") {
  const ComponentRef component = load_component("tests/failures/sent_twice.yaml");
  const Outcome failure =
      Prover(component, {.diagnoses = true}).prove(claim_named(*component, "at_most_twice"), Effort::Full, far_off());
  CHECK(failure.reason == "it does not follow from the interfaces");
  CHECK(failure.diagnosis.suggestions.empty());
  Texts events;
  for (const ScenarioEvent& event : failure.diagnosis.stand_in_run.value_or(Scenario{}).events)
    events.push_back(event.event.substr(0, event.event.find('(')));
  CHECK(events == Texts{"knock", "pl.deliver", "pl.deliver", "pl.deliver"});
}

TEST_CASE("stand-ins do not repeat payloads that differ") {
  std::string text = read_text("tests/failures/sent_twice.yaml");
  text.replace(text.rfind("true)"), 4, "false");
  const Outcome failure =
      diagnosed(load_component("tests/failures/sent_twice.yaml", text), "at_most_twice", Effort::Full);
  CHECK_FALSE(failure.diagnosis.stand_in_run.has_value());
}

std::int64_t statistic(const Outcome& outcome, const std::string& name) {
  const auto found = std::ranges::find(outcome.statistics, name, &Statistic::name);
  REQUIRE(found != outcome.statistics.end());
  return found->count;
}

TEST_CASE("recalled lemmas spare the inference, and false ones prove nothing") {
  const ComponentRef component = load_component("protocols/token_mutex.yaml");
  const Claim claim = claim_named(*component, "fencing");
  Prover first(component, {.hints = false});
  REQUIRE_FALSE(first.prove(claim, Effort::Quick, far_off()).proved);
  const Outcome inferred = first.prove(claim, Effort::Full, far_off());
  REQUIRE(inferred.proved);
  CHECK(statistic(inferred, "sampling") > 0);

  Texts texts{"always p.gone", "((", "always not enter(_)@p"};
  for (const LemmaReport& lemma : inferred.lemmas) texts.push_back(lemma.formula);
  Prover second(component, {.hints = false});
  second.recall(texts);
  const Outcome recalled = second.prove(claim, Effort::Quick, far_off());
  CHECK(recalled.proved);
  CHECK(statistic(recalled, "sampling") == 0);

  const ComponentRef faulty = load_component("faulty/token_mutex_keeps_token.yaml");
  Prover third(faulty, {});
  third.recall(texts);
  CHECK_FALSE(third.prove(claim_named(*faulty, "fencing"), Effort::Quick, far_off()).proved);
}

}  // namespace
}  // namespace tlcv::theorems
