#include "report/html_component.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "frontend/wording.h"
#include "logic/print.h"
#include "report/caveats.h"
#include "report/html_chart.h"
#include "report/html_evidence.h"
#include "report/page.h"
#include "report/simulation.h"

namespace tlcv::html {
namespace {

std::vector<std::string_view> source_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    lines.push_back(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return lines;
}

Markup numbered_line(int number, std::string_view text, std::vector<Attribute> attributes = {}) {
  attributes.push_back({"data-line", std::to_string(number)});
  return element("div", attributes, element("code", text));
}

/// The line of the claim's name and those nested under it, moved to the left margin.
Markup claim_source(const Claim& claim) {
  const auto lines = source_lines(claim.span.file ? std::string_view(claim.span.file->text) : std::string_view());
  if (claim.span.line < 1 || claim.span.line > std::ssize(lines)) {
    return element("p", element("code", to_string(claim.as_written())));
  }
  const auto indent = [&](int line) { return lines[line - 1].find_first_not_of(' '); };
  const std::size_t margin = indent(claim.span.line);
  int last = claim.span.line;
  for (int line = last + 1; line <= std::ssize(lines) && indent(line) > margin; ++line) {
    if (indent(line) != std::string_view::npos) last = line;
  }
  Markup listing;
  for (int line = claim.span.line; line <= last; ++line) {
    listing += numbered_line(line, lines[line - 1].substr(std::min(margin, lines[line - 1].size())));
  }
  return styled("div", "source", listing);
}

class ComponentSection {
 public:
  ComponentSection(Links& links, const ComponentResult& result) : links_(links), result_(result) {}

  Markup section() const {
    Markup content = element("h2", {result_.component->name + faults_remark(result_.component->interface), " ",
                                    styled("span", "muted", result_.file())});
    content += notices();
    for (const ClaimResult& claim : result_.claims) content += claim_details(claim);
    content += {simulation_gaps(), whole_file()};
    return element("section", {{"id", links_.component_anchor(result_)}}, content);
  }

 private:
  Markup notices() const {
    Markup content;
    for (const Diagnostic& diagnostic : result_.diagnostics) {
      const Place place = diagnostic.span.file ? Place{diagnostic.span.file->path, diagnostic.span.line} : Place{};
      const bool error = diagnostic.severity == Severity::Error;
      const char* label = error ? "Error: " : diagnostic.severity == Severity::Warning ? "Warning: " : "Note: ";
      content += styled("p", error ? "notice error" : "notice",
                        {element("strong", label), prose(diagnostic.message), " ", links_.place(result_, place)});
    }
    if (result_.not_simulated) content += styled("p", "notice", {"Not simulated: ", prose(*result_.not_simulated)});
    if (result_.endless_cascade) content += chart(result_.endless_cascade->view);
    for (const Counterexample& fault : result_.subcomponent_faults) {
      content += element(
          "h3", {"The stack violates ", element("code", fault.view.claim), ", which follows from the interfaces"});
      content += chart(fault.view);
    }
    for (const Counterexample& conflict : result_.conflicts) {
      content += styled("p", "notice error",
                        {element("code", conflict.view.claim), " was both proved and refuted: a fault of tlcv."});
      content += chart(conflict.view);
    }
    return content;
  }

  Markup claim_details(const ClaimResult& result) const {
    const std::string facts =
        fmt::format("{}, {:.2f} s{}{}{}{}", kind_name(result.claim.kind), result.seconds,
                    result.cached ? ", cached" : "", result.assumes.empty() ? "" : ", assumes ",
                    fmt::join(result.assumes, " and "), result.asked_for ? "" : ", not asked for");
    Markup remarks;
    for (const std::string& sentence : caveats(result_, result)) remarks += styled("p", "notice", prose(sentence));
    const std::string anchor = links_.claim_anchor(result_, result.claim.name);
    const Markup link = element(
        "a", {{"class", "permalink"}, {"href", "#" + anchor}, {"aria-label", "Link to " + result.claim.name}}, "#");
    const Markup summary{claim_badge(result, claim_standing(result)),
                         " ",
                         element("strong", result.claim.name),
                         " ",
                         styled("span", "muted", facts),
                         " ",
                         link};
    std::vector<Attribute> attributes{{"id", anchor}, {"class", "claim"}};
    if (result.verdict == Verdict::Refuted || result.verdict == Verdict::Unproved) attributes.push_back({"open", ""});
    return element(
        "details", attributes,
        {element("summary", summary), claim_source(result.claim), remarks, evidence(links_, result_, result)});
  }

  Markup simulation_gaps() const {
    Markup content;
    if (result_.runs_cut_short > 0) {
      content += styled("p", "notice",
                        fmt::format("Cut short for growing too large: {} of {}.", result_.runs_cut_short,
                                    counted(result_.runs, "run")));
    }
    Markup items;
    for (const Unreached& part : result_.unreached) {
      const Place place{part.span.file ? part.span.file->path : result_.file(), part.span.line};
      items += element("li", {gap_kind(part.kind), " ", element("code", part.text), " ", links_.place(result_, place)});
    }
    if (!items.empty()) content += {element("h3", "Never ran"), styled("ul", "unreached", items)};
    return content;
  }

  Markup whole_file() const {
    Markup listing;
    int number = 0;
    for (const std::string_view line : source_lines(result_.component->span.file->text)) {
      ++number;
      listing += numbered_line(number, line, {{"id", links_.line_anchor(result_, number)}});
    }
    return element("details", {styled("summary", "muted", "The whole file"), styled("div", "source", listing)});
  }

  Links& links_;
  const ComponentResult& result_;
};

}  // namespace

Markup component_section(Links& links, const ComponentResult& result) {
  return ComponentSection(links, result).section();
}

}  // namespace tlcv::html
