// The trusted side of the rule Cascade refuses what a faulty tactic might offer. tests/cli has whole runs.
#include "rules/cascades/termination.h"

#include <doctest/doctest.h>

#include <ostream>
#include <stdexcept>

#include "frontend/load.h"
#include "logic/syntax.h"
#include "tactics/cascades/oracle.h"
#include "tactics/cascades/paths.h"
#include "tactics/leads.h"

namespace tlcv::cascades {
namespace {

std::shared_ptr<const Component> with_handlers(const std::string& handlers) {
  const LoadResult result = Loader().load_text(TLCV_SOURCE_DIR "/tests/inputs/subject.yaml", R"yaml(
import: [echo_sub]
interface:
  name: Subject<M>
  requests: [go(M), "pair(Nat, Set<Nat>)"]
component:
  name: Looping
  implements: Subject<M>
  uses:
    e: EchoSub
    f: EchoSub
  state:
    n: Nat = 5
    least: Option<M> = none
    seen: "Set<Nat> = {}"
  handlers:
    go(_): emit e.ping
)yaml" + handlers);
  REQUIRE_MESSAGE(result.module != nullptr, render(result.diagnostics));
  return result.module->component;
}

struct Attempt {
  explicit Attempt(const std::string& handlers) : graph(Stack(with_handlers(handlers))) { oracle.allow(1); }

  ExprRef field(int index) const { return field_of(graph.stack().fields(), index); }

  bool ends() {
    for (int edge = 0; edge < std::ssize(graph.edges()); ++edge) termination.remove(edge, steps);
    return termination.is_shown();
  }

  ChainRank everywhere(const ExprRef& value) const {
    ChainRank rank;
    for (int vertex = 0; vertex < std::ssize(graph.vertices()); ++vertex) {
      if (termination.cycle_of(vertex) != Graph::kNoCycle) rank[vertex] = value;
    }
    return rank;
  }

  Graph graph;
  Oracle oracle{Prover::Deadline::max(), std::chrono::minutes(10), 0};
  Steps steps{graph, [this](const auto& component, const Claim& claim) { return oracle.prove(component, claim); }};
  Termination termination{graph};
};

constexpr const char* kCountdown = "    e.pong: |\n      if n > 0:\n        n := n - 1\n        emit e.ping\n";

TEST_CASE("a cycle is removed only with a rank") {
  Attempt attempt(kCountdown);
  CHECK_FALSE(attempt.ends());
  SUBCASE("of the state") { CHECK(attempt.termination.add(StateRank{attempt.field(0)}, attempt.steps)); }
  SUBCASE("of the chain") { CHECK(attempt.termination.add(attempt.everywhere(attempt.field(0)), attempt.steps)); }
  CHECK(attempt.ends());
}

TEST_CASE("a rank is refused if a handler off the cycle, which the cycle reaches, raises it") {
  Attempt attempt(std::string(kCountdown) + "        emit f.ping\n    f.pong: n := n + 1\n");
  CHECK_FALSE(attempt.termination.add(StateRank{attempt.field(0)}, attempt.steps));
  CHECK_FALSE(attempt.termination.add(attempt.everywhere(attempt.field(0)), attempt.steps));
}

TEST_CASE("a rank is refused if its values can fall for ever") {
  Attempt attempt("    e.pong: |\n      seen := seen + {n}\n      n := n + 1\n      emit e.ping\n");
  CHECK_FALSE(attempt.termination.add(StateRank{attempt.field(1)}, attempt.steps));
  const Binder number{"x", Type::nat()};
  const ExprRef is_new = connect(Op::NotIn, {variable(number), attempt.field(2)});
  CHECK_FALSE(attempt.termination.add(StateRank{is_new, {number}}, attempt.steps));
}

TEST_CASE("a rank of the chain must cover its cycle, and no rank may be an assertion") {
  Attempt attempt(kCountdown);
  ChainRank partial = attempt.everywhere(attempt.field(0));
  partial.erase(partial.begin());
  CHECK_FALSE(attempt.termination.add(partial, attempt.steps));
  CHECK_THROWS_AS(attempt.termination.add(StateRank{connect(Op::Always, {truth_expr(true)})}, attempt.steps),
                  std::invalid_argument);
}

TEST_CASE("a theorem of another claim counts for nothing") {
  Attempt attempt("    e.pong: emit e.ping\n");
  Steps cheating(attempt.graph, [&](const auto& component, const Claim& /*claim*/) {
    std::optional<Theorem> theorem = attempt.oracle.prove(component, {.formula = truth_expr(true)});
    CHECK(theorem.has_value());
    return theorem;
  });
  for (int edge = 0; edge < std::ssize(attempt.graph.edges()); ++edge) {
    CHECK_FALSE(attempt.termination.remove(edge, cheating));
  }
}

TEST_CASE("a model's requests, numbers and nodes become a lead") {
  const Scenario model{.nodes = {"n1", "n2"},
                       .variables = {{"k", "some(9)"}},
                       .events = {{"n2", "pair(70, {1, 2})", {{"n", "500"}}}, {"n1", "e.pong"}}};
  const Lead lead = lead_of(model, *with_handlers(""));
  CHECK(lead.nodes == 2);
  CHECK(lead.numbers == std::vector<std::uint64_t>{9, 70, 1, 2, 500});
  REQUIRE(lead.requests.size() == 1);
  CHECK(lead.requests[0].node == 1);
  CHECK(lead.requests[0].arguments == std::vector<std::string>{"70", "{1, 2}"});
}

}  // namespace
}  // namespace tlcv::cascades
