# A note counts as filed once a majority has a receipt for its number.
import: [perfect_link, best_effort_broadcast]

interface:
  name: Archive<N>
  requests:
    - file(N)
  indications:
    - filed(N)
  properties:
    completes: majority(Correct) and correct(p) -> file(note)@p => ever filed(note)@p

component:
  name: MajorityReceipts
  implements: Archive<N>
  uses:
    beb: BestEffortBroadcast<Nat>
    pl: PerfectLink<Nat>
  state:
    count: Nat = 0
    notes: Map<Nat, Option<N>> = const(none)
    receipts: Map<Nat, Set<Node>> = const({})
  handlers:
    file(note): |
      count := count + 1
      notes[count] := some(note)
      emit beb.broadcast(count)
    beb.deliver(from, n): emit pl.send(from, n)
    pl.deliver(from, n): |
      if not majority(receipts[n]):
        receipts[n] := receipts[n] + {from}
        if majority(receipts[n]) and notes[n] is some(note):
          emit filed(note)
