# A perfect link that acknowledges and forgets. `tlcv cluster` runs it in place of perfect_link.yaml.
import: [perfect_link]

types:
  AcknowledgedPacket<M>: [Numbered(Nat, Nat, M), Acknowledged(Nat, Nat), Listening]

component:
  name: AcknowledgeAndForget
  implements: PerfectLink<M>
  uses:
    link: Link<AcknowledgedPacket<M>>
  state:
    # as sender
    count: Map<Node, Nat> = const(0)
    unacked: Map<(Node, Nat), Set<(Nat, M)>> = const({})
    pages: Set<(Node, Nat)> = {}
    heard: Set<Node> = {}
    # as receiver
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
      raise_floor(from)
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
      c < q.floor[p] or (p, c) in q.above => exists m. earlier (link.deliver(p, Numbered(_, c, m))@q and emits deliver(p, m)@q)
    kept: |
      earlier emits link.send(q, Numbered(k, c, m))@p
        => earlier link.deliver(q, Acknowledged(k, c))@p or (c, m) in p.unacked[(q, k)]
    acknowledgement_origin: |
      link.deliver(q, Acknowledged(k, c))@p <~ link.deliver(p, Numbered(k, c, _))@q
    resends: |
      periodic@p and q in p.heard and (c, m) in p.unacked[(q, k)] => emits link.send(q, Numbered(k, c, m))@p
    hears: |
      correct(p) and correct(q) -> always eventually (periodic@p and q in p.heard)
    resent:
      claim: |
        correct(p) and correct(q) and eventually always (c, m) in p.unacked[(q, k)]
          -> always eventually emits link.send(q, Numbered(k, c, m))@p
      using: [resends, hears]
    gets_through:
      claim: |
        correct(q) and always eventually emits link.send(q, Numbered(k, c, m))@p
          -> ever link.deliver(p, Numbered(k, c, m))@q
      using: []
    arrives:
      claim: |
        correct(p) and correct(q) -> emits link.send(q, Numbered(k, c, m))@p => ever link.deliver(p, Numbered(k, c, _))@q
      using: [kept, acknowledgement_origin, resent, gets_through]
    numbered: |
      send(q, m)@p and p.count[q] == c => emits link.send(q, Numbered(_, c, m))@p
    answered: |
      send(q, m)@p and p.count[q] == c and ever link.deliver(p, Numbered(_, c, _))@q => later deliver(p, m)@q
