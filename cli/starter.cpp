#include "cli/starter.h"

#include <fmt/format.h>

#include <cctype>
#include <filesystem>
#include <utility>

#include "driver/errors.h"
#include "frontend/load.h"

namespace tlcv::cli {
namespace {

constexpr std::string_view kStarter =
    R"(# A node tells another a message, and the other hears it. Check it with `tlcv verify`.
import: [perfect_link]

# What users of the component may ask for, and what they may rely on.
interface:
  name: {0}<M>
  requests:
    - tell(Node, M)
  indications:
    - hear(Node, M)
  properties:
    # `A ~> B`: whenever A happens, B follows. A correct node is one that never crashes.
    delivery: |
      correct(p) and correct(q) -> tell(q, m)@p ~> hear(p, m)@q
    # `A <~ B`: whenever A happens, B has happened.
    no_forge: |
      hear(p, m)@q <~ tell(q, m)@p

# The code that runs on each node.
component:
  name: Simple{0}
  implements: {0}<M>
  uses:
    pl: PerfectLink<M>
  state:
    heard: Set<(Node, M)> = {{}}
  handlers:
    tell(to, m): |
      emit pl.send(to, m)
    pl.deliver(from, m): |
      heard := heard + {{(from, m)}}
      emit hear(from, m)
)";

/// `TokenRing` for `token_ring`.
std::string capitalised(const std::string& stem) {
  std::string name;
  bool starts_word = true;
  for (const char letter : stem) {
    const bool separator = letter == '_' || letter == '-' || letter == ' ' || letter == '.';
    const bool upper = std::exchange(starts_word, separator);
    if (!separator) name += upper ? static_cast<char>(std::toupper(static_cast<unsigned char>(letter))) : letter;
  }
  return name;
}

}  // namespace

std::string starter_file(const std::string& path) {
  const std::string name = capitalised(std::filesystem::path(path).stem());
  // A name may be taken, as `Link` and `Set` are, or start with something that no type's name can.
  for (const std::string& candidate : {name, "My" + name}) {
    std::string text = fmt::format(kStarter, candidate);
    const auto module = Loader().load_text(std::filesystem::path("/") / "starter.yaml", text).module;
    if (!name.empty() && module && module->interface->name == candidate) return text;
  }
  throw BadInput(fmt::format("cannot name a component after {}: use letters, digits and `_`", path));
}

}  // namespace tlcv::cli
