#include <doctest/doctest.h>

#include <algorithm>

#include "tactics/analysis/kinds.h"
#include "tactics/mining/conjectures.h"
#include "tactics/mining/thresholds.h"
#include "tests/theorems/attempt.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

/// `lemma` is a part of one that the proof must rest on.
void check_inferred(const std::string& file, const std::string& claim, const std::string& lemma) {
  INFO(file);
  const ComponentRef component = load_component(file);
  const Outcome outcome = prove_over_traces(component, claim_named(*component, claim));
  const auto is_it = [&](const LemmaReport& used) {
    return used.inferred && used.formula.find(lemma) != std::string::npos;
  };
  CHECK(outcome.proved);
  CHECK(std::any_of(outcome.lemmas.begin(), outcome.lemmas.end(), is_it));
}

std::size_t field_named(const Component& component, const std::string& name) {
  const auto field = std::ranges::find(component.fields, name, &Field::name);
  REQUIRE(field != component.fields.end());
  return field - component.fields.begin();
}

TEST_CASE("inferred counts and limits prove claims about liveness with no hints") {
  check_inferred("protocols/synchronizer.yaml", "progress", "phase' > n");
  check_inferred("examples/leader_elector.yaml", "eventual_leadership", "max(Correct)");
}

TEST_CASE("milestones lead to claims about liveness") {
  check_inferred("protocols/two_phase_commit.yaml", "termination", "eventually always t in first.willing");
  check_inferred("protocols/one_step_consensus.yaml", "termination", "ever r.done");
}

TEST_CASE("bounds under its premises and the steps to a quorum lead to the termination of consensus") {
  check_inferred("examples/epoch_consensus.yaml", "termination", "<= ts");
}

TEST_CASE("induction over nodes takes a message round a ring") {
  check_inferred("protocols/ring_election.yaml", "termination", "and ever p.running -> ever last.running");
}

TEST_CASE("a milestone can speak of every entry of a map, also where all have one value") {
  const ComponentRef component = load_component("protocols/watermark.yaml");
  const std::vector<Milestone> route = mine_milestones(component, claim_named(*component, "progress").formula, 0);
  const auto place = [&](const std::string& ending) {
    return std::ranges::find_if(route, [&](const Milestone& each) { return each.text.ends_with(ending); }) -
           route.begin();
  };
  CHECK(place("ever (r.position >= n)") < place("ever (r.known[s] >= n)"));
  CHECK(place("ever (r.known[s] >= n)") < place("ever (r.mark >= n)"));
  CHECK(place("ever (r.mark >= n)") < std::ssize(route));
}

TEST_CASE("numbers are of one kind only if a handler brings them together") {
  const Component log = with_kinds_of_numbers(*load_component("protocols/replicated_log.yaml"));
  const auto type_of = [&](const std::string& name) { return log.fields[field_named(log, name)].type; };
  const Type slot = type_of("length");
  const Type attempt = type_of("attempt").argument(1);
  CHECK(slot != attempt);
  CHECK(type_of("promised") == Type::map(slot, Type::option(Type::tuple({attempt, Type::node()}))));
  CHECK(log.interface.events[0].parameters[0] == slot);
  CHECK(without_kinds(type_of("attempt")) == Type::map(Type::nat(), Type::nat()));
}

TEST_CASE("a threshold is a condition on the size of one field") {
  const ComponentRef component = load_component("protocols/one_step_consensus.yaml");
  const std::vector<Threshold> found = thresholds(*component, field_named(*component, "heard"));
  REQUIRE(found.size() == 1);
  CHECK(found[0].text("p.heard") == "3 * size(p.heard) > 2 * size(Nodes)");
  CHECK(found[0].is_met(3, 4));
  CHECK_FALSE(found[0].is_met(2, 3));
  CHECK(thresholds(*component, field_named(*component, "backers")).empty());
}

}  // namespace
}  // namespace tlcv::theorems
