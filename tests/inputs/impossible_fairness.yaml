# Right: marked vacuous, as no execution meets the premise.
# status: 0
# says: proved +lemma finishes .*vacuous
# says: its premise never holds
interface:
  name: Bounded
  requests: [inc]
  indications: [done]
component:
  name: Counter
  implements: Bounded
  state:
    n: Nat = 0
  handlers:
    inc: n := n + 1
  lemmas:
    finishes: (always p.n <= 2) and (always eventually inc@p) -> eventually done@p
