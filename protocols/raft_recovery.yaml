# Raft where nodes crash and come back. The term, the vote and the log are durable, and a leader backs off by a batch.
# A node that has restarted applies its log again from the start, so `in_order` counts from its last recovery.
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
      apply(i, _)@p and i > 0 => not recovers@p since apply(i - 1, _)@p

component:
  name: Raft
  implements: CommandLog<V>
  uses:
    net: Link<(Nat, Message<V>)>
  durable:
    term: Nat = 0
    voted_for: Option<Node> = none
    log: Seq<Entry<V>> = []
  state:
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
        sent[from] -= batch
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
  lemmas:
    # Elections.
    terms_rise: |
      once p.term == t => p.term >= t
    vote_is_kept: |
      earlier emits net.send(c, (t, Vote))@v => t < v.term or (t == v.term and v.voted_for == some(c))
    votes_are_real: |
      c.role != Follower and v in c.votes and c.term == t => earlier emits net.send(c, (t, Vote))@v
    has_stood: |
      p.role != Follower => p.term > 0 and (p.role == Leader -> majority(p.votes))
    asked: |
      earlier emits net.send(_, (t, RequestVote(u, n)))@c
        => t <= c.term and (c.role == Candidate and c.term == t -> len(c.log) == n and c.term_before(n) == u)
    one_leader: |
      l.role == Leader and l.term == t and ever (k.role == Leader and k.term == t) => k == l
    leads_once: |
      l.term == t and once (l.role == Leader and l.term == t and l.log == s)
        => l.role != Candidate and (l.role == Leader -> prefix(s, l.log))

    # Logs.
    submitted: |
      p.log[i] is some(e) => once submit(e.value)@_
    entry_terms: |
      p.log[i] is some(e) => 0 < e.term and e.term <= p.term
    from_leader: |
      p.log == s and s[i] is some(e)
        => once exists l. l.role == Leader and l.term == e.term and prefix(s[0:i + 1], l.log)
    logs_match: |
      p.log == s and ever q.log == r and s[i] is some(a) and r[i] is some(b) and a.term == b.term
        => prefix(s[0:i + 1], r)
    merges_leader: |
      net.deliver(l, (t, Append(n, u, entries, c)))@p and n <= len(p.log) and p.term_before(n) == u and p.log == s
        => once (l.role == Leader and l.term == t and prefix(s[0:n] + entries, l.log) and l.committed == c)
    terms_ascend: |
      p.log[i] is some(e) => e.term <= p.term_before(len(p.log))
    matched_is_held: |
      l.role == Leader and l.term == t and l.log == s and 0 < n and n <= l.matched[q]
        => n <= len(s) and once (q.term == t and prefix(s[0:n], q.log))

    # Commitment. The first three suppose that at some time, before or after, the leader of term t may commit s[0:n].
    holders_keep: |
      ever (l.role == Leader and l.term == t and l.log == s and l.term_before(n) == t and l.is_replicated(n))
        and once (q.term >= t and prefix(s[0:m], q.log)) and m <= n => prefix(s[0:m], q.log)
    up_to_date_hold: |
      ever (l.role == Leader and l.term == t and l.log == s and l.term_before(n) == t and l.is_replicated(n))
        and (k.term_before(len(k.log)), len(k.log)) >= (t, n) => prefix(s[0:n], k.log)
    later_leaders_hold:
      claim: |
        ever (l.role == Leader and l.term == t and l.log == s and l.term_before(n) == t and l.is_replicated(n))
          and k.role == Leader and k.term > t => prefix(s[0:n], k.log)
      using: [vote_is_kept, votes_are_real, has_stood, asked, terms_ascend, matched_is_held, holders_keep, up_to_date_hold]
    committed_is_replicated: |
      p.log == s and p.committed == m and p.term == t and m > 0 => m <= len(s) and once exists l, n.
        l.role == Leader and l.term <= t and l.term_before(n) == l.term and l.is_replicated(n)
        and m <= n and prefix(s[0:m], l.log)
    commits_agree: |
      i < p.committed and p.log[i] == a and ever (i < q.committed and q.log[i] == b) => a == b
    applied_all: |
      i < p.applied' => not recovers@p since emits apply(i, _)@p
