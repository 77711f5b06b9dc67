# Right: `f_weak` is refuted by a loop in which `work` always meets the dark, and `t_strong` is proved.
# status: 1
# says: refuted +lemma f_weak 
# says: proved +lemma t_strong 
# never: unproved
interface:
  name: Switch
  requests: [flip, work(Nat)]
  indications: [done(Nat)]
component:
  name: Toggle
  implements: Switch
  state:
    lit: Bool = false
  handlers:
    flip: lit := not lit
    work(k): |
      if lit: emit done(k)
  lemmas:
    f_weak: |
      (always eventually work(7)@p) and (always eventually flip@p) -> eventually done(7)@p
    t_strong: |
      (forall k: Nat. (always eventually p.lit) -> always eventually (work(k)@p and p.lit)) and (always eventually flip@p) -> eventually done(7)@p
