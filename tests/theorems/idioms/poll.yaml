# The first node announces whether a motion is carried by all.
import: [perfect_link, best_effort_broadcast]

types:
  Result: [Carried, Lost]

interface:
  name: Poll
  requests:
    - answer(Bool)
  indications:
    - result(Result)
  properties:
    ends: |
      Correct == Nodes and min(Nodes) == some(chair) and (forall q. eventually answer(_)@q) -> eventually result(_)@p

component:
  name: UnanimousPoll
  implements: Poll
  uses:
    pl: PerfectLink<Bool>
    beb: BestEffortBroadcast<Result>
  state:
    ayes: Set<Node> = {}
    announced: Option<Result> = none
  handlers:
    answer(aye): |
      if min(Nodes) is some(chair):
        emit pl.send(chair, aye)
    pl.deliver(from, true): |
      ayes := ayes + {from}
      if ayes == Nodes and announced == none:
        announced := some(Carried)
        emit beb.broadcast(Carried)
    pl.deliver(_, false): |
      if announced == none:
        announced := some(Lost)
        emit beb.broadcast(Lost)
    beb.deliver(_, outcome): emit result(outcome)
