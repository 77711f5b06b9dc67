# Lets numbers below a limit through. `positive` holds only because of the condition.
interface:
  name: Turnstile
  constants:
    limit: Nat
  requires:
    is_open: limit > 0
  requests:
    - offer(Nat)
  indications:
    - passed(Nat)
  properties:
    below: passed(n)@p => n < limit
    positive: limit > 0
    offered: passed(n)@p => earlier offer(n)@p
    waits: passed(n)@p => not offer(n)@p since offer(n)@p

component:
  name: PlainTurnstile
  implements: Turnstile
  handlers:
    offer(n): |
      if n < limit:
        emit passed(n)
