# Forms of the lemmas of the paper's appendix 5.4 that are false, and near misses of the true ones.
import: [free_atoms]

component:
  name: TemporalFallacies
  implements: FreeAtoms
  state:
    # Nodes start with different values, so that no flag is bound to one at the first position.
    p: Bool = rank(me) % 2 == 1
    q: Bool = rank(me) % 4 < 2
    r: Bool = rank(me) % 8 < 4
  handlers:
    assign(a, b, c): |
      p := a
      q := b
      r := c
  lemmas:
    # With a future diamond where the past one is meant.
    misprint_101b: |
      later always_later n.p => n.p
    misprint_101c: |
      later always n.p => n.p
    misprint_102b: |
      later always n.p => always n.p
    # The last of the three forms follows from the others, but not they from it.
    misprint_104: |
      (n.p and eventually n.q => eventually n.r) -> (once n.p and n.q => n.r)
    # Both fail for an atom that holds at the first position alone, as `not earlier true` does.
    misprint_121: |
      once (not earlier true) => earlier next (not earlier true)
    misprint_127: |
      eventually n.p and eventually (not earlier true)
        => eventually (earlier eventually n.p and not earlier true)
    # The premise is always true unless its first diamond is strict.
    misprint_124: |
      (eventually n.p and later always n.q
        => eventually (eventually n.p and later always n.q) or eventually (n.p and always n.q))
        -> (eventually n.p and later always n.q => eventually (n.p and always n.q))
    near_axiom_4: |
      (always n.p -> always n.q) => always (n.p -> n.q)
    near_axiom_6: |
      (n.p => next n.p) -> always n.p
    near_80: |
      (n.p => n.q) and (n.r => n.q) -> (n.p => n.r)
    near_83: |
      always_later n.p => n.p
    near_84: |
      always (n.p or n.q) => always n.p or always n.q
    near_86: |
      once once n.p => earlier n.p
    near_88: |
      (n.p <~ n.q) and (n.q ~> n.r) -> (n.p <~ n.r)
    near_89: |
      (n.p ~> n.q) and (n.q <~ n.r) -> (n.p ~> n.r)
    near_90: |
      n.p => earlier n.p
    near_95: |
      (n.p => n.q) -> (eventually n.q => eventually n.p)
    near_101: |
      once always_later n.p => n.p
    near_105: |
      eventually n.p and eventually n.q => eventually (n.p and eventually n.q)
    near_106: |
      eventually n.p and always_earlier not n.p => n.p
    near_107: |
      once n.p => historically once n.p
    near_110: |
      (historically n.p => n.p) -> always n.p
    near_112: |
      once eventually n.p => eventually n.p
    near_114: |
      next once n.p => once n.p
    near_115: |
      eventually n.p and eventually n.q => eventually (n.p and n.q)
    near_122: |
      eventually always_later not n.p => eventually (n.p and always_later not n.p)
    near_125: |
      (n.p => always n.p) -> (not n.p => always_later not n.p)
    near_commutation: |
      (forall n. eventually n.p) => eventually (forall n. n.p)
