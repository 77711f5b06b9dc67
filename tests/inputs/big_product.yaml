# Right: proved.
# status: 0
# says: proved +(lemma )?big 
interface:
  name: I
  requests: []
component:
  name: C
  implements: I
  lemmas:
    big: 4294967296 * 4294967296 > 0
