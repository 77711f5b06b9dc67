# Two timers: one counts down from what it is set to, and one counts up to a bound.
interface:
  name: Timers
  constants:
    patience: Nat
  requests:
    - set(Nat)
    - wait
  indications:
    - ring
    - give_up
  properties:
    rings: |
      correct(p) -> set(_)@p ~> ring@p
    gives_up: |
      correct(p) -> wait@p ~> give_up@p

component:
  name: TwoTimers
  implements: Timers
  state:
    armed: Bool = false
    left: Nat = 0
    waiting: Bool = false
    waited: Nat = 0
  handlers:
    set(n): |
      if not armed:
        armed := true
        left := n
    wait: |
      waiting := true
    periodic: |
      if armed:
        if left == 0:
          armed := false
          emit ring
        else:
          left -= 1
      if waiting:
        waited += 1
        if waited > patience:
          waiting := false
          waited := 0
          emit give_up
