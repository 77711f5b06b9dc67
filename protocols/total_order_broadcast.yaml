# Total-order broadcast: the k-th instance of the library's consensus fixes the k-th batch.
# `validity` is not proved.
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
