# A perfect link that keeps the order of each sender's messages. A node takes only the next number.
# What comes early is dropped, since the stubborn link brings it again.
import: [stubborn_link]

interface:
  name: FifoLink<M>
  requests:
    - send(Node, M)
  indications:
    - deliver(Node, M)
  properties:
    reliable_delivery: |
      correct(p) and correct(q) -> send(q, m)@p ~> deliver(p, m)@q
    no_duplication: |
      (send(q, m)@p => not earlier send(q, m)@p) -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      deliver(p, m)@q <~ send(q, m)@p
    fifo_order: |
      (send(q, b)@p => earlier send(q, a)@p) -> (deliver(p, b)@q => earlier deliver(p, a)@q)

component:
  name: NextNumberOnly
  implements: FifoLink<M>
  uses:
    sl: StubbornLink<(Nat, M)>
  state:
    count: Map<Node, Nat> = const(0)
    expected: Map<Node, Nat> = const(0)
  handlers:
    send(to, m): |
      emit sl.send(to, (count[to], m))
      count[to] += 1
    sl.deliver(from, (n, m)): |
      if n == expected[from]:
        expected[from] += 1
        emit deliver(from, m)
  lemmas:
    counted: |
      earlier emits sl.send(q, (n, _))@p => n < p.count[q]
    one_message: |
      emits sl.send(q, (n, a))@p and ever emits sl.send(q, (n, b))@p => a == b
    not_ahead: |
      always q.expected[p] <= p.count[q]
    were_delivered: |
      n < q.expected[p] and ever emits sl.send(q, (n, m))@p => earlier (sl.deliver(p, (n, m))@q and emits deliver(p, m)@q)
    reaches: |
      correct(p) and correct(q) and ever n <= p.count[q] -> eventually q.expected[p] >= n
