# Right: refuted by one request.
# status: 1
# says: refuted +(lemma )?fits\b
# says: x = 18446744073709551616
interface:
  name: I
  requests: [inc]
component:
  name: C
  implements: I
  state:
    x: Nat = 18446744073709551615
  handlers:
    inc: x := x + 1
  lemmas:
    fits: always p.x <= 18446744073709551615
