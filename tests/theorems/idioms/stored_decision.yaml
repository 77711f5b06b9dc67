# Paxos with one ballot for each node, in which no output tells of a decision.
types:
  Message<V>: [Prepare, Promise(Option<(Node, V)>), Propose(V), Accepted(Node, V)]
interface:
  name: Choice<V>
  requests: [propose(V)]
component:
  name: QuietPaxos
  implements: Choice<V>
  uses:
    net: Link<Message<V>>
  state:
    wish: Option<V> = none
    promises: Set<Node> = {}
    highest: Option<(Node, V)> = none
    promised: Option<Node> = none
    accepted: Option<(Node, V)> = none
    accepts: Map<(Node, V), Set<Node>> = const({})
    chosen: Option<V> = none
  handlers:
    propose(v): |
      if wish == none:
        wish := some(v)
        for q in Nodes:
          emit net.send(q, Prepare)
    net.deliver(ballot, Prepare): |
      if some(ballot) > promised:
        promised := some(ballot)
        emit net.send(ballot, Promise(accepted))
    net.deliver(from, Promise(theirs)): |
      if not majority(promises) and wish is some(mine):
        promises += {from}
        highest := max(highest, theirs)
        if majority(promises):
          for q in Nodes:
            emit net.send(q, Propose(if highest is some((_, w)) then w else mine))
    net.deliver(ballot, Propose(v)): |
      if some(ballot) >= promised:
        promised := some(ballot)
        accepted := some((ballot, v))
        for q in Nodes:
          emit net.send(q, Accepted(ballot, v))
    net.deliver(from, Accepted(ballot, v)): |
      accepts[(ballot, v)] += {from}
      if majority(accepts[(ballot, v)]):
        chosen := some(v)
  properties:
    agreement: p.chosen == some(v) and q.chosen == some(w) => v == w
