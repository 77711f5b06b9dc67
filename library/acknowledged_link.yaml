# A perfect link that acknowledges and forgets. `tlcv cluster` runs it in place of perfect_link.yaml.
import: [perfect_link, acknowledged_logged_authenticated_link]

component:
  name: AcknowledgedPerfectLink
  implements: PerfectLink<M>
  uses:
    link: LoggedAuthenticatedLink<M>
  handlers:
    send(to, m): |
      emit link.send(to, m)
    link.deliver(from, m): |
      emit deliver(from, m)
