#include "report/junit.h"

#include <fmt/format.h>

#include <sstream>

#include "frontend/wording.h"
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

std::string failure_element(const ComponentResult& component, const ClaimResult& claim) {
  Page page(false);
  write_headline(page, claim);
  write_failure(page, component, claim, Detail::Brief);
  return fmt::format(R"(<failure type="{}" message="{}">{}</failure>)", verdict_name(claim.verdict),
                     claim.counterexample ? "an execution violates it" : xml_line(claim.outcome.reason),
                     xml_lines(page.text()));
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

std::string test_suite(const std::string& suite, const ComponentResult& component, Totals& run) {
  const auto test_case = [&](const std::string& name, const Span& span, double seconds, const std::string& content) {
    return fmt::format(
        "    <testcase classname=\"{}\" name=\"{}\" file=\"{}\" line=\"{}\" time=\"{:.3f}\">{}</testcase>\n",
        xml_line(suite), xml_line(name), xml_line(span.file ? span.file->path : component.file()), span.line, seconds,
        content);
  };
  Totals own;
  std::string cases;
  for (const ClaimResult& claim : component.claims) {
    const bool failed = claim.verdict != Verdict::Proved;
    cases +=
        test_case(claim.claim.name, claim.claim.span, claim.seconds, failed ? failure_element(component, claim) : "");
    ++own.tests;
    own.failures += failed ? 1 : 0;
    own.seconds += claim.seconds;
  }
  for (const Diagnostic& diagnostic : component.diagnostics) {
    if (diagnostic.severity != Severity::Error) continue;
    cases += test_case(
        fmt::format("error {}", ++own.errors), diagnostic.span, 0,
        fmt::format(R"(<error message="{}">{}</error>)", xml_line(diagnostic.message), xml_lines(render(diagnostic))));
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

std::string junit_report(const RunResult& run) {
  Totals totals{.seconds = run.seconds};
  std::string suites;
  for (const ComponentResult& component : run.components) {
    suites += test_suite(suite_name(run, component), component, totals);
  }
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"tlcv\" {}>\n{}</testsuites>\n",
                     totals.attributes(), suites);
}

}  // namespace tlcv
