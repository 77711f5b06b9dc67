#include "bench/random_cascade.h"

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/load.h"
#include "logic/print.h"
#include "simulator/values/random.h"

namespace tlcv::bench {
namespace {

constexpr const char* kEchoFile = R"(interface:
  name: Echo<M>
  faults: [recovery, byzantine]
  requests: [ping(M)]
  indications: [pong(M)]
component:
  name: Mirror
  implements: Echo<M>
  handlers:
    ping(m): emit pong(m)
)";

constexpr const char* kCascadeHead = R"(import: [echo]  # Echo<M> answers ping(m) with pong(m)
types:
  Note: [Ask(Nat), Tell(Nat)]
interface:
  name: Subject
  faults: crash
  requests: [go(Nat)]
  indications: [beat]
  properties:
    beats: correct(p) -> always eventually beat@p
component:
  name: Generated
  implements: Subject
  uses:
    e: Echo<Nat>
    f: Echo<Note>
  state:
    n: Nat = 3
    m: Nat = 0
    flag: Bool = false
    held: Option<Nat> = some(1)
    seen: "Set<Nat> = {}"
    todo: Set<Node> = Nodes
  handlers:
    periodic: emit beat
)";

/// A guard, a statement, and an argument to pass on, which together make a loop end.
struct Idiom {
  const char* guard;
  const char* step;
  const char* argument;
};

class CascadeWriter {
 public:
  CascadeWriter(std::uint64_t seed, Faults faults) : random_(seed), faults_(faults) {}

  std::string file() {
    std::string text = kCascadeHead;
    text.replace(text.find("crash"), std::string_view("crash").size(), to_string(faults_));
    const bool client_starts = faults_ == Faults() || random_.percent(30);
    text += "    go(x): |\n      " + stray_step() + "\n" + (client_starts ? emission("x", 6) : "");
    if (faults_.recovery) text += "    recover: |\n      let x = m\n      " + stray_step() + "\n" + emission("x", 6);
    if (faults_.byzantine) {
      text.insert(text.find("    e: "), "    net: Link<Nat>\n");
      text += "    net.deliver(_, x): |\n      " + stray_step() + "\n" + emission("x", 6);
    }
    for (const char* head : {"e.pong(x)", "f.pong(Ask(x))", "f.pong(Tell(x))"}) {
      if (random_.percent(80))
        text += fmt::format("    {}: |\n{}", head, random_.percent(20) ? emission("x", 6) : branches());
    }
    return text;
  }

 private:
  const Idiom& idiom() {
    static const std::vector<Idiom> kIdioms{
        {"n > 0", "n := n - 1", "x"},
        {"m < 4", "m := m + 1", "x + 1"},
        {"m < n", "m := m + 1", "m"},
        {"n != 0", "n := n / 2", "n"},
        {"not flag", "flag := true", "x"},
        {"flag", "flag := false", "0"},
        {"held is some(_)", "held := none", "x"},
        {"x not in seen", "seen := seen + {x}", "x"},
        {"x in seen", "seen := seen - {x}", "x + 1"},
        {"me in todo", "todo := todo - {me}", "x"},
        {"x > 0", "emit beat", "x - 1"},
        {"x < n", "emit beat", "x + 1"},
        {"x == 2", "emit beat", "1"},
    };
    return kIdioms[random_.below(kIdioms.size())];
  }

  std::string stray_step() {
    if (random_.percent(40)) return idiom().step;
    return random_.pick(
        {"n := n + 1", "n := x", "m := 0", "flag := not flag", "held := some(x)", "seen := {}", "todo := Nodes"});
  }

  std::string emission(const std::string& argument, int indent) {
    const char* form = random_.pick({"e.ping({})", "e.ping({})", "f.ping(Ask({}))", "f.ping(Tell({}))"});
    return std::string(indent, ' ') + "emit " + fmt::format(fmt::runtime(form), argument) + "\n";
  }

  std::string branches() {
    std::string text;
    for (int left = random_.between(1, 2); left > 0; --left) {
      const Idiom& chosen = idiom();
      text += fmt::format("      {} {}:\n", text.empty() || random_.percent(40) ? "if" : "elif", chosen.guard);
      text += fmt::format("        {}\n", random_.percent(88) ? chosen.step : idiom().step);
      if (random_.percent(35)) text += "        " + stray_step() + "\n";
      text += emission(random_.percent(85) ? chosen.argument : idiom().argument, 8);
      if (random_.percent(12)) text += emission(chosen.argument, 8);
    }
    return text;
  }

  sim::Random random_;
  Faults faults_;
};

}  // namespace

RandomComponent random_cascade(std::uint64_t seed, Faults faults) {
  std::string text = CascadeWriter(seed, faults).file();
  const LoadResult result = Loader({.overlays = {{"echo.yaml", kEchoFile}}}).load_text("generated.yaml", text);
  if (!result.module) throw std::logic_error(render(result.diagnostics));
  return {std::move(text), result.module->component};
}

}  // namespace tlcv::bench
