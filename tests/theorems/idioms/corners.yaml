# False claims with a hidden variable and with huge numbers.
import: [perfect_link]

interface:
  name: Corners
  requests:
    - note(Node, Nat)
  indications:
    - seen(Node, Nat)
  properties:
    hidden: |
      seen(x, _)@p => exists x: Nat. earlier note(p, x + 1)@_
    huge: |
      seen(_, n)@p and n < 9223372036854775808 => earlier seen(_, 18446744073709551615)@p

component:
  name: Notes
  implements: Corners
  uses:
    pl: PerfectLink<Nat>
  handlers:
    note(to, n): emit pl.send(to, n)
    pl.deliver(from, n): emit seen(from, n)
