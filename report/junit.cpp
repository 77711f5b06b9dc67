#include "report/junit.h"

#include <fmt/format.h>

#include <sstream>

#include "driver/verdicts.h"
#include "frontend/wording.h"
#include "report/caveats.h"
#include "report/execution.h"
#include "report/failure.h"
#include "report/names.h"

namespace tlcv {
namespace {

/// Fit for an attribute too. XML has no way to write most control characters, nor U+FFFE and U+FFFF.
std::string xml_line(const std::string& text) {
  const std::string clean = printable(text);
  std::string escaped;
  for (const char letter : clean) {
    const bool special = letter == '<' || letter == '>' || letter == '&' || letter == '"';
    escaped += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
    if (escaped.ends_with("\uFFFE") || escaped.ends_with("\uFFFF")) escaped.back() = std::string_view("\uFFFD").back();
  }
  return escaped;
}

std::string xml_lines(const std::string& text) {
  std::istringstream stream(text);
  std::string escaped;
  for (std::string line; std::getline(stream, line);) escaped += xml_line(line) + "\n";
  return escaped;
}

/// What the terminal says of a claim, as the body of an element.
std::string claim_body(const ComponentResult& component, const ClaimResult& claim) {
  Page page(false);
  write_headline(page, claim);
  if (claim.verdict != Verdict::Proved) write_failure(page, component, claim, Detail::Brief);
  for (const std::string& sentence : caveats(component, claim)) page.line(2, {sentence});
  return xml_lines(page.text());
}

std::string failure_element(const ComponentResult& component, const ClaimResult& claim) {
  const std::string message = claim.verdict == Verdict::Proved
                                  ? verdict_text(claim) + (is_vacuous(claim) ? ", vacuous" : "")
                              : claim.counterexample  ? "an execution violates it"
                              : has_derivation(claim) ? "its negation is proved"
                                                      : claim.outcome.reason;
  return fmt::format(R"(<failure type="{}" message="{}">{}</failure>)",
                     claim.verdict == Verdict::Proved ? "strict" : verdict_name(claim.verdict), xml_line(message),
                     claim_body(component, claim));
}

std::string error_element(const ComponentResult& component, const Diagnostic& diagnostic) {
  Page page(false);
  if (component.endless_cascade && diagnostic.message == driver::endless_cascade_error(*component.component).message) {
    write_execution(page, component.endless_cascade->view);
  }
  return fmt::format(R"(<error message="{}">{}</error>)", xml_line(diagnostic.message),
                     xml_lines(render(diagnostic) + page.text()));
}

struct Totals {
  int tests = 0;
  int failures = 0;
  int errors = 0;
  double seconds = 0;

  std::string attributes() const {
    return fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", tests, failures, errors, seconds);
  }
};

/// GitLab keeps one of the cases that have the same `name` and `classname`.
std::string suite_name(const RunResult& run, const ComponentResult& component) {
  const std::string& name = component.component->name;
  return shares_name(run, component) ? fmt::format("{} ({})", name, component.file()) : name;
}

std::string test_suite(const std::string& suite, const ComponentResult& component, bool strict, Totals& run) {
  const auto test_case = [&](const std::string& name, const Span& span, double seconds, const std::string& content) {
    return fmt::format(
        "    <testcase classname=\"{}\" name=\"{}\" file=\"{}\" line=\"{}\" time=\"{:.3f}\">{}</testcase>\n",
        xml_line(suite), xml_line(name), xml_line(span.file ? span.file->path : component.file()), span.line, seconds,
        content);
  };
  Totals own;
  std::string cases;
  for (const ClaimResult& claim : component.claims) {
    const bool doubtful = is_vacuous(claim) || !claim.open_cascade.empty() || !claim.asked_for;
    const bool failed = doubtful ? strict : claim.verdict != Verdict::Proved;
    std::string content;
    if (failed) {
      content = failure_element(component, claim);
    } else if (!claim.asked_for) {
      content =
          fmt::format(R"(<skipped message="refuted, but not asked for">{}</skipped>)", claim_body(component, claim));
    } else if (doubtful || !claim.assumes.empty()) {
      content = fmt::format("<system-out>{}</system-out>", claim_body(component, claim));
    }
    cases += test_case(claim.claim.name, claim.claim.span, claim.seconds, content);
    ++own.tests;
    own.failures += failed ? 1 : 0;
    own.seconds += claim.seconds;
  }
  for (const Diagnostic& diagnostic : component.diagnostics) {
    if (diagnostic.severity != Severity::Error && !(strict && diagnostic.severity == Severity::Warning)) continue;
    cases += test_case(fmt::format("error {}", ++own.errors), diagnostic.span, 0, error_element(component, diagnostic));
    ++own.tests;
  }
  if (!component.diagnostics.empty()) {
    cases += fmt::format("    <system-err>{}</system-err>\n", xml_lines(render(component.diagnostics)));
  }
  run.tests += own.tests;
  run.failures += own.failures;
  run.errors += own.errors;
  return fmt::format("  <testsuite name=\"{}\" {}>\n{}  </testsuite>\n", xml_line(suite), own.attributes(), cases);
}

}  // namespace

std::string junit_report(const RunResult& run, bool strict) {
  Totals totals{.seconds = run.seconds};
  std::string suites;
  for (const ComponentResult& component : run.components) {
    suites += test_suite(suite_name(run, component), component, strict, totals);
  }
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"tlcv\" {}>\n{}</testsuites>\n",
                     totals.attributes(), suites);
}

}  // namespace tlcv
