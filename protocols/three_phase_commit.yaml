# Three-phase commit, without time-outs.
# The lowest node coordinates, and every node takes part with the first preference it is given.
import: [stubborn_link]

types:
  Outcome: [Abort, Commit]
  Message: [Poll, Vote(Bool), Precommit, Ack, Decide(Outcome)]

interface:
  name: AtomicCommit
  requests:
    - prefer(Bool)
    - begin
  indications:
    - decide(Outcome)
  properties:
    agreement: |
      decide(a)@p and ever decide(b)@q => a == b
    commit_needs_all: |
      decide(Commit)@p => once prefer(true)@q
    abort_needs_one: |
      decide(Abort)@p <~ prefer(false)@_
    termination: |
      (forall q. correct(q) and eventually prefer(_)@q) and rank(c) == 1 -> begin@c => ever decide(_)@p

component:
  name: ThreePhaseCommit
  implements: AtomicCommit
  uses:
    net: StubbornLink<Message>
  state:
    # as participant
    preference: Option<Bool> = none
    decision: Option<Outcome> = none
    # as coordinator
    willing: Set<Node> = {}
    acks: Set<Node> = {}
    outcome: Option<Outcome> = none
  handlers:
    prefer(b): |
      if preference == none:
        preference := some(b)
    begin: |
      if rank(me) == 1:
        for p in Nodes:
          emit net.send(p, Poll)
    net.deliver(coordinator, Poll): |
      if preference is some(b):
        emit net.send(coordinator, Vote(b))
    net.deliver(_, Vote(false)): |
      if outcome == none:
        outcome := some(Abort)
        for p in Nodes:
          emit net.send(p, Decide(Abort))
    net.deliver(from, Vote(true)): |
      willing := willing + {from}
      if willing == Nodes:
        for p in Nodes:
          emit net.send(p, Precommit)
    net.deliver(coordinator, Precommit): |
      emit net.send(coordinator, Ack)
    net.deliver(from, Ack): |
      acks := acks + {from}
      if acks == Nodes and outcome == none:
        outcome := some(Commit)
        for p in Nodes:
          emit net.send(p, Decide(Commit))
    net.deliver(_, Decide(o)): |
      if decision == none:
        decision := some(o)
        emit decide(o)
