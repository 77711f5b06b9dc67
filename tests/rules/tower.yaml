# The probe at depth, twice, under a parent that makes its requests in the middle of cascades.
import: [probe]

interface:
  name: Tower<M>
  requests:
    - start(Node, M)
  indications:
    - done(M)

component:
  name: EagerParent
  implements: Tower<M>
  uses:
    low: Probe<M>
    high: Probe<(Bool, M)>
  handlers:
    start(to, m): |
      emit low.put(to, m)
      emit high.put(to, (false, m))
    low.taken(m): |
      emit high.put(me, (true, m))
      emit low.arm
    high.got((true, m)): |
      emit low.put(me, m)
      emit high.arm
    low.got(m): |
      emit done(m)
  lemmas:
    rule_Lowering: start(_, m)@p ~> high.taken((true, m))@p
    rule_Lowering_guarded: always eventually (under low and not low.tick@_)
