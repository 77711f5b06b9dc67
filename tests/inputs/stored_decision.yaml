# Right: proved with no hints, though no output tells of a decision.
# status: 0
# says: proved +agreement
import: [best_effort_broadcast]
interface:
  name: Vote<V>
  requests: [vote(V), ask]
  indications: [answer(V)]
  properties:
    agreement: answer(v)@p and ever answer(w)@q => v == w
component:
  name: StoredMajority
  implements: Vote<V>
  uses:
    beb: BestEffortBroadcast<V>
  state:
    voted: Bool = false
    backers: Map<V, Set<Node>> = const({})
    chosen: Option<V> = none
  handlers:
    vote(v): |
      if not voted:
        voted := true
        emit beb.broadcast(v)
    beb.deliver(from, v): |
      backers[v] += {from}
      if majority(backers[v]):
        chosen := some(v)
    ask: |
      if chosen is some(v):
        emit answer(v)
