# Right: refuted in one step, with the `set` that makes x 1 marked.
# status: 1
# says: 1  n1  set +x = 1\n +\^
# never: 2  n1  set
interface:
  name: I
  requests: [set]
component:
  name: C
  implements: I
  state:
    x: Nat = 0
  handlers:
    set: x := 1
  lemmas:
    zero: always p.x == 0
