# An author's drafts are gossiped, and a node publishes one that its reader approves.
import: [perfect_link, best_effort_broadcast]

interface:
  name: Proofreading<D>
  constants:
    author: Node
  requests:
    - draft(D)
    - approve(D)
    - show
  indications:
    - shown(D)
    - published(D)
  properties:
    by_the_author: shown(d)@p <~ draft(d)@author
    in_order: published(d)@p => once (approve(d)@_ and once draft(d)@_)
    # These two are false.
    by_the_node: shown(d)@p <~ draft(d)@p
    in_reverse: published(d)@p => once (draft(d)@_ and once approve(d)@_)

component:
  name: Gossip
  implements: Proofreading<D>
  uses:
    beb: BestEffortBroadcast<D>
    pl: PerfectLink<D>
  state:
    latest: Option<D> = none
    known: Set<D> = {}
  handlers:
    draft(d): |
      if me == author:
        emit beb.broadcast(d)
    beb.deliver(_, d): |
      latest := some(d)
      known += {d}
    periodic: |
      if latest is some(d):
        emit beb.broadcast(d)
    show: |
      if latest is some(d):
        emit shown(d)
    approve(d): |
      if d in known:
        emit pl.send(author, d)
    pl.deliver(_, d): emit published(d)
