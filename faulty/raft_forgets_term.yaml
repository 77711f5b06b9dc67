# refutes: election_safety
# Raft under recovery, where `term` is not durable.
types:
  Role: [Follower, Candidate, Leader]
  Entry<V>: {term: Nat, value: V}
  Message<V>:
    - RequestVote: {last_term: Nat, length: Nat}
    - Vote
    - Append: {previous: Nat, previous_term: Nat, entries: Seq<Entry<V>>, commit: Nat}
    - Appended: {length: Nat}
    - Refused

interface:
  name: CommandLog<V>
  faults: recovery
  constants:
    patience: Nat
    batch: Nat
  requires:
    some_batch: batch > 0
  requests:
    - submit(V)
  indications:
    - apply(Nat, V)
  properties:
    state_machine_safety: |
      apply(i, v)@p and ever apply(i, w)@q => v == w
    validity: |
      apply(_, v)@p <~ submit(v)@_
    in_order: |
      apply(i, _)@p and i > 0 => earlier apply(i - 1, _)@p

component:
  name: Raft
  implements: CommandLog<V>
  uses:
    net: Link<(Nat, Message<V>)>
  durable:
    voted_for: Option<Node> = none
    log: Seq<Entry<V>> = []
  state:
    term: Nat = 0
    role: Role = Follower
    silence: Nat = 0
    votes: Set<Node> = {}
    committed: Nat = 0
    applied: Nat = 0
    sent: Map<Node, Nat> = const(0)
    matched: Map<Node, Nat> = const(0)
  functions:
    term_before(n): |
      if n > 0 and log[n - 1] is some(e) then e.term else 0
    is_replicated(n): |
      majority({q in Nodes | q == me or matched[q] >= n})
  procedures:
    observe(t): |
      if t > term:
        term := t
        role := Follower
        voted_for := none
    stand: |
      term += 1
      role := Candidate
      voted_for := some(me)
      votes := {}
      silence := 0
      for q in Nodes:
        emit net.send(q, (term, RequestVote(term_before(len(log)), len(log))))
  handlers:
    submit(v): |
      if role == Leader:
        log += [Entry(term, v)]
    net.deliver(from, (t, RequestVote(last_term, length))): |
      observe(t)
      let up_to_date = (last_term, length) >= (term_before(len(log)), len(log))
      if t == term and up_to_date and (voted_for ?? from) == from:
        voted_for := some(from)
        silence := 0
        emit net.send(from, (term, Vote))
    net.deliver(from, (t, Vote)): |
      if t != term or role != Candidate:
        return
      votes += {from}
      if majority(votes):
        role := Leader
        sent := const(len(log))
        matched := const(0)
    net.deliver(from, (t, Append(previous, previous_term, entries, commit))): |
      observe(t)
      if t == term:
        role := Follower
        silence := 0
      if t < term or previous > len(log) or term_before(previous) != previous_term:
        emit net.send(from, (term, Refused))
        return
      let merged = log[0:previous] + entries
      if not prefix(merged, log):
        log := merged
      committed := max(committed, min(commit, len(merged)))
      emit net.send(from, (term, Appended(len(merged))))
    net.deliver(from, (t, Appended(length))): |
      if t == term and role == Leader:
        matched[from] := max(matched[from], length)
        sent[from] := matched[from]
    net.deliver(from, (t, Refused)): |
      observe(t)
      if t == term and role == Leader:
        sent[from] -= 1
    periodic: |
      silence += 1
      if role == Leader:
        let safe = {n in committed..len(log) + 1 | term_before(n) == term and is_replicated(n)}
        committed := max(safe) ?? committed
        for q in Nodes - {me}:
          let n = sent[q]
          emit net.send(q, (term, Append(n, term_before(n), log[n:n + batch], committed)))
      elif silence > patience * rank(me):
        stand
      for i in applied..committed:
        if log[i] is some(e):
          emit apply(i, e.value)
      applied := committed
  properties:
    election_safety: |
      p.role == Leader and q.role == Leader and p.term == q.term => p == q
    leader_appends_only: |
      p.role == Leader and p.role' == Leader => prefix(p.log, p.log')
    log_matching: |
      p.log[i] is some(a) and q.log[i] is some(b) and a.term == b.term => p.log[0:i + 1] == q.log[0:i + 1]
    leader_completeness: |
      l.role == Leader and l.term >= p.term => prefix(p.log[0:p.committed], l.log)
  possible:
    commits: |
      eventually apply(1, _)@_
    overwrites: |
      exists p. eventually not prefix(p.log, p.log')
