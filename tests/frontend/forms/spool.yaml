# Constants, sequences, ranges, images, sums, choices, assignment in a loop, `until`, `since` and possibilities.
types:
  Tally: {marks: Map<Nat, Nat>, total: Nat}

interface:
  name: Spool<M>
  constants:
    capacity: Nat
    readers: Set<Node>
  requires:
    has_room: capacity > 1
    has_reader: readers != {}
  requests:
    - write(M)
    - flush
    - weigh(Nat)
  indications:
    - read(M)
    - asked(Node)
  properties:
    genuine: read(m)@q <~ write(m)@_
    only_readers: read(_)@q => q in readers
    asks_a_reader: asked(q)@_ => q in readers

component:
  name: BoundedSpool
  implements: Spool<M>
  uses:
    net: Link<Seq<M>>
  state:
    queue: Seq<M> = []
    room: Nat = capacity
    flushes: Map<Node, Nat> = const(0)
    weights: Set<Nat> = {}
    tally: Tally = Tally(const(0), 0)
  handlers:
    write(m): |
      if room > 0:
        queue += [m]
        room -= 1
    flush: |
      for q in readers:
        flushes[q] += 1
        emit net.send(q, queue[0:2])
      queue := queue[2:len(queue)]
      room := capacity - len(queue)
      choose q in readers:
        emit asked(q)
    weigh(n): |
      if n in 1..4 and n not in weights:
        weights += {n}
        tally.marks[n] := 1
        tally.total += n
    net.deliver(_, batch): |
      for m in batch:
        emit read(m)
  properties:
    fits: always len(p.queue) + p.room == capacity
    counts_readers: p.flushes[q] > 0 => q in readers
    always_asks: flush@p => emits asked(_)@p
    is_light: n in p.weights => 1 <= n and n <= 3
    is_marked: n in p.weights => p.tally.marks[n] == 1
    adds_up: always p.tally.total == sum(n for n in p.weights)
    doubles: 'always 0 not in {2 * n for n in p.weights}'
    only_grows: p.queue != p.queue' and not flush@p => prefix(p.queue, p.queue')
    waits: p.room < capacity => once write(_)@p
    stays_full: write(_)@p and p.room == 0 and later flush@p => p.room == 0 until flush@p
    filled_since: p.queue != [] => p.queue' != [] or flush@p since write(_)@p or flush@p
  possible:
    reads: eventually read(_)@_
    fills: exists p. eventually p.room == 0
  lemmas:
    queued: m in p.queue => once write(m)@_
    sent: net.send(_, batch)@_ and m in batch => once write(m)@_
