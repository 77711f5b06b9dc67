# Right: proved with no condition. A request sets the limit, which is too far off to run to.
# status: 0
# says: proved +honest 
# never: cascades|warning
import: [echo_sub]
interface:
  name: Count
  requests: [go(Nat)]
  indications: [done]
  properties:
    honest: done@p <~ go(_)@p
component:
  name: CountUp
  implements: Count
  uses:
    e: EchoSub
  state:
    n: Nat = 0
    limit: Nat = 0
  handlers:
    go(k): |
      limit := 50000 + k
      emit e.ping
    e.pong: |
      if n < limit:
        n := n + 3
        emit e.ping
        if n >= limit: emit done
