# A perfect link whose arguments come in the other order.
import: [perfect_link]
interface:
  name: Wire<M>
  requests:
    - send(M, Node)
  indications:
    - deliver(M, Node)
  properties:
    reliable_delivery: |
      correct(p) and correct(q) -> send(m, q)@p ~> deliver(m, p)@q
    no_duplication: |
      (send(m, q)@p => not earlier send(m, q)@p) -> (deliver(m, p)@q => not earlier deliver(m, p)@q)
    no_forge: |
      deliver(m, p)@q <~ send(m, q)@p
component:
  name: Swap
  implements: Wire<M>
  uses:
    pl: PerfectLink<M>
  handlers:
    send(m, to): |
      emit pl.send(to, m)
    pl.deliver(from, m): |
      emit deliver(m, from)
