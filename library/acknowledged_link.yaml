# A perfect link that acknowledges and forgets. `tlcv cluster` runs it in place of perfect_link.yaml.
# It resends to a node only once that has answered a probe, which follows the last resends. So a silent node costs one
# small packet a round, and a slow one is not flooded.
import: [perfect_link]

types:
  Shelf: (Nat, Nat)  # where the sender keeps a message: a book, and a page of it
  Frame<M>:
    - Numbered(Shelf, Nat, M)
    - Acknowledged(Shelf, Nat)
    - Probe(Nat)
    - Answer(Nat)

component:
  name: AcknowledgeAndForget
  implements: PerfectLink<M>
  uses:
    link: Link<Frame<M>>
  state:
    # As sender. What is not acknowledged is kept in pages, so that a change copies little of it.
    count: Map<Node, Nat> = const(0)
    unacked: Map<Node, Map<Nat, Map<Nat, Set<(Nat, M)>>>> = const(const(const({})))
    pages: Map<Node, Set<Shelf>> = const({})
    probe: Map<Node, Nat> = const(0)
    heard: Set<Node> = {}
    # As receiver. It has seen the numbers below the floor, and those in `above`.
    floor: Map<Node, Nat> = const(0)
    above: Set<(Node, Nat)> = {}
  functions:
    "page(q: Node, k: Shelf)": unacked[q][k.0][k.1]
  procedures:
    raise_floor(from): |
      if (from, floor[from]) in above:
        above -= {(from, floor[from])}
        floor[from] += 1
  handlers:
    send(to, m): |
      let c = count[to]
      let k = (c / 4096, c / 32)
      count[to] := c + 1
      unacked[to][k.0][k.1] += {(c, m)}
      pages[to] += {k}
      emit link.send(to, Numbered(k, c, m))
    link.deliver(from, Numbered(k, c, m)): |
      emit link.send(from, Acknowledged(k, c))
      if c >= floor[from] and (from, c) not in above:
        if c == floor[from]:
          floor[from] := c + 1
        else:
          above += {(from, c)}
        emit deliver(from, m)
      raise_floor(from)  # twice, so that it catches up after a gap
      raise_floor(from)
    link.deliver(from, Acknowledged(k, c)): |
      unacked[from][k.0][k.1] := {(d, _) in page(from, k) | d != c}
      if page(from, k) == {}:
        pages[from] -= {k}
    link.deliver(from, Probe(n)): |
      emit link.send(from, Answer(n))
    link.deliver(from, Answer(n)): |
      if n == probe[from]:
        probe[from] := n + 1
        heard += {from}
    periodic: |
      for to in heard:
        for k in pages[to]:
          for (c, m) in page(to, k):
            emit link.send(to, Numbered(k, c, m))
      heard := {}
      for to in Nodes:
        if pages[to] != {}:
          emit link.send(to, Probe(probe[to]))
  lemmas:
    # Safety.
    stored: |
      (c, m) in p.page(q, k) => earlier (send(q, m)@p and p.count[q] == c)
    paged: |
      (c, m) in p.page(q, k) => k in p.pages[q]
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
        => earlier link.deliver(q, Acknowledged(k, c))@p or (c, m) in p.page(q, k)
    # While a page waits, its destination is heard from again and again.
    probes:
      claim: |
        correct(p) and eventually always (k in p.pages[q] and p.probe[q] == n)
          -> always eventually link.send(q, Probe(n))@p
      using: []
    answers:
      claim: |
        correct(p) and correct(q) and always eventually link.send(q, Probe(n))@p
          -> always eventually link.deliver(q, Answer(n))@p
      using: []
    moves_on:
      claim: |
        correct(p) and correct(q) -> not eventually always (k in p.pages[q] and p.probe[q] == n)
      using: [probes, answers]
    waits: |
      p.probe[q] == n and always q not in p.heard => always p.probe[q] == n
    holds_on: |
      q in p.heard and always not (periodic@p and q in p.heard) => always q in p.heard
    heeds:
      claim: |
        correct(p) -> q in p.heard ~> periodic@p and q in p.heard
      using: [holds_on]
    settles:
      claim: |
        eventually always (k in p.pages[q] and q not in p.heard)
          -> exists n. eventually always (k in p.pages[q] and p.probe[q] == n)
      using: [waits]
    is_heard:
      claim: |
        correct(p) and correct(q) -> not eventually always (k in p.pages[q] and q not in p.heard)
      using: [settles, moves_on]
    hears:
      claim: |
        correct(p) and correct(q) and eventually always k in p.pages[q]
          -> always eventually (periodic@p and q in p.heard)
      using: [is_heard, heeds]
    # So what is never acknowledged arrives.
    resends: |
      periodic@p and q in p.heard and (c, m) in p.page(q, k) => emits link.send(q, Numbered(k, c, m))@p
    gets_through:
      claim: |
        correct(q) and always eventually emits link.send(q, Numbered(k, c, m))@p
          -> ever link.deliver(p, Numbered(k, c, m))@q
      using: []
    persists:
      claim: |
        ever emits link.send(q, Numbered(k, c, m))@p and not ever link.deliver(q, Acknowledged(k, c))@p
          -> eventually always (c, m) in p.page(q, k)
      using: [kept]
    stays_paged:
      claim: |
        eventually always (c, m) in p.page(q, k) -> eventually always k in p.pages[q]
      using: [paged]
    resent:
      claim: |
        eventually always (c, m) in p.page(q, k) and always eventually (periodic@p and q in p.heard)
          -> always eventually emits link.send(q, Numbered(k, c, m))@p
      using: [resends]
    retried:
      claim: |
        correct(p) and correct(q) and eventually always (c, m) in p.page(q, k)
          -> ever link.deliver(p, Numbered(k, c, m))@q
      using: [stays_paged, hears, resent, gets_through]
    # What arrives is delivered.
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
