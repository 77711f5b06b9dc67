# The perfect link for nodes that recover: the numbers of what was sent and received are durable.
import: [logged_stubborn_link]

interface:
  name: LoggedLink<M>
  faults: recovery
  requests:
    - send(Node, M)
  indications:
    - deliver(Node, M)
  properties:
    reliable_delivery: |
      correct(p) and correct(q) -> send(q, m)@p ~> deliver(p, m)@q
    no_duplication: |
      (send(q, m)@p => not earlier send(q, m)@p)
        -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      deliver(p, m)@q <~ send(q, m)@p

component:
  name: LogDuplicates
  implements: LoggedLink<M>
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
