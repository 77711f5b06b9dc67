# Right: refuted.
# status: 1
# says: refuted +(lemma )?settles\b
interface:
  name: Clock
component:
  name: Ticks
  implements: Clock
  state:
    t: Nat = 0
  handlers:
    periodic: t := t + 1
  lemmas:
    settles: correct(p) -> eventually always p.t < 3
