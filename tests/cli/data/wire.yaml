# Its code never forges a message, but its interface promises nothing.
interface:
  name: Wire
  requests:
    - put(Node, Bool)
  indications:
    - get(Node, Bool)

component:
  name: PlainWire
  implements: Wire
  uses:
    link: Link<Bool>
  handlers:
    put(to, b): emit link.send(to, b)
    link.deliver(from, b): emit get(from, b)
