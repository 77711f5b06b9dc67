# Every claim here is false, and follows at once from another that is.
interface:
  name: Counter
  requests:
    - step
  indications:
    - overflow
    - done
  properties:
    never_overflows: |
      always not overflow@p
    finishes: |
      step@p ~> done@p

component:
  name: Circles
  implements: Counter
  state:
    count: Nat = 0
    copy: Nat = 0
    finished: Bool = false
  handlers:
    step: |
      count := count + 1
      copy := count
      if count > 1:
        emit overflow
    periodic: |
      if finished:
        emit done
  lemmas:
    # Each is the other's reason at the same position, where induction gives no right to assume it.
    count_small:
      claim: always p.count' <= 1
      using: [copy_small]
    copy_small:
      claim: always p.copy' <= 1
      using: [count_small]
    # A longer circle, and one that the search may close as it likes.
    first:
      claim: always p.count < 2
      using: [second]
    second:
      claim: always p.count != 2
      using: [third]
    third:
      claim: step@p => p.count == 0
      using: [first]
    unhinted: always p.copy < 2
    # Promises that each put off to the other.
    flag_is_set:
      claim: step@p ~> p.finished
      using: [done_comes]
    done_comes:
      claim: step@p ~> done@p
      using: [flag_is_set]
