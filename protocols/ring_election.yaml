# Ring election (Chang and Roberts): a candidate travels round the ring until it meets a higher node.
import: [perfect_link]

interface:
  name: RingElection
  requests:
    - start
  indications:
    - elected
  properties:
    highest_wins: |
      elected@p => q <= p
    uniqueness: |
      elected@p and ever elected@q => p == q
    solicited: |
      elected@p <~ start@_
    termination: |
      Correct == Nodes -> start@p => ever elected@_

component:
  name: ChangRoberts
  implements: RingElection
  uses:
    pl: PerfectLink<Node>
  state:
    successor: Option<Node> = if max(Nodes) == some(me) then min(Nodes) else min({p in Nodes | p > me})
    running: Bool = false
  handlers:
    start: |
      if not running and successor is some(to):
        running := true
        emit pl.send(to, me)
    pl.deliver(_, candidate): |
      if candidate == me:
        emit elected
      elif successor is some(to):
        if candidate > me:
          emit pl.send(to, candidate)
        elif not running:
          running := true
          emit pl.send(to, me)
