# Primary-backup replication: the lowest node numbers each write, and commits it once every
# replica has stored it.
import: [perfect_link, best_effort_broadcast]

types:
  ToPrimary<V>:
    - Write(V)
    - Ack(Nat)

interface:
  name: ReplicatedStore<V>
  requests:
    - write(V)
  indications:
    - stored(Nat, V)
    - committed(Nat, V)
  properties:
    validity: |
      stored(_, v)@p <~ write(v)@_
    consistency: |
      stored(n, v)@p and ever stored(n, w)@q => v == w
    durability: |
      committed(n, v)@p => once stored(n, v)@q
    termination: |
      Correct == Nodes -> write(v)@p ~> committed(_, v)@_

component:
  name: PrimaryBackup
  implements: ReplicatedStore<V>
  uses:
    pl: PerfectLink<ToPrimary<V>>
    beb: BestEffortBroadcast<(Nat, V)>
  state:
    version: Nat = 0
    pending: Map<Nat, Option<V>> = const(none)
    acks: Map<Nat, Set<Node>> = const({})
  handlers:
    write(v): |
      if min(Nodes) is some(primary):
        emit pl.send(primary, Write(v))
    pl.deliver(_, Write(v)): |
      version += 1
      pending[version] := some(v)
      emit beb.broadcast((version, v))
    beb.deliver(primary, (n, v)): |
      emit stored(n, v)
      emit pl.send(primary, Ack(n))
    pl.deliver(from, Ack(n)): |
      acks[n] += {from}
      if acks[n] == Nodes and pending[n] is some(v):
        pending[n] := none
        emit committed(n, v)
