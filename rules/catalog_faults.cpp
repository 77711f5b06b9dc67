// The rules for recoveries and Byzantine nodes.
#include "rules/catalog_parts.h"

namespace tlcv {

std::vector<RuleInfo> fault_rules() {
  return {
      {"Recover", "primitive", "eventually always not recovers@_",
       "The nodes are finitely many, and each recovers finitely often. What a recovery does is said by IR."},
      {"StableRound", "primitive",
       "correct(p) and r > 0 and r >= GST -> eventually (periodic@p and Round == r)\n"
       "and the other two lines of Round",
       "From GST on a correct node is up, and misses no round. Before that it has at most one periodic run a round,\n"
       "ahead of that round's deliveries."},
      {"Up", "primitive",
       "honest(p) <-> up(p)\n"
       "e@p => up(p)\n"
       "not up(p) => ((not up(p)) until recovers@p) or always not up(p)\n"
       "eventually always (up(p) <-> correct(p))",
       "An honest node is up at the first position, and a Byzantine one never. A node that is down runs nothing, and\n"
       "is up again from the position of its recovery. A crash is no position, so a node may also be up just before\n"
       "its recovery."},
      {"Byzantine", "primitive",
       "correct(p) -> honest(p)\n"
       "e@p => honest(p)\n"
       "not honest(p) -> always p.field == INITIAL",
       "For every event e, and so for every `emits`. A Byzantine node acts only through what the basic links deliver\n"
       "in its name. By the first line, `Byzantine` is no larger than `Nodes - Correct`."},
      {"HonestNForge", "primitive", "link.deliver(p, m)@q and honest(p) => earlier link.send(q, m)@p",
       "A link names the true sender, so what it delivers from an honest node is a copy of a send."},
      {"HonestFDup", "primitive",
       "honest(p) and always eventually link.deliver(p, m)@q -> always eventually link.send(q, m)@p",
       "As FDup, since each delivery from an honest node is a copy of one send."},
  };
}

}  // namespace tlcv
