#include <fmt/format.h>

#include "simulator/replay/view.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

/// Its cascade never ends once `guard` holds in a periodic run. Rounds count `n` up, and requests `k`.
ComponentRef runaway(const std::string& guard) {
  const std::string echo = R"(
interface: {name: Echo, requests: [ping], indications: [pong]}
component: {name: Mirror, implements: Echo, handlers: {ping: emit pong}}
)";
  return from_text(fmt::format(R"(
import: [echo]
interface: {{name: Top, requests: [bump, 'tell(Nat, Nat)']}}
component:
  name: Runaway
  implements: Top
  uses: {{e: Echo}}
  state: {{n: Nat = 0, k: Nat = 0, told: Nat = 0}}
  handlers:
    bump: k := k + 1
    tell(a, b): told := a * b + a
    periodic: |
      n := n + 1
      if {}: emit e.ping
    e.pong: emit e.ping
)",
                               guard),
                   {.overlays = {{"/nowhere/echo.yaml", echo}}});
}

std::optional<Execution> endless_cascade(const std::string& guard, const SearchOptions& options, std::uint64_t runs) {
  Search search(runaway(guard), {}, options);
  search.advance({.runs = runs});
  return search.findings().endless_cascade;
}

}  // namespace

TEST_CASE("the literals of a stack lead to many nodes, rounds and requests") {
  for (const std::string guard : {"size(Nodes) >= 6", "size(Nodes) / 3 == 2 and rank(me) > 7", "size(Nodes) > 20",
                                  "n >= 60", "n == 5000", "k > 3000"}) {
    CAPTURE(guard);
    for (const std::uint64_t seed : {0, 1, 2}) CHECK(endless_cascade(guard, {.seed = seed}, 1000));
  }
}

TEST_CASE("a lead is followed at once, where no literal would tell") {
  const auto check = [](const std::string& guard, const Lead& lead) {
    CAPTURE(guard);
    CHECK(endless_cascade(guard, {.leads = {lead}}, 12));
    CHECK_FALSE(endless_cascade(guard, {}, 300));
  };
  check("size(Nodes) == 3 * 4 + 1", {.nodes = 13});
  check("n == 7 * 7 * 7 * 7", {.numbers = {2401}});
  check("k >= 7 * 7 * 7 and n < 3", {.numbers = {343}});
  check("told == 7 * 7 * 7 * 7 * 7 * 7 and rank(me) == 2", {.nodes = 2, .requests = {{"tell", {"343", "342"}, 1}}});
}

TEST_CASE("a lead that makes no sense does no harm") {
  const Lead lead{.nodes = -3,
                  .requests = {{"nothing"}, {"tell", {"x", "1", "2"}, 99}, {"bump", {}, -1}},
                  .numbers = {0, ~std::uint64_t{0}}};
  CHECK(endless_cascade("k == 2", {.leads = {lead}}, 200));
}

TEST_CASE("the way to a late cascade shrinks to the rounds that it needs") {
  const ComponentRef component = runaway("n >= 300");
  const Execution found = endless_cascade("n >= 300", {}, 1000).value_or(Execution());
  const ExecutionView view = view_execution(component, shrink(component, found));
  CHECK(view.endless_cascade);
  CHECK(view.nodes.size() == 1);
  CHECK(view.events.back().round == 300);
}

}  // namespace tlcv::simulated
