# refutes: agreement keeps_promise
# As protocols/paxos_recovery.yaml, but `promised` is not durable.
types:
  Ballot: (Nat, Node)
  Message<V>: [Prepare, Promise(Option<(Ballot, V)>), Propose(V), Accepted(V)]

interface:
  name: RecoverableConsensus<V>
  faults: recovery
  requests:
    - propose(V)
  indications:
    - decide(V)
  properties:
    agreement: |
      decide(v)@p and ever decide(w)@q => v == w
    validity: |
      decide(v)@p <~ propose(v)@_

component:
  name: RecoverablePaxos
  implements: RecoverableConsensus<V>
  uses:
    net: Link<(Ballot, Message<V>)>
  durable:
    tries: Nat = 0
    accepted: Option<(Ballot, V)> = none
  state:
    promised: Option<Ballot> = none
    preferred: Option<V> = none
    promises: Set<Node> = {}
    highest: Option<(Ballot, V)> = none
    accepts: Map<(Ballot, V), Set<Node>> = const({})
  handlers:
    propose(v): |
      tries += 1
      preferred := some(v)
      promises := {}
      highest := none
      for q in Nodes:
        emit net.send(q, ((tries, me), Prepare))
    net.deliver(from, (b, Prepare)): |
      if some(b) > promised:
        promised := some(b)
        emit net.send(from, (b, Promise(accepted)))
    net.deliver(from, (b, Promise(theirs))): |
      if b == (tries, me) and preferred is some(mine):
        promises += {from}
        highest := max(highest, theirs)
        if majority(promises):
          preferred := none
          let v = if highest is some((_, w)) then w else mine
          for q in Nodes:
            emit net.send(q, (b, Propose(v)))
    net.deliver(_, (b, Propose(v))): |
      if some(b) >= promised:
        promised := some(b)
        accepted := some((b, v))
        for q in Nodes:
          emit net.send(q, (b, Accepted(v)))
    net.deliver(from, (b, Accepted(v))): |
      accepts[(b, v)] += {from}
      if majority(accepts[(b, v)]):
        emit decide(v)
  properties:
    keeps_promise: |
      emits net.send(_, (b, Promise(_)))@p and later emits net.send(_, (c, Accepted(_)))@p => c >= b
  possible:
    decides_after_recovery: |
      exists p. eventually (recovers@p and p.accepted != none and later decide(_)@p)
