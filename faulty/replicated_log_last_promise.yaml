# refutes: agreement
# protocols/replicated_log.yaml with one slip. The proposer goes by the last promise that it gets, not by
# the highest.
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
        highest[s] := theirs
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
