# For monitor.py: a broadcast whose properties say that pairs of events exist.
interface:
  name: SameOrder<M>
  requests:
    - broadcast(M)
  indications:
    - deliver(Node, M)
  properties:
    as_sent: |
      deliver(s, b)@p and earlier deliver(s, a)@p => once (broadcast(b)@s and earlier broadcast(a)@s)
    everywhere: |
      correct(q) -> (deliver(_, a)@p and later deliver(_, b)@p => ever (deliver(_, a)@q and later deliver(_, b)@q))
