# Right: refuted on 6 nodes.
# status: 1
# says: refuted +(lemma )?few\b
# says: on 6 nodes
interface:
  name: I
  requests: []
component:
  name: C
  implements: I
  lemmas:
    few: size(Nodes) < 6
