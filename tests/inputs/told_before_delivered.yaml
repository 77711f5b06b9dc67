# Right: `ordered` is proved.
# status: 0
# says: proved +(lemma )?ordered 
interface:
  name: Q
  requests: ["go(Node)"]
  indications: [done, "got(Node)"]
  properties:
    ordered: got(p)@q => earlier done@p
component:
  name: SendThenTell
  implements: Q
  uses:
    net: Link<Bool>
  handlers:
    go(q): |
      emit net.send(q, true)
      emit done
    net.deliver(p, _): |
      emit got(p)
  lemmas:
    on_emits: emits got(p)@q => earlier emits done@p
