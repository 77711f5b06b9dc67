# Right: all are proved, and all but the last are vacuous. Their premises fail only in the limit of an execution.
# status: 0
# says: lemma settles_low .*vacuous
# says: lemma returns_low .*vacuous
# says: lemma crashes_and_goes_on .*vacuous
# never: lemma answered .*vacuous
interface:
  name: Tickets
  requests: [take, drop]
  indications: [granted(Nat)]
component:
  name: Dispenser
  implements: Tickets
  state:
    k: Nat = 0
  handlers:
    take: |
      k := k + 1
      emit granted(k)
  lemmas:
    settles_low: (eventually always p.k == 0) and (eventually take@p) -> eventually drop@p
    returns_low: (always eventually take@p) and (always eventually p.k < 4) -> eventually drop@p
    crashes_and_goes_on: (always eventually take@p) and not correct(p) -> eventually drop@p
    answered: correct(p) and (eventually take@p) -> eventually granted(_)@p
