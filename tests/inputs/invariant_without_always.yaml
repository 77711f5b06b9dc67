# Each claim speaks only of the first position, where nothing has happened, and would be false under `always`.
# Right: each is marked vacuous, with a warning that says so and offers the form with `always`.
# status: 0
# says: 3 of them vacuous
# says: write `always p\.x < 3`
# says: write `always not full\(_\)@p`
interface:
  name: Counter
  requests: [inc]
  indications: [full(Nat)]
  properties:
    never_full: not full(_)@p
component:
  name: Up
  implements: Counter
  state:
    x: Nat = 0
  handlers:
    inc: |
      x := x + 1
      if x == 3: emit full(x)
  lemmas:
    bounded: p.x < 3
    exclusive: not (p.x > 0 and q.x > 0 and p != q)
