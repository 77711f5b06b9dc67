# refutes: totality
# As library/byzantine_broadcast.yaml, but a node delivers once `f + 1` are ready.
import: [authenticated_link]

types:
  Message<V>: [Send(V), Echo(V), Ready(V)]

interface:
  name: ByzantineReliableBroadcast<V>
  faults: byzantine
  constants:
    sender: Node
    f: Nat
  requires:
    enough_nodes: size(Nodes) > 3 * f
    few_faults: size(Nodes - Correct) <= f
  requests:
    - broadcast(V)
  indications:
    - deliver(V)
  properties:
    no_duplication: |
      deliver(_)@p => not later deliver(_)@p
    integrity: |
      honest(sender) -> deliver(v)@p <~ broadcast(v)@sender
    consistency: |
      deliver(v)@p and ever deliver(w)@q => v == w
    validity: |
      correct(sender) and correct(p) -> broadcast(_)@sender => ever deliver(_)@p
    totality: |
      correct(p) and correct(q) -> deliver(v)@p => ever deliver(v)@q

component:
  name: DoubleEcho
  implements: ByzantineReliableBroadcast<V>
  uses:
    al: AuthenticatedLink<Message<V>>
  state:
    started: Bool = false
    echoed: Bool = false
    readied: Bool = false
    delivered: Bool = false
    echoes: Map<V, Set<Node>> = const({})
    readies: Map<V, Set<Node>> = const({})
  procedures:
    tell_all(message): |
      for q in Nodes:
        emit al.send(q, message)
    get_ready(v): |
      if not readied:
        readied := true
        tell_all(Ready(v))
  handlers:
    broadcast(v): |
      if me == sender and not started:
        started := true
        tell_all(Send(v))
    al.deliver(from, Send(v)): |
      if from == sender and not echoed:
        echoed := true
        tell_all(Echo(v))
    al.deliver(from, Echo(v)): |
      echoes[v] += {from}
      if 2 * size(echoes[v]) > size(Nodes) + f:
        get_ready(v)
    al.deliver(from, Ready(v)): |
      readies[v] += {from}
      if size(readies[v]) > f:
        get_ready(v)
      if size(readies[v]) > f and not delivered:
        delivered := true
        emit deliver(v)
