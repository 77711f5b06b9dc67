# An alarm that rings four ticks after it is set.
interface:
  name: Alarm
  requests: [set]
  indications:
    - ring(Nat)
  properties:
    rings: correct(p) -> set@p ~> ring(_)@p

component:
  name: Countdown
  implements: Alarm
  state:
    serial: Nat = 0
    left: Nat = 0
  handlers:
    set: |
      if left == 0:
        serial := serial + 1
        left := 4
    periodic: |
      if left > 0:
        left := left - 1
        if left == 0:
          emit ring(serial)
  lemmas:
    falls: correct(p) -> p.left == k and k > 0 => eventually p.left < k
    runs_out: correct(p) -> p.left <= k => eventually p.left == 0
