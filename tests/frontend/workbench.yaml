# A component with something of every kind, in whose scope tests and fuzzers read texts. It does nothing useful.
import: [epoch_consensus]

types:
  Pair<A, B>: (A, B)
  Box<A>: [Empty, Full(A), Both(A, Option<A>)]
  Colour: [Red, Green, Mixed(Nat, Node)]
  Light: [Red, Amber]
  Only: [One(Nat)]
  Entry<V>: {count: Nat, value: V}
  Page: {top: Entry<Node>, marks: Map<Nat, Bool>}
  Note:
    - Blank
    - Append: {previous: Nat, entry: Entry<Nat>, sealed: Bool}

functions:
  limit: 3
  twice(x): x + x
  all_above(s, k): forall p in s. rank(p) > k
  count_of(e): e.count

interface:
  name: Workbench<M>
  requests: [put(Node, M), start]
  indications:
    - got(Nat, Box<M>)
  definitions:
    quiet: always not start@_
    served(p, k): eventually got(k, _)@p or quiet
  properties:
    answers: put(q, m)@p ~> got(_, Full(m))@q

component:
  name: Bench
  implements: Workbench<M>
  uses:
    link: Link<Pair<Colour, M>>
    ec: EpochConsensus<Nat, Only>
  state:
    flag: Bool = false
    count: Nat = 0
    peers: Set<Node> = Nodes - {me}
    seen: Set<(Node, Nat)> = {}
    last: Option<(Nat, M)> = none
    grid: Map<Node, Map<Nat, Set<Nat>>> = const(const({}))
    colour: Colour = Red
    light: Light = Red
    box: Box<Nat> = Empty
    entry: Entry<Nat> = Entry(value = limit, count = 0)
    pages: Map<Node, Page> = const(Page(Entry(0, me), const(false)))
    note: Note = Blank
  functions:
    "beyond(k: Nat)": count > k and me not in peers
    busy: beyond(limit)
  procedures:
    reset: count := 0
    tell(targets, message): |
      if flag:
        return
      for p in targets:
        emit got(rank(p), message)
  handlers:
    put(to, m): |
      if last is some((n, _)) and n > count:
        grid[to][n] := grid[to][n] + {n * 2 % 3}
      elif forall (p, k) in seen. rank(p) < k:
        let (a, One(b)) = (max(peers), One(size(seen)))
        count := if a is some(_) then b else min(b, 1)
      else:
        for p in {q in peers | q != to}:
          emit link.send(p, (Mixed(count, p), m))
    link.deliver(_, (Red, m)): emit got(0, Both(m, none))
    periodic: flag := not flag
  properties:
    modest: always not p.busy'
  lemmas:
    grows:
      claim: on_self (p.count >= n => always p.count >= n)
      by: InvSSe
      using: [ec.validity]
    final: ec.final_epoch(l, t) and correct(l) -> ever (under ec and self@l or emits link.send(_, _)@l)
