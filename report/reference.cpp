#include "report/reference.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/print.h"
#include "report/page.h"
#include "rules/lowering.h"

namespace tlcv {
namespace {

std::string models_of(const RuleInfo& rule) {
  const Faults faults = rule.validity.faults;
  if (faults.recovery && faults.byzantine) return "It holds under crash, recovery and byzantine.\n";
  return fmt::format("It holds under crash and {}, and is not available under {}.\n", to_string(faults),
                     to_string(Faults{!faults.recovery, !faults.byzantine}));
}

/// Lines about where the rule may be used.
std::string marks_of(const RuleInfo& rule, bool with_reason) {
  return models_of(rule) + (with_reason ? std::string(rule.validity.reason) + "\n" : "") +
         (rule.may_follow_by ? "A lemma's `by` takes it.\n" : "") +
         (rule.holds_in_endless_cascade ? "" : "It needs cascades to end.\n");
}

}  // namespace

std::string rules_text(const std::vector<RuleInfo>& rules, bool with_arguments, bool colour) {
  Page page(colour);
  for (const RuleInfo& rule : rules) {
    page.line(0, {{rule.name, Tone::Strong}, {" (" + rule.standing + ")", Tone::Faint}});
    page.lines(4, rule.statement);
    const std::string marks = marks_of(rule, with_arguments);
    page.lines(2, marks.substr(0, marks.size() - 1));
    // A departure from the paper is never listed without its reason.
    if (with_arguments || rule.standing == "corrected") page.lines(2, rule.argument);
  }
  return page.text();
}

std::string rules_markdown(const std::vector<RuleInfo>& rules) {
  std::vector<std::string> sections;
  if (rules.size() > 1) {
    sections.emplace_back(
        "# Rules\n\n"
        "Every rule of the logic, with the argument that it is sound. `tlcv rules --markdown` writes this page.\n"
        "[Differences from the paper](differences.md#reading-the-table-of-rules) explains the notation.\n"
        "A rule that is not marked as needing cascades to end holds also of a trace that stays in one for ever.\n"
        "Each says under which [fault models](format.md#fault-models) it holds. One that holds under `recovery` and\n"
        "`byzantine` holds under both at once. The theory of a component refuses a rule outside its models.\n");
  }
  for (const RuleInfo& rule : rules) {
    Page statement(false);
    statement.lines(4, rule.statement);
    sections.push_back(fmt::format("## {} ({})\n\n{}\n{}\n{}", rule.name, rule.standing, statement.text(),
                                   rule.argument, "\n" + marks_of(rule, true)));
  }
  return fmt::to_string(fmt::join(sections, "\n"));
}

std::string lowered_text(const Component& component, bool colour) {
  Page page(colour);
  if (component.uses.empty()) page.line(0, {component.name + " uses no subcomponent."});
  for (int port = 0; port < std::ssize(component.uses); ++port) {
    const Use& use = component.uses[port];
    page.line(0, {{use.name, Tone::Strong}, ": " + interface_title(use.interface)});
    if (use.interface.basic_link) {
      page.line(2, {"The basic link has rules in place of properties: `tlcv rules` lists them."});
    } else if (use.interface.properties.empty()) {
      page.line(2, {"It has no properties."});
    }
    for (const Claim& property : use.interface.properties) {
      page.line(2, {{use.name + "." + property.name, Tone::Strong},
                    ": " + to_string(lower(component, port, property.formula))});
    }
  }
  return page.text();
}

}  // namespace tlcv
