# An instance of every rule. `rule_OR_prime` is one of OR', and what follows a further `_` only tells instances apart.
interface:
  name: Probe<M>
  requests:
    - put(Node, M)
    - arm
    - swap
    - raise
  indications:
    - taken(M)
    - got(M)
    - armed_now
    - tick
  # What the rules give a parent, which tower.yaml holds them to.
  properties:
    answers: put(_, m)@p ~> taken(m)@p
    answers_only: taken(m)@p => earlier put(_, m)@p
    answers_in_order: put(_, m)@p and later put(_, k)@p => later (taken(m)@p and later taken(k)@p)
    gets_once: got(m)@p => not earlier got(m)@p
    gets_what_was_put: got(m)@p <~ put(_, m)@_
    ticks: correct(p) -> arm@p => always eventually tick@p
    falls_silent: not correct(p) -> eventually always not tick@p
    rests: always eventually not tick@_

component:
  name: LinkProbe
  implements: Probe<M>
  uses:
    link: Link<M>
  state:
    armed: Bool = false
    last: Option<M> = none
    seen: Set<M> = {}
    heard: Map<Node, Bool> = const(false)
    marks: Map<Node, Nat> = const(1)
    left: Nat = 0
    right: Nat = 1
    level: Nat = 0
  handlers:
    put(to, m): |
      last := some(m)
      emit link.send(to, m)
      emit taken(m)
    arm: |
      if not armed:
        emit armed_now
      armed := true
    swap: |
      let old = left
      left := right
      right := old
    raise: |
      level := if level < 2 then level + 1 else 0
    link.deliver(from, m): |
      heard[from] := true
      marks[from] := level
      if m not in seen:
        seen := seen + {m}
        emit got(m)
        emit link.send(from, m)
    periodic: |
      if armed:
        emit tick
        if last is some(m):
          emit link.send(me, m)
  lemmas:
    # Section 1.2 of the appendix.
    rule_Node: self@p => p in Nodes and 1 <= rank(p) and rank(p) <= size(Nodes)
    rule_IR: put(q, m)@p => p.last' == some(m) and p.seen' == p.seen and emits taken(m)@p and not emits tick@p
    rule_II: link.deliver(q, m)@p => p.seen' == p.seen + {m} and (emits got(m)@p <-> m not in p.seen)
    rule_PE: periodic@p => p.armed' == p.armed and (emits tick@p <-> p.armed)
    rule_OR: emits link.send(q, m)@p => later link.send(q, m)@p
    rule_OI: emits got(m)@p => later got(m)@p
    rule_OR_prime: link.send(q, m)@p => earlier emits link.send(q, m)@p
    rule_OI_prime: got(m)@p => earlier emits got(m)@p
    rule_Init: p.right == 1 and not self@p and on_self (p.last == none)
    rule_PostPre: always (p.armed' <-> next p.armed)
    rule_PostPre_runs: on_self (p.armed' => next p.armed)
    rule_SEq: not self@p => p.last' == p.last
    rule_ASelf: on_self always exists p. self@p
    rule_SInv: |
      (on_self (arm@p => later swap@p or always_earlier not p.armed))
        <-> (self@_ and arm@p => later (self@_ and swap@p) or always_earlier (self@_ -> not p.armed))
    rule_APer: correct(p) <-> always eventually periodic@p
    rule_RSeq: Round == r => always_earlier Round <= r
    rule_RSeq_second: Round == 2 => always_earlier Round <= 2
    rule_GST: |
      correct(q) and link.send(q, m)@p and Round == r and r >= GST => later (link.deliver(p, m)@q and Round <= r + 1)
    rule_GST_early: |
      correct(q) and periodic@p and emits link.send(q, m)@p and Round == r and r >= GST
        => later (link.deliver(p, m)@q and Round == r)
    rule_FDup: always eventually link.deliver(p, m)@q -> always eventually link.send(q, m)@p
    rule_NForge: link.deliver(p, m)@q => earlier link.send(q, m)@p
    rule_UniOR: |
      always_earlier not emits link.send(q, m)@p and always_later not emits link.send(q, m)@p
        => (link.send(q, m)@p => not earlier link.send(q, m)@p and not later link.send(q, m)@p)
    rule_UniOI: |
      always_earlier not emits taken(m)@p and always_later not emits taken(m)@p
        => (taken(m)@p => not earlier taken(m)@p and not later taken(m)@p)
    rule_ExeOrderOR: |
      emits link.send(q, m)@p and later emits link.send(q, k)@p => later (link.send(q, m)@p and later link.send(q, k)@p)
    rule_ExeOrderOI: emits taken(m)@p and later emits got(k)@p => later (taken(m)@p and later got(k)@p)
    rule_ExeFEOI: always not emits taken(m)@p => eventually always not taken(m)@p
    rule_ExeFEOR: eventually always not emits link.send(q, m)@p -> eventually always not link.send(q, m)@p

    # Section 1.3.
    rule_FLoss: correct(q) -> always eventually link.send(q, m)@p -> always eventually link.deliver(p, m)@q
    rule_IRSe: on_self (swap@p => p.left' == p.right and p.right' == p.left)
    rule_PeSe: on_self (periodic@p => (emits tick@p <-> p.armed))
    rule_IISe: on_self (link.deliver(q, m)@p => p.heard'[q] and m in p.seen')
    rule_ORSe: self@p and emits link.send(q, m)@p => later link.send(q, m)@p
    rule_OISe: self@p and emits tick@p => later tick@p
    rule_ORSe_prime: link.send(q, m)@p => earlier (self@p and emits link.send(q, m)@p)
    rule_OISe_prime: tick@p => earlier (self@p and emits tick@p)
    rule_IROI:
      claim: arm@p and not p.armed => eventually armed_now@p
      by: IROI
    rule_IIOI:
      claim: link.deliver(q, m)@p and m not in p.seen => eventually got(m)@p
      by: IIOI
    rule_PeOI:
      claim: periodic@p and p.armed => eventually tick@p
      by: PeOI
    rule_IROR:
      claim: put(q, m)@p => eventually link.send(q, m)@p
      by: IROR
    rule_IIOR:
      claim: link.deliver(q, m)@p and m not in p.seen => eventually link.send(q, m)@p
      by: IIOR
    rule_PeOR:
      claim: periodic@p and p.armed and p.last == some(m) => eventually link.send(p, m)@p
      by: PeOR
    rule_UniOISe: |
      on_self (always_earlier not emits taken(m)@p and always_later not emits taken(m)@p)
        -> (taken(m)@p => not earlier taken(m)@p and not later taken(m)@p)
    rule_UniORSe: |
      on_self (always_earlier not emits link.send(q, m)@p and always_later not emits link.send(q, m)@p)
        -> (link.send(q, m)@p => not earlier link.send(q, m)@p and not later link.send(q, m)@p)
    rule_IROISe:
      claim: put(_, m)@p => later taken(m)@p
      by: IROISe
    rule_IIOISe:
      claim: link.deliver(_, _)@p and p.seen == {} ~> got(_)@p
      by: IIOISe
    rule_PeOISe:
      claim: periodic@p and p.armed ~> tick@p
      by: PeOISe
    rule_IRORSe:
      claim: put(q, _)@p ~> link.send(q, _)@p
      by: IRORSe
    rule_IIORSe:
      claim: link.deliver(q, m)@p and p.seen == {} ~> link.send(q, m)@p
      by: IIORSe
    rule_PeORSe:
      claim: periodic@p and p.armed and p.last is some(m) ~> link.send(p, m)@p
      by: PeORSe
    rule_APerSe: on_self (correct(p) -> always eventually periodic@p)
    rule_Quorum: |
      forall a: Set<Node>. size(Correct) + size(a) > size(Nodes) -> exists p. p in a and correct(p)
    rule_Quorum_larger: majority(a) and not majority(b) -> exists p. p in a and p not in b
    rule_SEqSe: on_self (not self@p => p.seen' == p.seen)
    rule_CSelf: |
      always (self@p <-> put(_, _)@p or arm@p or swap@p or raise@p or link.deliver(_, _)@p or periodic@p or recovers@p)
    rule_InvSe:
      claim: on_self always (emits tick@p -> later self@p or not correct(p))
      by: InvSe
    rule_InvSe_prime:
      claim: (always (always_earlier p.left == 0 -> p.left == 0)) -> always p.left == 0
      by: InvSe'
    rule_InvUSe:
      claim: on_self always (p.armed -> earlier arm@p)
      by: InvUSe
    rule_InvMSe:
      claim: always (p.left <= 1 and p.right <= 1)
      by: InvMSe
    rule_InvMSe_prime:
      claim: on_self always (p.left <= 1 and p.right <= 1)
      by: InvMSe'
    rule_InvLSe:
      claim: on_self always subset(p.seen, p.seen')
      by: InvLSe
    rule_InvL:
      claim: self@p => (emits got(m)@p -> m in p.seen')
      by: InvL
    rule_InvUSSe:
      claim: on_self (self@p and p.left == 0 => p.left' == 0) -> on_self (p.left == 0 => always p.left == 0)
      by: InvUSSe
    rule_InvUSSe_prime:
      claim: on_self (self@p and p.left == 0 => p.left' == 0) -> on_self always p.left == 0
      by: InvUSSe'
    rule_InvSSe:
      claim: on_self (p.armed => always p.armed)
      by: InvSSe
    rule_InvS:
      claim: self@_ and m in p.seen => (self@_ => m in p.seen)
      by: InvS
    rule_InvSSe_prime:
      claim: on_self always p.level <= 2
      by: InvSSe'
    rule_InvS_prime:
      claim: always p.left + p.right == 1
      by: InvS'
    rule_InvSSe_prime_prime:
      claim: on_self (p.armed' => always_later p.armed)
      by: InvSSe''
    rule_InvS_prime_prime:
      claim: p.heard'[q] => always_later p.heard[q]
      by: InvS''
    rule_InvSASe:
      claim: on_self (m in p.seen => earlier link.deliver(_, m)@p)
      by: InvSASe
    rule_InvSA:
      claim: p.last == some(m) => earlier put(_, m)@p
      by: InvSA
    rule_InvSAG:
      claim: not p.armed and eventually p.armed => eventually arm@p
      by: InvSAG
    rule_InvMSIASe:
      claim: on_self (always (emits tick@p -> earlier arm@p) and (p.armed => earlier arm@p))
      by: InvMSIASe
    rule_ASASe:
      claim: |
        on_self (arm@p => p.left' == 0) and on_self (p.left == 0 => always not raise@p)
          -> on_self (arm@p => always_later not raise@p)
      by: ASASe
    rule_ASA:
      claim: |
        (self@_ and arm@p => p.left' == 0) and (self@_ and p.left == 0 => (self@_ => not raise@p))
          -> (self@_ and arm@p => always_later (self@_ -> not raise@p))
      by: ASA
    rule_APerSA:
      claim: correct(p) -> (self@p => p.armed) => always eventually emits tick@p
      by: APerSA

    # The rules that tlcv adds.
    rule_Trans:
      claim: (arm@p ~> swap@p) and (swap@p ~> raise@p) -> (arm@p ~> raise@p)
      by: Trans
    rule_Trans_back: (arm@p <~ swap@p) and (swap@p <~ raise@p) -> (arm@p <~ raise@p)
    rule_Forall: (forall q. p.heard[q]) => p.heard[p]
    rule_Exists: (exists q. p.heard[q]) => p.heard != const(false)
    rule_Least: eventually swap@p -> eventually (swap@p and not earlier swap@p)
    rule_Induction: |
      (forall k: Nat. (forall j: Nat. j < k -> ever p.level == j) -> ever p.level == k) -> ever p.level == n
    rule_Lemma:
      claim: swap@p => p.left' != p.left
      using: [rule_InvS_prime]
    rule_Idle: under link and always eventually (under link and not self@_)
    rule_ExeOrder: |
      put(q, m)@p and not earlier put(_, _)@p and not later put(_, _)@p => (taken(m)@p => earlier link.send(q, m)@p)
    rule_Atomic: arm@q and q != p and earlier emits taken(m)@p => earlier taken(m)@p
    rule_Atomic_periodic: periodic@p and earlier emits taken(m)@p => earlier taken(m)@p
    rule_Atomic_link: link.deliver(_, _)@p and earlier emits taken(m)@p => earlier taken(m)@p
    rule_Emits: always (emits armed_now@p <-> arm@p and not p.armed)
    rule_Minimal: emits got(m)@p and ever (emits got(k)@p and m not in p.seen') => not earlier emits got(m)@p
    rule_Counting: |
      size(a) + size(b) + size(Correct) > 2 * size(Nodes) -> exists p. p in a and p in b and correct(p)
    rule_Round: correct(p) and Round == r => eventually (periodic@p and Round == r + 1)
    rule_Round_once: |
      periodic@p and Round == r => r > 0 and not earlier (Round == r and periodic@p)
    rule_Round_phases: periodic@p and Round == r => not earlier (Round == r and link.deliver(_, _)@_)
    rule_Round_outputs: emits got(m)@p and Round == r => later (got(m)@p and Round == r)
    rule_Crash: not correct(p) -> eventually always not (self@p or tick@p or link.send(_, _)@p)
    rule_Finite: (forall p. eventually always p.armed) -> eventually always forall p. p.armed
    rule_Peak: always p.level <= b -> exists v. eventually p.level == v and always p.level <= v
    rule_Descent: p.level == v and eventually p.level < v => eventually (self@p and p.level' < p.level)
    rule_First: |
      eventually m in p.seen
        -> m in p.seen or eventually (self@p and m in p.seen' and historically m not in p.seen)
    rule_First_flag: eventually p.armed -> eventually (self@p and p.armed' and historically not p.armed)
    rule_Types: always (p.last == none or p.last is some(_))
    rule_Sets: always ((m in p.seen + q.seen <-> m in p.seen or m in q.seen) and p.seen & q.seen == q.seen & p.seen)
    rule_Sets_largest: m in p.seen => max(p.seen) >= some(m)
    rule_Size_parts: |
      subset(p.seen, r.seen) and subset(q.seen, r.seen) and size(p.seen) + size(q.seen) > size(r.seen)
        => exists m. m in p.seen and m in q.seen
    rule_Size: always size(p.seen) + size(q.seen) == size(p.seen + q.seen) + size(p.seen & q.seen)
    rule_Size_subset: subset(p.seen, q.seen) => size(p.seen) <= size(q.seen)
    rule_Extreme: always exists q. forall k. p.marks[q] >= p.marks[k]
    rule_Extreme_least: always exists q. forall k. p.marks[q] <= p.marks[k]
    rule_Maps: always (p.heard == q.heard <-> forall k. p.heard[k] == q.heard[k])
    rule_Arithmetic: |
      always (p.level == p.left * (p.level / p.left) + p.level % p.left and (p.left > 0 -> p.level % p.left < p.left))
    rule_Arithmetic_products: p.left < p.level and p.right <= q.level => p.left * p.right + p.right <= p.level * q.level
