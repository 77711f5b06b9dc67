#include "rules/lowering.h"

#include <map>

#include "logic/print.h"
#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

TEST_CASE("lowering gives the paper's Fig. 10") {
  const ComponentRef link = load_component("examples/perfect_link.yaml");
  const Claim no_forge = link->uses.at(0).interface.properties.at(1);
  CHECK(to_string(no_forge.formula) == "deliver(p, m)@q <~ send(q, m)@p");
  CHECK(to_string(lower(*link, 0, no_forge.formula)) == "sl.deliver(p, m)@q <~ sl.send(q, m)@p");
}

TEST_CASE("lowering guards boxes and diamonds, unless an event does") {
  const ComponentRef parent = load_component("tests/rules/misprints.yaml");
  const Component& echo = *parent->uses.at(1).implementation;
  const auto lowered = [&](const std::string& text) {
    return to_string(lower(*parent, 1, lemma_of(echo, text).formula));
  };
  CHECK(lowered("always ask@p") == "always (under echo -> echo.ask@p)");
  CHECK(lowered("always not ask@p") == "always not echo.ask@p");
  CHECK(lowered("once not ask@p") == "once (under echo and not echo.ask@p)");
  CHECK(lowered("once ask@p") == "once echo.ask@p");
  CHECK(lowered("not ask@p ~> not beat@p") == "under echo and not echo.ask@p ~> under echo and not echo.beat@p");
  CHECK(lowered("always eventually not ask@p") == "always eventually (under echo and not echo.ask@p)");
  CHECK(lowered("later always_later ask@p") == "later always_later (under echo -> echo.ask@p)");
  CHECK_THROWS_AS(lowered("next ask@p"), std::invalid_argument);
  CHECK_THROWS_AS(lowered("always periodic@p"), std::invalid_argument);
}

/// One temporal operator, every pair of them, and every three that look ahead.
std::vector<std::string> operator_chains() {
  const std::vector<std::string> ahead{"always ", "eventually ", "always_later ", "later "};
  std::vector<std::string> all{"historically ", "once ", "always_earlier ", "earlier ", "ever "};
  all.insert(all.end(), ahead.begin(), ahead.end());
  std::vector<std::string> chains = all;
  const auto add_pairs = [&](const std::string& start, const std::vector<std::string>& words) {
    for (const std::string& outer : words) {
      for (const std::string& inner : words) chains.push_back(std::string(start).append(outer).append(inner));
    }
  };
  add_pairs("", all);
  for (const std::string& outermost : ahead) add_pairs(outermost, ahead);
  return chains;
}

TEST_CASE(
    "a lowered assertion says of the parent's trace what it says of the subcomponent's, whatever guards it drops") {
  const ComponentRef parent = load_component("tests/rules/misprints.yaml");
  const Component& echo = *parent->uses.at(1).implementation;
  std::vector<Trace> traces = full_traces(parent, 40);
  // Nested operators are dear to judge, so it takes the shortest traces that ask a question.
  std::erase_if(traces, [](const Trace& trace) {
    return !trace.ending.loop_start || trace.occurrences({1, 0}).empty();
  });
  std::ranges::stable_sort(traces, {}, &Trace::size);
  REQUIRE(traces.size() >= 4);
  traces.erase(traces.begin() + 4, traces.end());
  constexpr std::int64_t kPatience = 100'000;
  // The last two tell the parent's positions from the subcomponent's.
  const std::string unanswered = "(earlier ask@_ and not once answer@_ and not ask@_)";
  std::map<Ruling, int> agreed;
  for (const std::string& chain : operator_chains()) {
    for (const std::string& operand :
         {std::string("ask@_"), std::string("not beat@_"), unanswered, "not " + unanswered}) {
      const ExprRef formula = lemma_of(echo, chain + operand).formula;
      const Assertion own(formula, 1);
      const Assertion lowered(lower(*parent, 1, formula));
      for (const Trace& trace : traces) {
        const Ruling meant = own.judge(trace, kPatience).ruling;
        const Ruling found = lowered.judge(trace, kPatience).ruling;
        if (meant == Ruling::NotJudged || found == Ruling::NotJudged) continue;
        CHECK_MESSAGE((found == meant), chain, operand);
        ++agreed[meant];
      }
    }
  }
  CHECK(agreed[Ruling::Held] > 500);
  CHECK(agreed[Ruling::Violated] > 500);
}

TEST_CASE("lowered properties hold on the traces of the parent") {
  std::vector<std::filesystem::path> files = files_in("examples");
  files.insert(files.end(), {"tests/rules/tower.yaml", "tests/rules/misprints.yaml"});
  int held = 0;
  for (const std::filesystem::path& file : files) {
    const ComponentRef parent = load_component(file);
    const std::vector<Trace> traces = full_traces(parent, 4);
    for (int port = 0; port < std::ssize(parent->uses); ++port) {
      for (const Claim& property : parent->uses[port].interface.properties) {
        const Tally tally(Assertion(lower(*parent, port, property.formula)), traces);
        CHECK_MESSAGE(tally.violated == 0, parent->name, ": ", property.name);
        held += tally.held;
      }
    }
  }
  CHECK(held > 100);
}

}  // namespace
}  // namespace tlcv::theorems
