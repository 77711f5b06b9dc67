# The perfect link among nodes that may both recover and lie.
import: [logged_stubborn_link]

interface:
  name: LoggedAuthenticatedLink<M>
  faults: [recovery, byzantine]
  requests:
    - send(Node, M)
  indications:
    - deliver(Node, M)
  properties:
    reliable_delivery: |
      correct(p) and correct(q) -> send(q, m)@p ~> deliver(p, m)@q
    no_duplication: |
      honest(p) and (send(q, m)@p => not earlier send(q, m)@p)
        -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      honest(p) -> deliver(p, m)@q <~ send(q, m)@p

component:
  name: LogAndFilterDuplicates
  implements: LoggedAuthenticatedLink<M>
  uses:
    sl: LoggedStubbornLink<(Nat, M)>
  durable:
    counter: Nat = 0
    received: Set<(Node, Nat)> = {}
  handlers:
    send(to, m): |
      counter += 1
      emit sl.send(to, (counter, m))
    sl.deliver(from, (c, m)): |
      if (from, c) not in received:
        received += {(from, c)}
        emit deliver(from, m)
