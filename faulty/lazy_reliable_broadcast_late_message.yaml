# refutes: agreement
# protocols/lazy_reliable_broadcast.yaml with one slip. A message from a node that is already suspected is
# not relayed.
import: [best_effort_broadcast, failure_detector]

interface:
  name: ReliableBroadcast<M>
  requests:
    - broadcast(M)
  indications:
    - deliver(Node, M)
  properties:
    validity: |
      correct(p) -> broadcast(m)@p ~> deliver(p, m)@p
    no_duplication: |
      (broadcast(m)@p => not earlier broadcast(m)@p)
        -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      deliver(p, m)@q <~ broadcast(m)@p
    agreement: |
      correct(q) and correct(r) -> deliver(p, m)@q => ever deliver(p, m)@r

component:
  name: LazyRelay
  implements: ReliableBroadcast<M>
  uses:
    beb: BestEffortBroadcast<(Node, Nat, M)>
    fd: EventuallyPerfectFailureDetector
  state:
    count: Nat = 0
    delivered: Set<(Node, Nat, M)> = {}
    came_from: Map<Node, Set<(Node, Nat, M)>> = const({})
    suspected: Set<Node> = {}
  handlers:
    broadcast(m): |
      count += 1
      emit beb.broadcast((me, count, m))
    beb.deliver(from, x): |
      if x not in delivered:
        delivered += {x}
        came_from[from] += {x}
        emit deliver(x.0, x.2)
    fd.suspect(p): |
      suspected += {p}
      for x in came_from[p]:
        emit beb.broadcast(x)
    fd.restore(p): |
      suspected -= {p}
