#include "report/html.h"

#include <fmt/format.h>

#include "html_assets.h"
#include "report/html_component.h"
#include "report/html_stack.h"

namespace tlcv {
namespace html {
namespace {

constexpr std::string_view kPage = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
{title}
<style>
{style}</style>
</head>
<body>
{body}
<script type="module">
{script}</script>
</body>
</html>
)";

Markup page_header(const RunResult& run) {
  Markup counts;
  const auto add = [&](const char* style_class, std::string_view words, auto test) {
    const int count = count_claims(run, test);
    if (count > 0) counts += styled("span", style_class, fmt::format("{} {}", count, words));
  };
  // Each claim is counted once.
  const auto is_conditional = [](const ClaimResult& claim) {
    return !is_vacuous(claim) && !claim.open_cascade.empty();
  };
  add("badge proved", "proved", [&](const ClaimResult& claim) {
    return claim.verdict == Verdict::Proved && !is_vacuous(claim) && !is_conditional(claim);
  });
  add("badge conditional", "proved, if cascades end", is_conditional);
  add("badge vacuous", "proved, vacuous", is_vacuous);
  for (const Verdict verdict : {Verdict::Refuted, Verdict::Unproved, Verdict::Held, Verdict::NotJudged}) {
    const int count = count_verdicts(run, verdict);
    if (count > 0) counts += verdict_badge(verdict, fmt::format("{} {}", count, verdict_name(verdict)));
  }
  if (std::ranges::any_of(run.components, has_error, &ComponentResult::diagnostics)) {
    counts += styled("span", "badge refuted", "errors");
  }
  counts += styled("span", "muted", fmt::format("in {:.1f} s", run.seconds));
  return element("header", {element("h1", "tlcv report"), styled("div", "badges", counts)});
}

}  // namespace

std::string page(const char* title, const Markup& body) {
  return fmt::format(fmt::runtime(kPage), fmt::arg("title", element("title", title).html()), fmt::arg("style", kStyle),
                     fmt::arg("body", body.html()), fmt::arg("script", kScript));
}

}  // namespace html

std::string html_report(const RunResult& run) {
  html::Links links(run);
  html::Markup content = html::stack_diagram(links, run);
  for (std::size_t i = run.components.size(); i-- > 0;) content += html::component_section(links, run.components[i]);
  content += links.cited_rules();
  return html::page(succeeded(run) ? "tlcv: passed" : "tlcv: failed",
                    {html::page_header(run), html::element("main", content)});
}

}  // namespace tlcv
