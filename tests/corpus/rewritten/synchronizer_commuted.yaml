# protocols/synchronizer.yaml with `1 + phase` for `phase + 1`.
import: [best_effort_broadcast]

interface:
  name: Synchronizer
  indications:
    - enter(Nat)
  properties:
    lockstep: |
      enter(n)@p and n > 1 => earlier enter(n - 1)@q
    monotonicity: |
      enter(n)@p => always_later (enter(k)@p -> k > n)
    progress: |
      Correct == Nodes and n > 0 -> ever enter(n)@p

component:
  name: WaitForAll
  implements: Synchronizer
  uses:
    beb: BestEffortBroadcast<Nat>
  state:
    phase: Nat = 0
    arrived: Map<Nat, Set<Node>> = const({})
  handlers:
    beb.deliver(from, n): |
      arrived[n] := arrived[n] + {from}
    periodic: |
      if phase == 0 or arrived[phase] == Nodes:
        phase := 1 + phase
        emit enter(phase)
        emit beb.broadcast(phase)
