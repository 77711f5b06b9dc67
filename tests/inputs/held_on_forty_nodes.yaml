# Right: `simulate --nodes 40` refutes it, or says that its runs were cut short.
# run: simulate --nodes 40
# status: 1
# says: refuted +(lemma )?never_delivers\b
import: [best_effort_broadcast]

interface:
  name: UniformReliableBroadcast<M>
  requests:
    - broadcast(M)
  indications:
    - deliver(Node, M)
  properties:
    never_delivers: |
      always not deliver(p, m)@q

component:
  name: MajorityAck
  implements: UniformReliableBroadcast<M>
  uses:
    beb: BestEffortBroadcast<(M, Node, Nat)>
  state:
    count: Nat = 0
    pending: Set<(M, Node, Nat)> = {}
    delivered: Set<(M, Node, Nat)> = {}
    ack: Map<(M, Node, Nat), Set<Node>> = const({})
  handlers:
    broadcast(m): |
      count := count + 1
      pending := pending + {(m, me, count)}
      emit beb.broadcast((m, me, count))
    beb.deliver(from, x): |
      ack[x] := ack[x] + {from}
      if x not in pending:
        pending := pending + {x}
        emit beb.broadcast(x)
    periodic: |
      let ready = {x in pending - delivered | majority(ack[x])}
      delivered := delivered + ready
      for (m, origin, _) in ready:
        emit deliver(origin, m)
