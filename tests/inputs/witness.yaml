# Right: proved.
# status: 0
# says: proved +(lemma )?between 
interface:
  name: I
  requests: []
component:
  name: C
  implements: I
  lemmas:
    between: "exists x: Nat. 1 < x and x < 3"
