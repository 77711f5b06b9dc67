# A timer that counts down through two digits. Its lemma gives the rank.
interface:
  name: Alarm
  requests:
    - start(Nat)
  indications:
    - ring
  properties:
    rings: |
      correct(p) -> start(_)@p ~> ring@p

component:
  name: Countdown
  implements: Alarm
  state:
    armed: Bool = false
    minutes: Nat = 0
    seconds: Nat = 0
  handlers:
    start(m): |
      if not armed:
        armed := true
        minutes := m
        seconds := 0
    periodic: |
      if armed:
        if seconds > 0:
          seconds := seconds - 1
        elif minutes > 0:
          minutes := minutes - 1
          seconds := 59
        else:
          armed := false
          emit ring
  lemmas:
    runs_down:
      claim: |
        correct(p) -> p.armed ~> ring@p
      decreases: (p.minutes, p.seconds)
