#include "cli/commands.h"

#include <fmt/format.h>
#include <strings.h>

#include <filesystem>

#include "cli/cluster.h"
#include "cli/console.h"
#include "cli/manual.h"
#include "cli/monitor.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "cli/run.h"
#include "cli/starter.h"
#include "cli/traces.h"
#include "cli/watch.h"
#include "driver/files.h"
#include "driver/inputs.h"
#include "driver/saved.h"
#include "driver/simulate.h"
#include "frontend/first_position.h"
#include "frontend/wording.h"
#include "lsp/server.h"
#include "report/explain.h"
#include "report/page.h"
#include "report/reference.h"

namespace tlcv::cli {
namespace {

constexpr std::size_t kLargestReplay = std::size_t{64} << 20U;

/// Prints the diagnostics, and says whether there is no error among them.
bool accept(const Inputs& inputs) {
  print_diagnostics(inputs.diagnostics);
  return !has_error(inputs.diagnostics);
}

Status verify_inputs(const Arguments& arguments, const Inputs& inputs, const std::function<bool()>& stale) {
  if (!accept(inputs)) return Status::BadInput;
  Outputs outputs(arguments, inputs.files);
  const auto show = [&](const ComponentResult& component) { outputs.show(component); };
  const std::optional<RunResult> run = verify_with_progress(inputs.modules, arguments.verify, show, stale);
  return run ? outputs.finish(*run, status_of(*run, inputs.diagnostics, arguments.strict)) : Status::ClaimFails;
}

Status verify_command(const Arguments& arguments) {
  if (!arguments.watch) return verify_inputs(arguments, load_inputs(arguments.paths, arguments.load), {});
  watch(arguments.paths, arguments.load,
        [&](const Inputs& inputs, const std::function<bool()>& stale) { verify_inputs(arguments, inputs, stale); });
}

/// Prints the warnings that `verify` would give with its verdicts. Returns them, with those of reading the files.
std::vector<Diagnostic> warn_without_proofs(const Inputs& inputs) {
  std::vector<Diagnostic> all = inputs.diagnostics;
  for (const auto& module : inputs.modules) {
    const std::vector<Diagnostic> warnings = first_position_warnings(*module);
    print_diagnostics(warnings);
    all.insert(all.end(), warnings.begin(), warnings.end());
  }
  return all;
}

Status check_command(const Arguments& arguments) {
  const Inputs inputs = load_inputs(arguments.paths, arguments.load);
  if (!accept(inputs)) return Status::BadInput;
  if (inputs.modules.empty()) throw BadInput("found no file to check");
  const std::vector<Diagnostic> diagnostics = warn_without_proofs(inputs);
  print_output(counted(inputs.modules.size(), "file") + " checked\n");
  return status_of({}, diagnostics, arguments.strict);
}

using FileCommand = std::function<Status(const Arguments&, const Inputs&)>;

/// Runs a command that is about one file.
Status with_file(const Arguments& arguments, const FileCommand& command) {
  const std::string& path = arguments.paths.front();
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw BadInput(fmt::format("{} is a folder; name one file", path));
  const Inputs inputs = load_inputs(arguments.paths, arguments.load);
  return accept(inputs) ? command(arguments, inputs) : Status::BadInput;
}

/// Likewise, about its component.
Status with_component(const Arguments& arguments, const FileCommand& command) {
  return with_file(arguments, [&](const Arguments& /*arguments*/, const Inputs& inputs) {
    if (!inputs.modules.front()->component) throw BadInput(arguments.paths.front() + " has no component");
    return command(arguments, inputs);
  });
}

Status explain_command(const Arguments& arguments, const Inputs& inputs) {
  VerifyOptions options = arguments.verify;
  options.only = {arguments.name};
  const auto show = [](const ComponentResult& component) {
    for (const ClaimResult& claim : component.claims) print_output(explanation(component, claim, output_has_colour()));
    print_diagnostics(component.diagnostics);
  };
  const std::optional<RunResult> run = verify_with_progress(inputs.modules, options, show);
  return run ? status_of(*run, inputs.diagnostics, arguments.strict) : Status::ClaimFails;
}

RunResult replay_file(const std::shared_ptr<const Component>& component, const Arguments& arguments) {
  const std::string& path = arguments.replay;
  const std::string text = read_start(path, kLargestReplay + 1);
  try {
    if (text.size() > kLargestReplay) throw SimulationError(fmt::format("it is over {} MiB", kLargestReplay >> 20U));
    return simulate(component, saved_execution(text, component->name, arguments.name), arguments.limits);
  } catch (const SimulationError& error) {
    throw BadInput(fmt::format("cannot replay {}: {}", path, error.what()));
  }
}

RunResult simulate_with_progress(const std::shared_ptr<const Component>& component, const Arguments& arguments) {
  ProgressLine line;
  SimulationLimits limits = arguments.limits;
  limits.progress = [&](std::uint64_t runs) { line.show({runs, arguments.runs, {"runs of " + component->name}}); };
  return simulate(component, arguments.search, arguments.runs, limits);
}

Status simulate_command(const Arguments& arguments, const Inputs& inputs) {
  const std::shared_ptr<const Component>& component = inputs.modules.front()->component;
  if (const auto reason = why_not_simulable(*component))
    throw BadInput("could not simulate: " + *reason, component->span);
  std::vector<std::string> files = inputs.files;
  files.push_back(arguments.replay);
  Outputs outputs(arguments, files);
  std::vector<Diagnostic> diagnostics = warn_without_proofs(inputs);
  const RunResult run =
      arguments.replay.empty() ? simulate_with_progress(component, arguments) : replay_file(component, arguments);
  outputs.show(run.components.front());
  if (arguments.traces > 0)
    std::ranges::copy(write_traces(component, arguments, outputs), std::back_inserter(diagnostics));
  return outputs.finish(run, status_of(run, diagnostics, arguments.strict));
}

Status printed(const std::string& text) {
  print_output(text);
  return Status::Success;
}

Status lower_command(const Arguments& /*arguments*/, const Inputs& inputs) {
  return printed(lowered_text(*inputs.modules.front()->component, output_has_colour()));
}

Status rules_command(const Arguments& arguments) {
  std::vector<RuleInfo> rules;
  std::vector<std::string> names;
  for (const RuleInfo& rule : rule_catalog()) {
    names.push_back(rule.name);
    if (arguments.name.empty() || strcasecmp(rule.name.c_str(), arguments.name.c_str()) == 0) rules.push_back(rule);
  }
  if (rules.empty())
    throw BadInput(fmt::format("there is no rule `{}`{}", arguments.name, suggestion(arguments.name, names)));
  return printed(arguments.markdown ? rules_markdown(rules)
                                    : rules_text(rules, !arguments.name.empty(), output_has_colour()));
}

Status new_command(const Arguments& arguments) {
  const std::string path = has_yaml_extension(arguments.name) ? arguments.name : arguments.name + ".yaml";
  write_file(path, starter_file(path), Existing::Refuse);
  return printed(fmt::format("Wrote {0}. Next: tlcv verify {0}\n", printable(path)));
}

}  // namespace

Status run_command(const Arguments& arguments) {
  switch (arguments.command) {
    case Command::Verify: return verify_command(arguments);
    case Command::Explain: return with_component(arguments, explain_command);
    case Command::Simulate: return with_component(arguments, simulate_command);
    case Command::Monitor: return with_file(arguments, monitor_command);
    case Command::Cluster: return with_component(arguments, cluster_command);
    case Command::Run: return run_node_command(arguments);
    case Command::Lower: return with_component(arguments, lower_command);
    case Command::Check: return check_command(arguments);
    case Command::Rules: return rules_command(arguments);
    case Command::New: return new_command(arguments);
    case Command::Lsp: return static_cast<Status>(run_language_server());
    case Command::ManPage: return printed(man_page(describe_commands()));
    case Command::Completion: return printed(bash_completion(describe_commands()));
    case Command::Print: break;
  }
  return printed(arguments.text);
}

}  // namespace tlcv::cli
