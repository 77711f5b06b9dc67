# Right: not proved, and the endless cascade is shown, within the time-out and `--memory`; likewise by `simulate`.
# run: verify --no-cache --jobs 1 --memory 500
# status: 1
# says: unproved +f_beats_for_ever
# says: a cascade does not end
# never: warning
import: [echo_sub]
interface:
  name: Beat
  requests: [go]
  indications: [beat]
  properties:
    f_beats_for_ever: correct(p) -> always eventually beat@p
component:
  name: CascadeFans
  implements: Beat
  uses:
    e: EchoSub
  state:
    n: Nat = 0
    seen: Set<Nat> = {}
  handlers:
    periodic: emit beat
    go: emit e.ping
    e.pong: |
      n := n + 1
      seen := seen + {n}
      emit e.ping
      emit e.ping
