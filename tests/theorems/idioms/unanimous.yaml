# The news of a unanimous vote is passed on, so the lemmas speak of a node that none of their events has.
types:
  Note: [Aye, Carried]
interface:
  name: Motion
  requests: [second, tell(Node)]
  indications: [seconded, carried]
  properties:
    everyone_agreed: carried@p => forall q in Nodes. once seconded@q
component:
  name: Unanimous
  implements: Motion
  uses:
    net: Link<Note>
  state:
    ayes: Set<Node> = {}
    known: Bool = false
  handlers:
    second: |
      emit seconded
      for q in Nodes:
        emit net.send(q, Aye)
    net.deliver(from, Aye): |
      ayes += {from}
      known := known or ayes == Nodes
    tell(q): |
      if known:
        emit net.send(q, Carried)
    net.deliver(_, Carried): |
      known := true
      emit carried
