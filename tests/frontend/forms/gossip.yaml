# Each node spreads the newest entry that it knows of. The handlers use every form that the front end writes out.
types:
  Entry<V>: {stamp: Nat, value: V}
  Tally: {writes: Nat, heard: Set<Node>}
  Message<V>:
    - Hello
    - Update: {hops: Nat, entry: Entry<V>}

functions:
  most_hops: 2
  stamp_of(o): if o is some(e) then e.stamp else 0

interface:
  name: Gossip<V>
  requests:
    - write(V)
  indications:
    - learn(Entry<V>)
  properties:
    genuine: learn(Entry(value = v))@p <~ write(v)@_
    stamped: learn(e)@p => e.stamp > 0

component:
  name: Spreader
  implements: Gossip<V>
  uses:
    net: Link<Message<V>>
  state:
    newest: Option<Entry<V>> = none
    tally: Tally = Tally(heard = {}, writes = 0)
    credit: Nat = most_hops
  functions:
    stamp: stamp_of(newest)
    is_news(e): e.stamp > stamp
  procedures:
    tell(nodes, message): |
      for q in nodes:
        emit net.send(q, message)
    adopt(e, hops): |
      if not is_news(e):
        return
      newest := some(e)
      emit learn(e)
      if hops < most_hops:
        tell(Nodes, Update(entry = e, hops = hops + 1))
  handlers:
    write(v): |
      tally.writes += 1
      credit -= 1
      adopt(Entry(stamp + 1, v), 0)
    net.deliver(from, Update(hops = n, entry = e)): |
      adopt(e, n)
      tally.heard += {from}
    net.deliver(_, Hello): |
      if forall p, q in tally.heard. p == q:
        return
      credit := most_hops
    periodic: |
      tell({max(tally.heard) ?? me}, Hello)
  properties:
    stamps_rise: always p.stamp' >= p.stamp
    writes_are_counted: write(_)@p => p.tally'.writes == p.tally.writes + 1 and p.tally'.heard == p.tally.heard
    credit_is_spent: write(_)@p and p.credit > 0 => p.credit' < p.credit
    few_hops: net.deliver(_, Update(hops = n))@_ => n <= most_hops
    hello_is_local: p.tally.heard == {} and emits net.send(q, Hello)@p => q == p
    refill_needs_two: p.credit' > p.credit => exists a, b in p.tally.heard. a < b
    ordered_by_parts: |
      forall a: Entry<V>, b: Entry<V>. a.stamp < b.stamp -> a < b
