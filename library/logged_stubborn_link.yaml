# The stubborn link for nodes that recover or lie: what is to be resent is durable.
interface:
  name: LoggedStubbornLink<M>
  faults: [recovery, byzantine]
  requests:
    - send(Node, M)
  indications:
    - deliver(Node, M)
  properties:
    stubborn_delivery: |
      correct(p) and correct(q) -> send(q, m)@p => always eventually deliver(p, m)@q
    no_forge: |
      honest(p) -> deliver(p, m)@q <~ send(q, m)@p

component:
  name: RetransmitFromLog
  implements: LoggedStubbornLink<M>
  uses:
    link: Link<M>
  durable:
    sent: Set<(Node, M)> = {}
  handlers:
    send(to, m): |
      sent += {(to, m)}
      emit link.send(to, m)
    link.deliver(from, m): |
      emit deliver(from, m)
    periodic: |
      for (to, m) in sent:
        emit link.send(to, m)
