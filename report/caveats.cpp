#include "report/caveats.h"

#include <fmt/format.h>

namespace tlcv {

std::vector<std::string> assumption_sentences(const ClaimResult& claim) {
  std::vector<std::string> sentences;
  for (const std::string& assumption : claim.assumes) {
    const char* meaning = assumption == "rounds"     ? ": the timing that the rules Round and GST describe"
                          : assumption == "cascades" ? ": that each one ends, which is not shown"
                                                     : "";
    sentences.push_back(fmt::format("It assumes {}{}.", assumption, meaning));
  }
  return sentences;
}

std::vector<std::string> caveats(const ComponentResult& component, const ClaimResult& claim) {
  std::vector<std::string> sentences = assumption_sentences(claim);
  const std::string start = fmt::format("`{}` is vacuous", claim.claim.name);
  for (const Diagnostic& diagnostic : component.diagnostics) {
    if (is_vacuous(claim) && diagnostic.message.starts_with(start)) {
      sentences.insert(sentences.begin(), diagnostic.message + ".");
    }
  }
  return sentences;
}

}  // namespace tlcv
