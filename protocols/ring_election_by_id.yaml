# Chang and Roberts's election. Identifiers come from the client, so their order is unrelated to that of the ring.
import: [stubborn_link]

types:
  Id: (Nat, Node)

interface:
  name: RingElection
  requests:
    - start(Nat)
  indications:
    - elected
  properties:
    one_leader: |
      elected@p and ever elected@q => p == q
    some_leader: |
      (forall p. correct(p) and eventually start(_)@p) -> eventually elected@_

component:
  name: ChangRobertsById
  implements: RingElection
  uses:
    net: StubbornLink<Id>
  state:
    id: Option<Id> = none
    successor: Option<Node> = if max(Nodes) == some(me) then min(Nodes) else min({p in Nodes | p > me})
  handlers:
    start(k): |
      if id == none and successor is some(to):
        id := some((k, me))
        emit net.send(to, (k, me))
    net.deliver(_, theirs): |
      if id is some(mine) and successor is some(to):
        if theirs == mine:
          emit elected
        elif theirs > mine:
          emit net.send(to, theirs)
