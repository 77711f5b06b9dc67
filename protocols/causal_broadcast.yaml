# Causal broadcast with vector clocks: a message waits for all that its sender had delivered.
# Nobody relays, so a crash can leave a message waiting for ever.
import: [stubborn_link]

interface:
  name: CausalBroadcast<M>
  requests:
    - broadcast(M)
  indications:
    - deliver(Node, M)
  properties:
    validity: |
      Correct == Nodes -> broadcast(m)@p ~> deliver(p, m)@q
    no_forge: |
      deliver(p, m)@q <~ broadcast(m)@p
    fifo_order: |
      (broadcast(b)@p => earlier broadcast(a)@p) -> (deliver(p, b)@q => earlier deliver(p, a)@q)
    causal_order: |
      (broadcast(b)@p => earlier deliver(r, a)@p) -> (deliver(p, b)@q => earlier deliver(r, a)@q)

component:
  name: VectorClocks
  implements: CausalBroadcast<M>
  uses:
    sl: StubbornLink<(Nat, Map<Node, Nat>, M)>
  state:
    count: Nat = 0
    seen: Map<Node, Nat> = const(0)
  handlers:
    broadcast(m): |
      for to in Nodes:
        emit sl.send(to, (count, seen, m))
      count += 1
    sl.deliver(from, (n, needs, m)): |
      if n == seen[from] and (forall p in Nodes. needs[p] <= seen[p]):
        seen[from] := n + 1
        emit deliver(from, m)
  lemmas:
    sent_before: |
      always q.seen[p] <= p.count
    taken_in_turn: |
      Correct == Nodes and ever emits sl.send(q, (n, u, _))@p and ever q.seen[p] >= n
        and (forall r. ever q.seen[r] >= u[r]) -> ever q.seen[p] > n
    catches_up: |
      Correct == Nodes -> p.count == n => ever q.seen[p] >= n
    crosses: |
      q.seen[p] <= n and eventually q.seen[p] > n and ever emits sl.send(_, (n, _, m))@p
        => eventually emits deliver(p, m)@q
    behind: |
      emits sl.send(_, (n, _, _))@p => q.seen[p] <= n
    overtakes: |
      Correct == Nodes -> emits sl.send(_, (n, _, _))@p ~> q.seen[p] > n
    delivered_later: |
      Correct == Nodes -> broadcast(m)@p ~> emits deliver(p, m)@q
