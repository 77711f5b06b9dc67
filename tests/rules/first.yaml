# Flags and memberships that come and go, for the rule First. A `true_` lemma is an instance, and a `false_` one is a
# near miss.
interface:
  name: Switches
  requests:
    - flip
    - mark(Node)
    - clear

component:
  name: Switchboard
  implements: Switches
  state:
    lit: Bool = false
    dark: Bool = true
    marked: Map<Node, Bool> = const(false)
    members: Set<Node> = {me}
  handlers:
    flip: |
      lit := not lit
      dark := not dark
    mark(q): |
      marked[q] := true
      members := members + {q}
    clear: |
      marked := const(false)
      members := {}
  lemmas:
    true_flag: p.lit => earlier (flip@p and p.lit' and historically not p.lit)
    true_entry: p.marked[q] => earlier (mark(q)@p and historically not p.marked[q])
    true_member: q in p.members and q != p => earlier (mark(q)@p and historically q not in p.members)

    false_flag_from_the_start: p.dark => earlier (flip@p and p.dark' and historically not p.dark)
    false_member_from_the_start: q in p.members => earlier mark(q)@p
    false_stays: p.lit => always p.lit
    false_only_time: not p.lit and p.lit' => historically not p.lit
    false_one_for_all_keys: p.marked[q] => earlier (mark(q)@p and historically not p.marked[r])
    false_one_for_all_nodes: p.lit => earlier (flip@p and historically not q.lit)
