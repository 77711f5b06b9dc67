#include "rules/lowering.h"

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
  CHECK_THROWS_AS(lowered("next ask@p"), std::invalid_argument);
  CHECK_THROWS_AS(lowered("always periodic@p"), std::invalid_argument);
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
