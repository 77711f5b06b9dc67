# The axioms and lemmas of the paper's appendix 5.4, by their numbers there. All are true.
# Left out: those with "previous", "unless" or "back to", which the format does not have.
import: [free_atoms]

component:
  name: TemporalLaws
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
    axiom_1: |
      always n.p -> n.p
    axiom_2: |
      always (next not n.p <-> not next n.p)
    axiom_3: |
      always (next (n.p -> n.q) <-> (next n.p -> next n.q))
    axiom_4: |
      always (n.p -> n.q) => (always n.p -> always n.q)
    axiom_5: |
      always n.p -> always next n.p
    axiom_6: |
      (n.p => next n.p) -> (n.p => always n.p)
    axiom_11: |
      historically (n.p -> n.q) => (historically n.p -> historically n.q)
    axiom_18: |
      always ((forall n. next n.p) <-> next (forall n. n.p))
    lemma_78: |
      always ((exists n. next n.p) <-> next (exists n. n.p))
    lemma_79: |
      (n.p => n.q) and always n.p -> always n.q
    lemma_80: |
      (n.p => n.q) and (n.q => n.r) -> (n.p => n.r)
    lemma_81a: |
      (n.p => n.q) -> (next n.p => next n.q)
    lemma_81b: |
      always (n.p <-> n.q) -> always (next n.p <-> next n.q)
    # Lemma 82 is axiom 6, and lemma 93 is axiom 2.
    lemma_83: |
      always n.p => n.p
    lemma_84: |
      always (always (n.p and n.q) <-> always n.p and always n.q)
    lemma_85a: |
      always (historically (n.p and n.q) <-> historically n.p and historically n.q)
    lemma_85b: |
      always (always_earlier (n.p and n.q) <-> always_earlier n.p and always_earlier n.q)
    lemma_86a: |
      always (once n.p <-> once once n.p)
    lemma_86b: |
      earlier earlier n.p => earlier n.p
    lemma_86c: |
      once earlier n.p => earlier n.p
    lemma_86d: |
      earlier once n.p => earlier n.p
    lemma_87: |
      always (eventually n.p <-> eventually eventually n.p)
    lemma_88: |
      (n.p <~ n.q) and (n.q <~ n.r) -> (n.p <~ n.r)
    lemma_89: |
      (n.p ~> n.q) and (n.q ~> n.r) -> (n.p ~> n.r)
    lemma_90: |
      n.p => once n.p
    lemma_91a: |
      always (not always n.p <-> eventually not n.p)
    lemma_91b: |
      always (not eventually n.p <-> always not n.p)
    lemma_92: |
      always n.p -> next n.p
    lemma_95: |
      (n.p => n.q) -> (eventually n.p => eventually n.q)
    lemma_96: |
      (n.p => n.q) -> (once n.p => once n.q)
    lemma_97: |
      (n.p => n.q) and n.p -> n.q
    lemma_98: |
      once n.p => next once n.p
    lemma_99a: |
      (n.p ~> n.q) and (n.q => n.r) -> (n.p ~> n.r)
    lemma_99b: |
      (n.p <~ n.q) and (n.q => n.r) -> (n.p <~ n.r)
    lemma_99c: |
      (n.p => later n.q) and (n.q => n.r) -> (n.p => later n.r)
    lemma_99d: |
      (n.p => earlier n.q) and (n.q => n.r) -> (n.p => earlier n.r)
    lemma_100: |
      (n.p => always n.q) and (n.q => n.r) -> (n.p => always n.r)
    lemma_101a: |
      once always n.p => n.p
    lemma_101b: |
      earlier always_later n.p => n.p
    lemma_101c: |
      earlier always n.p => n.p
    lemma_102a: |
      once always_later n.p => always_later n.p
    lemma_102b: |
      earlier always n.p => always n.p
    lemma_102c: |
      once always n.p => always n.p
    lemma_103: |
      n.p -> (always_earlier (n.p => next n.p) => n.p)
    lemma_104a: |
      (n.p => (n.q => n.r)) <-> (once n.p and n.q => n.r)
    lemma_104b: |
      (once n.p and n.q => n.r) -> (n.p and eventually n.q => eventually n.r)
    lemma_105a: |
      eventually n.p and eventually n.q
        => eventually (n.p and eventually n.q) or eventually (n.q and eventually n.p)
    lemma_105b: |
      once n.p and once n.q => once (n.p and once n.q) or once (n.q and once n.p)
    lemma_105c: |
      once n.p and eventually n.q => once (n.p and eventually n.q)
    lemma_106a: |
      eventually n.p and always_later not n.p => n.p
    lemma_106b: |
      once n.p and always_earlier not n.p => n.p
    lemma_107: |
      once n.p => always once n.p
    lemma_108: |
      (n.p => always_later not n.p) <-> (n.p => always_earlier not n.p)
    lemma_109: |
      (n.p => once (n.p => n.q)) -> (n.p => n.q)
    lemma_110: |
      (always_earlier n.p => n.p) -> always n.p
    lemma_111: |
      (always_earlier n.p and always_earlier n.q => n.p and n.q) -> always (n.p and n.q)
    lemma_112a: |
      always (once eventually n.p <-> eventually n.p or once n.p)
    lemma_112b: |
      earlier eventually n.p => eventually n.p or once n.p
    lemma_112c: |
      eventually once n.p => eventually n.p or once n.p
    lemma_112d: |
      eventually earlier n.p => eventually n.p or once n.p
    lemma_112e: |
      earlier earlier n.p => eventually n.p or once n.p
    lemma_113: |
      always (once n.p or eventually n.p <-> earlier n.p or eventually n.p)
    lemma_114: |
      always (once n.p <-> next earlier n.p)
    lemma_115: |
      eventually n.p and always n.q => eventually (n.p and always n.q)
    lemma_116: |
      later eventually n.p => eventually n.p
    lemma_117: |
      not earlier n.p => always_earlier not n.p
    lemma_119: |
      n.p and earlier n.q => earlier (n.q and eventually n.p)
    lemma_120: |
      historically n.p and always n.p => historically always_earlier n.p and always always_earlier n.p
    lemma_121_rightwards: |
      earlier next n.p => once n.p
    lemma_122: |
      n.p and eventually always_later not n.p => eventually (n.p and always_later not n.p)
    lemma_123: |
      eventually n.p and later always n.q
        => eventually (n.p and later always n.q) or eventually (n.p and always n.q)
    lemma_124_with_later: |
      (eventually n.p and later always n.q
        => later (eventually n.p and later always n.q) or eventually (n.p and always n.q))
        -> (eventually n.p and later always n.q => eventually (n.p and always n.q))
    lemma_125: |
      (n.p => always n.p) -> (not n.p => always_earlier not n.p)
    lemma_126: |
      earlier eventually always_later n.p => eventually always_later n.p
    lemma_127_with_once: |
      eventually n.p and eventually n.q => eventually (once eventually n.p and n.q)
