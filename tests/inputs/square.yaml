# Right: proved.
# status: 0
# says: proved +(lemma )?square 
interface:
  name: I
  requests: [step]
component:
  name: C
  implements: I
  state:
    n: Nat = 0
    sq: Nat = 0
  handlers:
    step: |
      sq := sq + 2 * n + 1
      n := n + 1
  lemmas:
    square: always p.sq == p.n * p.n
