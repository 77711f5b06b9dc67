# Byzantine consensus in the manner of Tendermint, for one decision and with no signatures. Rounds go on without end,
# and the nodes propose in turn. A node that precommits a value is locked on it, and prevotes for another only once it
# has itself seen a quorum prevote for that in a round no earlier than its lock.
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
    allows(v, since): |
      lock is some(held) -> held.value == v or (held.round <= since and is_quorum(votes[Prevote(since, v)]))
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
    al.deliver(from, Proposal(r, v, since)): |
      if r == round and leads(from, r) and not prevoted and allows(v, since):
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
  possible:
    decides_after_round_0: |
      exists p, q, r, v. eventually (al.deliver(q, Precommit(r, v))@p and r > 0 and emits decide(v)@p)
  lemmas:
    vote_was_sent:
      claim: q in p.votes[m] and honest(q) => earlier emits al.send(p, m)@q
      using: [al.no_forge]
    prevote_is_past:
      claim: earlier emits al.send(_, Prevote(r, _))@p => r < p.round or (r == p.round and p.prevoted)
      using: []
    one_value_a_round:
      claim: p.is_quorum(p.votes[Prevote(r, v)]) and ever q.is_quorum(q.votes[Prevote(r, w)]) => v == w
      using: [vote_was_sent, prevote_is_past]
    precommit_has_quorum:
      claim: earlier emits al.send(_, Precommit(r, v))@p => p.is_quorum(p.votes[Prevote(r, v)])
      using: []
    lock_lasts:
      claim: |
        earlier emits al.send(_, Precommit(r, _))@p =>
          p.lock is some(held) and r <= held.round and held.round <= p.round and
          p.is_quorum(p.votes[Prevote(held.round, held.value)])
      using: []
    # A node that has precommitted in a round prevotes later only for what a quorum has prevoted for since.
    prevote_has_cause:
      claim: |
        emits al.send(_, Prevote(k, w))@p and ever emits al.send(_, Precommit(r, _))@p and r < k =>
          exists j. j >= r and p.is_quorum(p.votes[Prevote(j, w)])
      using: [prevote_is_past, lock_lasts]
    # The first quorum for another value would have an honest node of the deciding quorum in it.
    decision_binds:
      claim: p.is_quorum(p.votes[Precommit(r, v)]) and ever q.is_quorum(q.votes[Prevote(k, w)]) and k >= r => v == w
      using: [vote_was_sent, one_value_a_round, precommit_has_quorum, prevote_has_cause]
    decision_has_quorums:
      claim: |
        emits decide(v)@p =>
          exists r, q. p.is_quorum(p.votes'[Precommit(r, v)]) and once q.is_quorum(q.votes[Prevote(r, v)])
      using: [vote_was_sent, precommit_has_quorum]
