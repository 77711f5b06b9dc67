# An instance of each rule for recoveries and Byzantine nodes. See probe.yaml.
import: [greeter]

interface:
  name: Notebook
  faults: [recovery, byzantine]
  requests:
    - note(Node, Bool)
    - visit(Nat)
  indications:
    - back(Nat)

component:
  name: PlainNotebook
  implements: Notebook
  uses:
    link: Link<Bool>
    door: Greeter
    gates[Bool]: Greeter
    rooms[Nat]: Greeter
  durable:
    lives: Nat = 0
  state:
    noted: Bool = false
  handlers:
    note(to, b): |
      noted := true
      emit link.send(to, b)
    visit(k): |
      emit rooms[k % 2].knock
      emit door.knock
    recover: |
      lives += if noted then 2 else 1
      emit back(lives)
  lemmas:
    rule_IR_recovery: recovers@p => not p.noted' and p.lives' == p.lives + 1 and emits back(p.lives')@p
    rule_CSelf_recovery: recovers@p => self@p
    rule_InvS_durable:
      claim: p.lives >= k => always p.lives >= k
      by: InvS
    rule_InvSAG_volatile:
      claim: not (not p.noted) and eventually not p.noted => eventually recovers@p
      by: InvSAG
    rule_Atomic_recovery: recovers@q and earlier emits back(k)@p => earlier back(k)@p
    rule_Recover: eventually always not recovers@_
    rule_GST_recovery: recovers@p => Round < GST
    rule_GST_up: Round >= GST => (up(p) <-> correct(p))
    rule_StableRound: correct(p) and Round == r and r >= GST => eventually (periodic@p and Round == r + 1)
    rule_StableRound_first: correct(p) -> eventually (periodic@p and Round == GST + 1)
    rule_Up_start: honest(p) <-> up(p)
    rule_Up_event: self@p => up(p)
    rule_Up_again: not up(p) and later up(p) => later recovers@p
    rule_Up_end: eventually always (up(p) <-> correct(p))
    rule_Byzantine: correct(p) -> honest(p)
    rule_Byzantine_events: self@p => p not in Byzantine
    rule_Byzantine_fields: not honest(p) -> always p.lives == 0
    rule_Byzantine_few: size(Byzantine) <= size(Nodes - Correct)
    rule_HonestNForge: link.deliver(p, m)@q and honest(p) => earlier link.send(q, m)@p
    rule_HonestFDup: honest(p) and always eventually link.deliver(p, m)@q -> always eventually link.send(q, m)@p
    rule_Lowering_recovery: recovers@p and once door.knock@p ~> door.greet@p
    rule_Lowering_under: recovers@p => under door
    rule_Family_member: recovers@p and earlier rooms[1].knock@p ~> rooms[1].greet@p
    rule_Family_finite: recovers@p => under gates[b]
    rule_Family_started: recovers@p and earlier rooms[k].knock@p => under rooms[k] and eventually rooms[k].greet@p
  # Each is true under `crash`, or is a near miss of a rule.
  properties:
    keeps_state: p.noted => always p.noted
    misses_no_round: correct(p) and Round == r => eventually (periodic@p and Round == r + 1)
    stays_down: not up(p) => always not up(p)
    was_seen_down: recovers@p => earlier not up(p)
    stays_up: correct(p) -> always up(p)
    forges_nothing: link.deliver(p, m)@q => earlier link.send(q, m)@p
    repeats_finitely: always eventually link.deliver(p, m)@q -> always eventually link.send(q, m)@p
    honest_is_correct: honest(p) -> correct(p)
    all_have_started: recovers@p => under rooms[1]
