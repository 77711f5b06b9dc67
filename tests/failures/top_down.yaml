# `bounded` follows from the two lemmas, of which `y_small` is false.
interface:
  name: Sums
  requests:
    - step
    - slip
    - ask
  indications:
    - total(Nat)
  properties:
    bounded: total(n)@p => n < 20

component:
  name: TwoCounters
  implements: Sums
  state:
    x: Nat = 0
    y: Nat = 0
    asked: Bool = false
    asks: Nat = 0
  handlers:
    step: x := min(x + 1, y)
    slip: |
      if asked:
        y := y + 10
    ask: |
      asked := true
      asks := asks + 1
      emit total(x + y)
  lemmas:
    x_below: always p.x <= p.y
    y_small: always p.y < 10
