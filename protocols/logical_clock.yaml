# Lamport's logical clocks: a link that stamps each send and delivery, so that a cause has a
# lower stamp than its effect.
import: [perfect_link]

interface:
  name: StampedLink<M>
  requests:
    - send(Node, M)
  indications:
    - sent(Node, M, Nat)
    - deliver(Node, M, Nat)
  definitions:
    stamps(p, t): |
      sent(_, _, t)@p or deliver(_, _, t)@p
  properties:
    local_order: |
      stamps(p, t) => always_later (stamps(p, u) -> u > t)
    message_order: |
      deliver(p, m, t)@q => exists s. s < t and once sent(q, m, s)@p
    no_forge: |
      sent(q, m, _)@p <~ send(q, m)@p
    reliable_delivery: |
      correct(p) and correct(q) -> send(q, m)@p ~> deliver(p, m, _)@q

component:
  name: LamportClock
  implements: StampedLink<M>
  uses:
    pl: PerfectLink<(Nat, M)>
  state:
    clock: Nat = 0
  handlers:
    send(to, m): |
      clock := clock + 1
      emit sent(to, m, clock)
      emit pl.send(to, (clock, m))
    pl.deliver(from, (t, m)): |
      clock := max(clock, t) + 1
      emit deliver(from, m, clock)
