# An authenticated link that acknowledges and forgets.
# `tlcv cluster` runs it in place of authenticated_link.yaml.
import: [authenticated_link, acknowledged_logged_authenticated_link]

component:
  name: AcknowledgedAuthenticatedLink
  implements: AuthenticatedLink<M>
  uses:
    link: LoggedAuthenticatedLink<M>
  handlers:
    send(to, m): |
      emit link.send(to, m)
    link.deliver(from, m): |
      emit deliver(from, m)
