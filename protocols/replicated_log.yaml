# A replicated log: one instance of Paxos for each slot, with the slots committed in order.
# Proposing again for a slot starts a higher ballot.
import: [perfect_link, best_effort_broadcast]

types:
  Ballot: (Nat, Node)
  Notice<V>:
    - Prepare(Nat, Nat)
    - Accept(Nat, Nat, V)
    - Accepted(Nat, Ballot, V)
  Answer<V>:
    - Promise(Nat, Nat, Option<(Ballot, V)>)

interface:
  name: ReplicatedLog<V>
  requests:
    - propose(Nat, V)
  indications:
    - commit(Nat, V)
  definitions:
    sole_proposer(l, s): |
      (propose(s, _)@p => p == l) and eventually (propose(s, _)@l and not later propose(s, _)@l)
  properties:
    validity: |
      commit(s, v)@p <~ propose(s, v)@_
    agreement: |
      commit(s, v)@p and ever commit(s, w)@q => v == w
    no_gaps: |
      commit(s, _)@p and s > 0 => earlier commit(s - 1, _)@p
    progress: |
      majority(Correct) and correct(l) and correct(q) and sole_proposer(l, s)
        and (s == 0 or ever commit(s - 1, _)@q) -> ever commit(s, _)@q

component:
  name: PaxosPerSlot
  implements: ReplicatedLog<V>
  uses:
    pl: PerfectLink<Answer<V>>
    beb: BestEffortBroadcast<Notice<V>>
  state:
    # as proposer
    attempt: Map<Nat, Nat> = const(0)
    proposal: Map<Nat, Option<V>> = const(none)
    promises: Map<Nat, Set<Node>> = const({})
    highest: Map<Nat, Option<(Ballot, V)>> = const(none)
    # as acceptor
    promised: Map<Nat, Option<Ballot>> = const(none)
    accepted: Map<Nat, Option<(Ballot, V)>> = const(none)
    # as learner
    votes: Map<(Nat, Ballot), Set<Node>> = const({})
    chosen: Map<Nat, Option<V>> = const(none)
    length: Nat = 0
  handlers:
    propose(s, v): |
      attempt[s] += 1
      proposal[s] := some(v)
      promises[s] := {}
      highest[s] := none
      emit beb.broadcast(Prepare(s, attempt[s]))
    beb.deliver(l, Prepare(s, n)): |
      if some((n, l)) > promised[s]:
        promised[s] := some((n, l))
        emit pl.send(l, Promise(s, n, accepted[s]))
    pl.deliver(from, Promise(s, n, theirs)): |
      if n == attempt[s] and proposal[s] is some(mine):
        promises[s] += {from}
        highest[s] := max(highest[s], theirs)
        if majority(promises[s]):
          let v = if highest[s] is some((_, w)) then w else mine
          proposal[s] := none
          emit beb.broadcast(Accept(s, n, v))
    beb.deliver(l, Accept(s, n, v)): |
      if some((n, l)) >= promised[s]:
        promised[s] := some((n, l))
        accepted[s] := some(((n, l), v))
        emit beb.broadcast(Accepted(s, (n, l), v))
    beb.deliver(from, Accepted(s, b, v)): |
      votes[(s, b)] := votes[(s, b)] + {from}
      if majority(votes[(s, b)]):
        chosen[s] := some(v)
    periodic: |
      if chosen[length] is some(v):
        emit commit(length, v)
        length += 1
  lemmas:
    accepted_origin: |
      p.accepted[s] == some(((n, l), v)) => earlier emits beb.broadcast(Accept(s, n, v))@l
    highest_origin: |
      p.highest[s] == some(((n, l), v)) => earlier emits beb.broadcast(Accept(s, n, v))@l
    answered: |
      p.attempt[s] == n and q in p.promises[s] and p.highest[s] == h
        => earlier (exists w. emits pl.send(p, Promise(s, n, w))@q and w <= h)
    voted: |
      q in p.votes[(s, b)] => earlier emits beb.broadcast(Accepted(s, b, _))@q
    reported: |
      emits pl.send(l, Promise(s, n, w))@p and ever emits beb.broadcast(Accepted(s, b, _))@p and b < (n, l)
        => w is some((c, _)) and c >= b
    closed: |
      earlier emits beb.broadcast(Accept(s, n, _))@p
        => n < p.attempt[s] or (n == p.attempt[s] and p.proposal[s] == none)
    one_value: |
      emits beb.broadcast(Accept(s, n, v))@p and ever emits beb.broadcast(Accept(s, n, w))@p => v == w
    choice_origin: |
      p.chosen[s] == some(v)
        => exists n, l. earlier emits beb.broadcast(Accept(s, n, v))@l and once majority(p.votes[(s, (n, l))])
    choice_stands: |
      ever majority(q.votes[(s, (k, l))]) and (k, l) <= (n, p) -> emits beb.broadcast(Accept(s, n, w))@p
        => once emits beb.broadcast(Accept(s, k, w))@l
    one_choice: |
      p.chosen[s] == some(v) and ever q.chosen[s] == some(w) => v == w
    last_attempt: |
      sole_proposer(l, s) -> exists n. ever emits beb.broadcast(Prepare(s, n))@l and always l.attempt[s] <= n
    last_promise: |
      correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n -> always q.promised[s] <= some((n, l))
    last_answered: |
      correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n and correct(q)
        and ever emits beb.broadcast(Prepare(s, n))@l
        -> ever pl.deliver(q, Promise(s, n, _))@l or ever emits beb.broadcast(Accept(s, n, _))@l
    last_counted: |
      always l.attempt[s] <= n and ever pl.deliver(q, Promise(s, n, _))@l
        -> eventually always q in l.promises[s] or ever emits beb.broadcast(Accept(s, n, _))@l
    last_quorum: |
      correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n and correct(q)
        and ever emits beb.broadcast(Prepare(s, n))@l
        -> eventually always (q in l.promises[s] and l.attempt[s] == n) or ever emits beb.broadcast(Accept(s, n, _))@l
    last_written: |
      majority(Correct) and correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n
        and ever emits beb.broadcast(Prepare(s, n))@l -> ever emits beb.broadcast(Accept(s, n, _))@l
    last_accepted: |
      correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n and correct(r)
        and ever emits beb.broadcast(Accept(s, n, _))@l -> ever emits beb.broadcast(Accepted(s, (n, l), _))@r
    vote_arrives: |
      correct(q) and correct(r) and ever emits beb.broadcast(Accepted(s, b, _))@r -> ever r in q.votes[(s, b)]
    last_voted: |
      correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n and correct(q) and correct(r)
        and ever emits beb.broadcast(Accept(s, n, _))@l -> ever r in q.votes[(s, (n, l))]
    enough_votes: |
      majority(q.votes[(s, b)]) => q.chosen[s] != none
    votes_suffice: |
      majority(Correct) and (forall r. correct(r) -> ever r in q.votes[(s, b)]) -> ever q.chosen[s] != none
    last_chosen: |
      majority(Correct) and correct(l) and sole_proposer(l, s) and always l.attempt[s] <= n and correct(q)
        and ever emits beb.broadcast(Accept(s, n, _))@l -> ever q.chosen[s] != none
    slot_chosen: |
      majority(Correct) and correct(l) and correct(q) and sole_proposer(l, s) -> eventually always q.chosen[s] != none
    committed: |
      q.length > s => earlier emits commit(s, _)@q
    steps: |
      correct(q) and eventually always q.chosen[s] != none and ever q.length >= s -> ever q.length > s
    slot_committed: |
      correct(q) and eventually always q.chosen[s] != none and ever q.length >= s -> ever emits commit(s, _)@q
