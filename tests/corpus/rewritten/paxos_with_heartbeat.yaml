# examples/epoch_consensus.yaml with a heartbeat that has nothing to do with it.
import: [perfect_link, best_effort_broadcast]

types:
  Call<T, V>:
    - Prepare(T)
    - Accept(T, V)
    - Decided(V)
  Reply<T, V>:
    - State(T, Option<(T, V)>)
    - Accepted(T)

interface:
  name: EpochConsensus<T, V>
  requests:
    - propose(V)
    - epoch(Node, T)
  indications:
    - decide(V)
  definitions:
    final_epoch(l, ts): |
      correct(p) -> ever epoch(l, ts)@p and (epoch(k, t)@p => t < ts or (t == ts and k == l))
  properties:
    validity: |  # EC1
      decide(v)@p <~ exists q. propose(v)@q
    uniform_agreement: |  # EC2
      decide(v)@p and eventually decide(w)@q => v == w
    integrity: |  # EC3
      decide(_)@p => not later decide(_)@p
    termination: |  # EC4
      majority(Correct) and correct(l) and final_epoch(l, ts)
        and (epoch(l, ts)@l => earlier propose(_)@l)
        and correct(q) -> ever decide(_)@q

component:
  name: ReadWriteEpochConsensus
  implements: EpochConsensus<T, V>
  uses:
    pl: PerfectLink<Reply<T, V>>
    beb: BestEffortBroadcast<Call<T, V>>
    hb: PerfectLink<Nat>
  state:
    clock: Nat = 0
    seen: Map<Node, Nat> = const(0)
    heard: Set<Node> = {}
    current: Option<(T, Node)> = none
    proposal: Option<V> = none
    # as acceptor
    asked: Set<(T, Node)> = {}
    promised: Option<T> = none
    written: Option<(T, V)> = none
    # as leader of the current epoch
    states: Set<Node> = {}
    highest: Option<(T, V)> = none
    chosen: Option<V> = none
    accepted: Set<Node> = {}
    decided: Bool = false
  handlers:
    propose(v): |
      proposal := some(v)
    epoch(l, ts): |
      if not (current is some((t, _)) and t >= ts):
        current := some((ts, l))
        states := {}
        highest := none
        chosen := none
        accepted := {}
        if l == me:
          emit beb.broadcast(Prepare(ts))
    beb.deliver(l, Prepare(ts)): |
      asked := asked + {(ts, l)}
    hb.deliver(from, n): |
      seen[from] := max(seen[from], n)
      heard := heard + {from}
    periodic: |
      clock := clock + 1
      for to in Nodes:
        emit hb.send(to, clock)
      if current is some((ts, l)) and (ts, l) in asked and some(ts) > promised:
        promised := some(ts)
        emit pl.send(l, State(ts, written))
    pl.deliver(from, State(ts, theirs)): |
      if current == some((ts, me)) and chosen == none:
        states := states + {from}
        highest := max(highest, theirs)
        if majority(states) and proposal is some(mine):
          let v = if highest is some((_, w)) then w else mine
          chosen := some(v)
          emit beb.broadcast(Accept(ts, v))
    beb.deliver(l, Accept(ts, v)): |
      if some(ts) >= promised:
        promised := some(ts)
        written := some((ts, v))
        emit pl.send(l, Accepted(ts))
    pl.deliver(from, Accepted(ts)): |
      if current == some((ts, me)) and chosen is some(v):
        accepted := accepted + {from}
        if majority(accepted):
          emit beb.broadcast(Decided(v))
    beb.deliver(_, Decided(v)): |
      if not decided:
        decided := true
        emit decide(v)
