# The rules on which tlcv departs from the paper. A `printed_` form is false, and a `corrected_` one is true.
# An `empty_` lemma is true and shows that a printed form says nothing.
# A `fifo_` one is true, and false under depth-first dispatch.
import: [echo]

interface:
  name: Misprints
  requests:
    - go
    - twice
  indications:
    - first
    - second
    - tick
    - pulse
    - beat

component:
  name: Witness
  implements: Misprints
  uses:
    link: Link<Bool>
    echo: Echo
  state:
    ready: Bool = false
  handlers:
    go: |
      ready := true
      emit echo.ask
      emit first
      emit link.send(me, false)
    twice: |
      emit echo.ask
      emit echo.ask
    echo.answer: |
      emit second
      emit link.send(me, true)
    echo.beat: |
      ready := false
    link.deliver(from, false): |
      emit link.send(from, true)
    periodic: |
      emit pulse
      if ready:
        emit tick
        emit echo.ask
  lemmas:
    printed_restrict: |
      not eventually (earlier echo.ask@p and not once echo.answer@p and not echo.ask@p and not echo.beat@p)
    corrected_restrict: |
      not eventually (under echo
        and earlier echo.ask@p and not once echo.answer@p and not echo.ask@p and not echo.beat@p)

    printed_SInv: on_self (go@p => later first@p) <-> (self@_ and go@p => later first@p)
    corrected_SInv: on_self (go@p => later first@p) <-> (self@_ and go@p => later (self@_ and first@p))
    printed_ORSe: on_self (emits echo.ask@p => later echo.ask@p)
    corrected_ORSe: emits echo.ask@p => later echo.ask@p
    printed_OISe: on_self (emits first@p => later first@p)
    corrected_OISe: emits first@p => later first@p
    printed_IROISe: on_self (go@p => eventually first@p)
    corrected_IROISe: go@p => eventually first@p
    empty_ORSe_prime: on_self always not echo.ask@p
    empty_OISe_prime: on_self always not first@p

    printed_GST: |
      correct(q) and link.send(q, m)@p and Round == r and r > GST => eventually (link.deliver(p, m)@q and Round == r)
    corrected_GST: |
      correct(q) and link.send(q, m)@p and Round == r and r > GST
        => eventually (link.deliver(p, m)@q and Round <= r + 1)
    # That a message is never late.
    printed_links: link.deliver(p, m)@q and Round == r => earlier (link.send(q, m)@p and Round + 1 >= r)
    printed_NForge: link.deliver(p, m)@q => later link.send(q, m)@p
    corrected_NForge: link.deliver(p, m)@q => earlier link.send(q, m)@p

    empty_ExeOrder: always later (pulse@p => later pulse@p)
    printed_ExeOrder_naming_the_other: emits pulse@p and later emits first@p => later (pulse@p => later first@p)
    fifo_ExeOrderOI: emits first@p and later emits second@p => later (first@p and later second@p)
    fifo_ExeOrderOR: |
      emits link.send(p, false)@p and later emits link.send(p, true)@p
        => later (link.send(p, false)@p and later link.send(p, true)@p)

    printed_ExeFEOI: always not emits beat@p => eventually always not echo.beat@p
    corrected_ExeFEOI: always not emits beat@p => eventually always not beat@p
    # `echo.beat` stands for the periodic event of `echo`, which comes just before it and finds the same state.
    printed_PeOI: echo.beat@p and p.ready => eventually tick@p
    corrected_PeOI: periodic@p and p.ready => eventually tick@p
    printed_PeOR: echo.beat@p and p.ready => eventually echo.ask@p
    corrected_PeOR: periodic@p and p.ready => eventually echo.ask@p

    # What holds of `echo` under the paper's client does not hold of it under this parent.
    printed_client: echo.ask@p and earlier echo.ask@p => earlier echo.answer@p

    printed_CSelf: always (self@p <-> go@p or twice@p or first@p or second@p or tick@p or pulse@p or periodic@p)
    corrected_CSelf: |
      always (self@p <-> go@p or twice@p or echo.answer@p or echo.beat@p or link.deliver(_, _)@p or periodic@p)
    printed_InvSAG: self@p and not p.ready and eventually p.ready => later go@p
    corrected_InvSAG: self@p and not p.ready and eventually p.ready => eventually go@p
