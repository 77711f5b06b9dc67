# refutes: agreement
# protocols/two_phase_commit.yaml with one slip. `voted` is never set, so a node can abort after it has
# voted in favour.
import: [perfect_link]

interface:
  name: AtomicCommit
  requests:
    - vote(Bool)
  indications:
    - commit
    - abort
  properties:
    agreement: |
      commit@p => not ever abort@q
    commit_validity: |
      commit@p => once vote(true)@q
    abort_validity: |
      abort@p <~ vote(false)@_
    termination: |
      Correct == Nodes and (forall p. ever vote(_)@p) -> ever (commit@q or abort@q)

component:
  name: TwoPhaseCommit
  implements: AtomicCommit
  uses:
    votes: PerfectLink<Bool>
    outcomes: PerfectLink<Bool>
  state:
    voted: Bool = false
    finished: Bool = false
    # as coordinator
    willing: Set<Node> = {}
    announced: Bool = false
  handlers:
    vote(yes): |
      if not voted and min(Nodes) is some(coordinator):
        emit votes.send(coordinator, yes)
        if not yes and not finished:
          finished := true
          emit abort
    votes.deliver(from, yes): |
      if yes:
        willing := willing + {from}
      if not announced and (not yes or willing == Nodes):
        announced := true
        for to in Nodes:
          emit outcomes.send(to, yes)
    outcomes.deliver(_, yes): |
      if not finished:
        finished := true
        if yes:
          emit commit
        else:
          emit abort
