# refutes: safe_fallback
# protocols/one_step_consensus.yaml with one slip. A node waits for a majority of the proposals, not for
# two thirds.
import: [best_effort_broadcast]

interface:
  name: OneStepConsensus<V>
  requests:
    - propose(V)
  indications:
    - decide(V)
    - fall_back(V)
  properties:
    validity: |
      decide(v)@p or fall_back(v)@p <~ propose(v)@_
    agreement: |
      decide(v)@p and ever decide(w)@q => v == w
    safe_fallback: |
      decide(v)@p and ever fall_back(w)@q => v == w
    termination: |
      3 * size(Correct) > 2 * size(Nodes) and (forall p. correct(p) -> ever propose(_)@p) and correct(q)
        -> ever (decide(_)@q or fall_back(_)@q)

component:
  name: TwoThirds
  implements: OneStepConsensus<V>
  uses:
    beb: BestEffortBroadcast<V>
  state:
    proposed: Bool = false
    heard: Set<Node> = {}
    values: Set<V> = {}
    backers: Map<V, Set<Node>> = const({})
    done: Bool = false
  handlers:
    propose(v): |
      if not proposed:
        proposed := true
        emit beb.broadcast(v)
    beb.deliver(from, v): |
      if not done:
        heard += {from}
        values += {v}
        backers[v] += {from}
        if majority(heard):
          done := true
          if backers[v] == heard:
            emit decide(v)
          elif max({w in values | 2 * size(backers[w]) > size(heard)}) is some(common):
            emit fall_back(common)
          else:
            emit fall_back(v)
