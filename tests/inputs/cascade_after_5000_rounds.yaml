# Right: not proved, and the endless cascade is shown.
# status: 1
# says: unproved +f_beats_for_ever
# says: a cascade does not end
# says: with n = 5000
import: [echo_sub]
interface:
  name: Beat
  indications: [beat]
  properties:
    f_beats_for_ever: correct(p) -> always eventually beat@p
component:
  name: CascadeLate
  implements: Beat
  uses:
    e: EchoSub
  state:
    n: Nat = 0
  handlers:
    periodic: |
      n := n + 1
      emit beat
      if n >= 5000: emit e.ping
    e.pong: emit e.ping
