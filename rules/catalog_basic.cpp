// The rules of section 1.2 of the paper's appendix.
#include "rules/catalog_parts.h"

namespace tlcv {

std::vector<RuleInfo> basic_rules() {
  return {
      {"Node", "primitive", "always p in Nodes",
       "The values of the type `Node` are exactly the nodes. There is at least one, and `rank` numbers them from\n"
       "1 to `size(Nodes)` without repeats."},
      {"IR", "primitive", "request@p => H",
       "H is what the first matching handler says of `p.field'` and `emits`, given `p.field` and the arguments.\n"
       "tlcv gets H by running the handler symbolically. If no pattern matches, nothing changes and nothing is\n"
       "emitted. `recovers@p` counts as a request here, whose handler gives each field under `state` its initial\n"
       "value and then runs `recover`."},
      {"II", "primitive", "sub.indication@p => H", "As IR, for the handler of a subcomponent's indication."},
      {"PE", "primitive", "periodic@p => H", "As IR, for the periodic handler."},
      {"OR", "primitive", "emits sub.request@p => later sub.request@p",
       "An output joins its node's queue. A cascade ends, and a node crashes only between cascades, so the\n"
       "output runs even on a faulty node."},
      {"OI", "primitive", "emits indication@p => later indication@p", "As OR: indications wait in the same queue."},
      {"OR'", "primitive", "sub.request@p => earlier emits sub.request@p",
       "Only its parent can make a request of a subcomponent. Each request that runs has one issuer: a handler\n"
       "run, an `emit` statement, and an element of each loop around it."},
      {"OI'", "primitive", "indication@p => earlier emits indication@p",
       "As OR': only the component's own handlers issue its indications."},
      {"Init", "primitive", "p.field == INITIAL and not self@p",
       "An assertion is read at the first position, which is idle. Every field has its initial value there, and\n"
       "so also before the first handler run, where the paper puts it."},
      {"PostPre", "primitive", "always (p.field' == v <-> next p.field == v)",
       "The state after a position is the state before the next, and every position but the first follows\n"
       "another. The paper says this of handler runs. It holds of all positions, since state is defined at each."},
      {"SEq", "primitive", "not self@p => p.field' == p.field",
       "Only a handler run at p changes p's state, and only one that assigns the field changes that field."},
      {"ASelf", "primitive", "on_self always exists p. self@p",
       "This defines `on_self`: it moves to the first handler run from now on, and temporal operators below it\n"
       "skip all other positions. It is true if no run is left, as when every node has crashed."},
      {"SInv", "corrected",
       "(on_self always A) <-> (self@_ => B)\n"
       "where B is A with each temporal operator limited to the positions where self@_",
       "The paper limits only the boxes, so a diamond on the right can find an output event, which does not\n"
       "exist on the left. With diamonds limited too, both sides translate to one formula. A has no `next`."},
      {"APer", "primitive", "correct(p) <-> always eventually periodic@p",
       "Rounds never end, and a correct node runs its periodic handler in each but the first. From right to left\n"
       "this is Crash."},
      {"RSeq", "primitive", "Round == r => always_earlier Round <= r",
       "Rounds come in order. The trace starts in round 0, and every round has a position, if only an idle one."},
      {"GST", "corrected",
       "correct(q) and link.send(q, m)@p and Round == r and r >= GST\n"
       "  => later (link.deliver(p, m)@q and Round <= r + 1)\n"
       "and in round r itself, if that round's deliveries have not begun\n"
       "under recovery, also: Round >= GST => not recovers@p and (up(p) <-> correct(p))",
       "The paper promises the same round for every send. But what a handler sends in answer to a delivery has\n"
       "missed that round's deliveries, and arrives in the next."},
      {"FDup", "primitive", "always eventually link.deliver(p, m)@q -> always eventually link.send(q, m)@p",
       "Each delivery is a copy of one send, and each send has a last copy. By Finite, the copies of all sends\n"
       "before a position come to an end."},
      {"NForge", "corrected", "link.deliver(p, m)@q => earlier link.send(q, m)@p",
       "A link invents nothing. The text that we worked from has a future diamond here, which is false of any\n"
       "message that is sent once and arrives."},
      {"UniOR", "derived",
       "always_earlier not emits sub.request@p and always_later not emits sub.request@p\n"
       "  => (sub.request@p => not earlier sub.request@p and not later sub.request@p)\n"
       "where no handler run emits that request twice",
       "OR maps issuers to events and OR' maps them back, and each undoes the other. So two events have two\n"
       "issuers. tlcv counts no occurrences: it tells issuers apart by statement and loop element."},
      {"UniOI", "derived",
       "always_earlier not emits indication@p and always_later not emits indication@p\n"
       "  => (indication@p => not earlier indication@p and not later indication@p)\n"
       "where no handler run emits that indication twice",
       "As UniOR, from OI and OI'."},
      {"ExeOrderOR", "corrected", "emits sub.a@p and later emits sub.b@p => later (sub.a@p and later sub.b@p)",
       "From OR and ExeOrder. The printed conclusion has a in both places, which is true of any trace; with b in\n"
       "the second it is false if a recurs and b does not. The form here needs first-in-first-out dispatch,\n"
       "which the paper's semantics lacks."},
      {"ExeOrderOI", "corrected", "emits a@p and later emits b@p => later (a@p and later b@p)",
       "From OI and ExeOrder, and corrected as ExeOrderOR is."},
      {"ExeFEOI", "corrected", "always not emits indication@p => eventually always not indication@p",
       "By OI' every occurrence has an earlier issuer, and by Round it runs in its issuer's round, which ends.\n"
       "The printed conclusion is about a subcomponent's indication, which may well go on for ever."},
      {"ExeFEOR", "derived", "always not emits sub.request@p => eventually always not sub.request@p",
       "As ExeFEOI, from OR' and Round."},
  };
}

}  // namespace tlcv
