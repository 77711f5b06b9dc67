# Each claim is proved, and says less than it seems to. `Oracle` has no code, so its cascades may not end.
import: [oracle]
interface:
  name: Ticks
  indications: [tock]
component:
  name: Doubtful
  implements: Ticks
  uses:
    oracle: Oracle
  state:
    ticks: Nat = 0
  handlers:
    oracle.tick: |
      ticks := ticks + 1
      emit tock
  lemmas:
    caused: tock@p <~ oracle.tick@p
    at_first: p.ticks < 3
    timed: periodic@p => Round > 0
