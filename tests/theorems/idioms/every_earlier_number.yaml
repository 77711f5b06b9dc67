# Its lemmas are about a number that no event or field holds.
types:
  Frame: [Item(Nat), Credit(Nat)]
interface:
  name: Stream
  requests: [write(Node)]
  indications: ["sent(Node, Nat)", "got(Node, Nat)"]
  properties:
    no_overrun: sent(q, i)@p and i >= 2 => once got(p, i - 2)@q
component:
  name: Credits
  implements: Stream
  uses:
    net: Link<Frame>
  state:
    count: Map<Node, Nat> = const(0)
    limit: Map<Node, Nat> = const(2)
    expected: Map<Node, Nat> = const(0)
  handlers:
    write(to): |
      if count[to] < limit[to]:
        emit sent(to, count[to])
        emit net.send(to, Item(count[to]))
        count[to] += 1
    net.deliver(from, Item(i)): |
      if i == expected[from]:
        expected[from] += 1
        emit got(from, i)
        emit net.send(from, Credit(i + 3))
    net.deliver(from, Credit(n)): |
      limit[from] := max(limit[from], n)
