# `honest` is true of the stack and does not follow from `Wire`, so it can be neither proved nor refuted.
import: [wire]

interface:
  name: Relay
  requests:
    - say(Node, Bool)
  indications:
    - said
    - hear(Node, Bool)
  properties:
    honest: hear(p, b)@q <~ say(q, b)@p
    confirms: said@p <~ say(_, _)@p

component:
  name: WireRelay
  implements: Relay
  uses:
    wire: Wire
  handlers:
    say(to, b): |
      emit wire.put(to, b)
      emit said
    wire.get(from, b): emit hear(from, b)
