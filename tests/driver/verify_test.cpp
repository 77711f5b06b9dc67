#include "driver/verify.h"

#include <doctest/doctest.h>

#include <ostream>

#include "frontend/load.h"

namespace tlcv::driver {
namespace {

TEST_CASE("an exception in a worker is an internal fault, and the other claims go on") {
  const auto module = std::make_shared<Module>(*Loader().load(TLCV_SOURCE_DIR "/tests/cli/data/relay.yaml").module);
  const auto relay = std::make_shared<Component>(*module->component);
  module->component = relay;
  // Without code below it, only the prover gets to see the claims.
  relay->uses.at(0).implementation = nullptr;
  const VerifyOptions options{.hints = false};
  CHECK_FALSE(verify({module}, {.only = {"confirms"}}).value().components.at(0).internal_fault);

  // The front end lets no such formula through.
  relay->interface.properties.at(0).formula = make_expr({.op = Op::Var, .name = "unbound"});
  const ComponentResult result = verify({module}, options).value().components.at(0);
  CHECK(result.internal_fault);
  CHECK(render(result.diagnostics).find("relay.yaml:12:5: error: internal fault: ") != std::string::npos);
  CHECK(result.claims.at(0).verdict == Verdict::Unproved);
  CHECK(result.claims.at(0).outcome.reason == "an internal fault");
  CHECK(result.claims.at(1).verdict == Verdict::Proved);
}

}  // namespace
}  // namespace tlcv::driver
