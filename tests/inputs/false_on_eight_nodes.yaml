# Right: refuted on 8 nodes, by a request and its answers.
# status: 1
# says: refuted +few\b
# says: on 8 nodes
interface:
  name: Roll
  requests: [call]
  indications: [crowd(Nat)]
  properties:
    few: crowd(n)@p => n < 8
component:
  name: RollCall
  implements: Roll
  uses:
    l: Link<Bool>
  state:
    heard: Set<Node> = {}
  handlers:
    call: |
      for q in Nodes: emit l.send(q, true)
    l.deliver(from, asking): |
      if asking:
        emit l.send(from, false)
      else:
        heard := heard + {from}
        emit crowd(size(heard))
