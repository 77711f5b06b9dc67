# refutes: quiescence
# protocols/termination_detection.yaml with one slip. An idle node acknowledges its parent while it is
# still owed acknowledgements.
import: [perfect_link]

types:
  Signal: [Work(Nat), Ack(Nat)]

interface:
  name: DiffusingComputation
  requests:
    - assign(Node)
    - finish
  indications:
    - work(Node)
    - terminated
  properties:
    no_forge: |
      work(p)@q <~ assign(q)@p
    quiescence: |
      terminated@p => not later work(_)@q
    announced_once: |
      terminated@p => not later terminated@q
    detection: |
      Correct == Nodes and (forall p. eventually (finish@p and not later work(_)@p)) -> ever terminated@_

component:
  name: DijkstraScholten
  implements: DiffusingComputation
  uses:
    pl: PerfectLink<Signal>
  state:
    root: Bool = min(Nodes) == some(me)
    active: Bool = min(Nodes) == some(me)
    parent: Option<(Node, Nat)> = none
    count: Nat = 0
    owed: Set<Nat> = {}
    announced: Bool = false
  handlers:
    assign(to): |
      if active:
        count += 1
        owed += {count}
        emit pl.send(to, Work(count))
    finish: |
      active := false
    pl.deliver(from, Work(n)): |
      active := true
      emit work(from)
      if root or parent != none:
        emit pl.send(from, Ack(n))
      else:
        parent := some((from, n))
    pl.deliver(_, Ack(n)): |
      owed -= {n}
    periodic: |
      if not active and (owed == {} or not root):
        if parent is some((p, n)):
          parent := none
          emit pl.send(p, Ack(n))
        elif root and not announced:
          announced := true
          emit terminated
