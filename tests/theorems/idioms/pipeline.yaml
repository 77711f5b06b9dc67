# A job gets a number at the first node, goes through all nodes in order, and returns to its owner.
import: [perfect_link]

types:
  Message<J>: [Enter(J), Pass(Node, Nat, J), Leave(J)]

interface:
  name: Pipeline<J>
  requests:
    - submit(J)
  indications:
    - finished(J)
  properties:
    finishes: Correct == Nodes -> submit(job)@p ~> finished(job)@p

component:
  name: Stages
  implements: Pipeline<J>
  uses:
    pl: PerfectLink<Message<J>>
  state:
    jobs: Nat = 0
  handlers:
    submit(job): |
      if min(Nodes) is some(first):
        emit pl.send(first, Enter(job))
    pl.deliver(owner, Enter(job)): |
      jobs := jobs + 1
      emit pl.send(me, Pass(owner, jobs, job))
    pl.deliver(_, Pass(owner, n, job)): |
      if min({q in Nodes | q > me}) is some(following):
        emit pl.send(following, Pass(owner, n, job))
      else:
        emit pl.send(owner, Leave(job))
    pl.deliver(_, Leave(job)): emit finished(job)
