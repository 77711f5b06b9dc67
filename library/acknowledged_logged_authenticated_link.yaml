# A perfect link that acknowledges and forgets, under every fault model. `tlcv cluster` runs it in place of
# logged_authenticated_link.yaml, and below the other acknowledged links.
# It resends to a node only once that has answered a probe, which follows the last resends. So a silent node costs one
# small packet a round, and a slow one is not flooded.
import: [logged_authenticated_link]

types:
  Frame<M>:
    - Numbered(Nat, M)
    - Acknowledged(Nat)
    - Probe(Nat)
    - Answer(Nat)

component:
  name: AcknowledgeAndForget
  implements: LoggedAuthenticatedLink<M>
  uses:
    link: Link<Frame<M>>
  durable:
    # As sender.
    count: Map<Node, Nat> = const(0)
    unacked: Map<Node, Set<Nat>> = const({})
    message: Map<Node, Map<Nat, Option<M>>> = const(const(none))
    probe: Map<Node, Nat> = const(0)
    heard: Set<Node> = {}
    # As receiver. It has seen the numbers below the floor, and those in `above`.
    floor: Map<Node, Nat> = const(0)
    above: Set<(Node, Nat)> = {}
  procedures:
    raise_floor(from): |
      if (from, floor[from]) in above:
        above -= {(from, floor[from])}
        floor[from] += 1
  handlers:
    send(to, m): |
      let c = count[to]
      count[to] := c + 1
      unacked[to] += {c}
      message[to][c] := some(m)
      emit link.send(to, Numbered(c, m))
    link.deliver(from, Numbered(c, m)): |
      emit link.send(from, Acknowledged(c))
      if c >= floor[from] and (from, c) not in above:
        if c == floor[from]:
          floor[from] := c + 1
        else:
          above += {(from, c)}
        emit deliver(from, m)
      raise_floor(from)  # twice, so that it catches up after a gap
      raise_floor(from)
    link.deliver(from, Acknowledged(c)): |
      unacked[from] -= {c}
      message[from][c] := none
    link.deliver(from, Probe(n)): |
      emit link.send(from, Answer(n))
    link.deliver(from, Answer(n)): |
      if n == probe[from]:
        probe[from] := n + 1
        heard += {from}
    periodic: |
      for to in heard:
        for c in unacked[to]:
          if message[to][c] is some(m):
            emit link.send(to, Numbered(c, m))
      heard := {}
      for to in Nodes:
        if unacked[to] != {}:
          emit link.send(to, Probe(probe[to]))
  lemmas:
    # Safety.
    stored: |
      p.message[q][c] == some(m) => earlier (send(q, m)@p and p.count[q] == c)
    listed: |
      p.message[q][c] == some(m) => c in p.unacked[q]
    packet_origin: |
      honest(p) -> (link.deliver(p, Numbered(c, m))@q => earlier (send(q, m)@p and p.count[q] == c))
    counted: |
      earlier (send(q, m)@p and p.count[q] == c) => p.count[q] > c
    stays_seen: |
      earlier link.deliver(p, Numbered(c, m))@q => c < q.floor[p] or (p, c) in q.above
    seen_was_delivered: |
      c < q.floor[p] or (p, c) in q.above
        => exists m. earlier (link.deliver(p, Numbered(c, m))@q and emits deliver(p, m)@q)
    kept: |
      earlier (send(q, m)@p and p.count[q] == c)
        => earlier link.deliver(q, Acknowledged(c))@p or p.message[q][c] == some(m)
    # While a message waits, its destination is heard from again and again.
    # `not A or B` stands for `A -> B` where A never holds, which would make the lemma vacuous.
    probes:
      claim: |
        correct(p) and eventually always (c in p.unacked[q] and p.probe[q] == n)
          -> always eventually link.send(q, Probe(n))@p
      using: []
    answers:
      claim: |
        correct(p) and correct(q)
          -> not always eventually link.send(q, Probe(n))@p or always eventually link.deliver(q, Answer(n))@p
      using: []
    moves_on:
      claim: |
        correct(p) and correct(q) -> not eventually always (c in p.unacked[q] and p.probe[q] == n)
      using: [probes, answers]
    holds_on: |
      q in p.heard and always not (periodic@p and q in p.heard) => always q in p.heard
    heeds:
      claim: |
        correct(p) -> q in p.heard ~> periodic@p and q in p.heard
      using: [holds_on]
    settles:
      claim: |
        eventually always (c in p.unacked[q] and q not in p.heard)
          -> exists n. eventually always (c in p.unacked[q] and p.probe[q] == n)
      using: []
    is_heard:
      claim: |
        correct(p) and correct(q) -> not eventually always (c in p.unacked[q] and q not in p.heard)
      using: [settles, moves_on]
    hears:
      claim: |
        correct(p) and correct(q)
          -> not eventually always c in p.unacked[q] or always eventually (periodic@p and q in p.heard)
      using: [is_heard, heeds]
    # So what is never acknowledged arrives.
    resends: |
      periodic@p and q in p.heard and p.message[q][c] == some(m) => emits link.send(q, Numbered(c, m))@p
    gets_through:
      claim: |
        correct(q)
          -> not always eventually emits link.send(q, Numbered(c, m))@p or ever link.deliver(p, Numbered(c, m))@q
      using: []
    persists:
      claim: |
        ever (send(q, m)@p and p.count[q] == c) and not ever link.deliver(q, Acknowledged(c))@p
          -> eventually always p.message[q][c] == some(m)
      using: [kept]
    stays_listed:
      claim: |
        eventually always p.message[q][c] == some(m) -> eventually always c in p.unacked[q]
      using: [listed]
    resent:
      claim: |
        eventually always p.message[q][c] == some(m)
          -> not always eventually (periodic@p and q in p.heard)
            or always eventually emits link.send(q, Numbered(c, m))@p
      using: [resends]
    retried:
      claim: |
        correct(p) and correct(q)
          -> not eventually always p.message[q][c] == some(m) or ever link.deliver(p, Numbered(c, m))@q
      using: [stays_listed, hears, resent, gets_through]
    # What arrives is delivered.
    one_message:
      claim: |
        send(q, m)@p and p.count[q] == c and ever (send(q, n)@p and p.count[q] == c) => m == n
      using: [counted]
    passed_up:
      claim: |
        link.deliver(p, Numbered(c, _))@q
          => exists m. ever (link.deliver(p, Numbered(c, m))@q and emits deliver(p, m)@q)
      using: [stays_seen, seen_was_delivered]
    answered:
      claim: |
        send(q, m)@p and p.count[q] == c and ever link.deliver(p, Numbered(c, _))@q => later deliver(p, m)@q
      using: [passed_up, packet_origin, counted, one_message]
