# A convergent replicated set (the two-phase set of Shapiro and others): replicas gossip their
# additions and tombstones over bare links, and a removal is final.
interface:
  name: ReplicatedSet<E>
  requests:
    - add(E)
    - remove(E)
  indications:
    - appear(E)
    - vanish(E)
  definitions:
    keeps(p, x): |
      eventually (appear(x)@p and not later vanish(x)@p)
  properties:
    no_forge: |
      appear(x)@p <~ add(x)@_
    no_resurrection: |
      vanish(x)@p => not later appear(x)@p
    addition_spreads: |
      correct(p) and correct(q) and always not remove(x)@_ -> add(x)@p => ever appear(x)@q
    convergence: |
      correct(p) and correct(q) and keeps(p, x) -> keeps(q, x)

component:
  name: TwoPhaseSet
  implements: ReplicatedSet<E>
  uses:
    link: Link<(Set<E>, Set<E>)>
  state:
    added: Set<E> = {}
    removed: Set<E> = {}
    shown: Set<E> = {}
  handlers:
    add(x): |
      added += {x}
    remove(x): |
      removed += {x}
    link.deliver(_, (additions, tombstones)): |
      added += additions
      removed += tombstones
    periodic: |
      let members = added - removed
      for x in members - shown:
        emit appear(x)
      for x in shown - members:
        emit vanish(x)
      shown := members
      for to in Nodes:
        emit link.send(to, (added, removed))
