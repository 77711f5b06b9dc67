# Mutual exclusion by a token that circles the ring. The token counts its hops, which tells it from
# its stale copies and gives each critical section a fencing number.
import: [stubborn_link]

interface:
  name: Mutex
  requests:
    - acquire
    - release
  indications:
    - enter(Nat)
    - leave(Nat)
  properties:
    mutual_exclusion: |
      enter(n)@p and earlier enter(k)@q => once leave(k)@q
    fencing: |
      enter(n)@p => always_later (enter(k)@q -> k > n)
    solicited: |
      enter(_)@p <~ acquire@p
    starvation_freedom: |
      Correct == Nodes and (forall q. enter(_)@q ~> release@q) -> acquire@p ~> enter(_)@p

component:
  name: TokenRing
  implements: Mutex
  uses:
    sl: StubbornLink<Nat>
  state:
    successor: Option<Node> = if max(Nodes) == some(me) then min(Nodes) else min({p in Nodes | p > me})
    holding: Bool = min(Nodes) == some(me)
    hops: Nat = 0
    waiting: Bool = false
    inside: Bool = false
  handlers:
    acquire: |
      waiting := true
    release: |
      if inside and successor is some(to):
        inside := false
        holding := false
        emit leave(hops)
        emit sl.send(to, hops + 1)
    sl.deliver(_, n): |
      if n > hops:
        hops := n
        holding := true
    periodic: |
      if holding and not inside:
        if waiting:
          waiting := false
          inside := true
          emit enter(hops)
        elif successor is some(to):
          holding := false
          emit sl.send(to, hops + 1)
  lemmas:
    inside_holds: |
      p.inside => p.holding
    hops_origin: |
      p.hops == n and n > 0 => earlier emits sl.send(p, n)@_
    holder_latest: |
      p.holding and earlier emits sl.send(_, k)@_ => k <= p.hops
    rises: |
      emits sl.send(_, n)@p and earlier emits sl.send(_, k)@_ => n > k
    taken: |
      earlier emits sl.send(q, k)@_ and earlier emits sl.send(_, n)@_ and k < n => q.hops >= k
    passed: |
      p.hops > k => earlier sl.send(_, k + 1)@_
    ring: |
      always exists q. p.successor == some(q) and (if q > p then r <= p or r >= q else r <= p and r >= q)
    leaves: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r) -> p.inside ~> emits sl.send(_, _)@p
    passes_on: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r) -> p.holding and p.successor == some(q)
        ~> emits sl.send(q, _)@p
    unseen: |
      emits sl.send(q, n)@p => q.hops < n
    reaches: |
      Correct == Nodes -> emits sl.send(q, n)@p ~> q.hops >= n
    arrives: |
      Correct == Nodes -> emits sl.send(q, _)@p => later q.holding
    moves_on: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r) -> p.holding and p.successor == some(q)
        => later q.holding
    climbs: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r) and p <= q -> p.holding ~> q.holding
    wraps: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r) and min(Nodes) == some(first) -> p.holding
        => later first.holding
    circles: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r) -> always eventually p.holding
    offers: |
      not p.holding and eventually emits sl.send(_, _)@p => eventually (periodic@p and p.holding and not p.inside)
    keeps_offering: |
      Correct == Nodes and (forall r. enter(_)@r ~> release@r)
        -> always eventually (periodic@p and p.holding and not p.inside)
