# `at_most_twice` is true of the stack, and does not follow: PerfectLink says nothing of a payload that is sent twice.
import: [perfect_link]

interface:
  name: Knock
  requests:
    - knock(Node)
  indications:
    - heard(Node, Nat)
  properties:
    at_most_twice: heard(_, n)@p => n <= 2

component:
  name: KnockTwice
  implements: Knock
  uses:
    pl: PerfectLink<Bool>
  state:
    knocked: Bool = false
    count: Map<Node, Nat> = const(0)
  handlers:
    knock(to): |
      if not knocked:
        knocked := true
        emit pl.send(to, true)
        emit pl.send(to, true)
    pl.deliver(from, _): |
      count[from] := count[from] + 1
      emit heard(from, count[from])
