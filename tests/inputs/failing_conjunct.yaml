# Right: refuted, naming `p.x < 1` and the node.
# status: 1
# says: refuted +(lemma )?both\b
# says: `p\.x < 1`
# says: p = n1
interface:
  name: I
  requests: [inc]
component:
  name: C
  implements: I
  state:
    x: Nat = 0
  handlers:
    inc: x := x + 1
  lemmas:
    both: always (forall p in Nodes. p.x >= 0 and p.x < 1)
