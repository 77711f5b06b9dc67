# Right: refuted, showing the initial state.
# status: 1
# says: refuted +(lemma )?two\b
# says: x = 1
interface:
  name: I
  requests: []
component:
  name: C
  implements: I
  state:
    x: Nat = 1
  lemmas:
    two: always p.x == 2
