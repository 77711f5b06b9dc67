# refutes: agreement
# protocols/quorum_paxos.yaml with one slip. Nothing requires that its quorums meet.
import: [perfect_link]

types:
  Ballot: (Nat, Node)
  Vote<V>: {ballot: Ballot, value: V}
  Message<V>:
    - Prepare
    - Promise(Option<Vote<V>>)
    - Accept(V)
    - Accepted(V)

interface:
  name: Choice<V>
  constants:
    acceptors: Set<Node>
    read_quorums: Set<Set<Node>>
    write_quorums: Set<Set<Node>>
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
  name: FlexiblePaxos
  implements: Choice<V>
  uses:
    pl: PerfectLink<(Ballot, Message<V>)>
  state:
    attempt: Nat = 0
    wish: Option<V> = none
    promises: Set<Node> = {}
    highest: Option<Vote<V>> = none
    promised: Option<Ballot> = none
    voted: Option<Vote<V>> = none
    votes: Map<Vote<V>, Set<Node>> = const({})
  functions:
    holds_one_of(nodes, quorums): |
      exists q in quorums. subset(q, nodes)
  procedures:
    tell(nodes, b, message): |
      for q in nodes:
        emit pl.send(q, (b, message))
  handlers:
    propose(v): |
      choose step in 1..4:
        attempt += step
      wish := some(v)
      promises := {}
      highest := none
      tell(acceptors, (attempt, me), Prepare)
    pl.deliver(from, (b, Prepare)): |
      if some(b) > promised:
        promised := some(b)
        tell({from}, b, Promise(voted))
    pl.deliver(from, (b, Promise(theirs))): |
      if b == (attempt, me) and wish is some(mine):
        promises += {from}
        highest := max(highest, theirs)
        if holds_one_of(promises, read_quorums):
          wish := none
          tell(acceptors, b, Accept(if highest is some(h) then h.value else mine))
    pl.deliver(_, (b, Accept(v))): |
      if some(b) >= promised:
        promised := some(b)
        voted := some(Vote(ballot = b, value = v))
        tell(Nodes, b, Accepted(v))
    pl.deliver(from, (b, Accepted(v))): |
      votes[Vote(b, v)] += {from}
      if holds_one_of(votes[Vote(b, v)], write_quorums):
        emit decide(v)
  possible:
    decides: |
      eventually decide(_)@_
