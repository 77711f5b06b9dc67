# A low watermark, as for trimming a log: nodes gossip how far they have come over bare links, and
# a position is stable once the slowest has reached it.
interface:
  name: Watermark
  requests:
    - reach(Nat)
  indications:
    - stable(Nat)
  properties:
    reached_by_all: |
      stable(n)@p => exists k. k >= n and once reach(k)@q
    monotonicity: |
      stable(n)@p => always_later (stable(k)@p -> k > n)
    progress: |
      Correct == Nodes and n > 0 and (forall q. ever reach(n)@q) -> exists k. k >= n and ever stable(k)@p

component:
  name: SlowestNode
  implements: Watermark
  uses:
    link: Link<Nat>
  state:
    position: Nat = 0
    known: Map<Node, Nat> = const(0)
    mark: Nat = 0
  handlers:
    reach(n): |
      position := max(position, n)
    link.deliver(from, n): |
      known[from] := max(known[from], n)
    periodic: |
      for to in Nodes:
        emit link.send(to, position)
      let slowest = {p in Nodes | forall q in Nodes. known[p] <= known[q]}
      if min(slowest) is some(p) and known[p] > mark:
        mark := known[p]
        emit stable(mark)
