// Keeps the address and the open parts of the page in step.

/** Opens what the address points at, which may be folded away. */
function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  const fold = target.closest("details");
  if (fold) fold.open = true;
  target.scrollIntoView({ block: fold && fold !== target ? "center" : "start" });
}

/** @param {MouseEvent} event */
function followClick({ target }) {
  const clicked = target instanceof Element ? target.closest("a, summary") : null;
  if (clicked instanceof HTMLAnchorElement) {
    // A link to the present address changes nothing, so no other event tells of it.
    if (clicked.hash === location.hash) revealTarget();
    return;
  }
  const fold = clicked && clicked.closest("details");
  if (!fold || !fold.id) return;
  const address = new URL(location.href);
  // The click has not yet opened or closed it.
  if (!fold.open) address.hash = fold.id;
  else if (fold.contains(document.getElementById(location.hash.slice(1)))) address.hash = "";
  history.replaceState(null, "", address.href);
}

addEventListener("hashchange", revealTarget);
addEventListener("click", followClick);
revealTarget();
