# Right: not proved, and the endless cascade is shown. It takes seven requests that differ.
# status: 1
# says: unproved +beats
# says: a cascade does not end
import: [echo_sub]
interface:
  name: Beat
  requests: [add(Nat)]
  indications: [beat]
  properties:
    beats: correct(p) -> always eventually beat@p
component:
  name: CascadeOnFullSet
  implements: Beat
  uses:
    e: EchoSub
  state:
    seen: Set<Nat> = {}
    ticks: Nat = 0
  handlers:
    add(k): seen := seen + {k}
    periodic: |
      ticks := ticks + 2
      emit beat
      if ticks > 2: emit e.ping
    e.pong: |
      if size(seen) >= 7: emit e.ping
