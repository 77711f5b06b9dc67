# Best-effort broadcast that keeps the order of each sender's messages.
import: [fifo_link]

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
      (broadcast(m)@p => not earlier broadcast(m)@p) -> (deliver(p, m)@q => not earlier deliver(p, m)@q)
    no_forge: |
      deliver(p, m)@q <~ broadcast(m)@p
    fifo_order: |
      (broadcast(b)@p => earlier broadcast(a)@p) -> (deliver(p, b)@q => earlier deliver(p, a)@q)

component:
  name: SendInOrder
  implements: FifoBroadcast<M>
  uses:
    fl: FifoLink<M>
  handlers:
    broadcast(m): |
      for to in Nodes:
        emit fl.send(to, m)
    fl.deliver(from, m): |
      emit deliver(from, m)
