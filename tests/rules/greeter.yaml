# A subcomponent of faults.yaml: after a recovery it greets again whoever has knocked.
interface:
  name: Greeter
  faults: [recovery, byzantine]
  requests:
    - knock
  indications:
    - greet
  properties:
    remembers: recovers@p and once knock@p ~> greet@p

component:
  name: PlainGreeter
  implements: Greeter
  durable:
    knocked: Bool = false
  handlers:
    knock: |
      knocked := true
    recover: |
      if knocked:
        emit greet
