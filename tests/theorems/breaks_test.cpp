#include <doctest/doctest.h>

#include <algorithm>

#include "tests/theorems/attempt.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

struct Edit {
  std::string from;
  std::string to;
};

/// A change to one line of a file of examples/ that makes one of its theorems false.
struct Break {
  std::string file;
  std::string property;
  Edit edit;
  std::vector<Edit> preparation = {};  ///< changes that break nothing
};

std::vector<Break> breaks() {
  const Edit wrong_sender{"emit deliver(from, m)", "emit deliver(me, m)"};
  const Edit decides_at_once{"emit ec.propose(v)", "emit decide(v)"};
  // No handler can invent a value of a type parameter, so to break validity the values have to be numbers.
  const Edit invents{"emit decide(v)", "emit decide(v + 1)"};
  const std::vector<Edit> numeric_epoch_consensus{{", V>", ">"}, {"types:", "types:\n  V: Nat"}};
  const std::vector<Edit> numeric_consensus{{"UniformConsensus<V>", "UniformConsensus"},
                                            {"interface:", "types:\n  V: Nat\ninterface:"}};
  return {
      {"stubborn_link", "stubborn_delivery", {"sent := sent + {(to, m)}", "sent := {(to, m)}"}},
      {"stubborn_link", "no_forge", wrong_sender},
      {"perfect_link", "reliable_delivery", {"counter := counter + 1", "counter := 1"}},
      {"perfect_link", "no_duplication", {"received := received + {(from, c)}", "received := {(from, c)}"}},
      {"perfect_link", "no_forge", wrong_sender},
      {"best_effort_broadcast", "validity", {"for to in Nodes:", "for to in Nodes - {me}:"}},
      {"best_effort_broadcast", "no_duplication", {"emit pl.send(to, m)", "emit pl.send(me, m)"}},
      {"best_effort_broadcast", "no_forge", wrong_sender},
      {"uniform_reliable_broadcast", "validity", {"majority(ack[x])", "ack[x] == Nodes"}},
      {"uniform_reliable_broadcast", "no_duplication", {"delivered := delivered + ready", "delivered := ready"}},
      {"uniform_reliable_broadcast", "no_forge", {"emit deliver(origin, m)", "emit deliver(me, m)"}},
      {"uniform_reliable_broadcast", "uniform_agreement", {"majority(ack[x])", "me in ack[x]"}},
      {"failure_detector", "strong_completeness", {"alive := {}", "alive := alive - failed"}},
      {"failure_detector", "eventual_strong_accuracy", {"failed := Nodes - alive", "failed := {}"}},
      {"leader_elector", "eventual_leadership", {"max(Nodes - suspected)", "max(Nodes)"}},
      {"epoch_change", "monotonicity", {"some((k, l)) > last", "some((k, l)) != last"}},
      {"epoch_change", "consistency", {"emit start_epoch((k, l), l)", "emit start_epoch((k, l), me)"}},
      {"epoch_change", "eventual_leadership", {"if trusted == some(me):", "if trusted == none:"}},
      {"epoch_consensus", "validity", invents, numeric_epoch_consensus},
      {"epoch_consensus", "uniform_agreement", {"if highest is some((_, w)) then w else mine", "mine"}},
      {"epoch_consensus", "integrity", {"decided := true", "decided := false"}},
      {"epoch_consensus", "termination", {"if majority(accepted):", "if accepted == Nodes:"}},
      {"uniform_consensus", "termination", {"proposed := true", "proposed := false"}},
      {"uniform_consensus", "validity", invents, numeric_consensus},
      {"uniform_consensus", "integrity", decides_at_once},
      {"uniform_consensus", "uniform_agreement", decides_at_once},
  };
}

/// Returns the number of places changed.
int apply_edit(std::string& text, const Edit& edit) {
  int count = 0;
  for (auto at = text.find(edit.from); at != std::string::npos; at = text.find(edit.from, at + edit.to.size())) {
    text.replace(at, edit.from.size(), edit.to);
    ++count;
  }
  return count;
}

ComponentRef broken_component(const Break& change) {
  const std::string path = "examples/" + change.file + ".yaml";
  std::string text = read_text(path);
  for (const Edit& edit : change.preparation) REQUIRE(apply_edit(text, edit) > 0);
  REQUIRE(apply_edit(text, change.edit) == 1);
  return load_component(path, text);
}

TEST_CASE("every theorem of the stack has a break") {
  const std::vector<Break> all = breaks();
  for (const auto& path : files_in("examples")) {
    const ComponentRef component = load_component(path);
    for (const Claim& property : component->interface.properties) {
      const auto breaks_it = [&](const Break& one) { return one.file == path.stem() && one.property == property.name; };
      CHECK_MESSAGE(std::any_of(all.begin(), all.end(), breaks_it), path.string(), ": ", property.name);
    }
  }
}

TEST_CASE("a broken theorem is refuted and not proved") {
  for (const Break& change : breaks()) {
    INFO(change.file, ": ", change.property);
    const ComponentRef component = broken_component(change);
    const Claim claim = claim_named(*component, change.property);
    CHECK(refuted(component, {claim}, 50000).contains(claim.name));
    Prover prover(component, {});
    CHECK_FALSE(is_proved_briefly(prover, claim));
  }
}

}  // namespace
}  // namespace tlcv::theorems
