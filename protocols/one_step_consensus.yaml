# Consensus in one step (Brasileiro and others): a node waits for more than two thirds of the
# proposals, and decides if they are all the same. If not, it names a value that is safe to fall back on.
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
        if 3 * size(heard) > 2 * size(Nodes):
          done := true
          if backers[v] == heard:
            emit decide(v)
          elif max({w in values | 2 * size(backers[w]) > size(heard)}) is some(common):
            emit fall_back(common)
          else:
            emit fall_back(v)
  lemmas:
    backed: |
      q in p.backers[v] => earlier emits beb.broadcast(v)@q
    one_value: |
      emits beb.broadcast(v)@p and ever emits beb.broadcast(w)@p => v == w
    backers_heard: |
      q in p.backers[v] => q in p.heard and v in p.values
    decided: |
      emits decide(v)@p => exists s. 3 * size(s) > 2 * size(Nodes) and forall q in s. ever emits beb.broadcast(v)@q
    covered: |
      (forall q in s. ever emits beb.broadcast(v)@q) => subset(s & r.heard, r.backers[v])
    overlap: |
      3 * size(s) > 2 * size(Nodes) and 3 * size(r.heard) > 2 * size(Nodes) and subset(s & r.heard, r.backers[v])
        => 2 * size(r.backers[v]) > size(r.heard)
    outweighs: |
      3 * size(s) > 2 * size(Nodes) and (forall q in s. ever emits beb.broadcast(v)@q)
        and 3 * size(r.heard) > 2 * size(Nodes) => 2 * size(r.backers[v]) > size(r.heard)
    disjoint: |
      q in p.backers[v] and q in p.backers[w] => v == w
    one_common: |
      2 * size(p.backers[v]) > size(p.heard) and 2 * size(p.backers[w]) > size(p.heard) => v == w
    falls_on_common: |
      emits fall_back(w)@r and 2 * size(r.backers'[v]) > size(r.heard') => v == w
    counted: |
      3 * size(p.heard) > 2 * size(Nodes) => p.done
