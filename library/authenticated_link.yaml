# The perfect link among nodes that may lie. It promises nothing of what comes from a Byzantine node.
import: [logged_stubborn_link]

interface:
  name: AuthenticatedLink<M>
  faults: byzantine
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
  name: FilterDuplicates
  implements: AuthenticatedLink<M>
  uses:
    sl: LoggedStubbornLink<(Nat, M)>
  state:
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
