// The rules of section 1.3 of the paper's appendix.
#include "rules/catalog_parts.h"

namespace tlcv {

std::vector<RuleInfo> derived_rules() {
  return {
      {"FLoss", "derived",
       "correct(q) -> always eventually link.send(q, m)@p -> always eventually link.deliver(p, m)@q",
       "Round `GST` comes, and from then on GST delivers each send. tlcv also keeps this as a fact that names no\n"
       "round, so that most proofs need no rounds."},
      {"IRSe", "derived", "on_self (request@p => H)", "IR holds at every position, so at every handler run."},
      {"PeSe", "derived", "on_self (periodic@p => H)", "PE holds at every position, so at every handler run."},
      {"IISe", "derived", "on_self (sub.indication@p => H)", "II holds at every position, so at every handler run."},
      {"ORSe", "corrected", "emits sub.request@p => later sub.request@p",
       "The paper puts this under `on_self`, where it is false: a request to a subcomponent is no handler run of\n"
       "the parent. On the whole trace it is OR."},
      {"OISe", "corrected", "emits indication@p => later indication@p",
       "False under `on_self`, as ORSe is. On the whole trace it is OI."},
      {"ORSe'", "corrected", "sub.request@p => earlier emits sub.request@p",
       "Under `on_self`, where the paper puts it, the premise never holds. On the whole trace it is OR'."},
      {"OISe'", "corrected", "indication@p => earlier emits indication@p",
       "Empty under `on_self`, as ORSe' is. On the whole trace it is OI'."},
      {"IROI", "derived",
       "request@p and S -> emits indication@p     for each handler\n"
       "----------------------------------------------------------\n"
       "request@p and S => eventually indication@p",
       "IR, then OI. S is any assertion that is not temporal. The arguments of the output must not change with\n"
       "time, and the conclusion may have `later`."},
      {"IIOI", "derived",
       "sub.indication@p and S -> emits indication@p     for each handler\n"
       "------------------------------------------------------------\n"
       "sub.indication@p and S => eventually indication@p",
       "II, then OI, on the terms of IROI."},
      {"PeOI", "corrected",
       "periodic@p and S -> emits indication@p     for each handler\n"
       "-----------------------------------------------------------\n"
       "periodic@p and S => eventually indication@p",
       "PE, then OI, on the terms of IROI. The printed conclusion starts from a subcomponent's periodic event,\n"
       "and S may be false again by the time of the component's own."},
      {"IROR", "derived",
       "request@p and S -> emits sub.request@p     for each handler\n"
       "-----------------------------------------------------------\n"
       "request@p and S => eventually sub.request@p",
       "IR, then OR, on the terms of IROI."},
      {"IIOR", "derived",
       "sub.indication@p and S -> emits sub.request@p     for each handler\n"
       "------------------------------------------------------------\n"
       "sub.indication@p and S => eventually sub.request@p",
       "II, then OR, on the terms of IROI."},
      {"PeOR", "corrected",
       "periodic@p and S -> emits sub.request@p     for each handler\n"
       "------------------------------------------------------------\n"
       "periodic@p and S => eventually sub.request@p",
       "PE, then OR, and corrected as PeOI is."},
      {"UniOISe", "corrected",
       "on_self (always_earlier not emits indication@p and always_later not emits indication@p)\n"
       "  -> (indication@p => not earlier indication@p and not later indication@p)",
       "The paper has the conclusion under `on_self` too, where no indication occurs and it says nothing. On the\n"
       "whole trace it is UniOI, with the same side condition."},
      {"UniORSe", "corrected",
       "on_self (always_earlier not emits sub.request@p and always_later not emits sub.request@p)\n"
       "  -> (sub.request@p => not earlier sub.request@p and not later sub.request@p)",
       "As UniOISe. On the whole trace it is UniOR."},
      {"IROISe", "corrected", "request@p and S => eventually indication@p",
       "False under `on_self`, where no output runs. `by: IROISe` means IROI, with its premise."},
      {"IIOISe", "corrected", "sub.indication@p and S => eventually indication@p",
       "False under `on_self`, where no output runs. `by: IIOISe` means IIOI, with its premise."},
      {"PeOISe", "corrected", "periodic@p and S => eventually indication@p",
       "False under `on_self`, where no output runs. `by: PeOISe` means PeOI, with its premise."},
      {"IRORSe", "corrected", "request@p and S => eventually sub.request@p",
       "False under `on_self`, where no output runs. `by: IRORSe` means IROR, with its premise."},
      {"IIORSe", "corrected", "sub.indication@p and S => eventually sub.request@p",
       "False under `on_self`, where no output runs. `by: IIORSe` means IIOR, with its premise."},
      {"PeORSe", "corrected", "periodic@p and S => eventually sub.request@p",
       "False under `on_self`, where no output runs. `by: PeORSe` means PeOR, with its premise."},
      {"APerSe", "derived", "on_self (correct(p) -> always eventually periodic@p)",
       "From APer, since a periodic event is a handler run."},
      {"Quorum", "primitive",
       "size(a) + size(b) > size(Nodes) -> exists p. p in a and p in b\n"
       "majority(a) and not majority(b) -> exists p. p in a and p not in b",
       "Counting, for sets of nodes only. The paper's rule is the first line with `Correct` for a. `majority(a)`\n"
       "is `size(Nodes) < 2 * size(a)`, so other thresholds work in the same way."},
      {"SEqSe", "derived", "on_self (not self@p => p.field' == p.field)",
       "SEq holds at every position, so at every handler run."},
      {"CSelf", "corrected", "always (self@p <-> request@p or sub.indication@p or periodic@p or recovers@p)",
       "This defines `self`, over all requests and all indications of subcomponents, matched by a handler or\n"
       "not. The printed middle case has the location of the component's own indications, which run none of its\n"
       "handlers."},
      {"InvSe", "derived",
       "on_self (e@p => A)     for each request, each indication of a subcomponent, periodic and recovers\n"
       "------------------------------------------------------------\n"
       "on_self always A",
       "The cases of CSelf. With `by: InvSe`, as with any rule whose premises are temporal, tlcv sets the\n"
       "handler rules aside and looks for a chain or an induction."},
      {"InvSe'", "primitive",
       "always (always_earlier A -> A)\n"
       "------------------------------\n"
       "always A",
       "If A fails, it fails at a first position. tlcv applies this to the innermost `always` or `=>` among a\n"
       "claim's conclusions, and assumes the claim at earlier positions for all values of its variables. Under\n"
       "`on_self` it is the paper's rule."},
      {"InvUSe", "derived",
       "on_self (e@p and H and always_earlier A => A)     for each event e, with its handler's H\n"
       "------------------------------------------------------------\n"
       "on_self always A",
       "InvSe', with IR, II and PE."},
      {"InvMSe", "primitive",
       "always (always_earlier (A and B) -> A)\n"
       "always (always_earlier (A and B) and A -> B)\n"
       "--------------------------------------------\n"
       "always (A and B)",
       "For any number of claims, in a fixed order. Take the first position at which one fails, and the first\n"
       "that fails there. So each may assume all at earlier positions, and those ahead of it at the same\n"
       "position too. The paper's rule grants only the former."},
      {"InvMSe'", "derived",
       "on_self (e@p and H and always_earlier (A and B) => A and B)     for each event e, with its handler's H\n"
       "------------------------------------------------------------\n"
       "on_self always (A and B)",
       "InvMSe, with IR, II and PE."},
      {"InvLSe", "derived",
       "A     for each handler\n"
       "----------------------\n"
       "on_self always A",
       "InvL and SInv."},
      {"InvL", "derived",
       "A     for each handler\n"
       "----------------------\n"
       "self@p => A",
       "IR, II and PE, by the cases of CSelf. A is not temporal. Any premise that implies a handler run may\n"
       "stand for `self@p`. The handlers include the empty ones of events that no pattern matches."},
      {"InvUSSe", "derived",
       "on_self (self@p and S => S')\n"
       "----------------------------\n"
       "on_self (S => always S)",
       "S speaks of p's fields, and S' of the same after the event. By InvSe', with SEq for runs at other nodes.\n"
       "Unlike that of InvSSe, the premise may rest on any fact about the trace."},
      {"InvUSSe'", "derived",
       "S     of the initial state\n"
       "on_self (self@p and S => S')\n"
       "----------------------------\n"
       "on_self always S",
       "Init, then InvUSSe."},
      {"InvSSe", "derived",
       "S -> S'     for each handler\n"
       "----------------------------\n"
       "on_self (S => always S)",
       "InvS, at handler runs."},
      {"InvS", "derived",
       "S -> S'     for each handler\n"
       "----------------------------\n"
       "S => always S",
       "S speaks of one node's fields and of nothing else that changes, and S' of the same after the event.\n"
       "Handlers keep S, and by SEq so does every other position. Then InvSe'. The paper's guards `self` are\n"
       "allowed and not needed."},
      {"InvSSe'", "derived",
       "S     of the initial state\n"
       "S -> S'     for each handler\n"
       "----------------------------\n"
       "on_self always S",
       "InvS', at handler runs."},
      {"InvS'", "derived",
       "S     of the initial state\n"
       "S -> S'     for each handler\n"
       "----------------------------\n"
       "always S",
       "Init, then InvS."},
      {"InvSSe''", "derived",
       "S -> S'     for each handler\n"
       "------------------------------\n"
       "on_self (S' => always_later S)",
       "InvS'', at handler runs."},
      {"InvS''", "derived",
       "S -> S'     for each handler\n"
       "----------------------------\n"
       "S' => always_later S",
       "By PostPre S holds at the next position. Then InvS."},
      {"InvSASe", "derived",
       "not S     of the initial state\n"
       "not S and S' -> A     for each handler\n"
       "--------------------------------------\n"
       "on_self (S => earlier A)",
       "InvSA. The position that it finds is a handler run."},
      {"InvSA", "derived",
       "not S     of the initial state\n"
       "not S and S' -> A     for each handler\n"
       "--------------------------------------\n"
       "S => earlier A",
       "S is as in InvS, and A is not temporal. Some step made S true, and by SEq it is a handler run. In a\n"
       "chain, InvSA names the same fact about a field, an entry of a map or an element of a set: it is as it\n"
       "was at the start, or a last handler run changed it."},
      {"InvSAG", "corrected",
       "not S and S' -> A     for each handler\n"
       "--------------------------------------\n"
       "not S and eventually S => eventually A",
       "As InvSA. The printed conclusion has `later`, but the run that makes S true may be the present one. The\n"
       "premise about the initial state is not needed. In a chain, InvSAG says that a value stays as it is after\n"
       "its last change."},
      {"InvMSIASe", "derived",
       "not S     of the initial state\n"
       "on_self (always_earlier A and (S -> earlier B) => A and (S' -> once B))\n"
       "------------------------------------------------------------\n"
       "on_self (always A and (S => earlier B))",
       "InvMSe on the two conclusions. PostPre and SEq carry `S' -> once B` to the next handler run."},
      {"ASASe", "derived",
       "on_self (A => S')\n"
       "on_self (S => always B)\n"
       "-----------------------------\n"
       "on_self (A => always_later B)",
       "By PostPre and SEq, S holds at the next handler run."},
      {"ASA", "derived",
       "self@_ and A => S'\n"
       "self@_ and S => (self@_ => B)\n"
       "------------------------------------------\n"
       "self@_ and A => always_later (self@_ -> B)",
       "ASASe on the whole trace, by SInv."},
      {"APerSA", "derived",
       "periodic@p and S -> A     for each handler\n"
       "--------------------------------------------------\n"
       "correct(p) -> (self@p => S) => always eventually A",
       "By APer p has periodic runs for ever, and by PE each satisfies A, which is not temporal."},
  };
}

}  // namespace tlcv
