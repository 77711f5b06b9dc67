# A logged link that acknowledges and forgets. `tlcv cluster` runs it in place of logged_link.yaml.
import: [logged_link, acknowledged_logged_authenticated_link]

component:
  name: AcknowledgedLoggedLink
  implements: LoggedLink<M>
  uses:
    link: LoggedAuthenticatedLink<M>
  handlers:
    send(to, m): |
      emit link.send(to, m)
    link.deliver(from, m): |
      emit deliver(from, m)
