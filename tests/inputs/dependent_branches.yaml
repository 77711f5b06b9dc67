# Each branch reads what those before it wrote, so the terms share their parts.
# status: 0
# says: proved +lemma grows
# says: proved +no_forge
interface:
  name: Relay
  requests:
    - send(Node, Nat)
  indications:
    - deliver(Node, Nat)
  properties:
    no_forge: deliver(p, m)@q <~ send(q, m)@p
component:
  name: Gen
  implements: Relay
  uses:
    l: Link<Nat>
  state:
    c: Nat = 0
    s: Set<Nat> = {}
  handlers:
    send(to, m): |
      c := c + 1
      emit l.send(to, m)
      if m + 0 not in s:
        s := s + {m + 0}
      if m + 1 not in s:
        s := s + {m + 1}
      if m + 2 not in s:
        s := s + {m + 2}
      if m + 3 not in s:
        s := s + {m + 3}
      if m + 4 not in s:
        s := s + {m + 4}
      if m + 5 not in s:
        s := s + {m + 5}
      if m + 6 not in s:
        s := s + {m + 6}
      if m + 7 not in s:
        s := s + {m + 7}
      if m + 8 not in s:
        s := s + {m + 8}
      if m + 9 not in s:
        s := s + {m + 9}
      if m + 10 not in s:
        s := s + {m + 10}
      if m + 11 not in s:
        s := s + {m + 11}
      if m + 12 not in s:
        s := s + {m + 12}
      if m + 13 not in s:
        s := s + {m + 13}
      if m + 14 not in s:
        s := s + {m + 14}
      if m + 15 not in s:
        s := s + {m + 15}
      if m + 16 not in s:
        s := s + {m + 16}
      if m + 17 not in s:
        s := s + {m + 17}
      if m + 18 not in s:
        s := s + {m + 18}
      if m + 19 not in s:
        s := s + {m + 19}
    l.deliver(from, m): |
      emit deliver(from, m)
  lemmas:
    grows: k in p.s => always k in p.s
