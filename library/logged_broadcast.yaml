# Best-effort broadcast for nodes that recover: one logged link to every node.
import: [logged_link]

interface:
  name: LoggedBroadcast<M>
  faults: recovery
  requests:
    - broadcast(M)
  indications:
    - deliver(Node, M)
  properties:
    validity: |
      correct(p) and correct(q) -> broadcast(m)@p ~> deliver(p, m)@q
    no_duplication: |
      (broadcast(m)@p => not earlier broadcast(m)@p)
        -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      deliver(p, m)@q <~ broadcast(m)@p

component:
  name: BasicLoggedBroadcast
  implements: LoggedBroadcast<M>
  uses:
    ll: LoggedLink<M>
  handlers:
    broadcast(m): |
      for to in Nodes:
        emit ll.send(to, m)
    ll.deliver(from, m): |
      emit deliver(from, m)
