# The wait ends when a set is empty, and the round lies in a later constructor of an enum.
types:
  Phase: [Idle, Resting, "Asking(Nat, Set<Node>)", Done(Nat)]
  Note: [Ask, Answer]
interface:
  name: Barrier
  requests: [start, rest, report]
  indications: [passed(Nat)]
component:
  name: Countdown
  implements: Barrier
  uses:
    net: Link<(Nat, Note)>
  state:
    round_number: Nat = 0
    phase: Phase = Idle
    seen: Nat = 0
  handlers:
    start: |
      round_number += 1
      phase := Asking(round_number, Nodes)
      for q in Nodes:
        emit net.send(q, (round_number, Ask))
    rest: phase := Resting
    net.deliver(from, (n, Ask)): |
      seen := max(seen, n)
      emit net.send(from, (n, Answer))
    net.deliver(from, (n, Answer)): |
      if phase is Asking(k, missing) and k == n:
        phase := if missing - {from} == {} then Done(n) else Asking(n, missing - {from})
    report: |
      if phase is Done(n):
        emit passed(n)
  properties:
    all_caught_up: passed(n)@p => q.seen >= n
