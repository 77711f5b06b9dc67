#include "tactics/output/step_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <string_view>

#include "logic/print.h"
#include "logic/syntax.h"
#include "rules/lowering.h"
#include "tactics/output/explain.h"

namespace tlcv {
namespace {

/// The conditions on the way from a block to one of its statements; false if it is not there.
bool path_to(const Block& block, const Statement* target, std::vector<std::string>& conditions) {
  for (const Statement& statement : block) {
    if (&statement == target) return true;
    const auto descend = [&](const Block& inner, const std::string& condition) {
      conditions.push_back(condition);
      if (path_to(inner, target, conditions)) return true;
      conditions.pop_back();
      return false;
    };
    if (const auto* branch = std::get_if<If>(&statement.action)) {
      const std::string condition = to_string(branch->condition);
      const bool loose = branch->condition->op == Op::Or || branch->condition->op == Op::Implies;
      if (descend(branch->then, loose ? "(" + condition + ")" : condition)) return true;
      if (descend(branch->otherwise, "not (" + condition + ")")) return true;
    } else if (const auto* loop = std::get_if<For>(&statement.action)) {
      if (descend(loop->body, to_string(loop->pattern) + " in " + to_string(loop->set))) return true;
    }
  }
  return false;
}

std::string handler_rule(const Handler& handler) {
  return !handler.event ? "PE" : (handler.event->port == EventRef::kOwn ? "IR" : "II");
}

std::string cause_of(const Component& component, const Handler& handler, const Statement* statement) {
  std::vector<std::string> conditions = conditions_of(handler, statement);
  conditions.insert(conditions.begin(), handler_head(component, handler) + "@me");
  return fmt::format("{}", fmt::join(conditions, " and "));
}

std::string emitted(const Component& component, const EmitSite& site) {
  return statement_head(component, *site.statement).substr(std::string_view("emit ").size()) + "@me";
}

std::vector<ProofStep> output_steps(Theory& theory, const Fact& fact) {
  const Component& component = theory.words().component;
  const std::vector<EmitSite>& sites = theory.effects().sites;
  if (fact.forward) {
    const EmitSite& site = sites.at(fact.item);
    const Handler& handler = component.handlers[site.handler];
    const std::string output = emitted(component, site);
    return {{handler_rule(handler), place_of(handler.span),
             cause_of(component, handler, site.statement) + " => emits " + output},
            {fact.rule, place_of(fact.span), "emits " + output + " ~> " + output}};
  }
  const EventRef event = theory.words().events().at(fact.item);
  const std::string any =
      event_name(component, event) + (signature(component, event).parameters.empty() ? "@me" : "(..)@me");
  std::vector<ProofStep> steps;
  std::string output = any;
  for (const EmitSite& site : sites) {
    if (site.event != event) continue;
    const Handler& handler = component.handlers[site.handler];
    output = emitted(component, site);
    steps.push_back({handler_rule(handler), place_of(site.statement->span),
                     "emits " + output + " => " + cause_of(component, handler, site.statement)});
  }
  if (steps.size() > 1) output = any;
  for (std::size_t i = 1; i < steps.size(); ++i) steps[i].text = "or: " + steps[i].text;
  const std::string text =
      steps.empty() ? "always not " + any + "   (no handler emits it)" : output + " <~ emits " + output;
  steps.insert(steps.begin(), {fact.rule, place_of(fact.span), text});
  return steps;
}

/// Of a fact about `Vocabulary::emits`.
std::vector<ProofStep> queue_steps(Theory& theory, const Fact& fact) {
  const Component& component = theory.words().component;
  const EventRef event = theory.words().events().at(fact.item);
  const std::string any =
      event_name(component, event) + (signature(component, event).parameters.empty() ? "@me" : "(..)@me");
  if (fact.rule != "Emits")
    return {{fact.rule, {}, fact.forward ? "emits " + any + " ~> " + any : any + " <~ emits " + any}};
  std::vector<ProofStep> steps;
  for (const EmitSite& site : theory.effects().sites) {
    const Handler& handler = component.handlers[site.handler];
    if (site.event != event || !fact.name.starts_with(fmt::format("Emits handler {} ", site.handler))) continue;
    steps.push_back({handler_rule(handler), place_of(site.statement->span),
                     "emits " + emitted(component, site) + " => " + cause_of(component, handler, site.statement)});
  }
  return steps;
}

std::vector<ProofStep> assignment_steps(const Component& component, const Fact& fact) {
  const Handler& handler = component.handlers.at(fact.item);
  std::vector<ProofStep> steps;
  for (const Statement* statement : assignments(handler, fact.field)) {
    steps.push_back({fact.rule, place_of(statement->span),
                     cause_of(component, handler, statement) + " => " + statement_head(component, *statement)});
  }
  return steps;
}

/// With `{}` for the field.
std::string_view wording(const std::string& rule) {
  static const std::map<std::string_view, std::string_view> kWordings{
      {"InvSA", "`{}` is as at the start, or a last handler run changed it"},
      {"First", "what holds of `{}` did so from the start, or a handler run first made it so"},
      {"InvSAG", "`{}` stays as it is after its last change"},
      {"Descent", "`{}` moves one way after the last handler run that moved it the other"},
      {"SEq", "only a handler at a node changes its `{}`"},
      {"Peak", "`{}` has a largest value, or passes every bound"},
      {"PostPre", "the state before a position is the state after the one before"},
      {"ExeOrder", "a node runs its outputs in the order issued"},
      {"Atomic", "no other node has an event while an output waits"},
      {"Counting", "sets that are larger in sum than others hold some element more often"},
      {"APer", "correct(p) -> always eventually periodic@p"},
      {"Crash", "the events of a node that is not correct end"},
      {"Finite", "what happens by some time for each node has happened by some time for all"},
      {"Round", "each correct node has one periodic run a round, before the links deliver"},
      {"RSeq", "rounds only rise"},
      {"GST", "from round GST on, what is sent to a correct node arrives in that round or the next"},
      {"FLoss", "from some time on, what is sent to a correct node arrives"},
      {"FDup", "a link delivers only finitely many copies of one send"},
      {"NForge", "a link delivers only what was sent earlier"},
      {"StableRound", "from GST on, each correct node has one periodic run a round, before the links deliver"},
      {"HonestNForge", "from an honest node, a link delivers only what was sent earlier"},
      {"HonestFDup", "a link delivers only finitely many copies of an honest node's send"},
      {"Recover", "recoveries come to an end"},
      {"Byzantine", "a Byzantine node is not correct, and has no events"},
      {"Up", "a node that is down has no events until it recovers"},
      {"Quorum",
       "sets of nodes that together outnumber the nodes meet, and a larger set has a node that a smaller lacks"},
      {"Size", "the sizes of sets"},
      {"ASelf", "the first handler run from a position on"},
      {"Idle", "idle positions recur"},
      {"Least", "what happens has a first occurrence"},
  };
  const auto found = kWordings.find(rule);
  return found == kWordings.end() ? "" : found->second;
}

}  // namespace

std::vector<ProofStep> steps_of_fact(Theory& theory, const Fact& fact) {
  const Component& component = theory.words().component;
  if (fact.name.starts_with("Emits site")) {
    const EmitSite& site = theory.effects().sites.at(fact.item);
    const Handler& handler = component.handlers[site.handler];
    return {{handler_rule(handler), place_of(site.statement->span),
             cause_of(component, handler, site.statement) + " => emits " + emitted(component, site)}};
  }
  if (fact.stepwise && fact.item >= 0) return queue_steps(theory, fact);
  if (fact.item >= 0) return fact.field >= 0 ? assignment_steps(component, fact) : output_steps(theory, fact);
  for (int port = 0; port < std::ssize(component.uses); ++port) {
    for (const Claim& property : component.uses[port].interface.properties) {
      if (fact.rule != component.uses[port].name + "." + property.name) continue;
      return {{fact.rule, place_of(fact.span), to_string(lower(component, port, property.formula))}};
    }
  }
  const std::string field = fact.field >= 0 ? component.fields[fact.field].name : "";
  if (fact.rule == "Init" && fact.field >= 0) {
    return {{fact.rule, place_of(fact.span),
             "`" + field + "` starts as " + to_string(component.fields[fact.field].initial)}};
  }
  if (wording(fact.rule).empty()) return {};
  return {{fact.rule, place_of(fact.span), fmt::format(fmt::runtime(wording(fact.rule)), field)}};
}

std::vector<std::string> conditions_of(const Handler& handler, const Statement* statement) {
  std::vector<std::string> conditions;
  path_to(handler.body, statement, conditions);
  return conditions;
}

}  // namespace tlcv
