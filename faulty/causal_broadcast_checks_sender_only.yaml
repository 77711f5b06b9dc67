# refutes: causal_order
# protocols/causal_broadcast.yaml with one slip. Only the sender's own entry of the vector clock is
# compared.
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
      if n == seen[from] and needs[from] <= seen[from]:
        seen[from] := n + 1
        emit deliver(from, m)
