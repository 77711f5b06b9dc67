# Right: both proved with no hints.
# status: 0
# says: proved +(lemma )?evens 
# says: proved +(lemma )?odds 
import: [perfect_link]
types:
  Note: [ForEven(Nat), ForOdd(Nat)]
interface:
  name: Parity
  requests: [pokeEven(Node), pokeOdd(Node)]
  indications: [even(Nat), odd(Nat)]
  properties:
    evens: even(n)@p => n % 2 == 0
    odds: odd(n)@p => n % 2 == 1
component:
  name: PingPong
  implements: Parity
  uses:
    pl: PerfectLink<Note>
  state:
    e: Nat = 0
    o: Nat = 1
  handlers:
    pokeEven(q): emit pl.send(q, ForOdd(e + 1))
    pokeOdd(q): emit pl.send(q, ForEven(o + 1))
    pl.deliver(_, ForEven(n)): |
      e := n
      emit even(n)
    pl.deliver(_, ForOdd(n)): |
      o := n
      emit odd(n)
