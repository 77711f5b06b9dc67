# Termination detection (Dijkstra and Scholten). The lowest node starts out active. A node
# acknowledges the message that engaged it last of all: once it is idle and owed nothing.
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
      if not active and owed == {}:
        if parent is some((p, n)):
          parent := none
          emit pl.send(p, Ack(n))
        elif root and not announced:
          announced := true
          emit terminated
  lemmas:
    is_root: |
      always (p.root <-> min(Nodes) == some(p))
    acked_late: |
      emits pl.send(q, Ack(n))@p => once pl.deliver(q, Work(n))@p
    owed_until: |
      earlier emits pl.send(q, Work(n))@p and n not in p.owed => earlier pl.send(p, Ack(n))@q
    owed_work: |
      pl.deliver(p, Work(n))@q => n in p.owed
    parent_origin: |
      q.parent == some((p, n)) => earlier emits pl.send(q, Work(n))@p
    parent_waits: |
      q.parent == some((p, n)) => n in p.owed
    one_number: |
      emits pl.send(_, Work(n))@p => not earlier emits pl.send(_, Work(n))@p
    keeps_parent: |
      n in p.owed and earlier (emits pl.send(_, Work(n))@p and p.parent == x) => p.parent == x
    parent_owed: |
      emits pl.send(_, Work(n))@p and p.parent == some((q, k)) => always (n in p.owed -> k in q.owed)
    has_parent: |
      emits pl.send(_, Work(_))@p and not p.root
        => exists q, k. p.parent == some((q, k)) and earlier emits pl.send(p, Work(k))@q
    root_waits: |
      min(Nodes) == some(r) -> emits pl.send(q, Work(n))@p => not eventually (n in p.owed and r.owed == {})
    acks_after: |
      emits pl.send(p, Ack(n))@q => not later pl.deliver(p, Work(n))@q
    work_first: |
      work(p)@q => exists n. earlier emits pl.send(q, Work(n))@p and not earlier pl.send(p, Ack(n))@q
    root_rests: |
      p.announced => p.root and not p.active and p.owed == {}
    rests: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r)) -> eventually always not p.active
    falls_silent: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r))
        -> eventually always not emits pl.send(_, Work(_))@_
    paid_for_good: |
      earlier emits pl.send(_, Work(n))@p and n not in p.owed => always n not in p.owed
    stuck_work: |
      eventually always not emits pl.send(_, Work(_))@p and always eventually p.owed != {}
        -> exists n. ever (emits pl.send(_, Work(n))@p and always_later n in p.owed)
    pays: |
      Correct == Nodes -> emits pl.send(p, Ack(n))@q => later n not in p.owed
    adopts: |
      Correct == Nodes -> emits pl.send(q, Work(n))@p and always_later n in p.owed
        => later (pl.deliver(p, Work(n))@q and q.parent == none and q.parent' == some((p, n)))
    keeps_waiting: |
      Correct == Nodes -> q.parent == some((p, n)) and always n in p.owed => always q.parent == some((p, n))
    waits_for_acks: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r))
        and eventually always q.parent != none -> always eventually q.owed != {}
    stuck_parent: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r))
        and eventually always q.parent != none
        -> exists n. ever (emits pl.send(_, Work(n))@q and always_later n in q.owed)
    stuck_child: |
      Correct == Nodes -> emits pl.send(q, Work(n))@p and always_later n in p.owed
        => eventually always q.parent != none
    stuck_again: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r))
        -> eventually (exists a, b. emits pl.send(_, Work(b))@a and always_later b in a.owed)
        => next eventually (exists a, b. emits pl.send(_, Work(b))@a and always_later b in a.owed)
    stuck_for_ever: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r))
        and ever (exists a, b. emits pl.send(_, Work(b))@a and always_later b in a.owed)
        -> always eventually (exists a, b. emits pl.send(_, Work(b))@a and always_later b in a.owed)
    never_stuck: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r))
        -> not ever (exists a, b. emits pl.send(_, Work(b))@a and always_later b in a.owed)
    all_paid: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r)) -> eventually always p.owed == {}
    announces: |
      Correct == Nodes and (forall r. eventually (finish@r and not later work(_)@r)) and min(Nodes) == some(p)
        -> ever p.announced
