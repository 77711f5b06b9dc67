# An instance of each rule for constants, families, sequences, images, sums, choices and loops. See probe.yaml.
import: [turnstile]

interface:
  name: Ledger
  constants:
    depth: Nat
  requires:
    is_deep: depth > 1
  requests:
    - put(Nat)
    - cut(Nat)
    - stamp(Nat)
    - pick
  indications:
    - picked(Nat)

component:
  name: PlainLedger
  implements: Ledger
  uses:
    front: Turnstile(limit = depth - 1)
    lanes[Bool]: Turnstile(limit = depth)
  state:
    log: Seq<Nat> = []
    seen: Set<Nat> = {}
    marks: Map<Nat, Nat> = const(0)
  handlers:
    put(n): |
      log += [n]
      seen += {n}
      emit front.offer(n)
      emit lanes[n > 0].offer(n)
    cut(n): |
      log := log[0:n] + log[n + 1:len(log)]
    stamp(n): |
      for k in seen:
        marks[k] := marks[k] + n
    pick: |
      choose n in seen:
        emit picked(n)
  lemmas:
    rule_Until: cut(n)@p => (not put(_)@p since cut(n)@p) and (cut(n)@p until not cut(n)@p)
    rule_Until_lowered: front.passed(n)@p => (under front -> not front.offer(n)@p) since front.offer(n)@p
    rule_Requires: put(n)@p => depth - 1 > 0
    rule_Family: lanes[k].passed(n)@p => n < depth and earlier lanes[k].offer(n)@p
    rule_Family_idle: forall k. always eventually (under lanes[k] and under lanes and not self@_)
    rule_Images: 'put(n)@p => n + 1 in {k + 1 for k in p.seen''}'
    rule_Images_origin: 'put(_)@p => 0 not in {k + 1 for k in p.seen}'
    rule_Sums: put(n)@p => n <= sum(k for k in p.seen')
    rule_Sums_step: put(n)@p and n not in p.seen => sum(k for k in p.seen') == sum(k for k in p.seen) + n
    rule_Sums_entry: stamp(n)@p and p.seen == {k} => sum(p.marks'[j] for j in p.seen) == p.marks[k] + n
    rule_Sequences: put(n)@p => prefix(p.log, p.log') and p.log'[len(p.log)] == some(n)
    rule_Sequences_cut: cut(n)@p => prefix(p.log[0:n], p.log') and len(p.log') <= len(p.log)
    rule_Sequences_stem: cut(n)@p => prefix(p.log[0:n], p.log) and prefix(p.log, p.log + [n])
    rule_Sequences_order: put(_)@p => p.log < p.log'
    rule_Sequences_same: self@p and prefix(p.log, p.log') and prefix(p.log', p.log) => p.log == p.log'
    rule_Choose: pick@p and p.seen != {} => emits picked(_)@p
    rule_Loops: stamp(n)@p => p.marks'[k] == p.marks[k] + (if k in p.seen then n else 0)
