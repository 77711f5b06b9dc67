# Total-order broadcast: the k-th instance of consensus fixes the k-th batch.
import: [uniform_consensus, uniform_reliable_broadcast]

types:
  Item<M>: {origin: Node, serial: Nat, payload: M}

interface:
  name: TotalOrderBroadcast<M>
  requests:
    - broadcast(M)
  indications:
    - deliver(Nat, Node, M)
  properties:
    no_forge: |
      deliver(_, p, m)@q <~ broadcast(m)@p
    same_order: |
      deliver(i, p, a)@r and ever deliver(i, q, b)@s => p == q and a == b
    no_gaps: |
      deliver(i, _, _)@p and i > 0 => earlier deliver(i - 1, _, _)@p
    validity: |
      majority(Correct) and correct(p) and correct(q) -> broadcast(m)@p ~> deliver(_, p, m)@q

component:
  name: ConsensusOrder
  implements: TotalOrderBroadcast<M>
  uses:
    rb: UniformReliableBroadcast<Item<M>>
    c[Nat]: UniformConsensus<Set<Item<M>>>
  state:
    serial: Nat = 0
    seen: Set<Item<M>> = {}
    done: Set<Item<M>> = {}
    instance: Nat = 0
    proposed: Bool = false
    batches: Map<Nat, Option<Set<Item<M>>>> = const(none)
  handlers:
    broadcast(m): |
      serial += 1
      emit rb.broadcast(Item(me, serial, m))
    rb.deliver(_, item): |
      seen += {item}
    c[k].decide(batch): |
      batches[k] := some(batch)
    periodic: |
      if not proposed and (seen - done != {} or batches[instance] != none):
        proposed := true
        emit c[instance].propose(seen - done)
      elif batches[instance] is some(batch):
        if min(batch - done) is some(item):
          emit deliver(size(done), item.origin, item.payload)
          done += {item}
        else:
          instance += 1
          proposed := false
  lemmas:
    decided: |
      p.batches[k] is some(b) => once c[k].decide(b)@p
    past_batches_are_done: |
      k < p.instance and ever c[k].decide(b)@_ and x in b => x in p.done
    done_in_order: |
      x in p.done => exists k, b. once c[k].decide(b)@p and x in b and k <= p.instance
        and forall y in b. y < x -> y in p.done
    one_chain: |
      x in p.done and ever (y in q.done and x not in q.done) => y in p.done
    same_done:
      claim: |
        p.done == s and ever q.done == r and size(s) == size(r) => s == r
      using: [one_chain]
    # The rest is for validity.
    delivered_later: |
      emits rb.broadcast(x)@p and ever x in q.done => later emits deliver(_, p, x.payload)@q
    # A node gets through each batch that is decided.
    knows: |
      correct(r) and ever c[k].decide(b)@r -> eventually always r.batches[k] == some(b)
    asked: |
      ever c[k].decide(b)@r and always r.instance <= k -> once (r.instance == k and r.proposed) => r.proposed
    ready: |
      correct(r) and ever c[k].decide(b)@r and ever r.instance >= k and always r.instance <= k
        -> eventually always (r.instance == k and r.proposed and r.batches[k] == some(b))
    takes: |
      periodic@r and r.instance == k and r.proposed and r.batches[k] == some(b) and r.instance' == k
        => size(b - r.done') < size(b - r.done)
    shrinks: |
      once size(b - r.done) <= n => size(b - r.done) <= n
    empties:
      claim: |
        correct(r) and ever c[k].decide(b)@r and ever r.instance >= k and ever size(b - r.done) <= n
          -> ever r.instance > k
      using: [ready, takes, shrinks]
    finite: |
      always exists n. size(b - r.done) <= n
    drains:
      claim: |
        correct(r) and ever c[k].decide(_)@r and ever r.instance >= k -> ever r.instance > k
      using: [empties, finite]
    # While one correct node lacks an item that all have seen, they go from instance to instance.
    proposes_first: |
      r.instance > k or (r.instance == k and r.proposed) => earlier emits c[k].propose(_)@r
    done_before: |
      x in r.done and not r.proposed => exists j, b. j < r.instance and once c[j].decide(b)@r and x in b
    pending:
      claim: |
        always x not in q.done and ever q.instance >= k -> r.instance <= k and not r.proposed => x not in r.done
      using: [done_before, past_batches_are_done]
    joins:
      claim: |
        correct(r) and ever x in r.seen and ever q.instance >= k and ever r.instance >= k
          -> ever x in q.done or ever c[k].propose(_)@r
      using: [proposes_first, pending]
    reaches:
      claim: |
        majority(Correct) and correct(q) and (forall s. correct(s) -> ever x in s.seen) and correct(r)
          -> ever x in q.done or ever r.instance >= k
      using: [drains, joins, c.termination]
    decides:
      claim: |
        majority(Correct) and correct(q) and (forall s. correct(s) -> ever x in s.seen)
          -> ever x in q.done or (ever c[k + 1].decide(_)@q and ever q.instance > k)
      using: [reaches, joins, c.termination]
    # But in the end every proposal has that item.
    late: |
      (forall s. correct(s) -> ever x in s.seen) -> eventually always forall r. periodic@r -> x in r.seen
    bounded: |
      always exists k. forall r. r.instance <= k
    offered: |
      (forall j, b. ever c[j].decide(b)@_ -> x not in b) and ever c[k + 1].decide(_)@_
        -> ever exists r. periodic@r and r.instance > k and x not in r.seen
    beyond:
      claim: |
        majority(Correct) and correct(q) and (forall s. correct(s) -> ever x in s.seen)
          -> ever x in q.done or ever exists r. periodic@r and r.instance > k and x not in r.seen
      using: [decides, offered, past_batches_are_done]
    ordered:
      claim: |
        majority(Correct) and correct(q) and (forall s. correct(s) -> ever x in s.seen) -> ever x in q.done
      using: [beyond, late, bounded]
    spreads: |
      majority(Correct) and correct(p) and correct(s) -> emits rb.broadcast(x)@p => ever x in s.seen
