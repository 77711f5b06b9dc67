# Right: proved.
# status: 0
# says: proved +(lemma )?t_honest 
# never: cascades|warning
import: [echo_sub]
interface:
  name: Count
  requests: [go]
  indications: [done]
  properties:
    t_honest: done@p <~ go@p
component:
  name: LongCascade
  implements: Count
  uses:
    e: EchoSub
  state:
    n: Nat = 0
  handlers:
    go: |
      n := 1100
      emit e.ping
    e.pong: |
      if n > 0:
        n := n - 1
        emit e.ping
        if n == 0: emit done
