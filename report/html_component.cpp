#include "report/html_component.h"

#include <fmt/format.h>

#include <algorithm>

#include "logic/print.h"
#include "report/html_chart.h"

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
    return element("p", element("code", to_string(claim.formula)));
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

Markup code_list(const std::vector<std::string>& names) {
  Markup list;
  for (const std::string& name : names) list += {list.empty() ? "" : ", ", element("code", name)};
  return list;
}

Markup lemma_list(const std::vector<LemmaReport>& lemmas) {
  if (lemmas.empty()) return {};
  Markup items;
  for (const LemmaReport& lemma : lemmas) {
    const Markup grounds = lemma.uses.empty() ? Markup() : Markup{", by ", code_list(lemma.uses)};
    items += element("li", {element("strong", lemma.name), " ",
                            styled("span", "muted", {lemma.inferred ? "inferred" : "from the file", grounds}),
                            element("div", element("code", lemma.formula))});
  }
  return {element("h3", "Lemmas that it rests on"), element("ul", items)};
}

Markup obligation_badge(ObligationStatus status) {
  switch (status) {
    case ObligationStatus::Holds: return verdict_badge(Verdict::Proved, "holds");
    case ObligationStatus::Fails: return styled("span", "badge refuted", "fails");
    case ObligationStatus::Unknown: return verdict_badge(Verdict::Unproved, "unknown");
  }
  return {};
}

class ComponentSection {
 public:
  ComponentSection(const ComponentResult& result, std::size_t index) : result_(result), index_(index) {}

  Markup section() const {
    Markup content = element("h2", {result_.component->name, " ", styled("span", "muted", result_.file())});
    content += notices();
    for (std::size_t i = 0; i < result_.claims.size(); ++i) content += claim_details(i);
    content += whole_file();
    return element("section", {{"id", component_anchor(index_)}}, content);
  }

 private:
  /// A link, where the line is on the page.
  Markup place_link(const Place& place) const {
    if (place.line == 0) return {};
    if (place.file != result_.file()) {
      const std::string name = place.file.substr(place.file.rfind('/') + 1);
      return element("span", {{"class", "muted"}, {"title", place.file}}, fmt::format("{}:{}", name, place.line));
    }
    return element("a", {{"href", "#" + line_anchor(index_, place.line)}}, fmt::format("line {}", place.line));
  }

  Markup notices() const {
    Markup content;
    for (const Diagnostic& diagnostic : result_.diagnostics) {
      const Place place = diagnostic.span.file ? Place{diagnostic.span.file->path, diagnostic.span.line} : Place{};
      const bool error = diagnostic.severity == Severity::Error;
      const char* label = error ? "Error: " : diagnostic.severity == Severity::Warning ? "Warning: " : "Note: ";
      content += styled("p", error ? "notice error" : "notice",
                        {element("strong", label), prose(diagnostic.message), " ", place_link(place)});
    }
    if (result_.not_simulated) content += styled("p", "notice", {"Not simulated: ", prose(*result_.not_simulated)});
    if (result_.endless_cascade) content += chart(result_.endless_cascade->view);
    for (const Counterexample& conflict : result_.conflicts) {
      content += styled("p", "notice error",
                        {element("code", conflict.view.claim), " was both proved and refuted: a fault of tlcv."});
      content += chart(conflict.view);
    }
    return content;
  }

  Markup claim_details(std::size_t index) const {
    const ClaimResult& result = result_.claims[index];
    const std::string facts =
        fmt::format("{}, {:.2f} s{}", kind_name(result.claim.kind), result.seconds, result.cached ? ", cached" : "");
    Markup summary{verdict_badge(result.verdict, verdict_name(result.verdict)), " ",
                   element("strong", result.claim.name), " ", styled("span", "muted", facts)};
    if (result.outcome.vacuous) summary += {" ", verdict_badge(Verdict::Unproved, "vacuous")};
    std::vector<Attribute> attributes{{"id", claim_anchor(index_, index)}, {"class", "claim"}};
    if (result.verdict == Verdict::Refuted || result.verdict == Verdict::Unproved) attributes.push_back({"open", ""});
    return element("details", attributes, {element("summary", summary), claim_source(result.claim), evidence(result)});
  }

  Markup evidence(const ClaimResult& result) const {
    if (result.counterexample) return {element("h3", "Counterexample"), chart(result.counterexample->view)};
    if (result.verdict == Verdict::Proved) return {derivation(result.outcome), lemma_list(result.outcome.lemmas)};
    if (result.verdict == Verdict::Unproved) return obligations(result.outcome);
    return element("p", fmt::format("It held in {} runs, and {} showed no violation but could not rule one out.",
                                    result.runs_held, result.runs_not_judged));
  }

  Markup derivation(const Outcome& proof) const {
    Markup steps;
    for (const ProofStep& step : proof.steps) {
      const Markup reason{element("strong", step.rule), " ", place_link(step.place)};
      steps += element("li", styled("div", "step", {element("code", step.text), element("span", reason)}));
    }
    const Markup grounds = proof.uses.empty() ? Markup() : Markup{"By ", code_list(proof.uses), ". "};
    return {element("h3", "Derivation"), styled("ol", "derivation", steps),
            styled("p", "muted", {grounds, fmt::format("Ground instances: {}.", proof.instances)})};
  }

  Markup obligations(const Outcome& failure) const {
    Markup items;
    for (const ObligationReport& obligation : failure.obligations) {
      Markup item{obligation_badge(obligation.status), " ", element("strong", obligation.rule), " "};
      if (!obligation.handler.empty()) item += {element("code", obligation.handler), " "};
      item += {place_link(obligation.place), element("div", element("code", obligation.statement))};
      if (obligation.status != ObligationStatus::Holds) item += element("p", prose(obligation.summary));
      if (!obligation.hint.empty()) item += styled("p", "notice", prose(obligation.hint));
      if (obligation.model) item += chart(*obligation.model);
      items += element("li", item);
    }
    const Markup reason = element("p", {"Not proved: ", prose(failure.reason), "."});
    return items.empty() ? reason : Markup{reason, element("h3", "Obligations"), styled("ul", "obligations", items)};
  }

  Markup whole_file() const {
    Markup listing;
    int number = 0;
    for (const std::string_view line : source_lines(result_.component->span.file->text)) {
      ++number;
      listing += numbered_line(number, line, {{"id", line_anchor(index_, number)}});
    }
    return element("details", {styled("summary", "muted", "The whole file"), styled("div", "source", listing)});
  }

  const ComponentResult& result_;
  std::size_t index_;
};

}  // namespace

Markup component_section(const ComponentResult& result, std::size_t index) {
  return ComponentSection(result, index).section();
}

}  // namespace tlcv::html
