# The interface of the files beside this one: the client may set three flags to anything at any time.
interface:
  name: FreeAtoms
  requests:
    - assign(Bool, Bool, Bool)
