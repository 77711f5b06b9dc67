# `answers` is true and `small` is false.
types:
  Mood: [Calm, Busy(Nat)]

interface:
  name: Counter
  requests:
    - tick
  indications:
    - total(Nat)
  properties:
    answers: total(n)@p <~ tick@p
    small: total(n)@p => n < 2

component:
  name: Counting
  implements: Counter
  state:
    count: Nat = 0
    mood: Mood = Calm
    seen: Set<(Node, Bool)> = {}
    last: Map<Node, Option<Nat>> = const(none)
  handlers:
    tick: |
      count := count + 1
      mood := Busy(count)
      seen := seen + {(me, true)}
      last[me] := some(count)
      emit total(count)
