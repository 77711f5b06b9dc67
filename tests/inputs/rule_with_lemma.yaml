# Right: `claim` is proved, from `why`.
# status: 0
# says: proved +(lemma )?claim 
interface:
  name: H
  requests: [go]
component:
  name: Copy
  implements: H
  state:
    x: Nat = 0
    y: Nat = 0
  handlers:
    go: |
      x := y
  lemmas:
    why: always p.y == 0
    claim:
      claim: always p.x == 0
      by: InvS'
      using: [why]
