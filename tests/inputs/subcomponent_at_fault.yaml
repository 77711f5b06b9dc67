# Right: the report points at the subcomponent, and the exit is not 3.
# status: 0
# says: the fault is in the subcomponent, whose code breaks `c\.f_confirms`
import: [forgetful_sub]
interface:
  name: Top
  requests: [go(Nat)]
  indications: [out(Nat)]
  properties:
    f_small: out(n)@p => n < 2
component:
  name: OverForgetful
  implements: Top
  uses:
    c: Confirming
  handlers:
    go(n): emit c.ask(n)
    c.got(n): emit out(n)
