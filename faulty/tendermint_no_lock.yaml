# refutes: agreement
# As protocols/tendermint.yaml, but a node prevotes for what is proposed, whatever it is locked on.
import: [authenticated_link]

types:
  Lock<V>: {round: Nat, value: V}
  Message<V>:
    - Proposal: {round: Nat, value: V, since: Nat}
    - Prevote: {round: Nat, value: V}
    - Precommit: {round: Nat, value: V}

interface:
  name: ByzantineConsensus<V>
  faults: byzantine
  constants:
    f: Nat
    patience: Nat
  requires:
    enough_nodes: size(Nodes) > 3 * f
    few_liars: size(Byzantine) <= f
  requests:
    - propose(V)
  indications:
    - decide(V)
  properties:
    agreement: |
      decide(v)@p and ever decide(w)@q => v == w

component:
  name: Tendermint
  implements: ByzantineConsensus<V>
  uses:
    al: AuthenticatedLink<Message<V>>
  state:
    input: Option<V> = none
    round: Nat = 0
    waited: Nat = 0
    proposed: Bool = false
    prevoted: Bool = false
    lock: Option<Lock<V>> = none
    decided: Bool = false
    votes: Map<Message<V>, Set<Node>> = const({})
  functions:
    "is_quorum(nodes: Set<Node>)": 2 * size(nodes) > size(Nodes) + f
    leads(q, r): rank(q) == r % size(Nodes) + 1
  procedures:
    tell_all(message): |
      for q in Nodes:
        emit al.send(q, message)
    lead: |
      if leads(me, round) and not proposed and input is some(mine):
        proposed := true
        let best = lock ?? Lock(0, mine)
        tell_all(Proposal(round, best.value, best.round))
  handlers:
    propose(v): |
      input := some(input ?? v)
      lead
    periodic: |
      waited += 1
      if waited > patience + round:
        round += 1
        waited := 0
        proposed := false
        prevoted := false
        lead
    al.deliver(from, Proposal(r, v, _)): |
      if r == round and leads(from, r) and not prevoted:
        prevoted := true
        tell_all(Prevote(r, v))
    al.deliver(from, Prevote(r, v)): |
      votes[Prevote(r, v)] += {from}
      if r == round and is_quorum(votes[Prevote(r, v)]) and lock != some(Lock(r, v)):
        lock := some(Lock(r, v))
        tell_all(Precommit(r, v))
    al.deliver(from, Precommit(r, v)): |
      votes[Precommit(r, v)] += {from}
      if is_quorum(votes[Precommit(r, v)]) and not decided:
        decided := true
        emit decide(v)
