# refutes: validity fifo_order
# protocols/fifo_broadcast.yaml with one slip. A message that comes early is delivered, and those that it
# overtook never are.
import: [stubborn_link]

interface:
  name: FifoBroadcast<M>
  requests:
    - broadcast(M)
  indications:
    - deliver(Node, M)
  properties:
    validity: |
      correct(p) and correct(q) -> broadcast(m)@p ~> deliver(p, m)@q
    no_duplication: |
      (broadcast(m)@p => not earlier broadcast(m)@p)
        -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      deliver(p, m)@q <~ broadcast(m)@p
    fifo_order: |
      (broadcast(b)@p => earlier broadcast(a)@p) -> (deliver(p, b)@q => earlier deliver(p, a)@q)

component:
  name: SequenceNumbers
  implements: FifoBroadcast<M>
  uses:
    sl: StubbornLink<(Nat, M)>
  state:
    count: Nat = 0
    expected: Map<Node, Nat> = const(0)
  handlers:
    broadcast(m): |
      for to in Nodes:
        emit sl.send(to, (count, m))
      count += 1
    sl.deliver(from, (n, m)): |
      if n >= expected[from]:
        expected[from] := n + 1
        emit deliver(from, m)
