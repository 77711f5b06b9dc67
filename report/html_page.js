/** Opens what the address points at, which may be folded away. */
function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  const fold = target.closest("details");
  if (fold) fold.open = true;
  target.scrollIntoView({ block: fold && fold !== target ? "center" : "start" });
}

addEventListener("hashchange", revealTarget);
revealTarget();
