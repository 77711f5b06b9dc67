# A perfect link that acknowledges and forgets. `tlcv cluster` runs it in place of perfect_link.yaml.
# A message is resent only while its destination is heard from, so a silent node costs one small packet a round.
import: [perfect_link]

types:
  Frame<M>:
    - Numbered(Nat, Nat, M)  # page, number, message
    - Acknowledged(Nat, Nat)
    - Listening

component:
  name: AcknowledgeAndForget
  implements: PerfectLink<M>
  uses:
    link: Link<Frame<M>>
  state:
    # As sender. What is not acknowledged is kept in pages, so that a change copies little of it.
    count: Map<Node, Nat> = const(0)
    unacked: Map<(Node, Nat), Set<(Nat, M)>> = const({})
    pages: Set<(Node, Nat)> = {}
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
      let k = c / 128
      count[to] := c + 1
      unacked[(to, k)] += {(c, m)}
      pages += {(to, k)}
      emit link.send(to, Numbered(k, c, m))
    link.deliver(from, Numbered(k, c, m)): |
      emit link.send(from, Acknowledged(k, c))
      if c >= floor[from] and (from, c) not in above:
        above += {(from, c)}
        emit deliver(from, m)
      raise_floor(from)  # twice, so that it catches up after a gap
      raise_floor(from)
    link.deliver(from, Acknowledged(k, c)): |
      unacked[(from, k)] := {(d, _) in unacked[(from, k)] | d != c}
      if unacked[(from, k)] == {}:
        pages -= {(from, k)}
    link.deliver(from, Listening): |
      heard += {from}
    periodic: |
      for to in Nodes:
        emit link.send(to, Listening)
      for (to, k) in pages:
        if to in heard:
          for (c, m) in unacked[(to, k)]:
            emit link.send(to, Numbered(k, c, m))
      heard := {}
  lemmas:
    stored: |
      (c, m) in p.unacked[(q, k)] => earlier (send(q, m)@p and p.count[q] == c)
    paged: |
      (c, m) in p.unacked[(q, k)] => (q, k) in p.pages
    packet_origin: |
      link.deliver(p, Numbered(k, c, m))@q => earlier (send(q, m)@p and p.count[q] == c)
    counted: |
      earlier (send(q, m)@p and p.count[q] == c) => p.count[q] > c
    stays_seen: |
      earlier link.deliver(p, Numbered(k, c, m))@q => c < q.floor[p] or (p, c) in q.above
    seen_was_delivered: |
      c < q.floor[p] or (p, c) in q.above
        => exists m. earlier (link.deliver(p, Numbered(_, c, m))@q and emits deliver(p, m)@q)
    kept: |
      earlier emits link.send(q, Numbered(k, c, m))@p
        => earlier link.deliver(q, Acknowledged(k, c))@p or (c, m) in p.unacked[(q, k)]
    hears: |
      correct(p) and correct(q) -> always eventually (periodic@p and q in p.heard)
    resends: |
      periodic@p and q in p.heard and (c, m) in p.unacked[(q, k)] => emits link.send(q, Numbered(k, c, m))@p
    gets_through:
      claim: |
        correct(q) and always eventually emits link.send(q, Numbered(k, c, m))@p
          -> ever link.deliver(p, Numbered(k, c, m))@q
      using: []
    persists:
      claim: |
        not ever link.deliver(q, Acknowledged(k, c))@p -> emits link.send(q, Numbered(k, c, m))@p
          => always_later (periodic@p and q in p.heard -> emits link.send(q, Numbered(k, c, m))@p)
      using: [kept, resends]
    arrives:
      claim: |
        correct(p) and correct(q)
          -> emits link.send(q, Numbered(k, c, m))@p => ever link.deliver(p, Numbered(k, c, _))@q
      using: [persists, hears, gets_through]
    one_message:
      claim: |
        send(q, m)@p and p.count[q] == c and ever (send(q, n)@p and p.count[q] == c) => m == n
      using: [counted]
    passed_up:
      claim: |
        link.deliver(p, Numbered(_, c, _))@q
          => exists m. ever (link.deliver(p, Numbered(_, c, m))@q and emits deliver(p, m)@q)
      using: [stays_seen, seen_was_delivered]
    answered:
      claim: |
        send(q, m)@p and p.count[q] == c and ever link.deliver(p, Numbered(_, c, _))@q => later deliver(p, m)@q
      using: [passed_up, packet_origin, counted, one_message]
