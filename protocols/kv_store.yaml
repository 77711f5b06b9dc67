# A key-value store on Raft with recovery. Reads go through the log, as writes do.
# A request has a ticket, which comes back with the answer and with its place in the log, from 1. Only the leader takes
# requests, so a client that gets no answer asks another node. A node that recovers gives its old answers again.
import: [raft_recovery]

types:
  Command<K, V>:
    - Put(Node, Nat, K, V)
    - Get(Node, Nat, K)

interface:
  name: KeyValueStore<K, V>
  faults: recovery
  constants:
    patience: Nat
    batch: Nat
  requires:
    some_batch: batch > 0
  requests:
    - put(Nat, K, V)  # ticket, key, value
    - get(Nat, K)
  indications:
    - written(Nat, Nat, K, V)  # ticket, place, key, value
    - found(Nat, Nat, K, Nat, Option<V>)  # ticket, place, key, the place of its last write or 0, its value
  properties:
    was_asked: |
      written(t, _, k, v)@p <~ put(t, k, v)@p
    one_write_a_place: |
      written(t, i, k, v)@p and ever written(u, i, l, w)@q => (p, t, k, v) == (q, u, l, w)
    no_lost_write: |
      found(_, i, k, n, _)@p and ever written(_, j, k, _)@q and j < i => j <= n
    reads_that_write: |
      found(_, _, k, n, x)@p and ever written(_, n, l, v)@q => k == l and x == some(v)
    no_forged_value: |
      found(_, _, k, _, some(v))@p <~ put(_, k, v)@_

component:
  name: ReplicatedTable
  implements: KeyValueStore<K, V>
  uses:
    log: CommandLog<Command<K, V>>(patience = patience, batch = batch)
  state:
    done: Nat = 0
    place: Map<K, Nat> = const(0)
    table: Map<K, Option<V>> = const(none)
  handlers:
    put(t, k, v): |
      emit log.submit(Put(me, t, k, v))
    get(t, k): |
      emit log.submit(Get(me, t, k))
    log.apply(i, Put(origin, t, k, v)): |
      if i == done:
        done += 1
        place[k] := done
        table[k] := some(v)
        if origin == me:
          emit written(t, done, k, v)
    log.apply(i, Get(origin, t, k)): |
      if i == done:
        done += 1
        if origin == me:
          emit found(t, done, k, place[k], table[k])
