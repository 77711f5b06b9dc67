# refutes: mutual_exclusion fencing
# protocols/token_mutex.yaml with one slip. `release` passes the token on but does not clear `holding`.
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
