# A subcomponent that answers at once, for misprints.yaml.
interface:
  name: Echo
  requests:
    - ask
  indications:
    - answer
    - beat
  properties:
    # In its own trace, only more questions and a beat come between the first and its answer.
    prompt: not eventually (earlier ask@p and not once answer@p and not ask@p and not beat@p)

component:
  name: InstantEcho
  implements: Echo
  handlers:
    ask: emit answer
    periodic: emit beat
  lemmas:
    # True only for a client that waits for each cascade to end.
    one_at_a_time: ask@p and earlier ask@p => earlier answer@p
