# Right: `simulate` says that no run met the premise, and what never ran.
# run: simulate --runs 100
# status: 0
# says: no run met its premise
# says: branch +line \d+ +if on:
# says: handler +line \d+ +l\.deliver
# says: indication +line \d+ +opened
# never: indication +line \d+ +shut
interface:
  name: Safe
  requests: [try(Nat)]
  indications: [opened, shut]
  properties:
    told: opened@p <~ try(_)@p
component:
  name: Vault
  implements: Safe
  uses:
    l: Link<Nat>
  state:
    on: Bool = false
  handlers:
    try(k): |
      if on:
        emit l.send(me, k)
      else:
        emit shut
    l.deliver(_, k): emit opened
