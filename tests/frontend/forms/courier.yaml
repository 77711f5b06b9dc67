# A parcel is kept and passed on whole, so its proof needs inferred lemmas about the parts of a record in an option.
types:
  Parcel<V>: {hops: Nat, value: V}

interface:
  name: Courier<V>
  requests:
    - post(V)
  indications:
    - hand_over(V)
  properties:
    genuine: hand_over(v)@p <~ post(v)@_

component:
  name: KeepBest
  implements: Courier<V>
  uses:
    net: Link<Option<Parcel<V>>>
  state:
    best: Option<Parcel<V>> = none
  handlers:
    post(v): |
      best := max(best, some(Parcel(0, v)))
    net.deliver(_, theirs): |
      if theirs is some(parcel):
        best := max(best, some(Parcel(parcel.hops + 1, parcel.value)))
    periodic: |
      for q in Nodes:
        emit net.send(q, best)
      if best is some(parcel):
        emit hand_over(parcel.value)
