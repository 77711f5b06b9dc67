#include "cli/cluster.h"

#include <fmt/format.h>

#include "cli/console.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "frontend/wording.h"
#include "runtime/cluster/deployment.h"
#include "runtime/cluster/folder.h"
#include "runtime/logs/judge.h"
#include "runtime/wire/constants.h"
#include "runtime/wire/opaque.h"
#include "simulator/semantics/model.h"

namespace tlcv::cli {
namespace {

std::vector<runtime::StoredVerdict> stored_verdicts(const RunResult& run) {
  std::vector<runtime::StoredVerdict> verdicts;
  for (const ComponentResult& component : run.components) {
    const std::string name = &component == &run.components.back() ? "" : component.component->name;
    for (const ClaimResult& claim : component.claims) {
      if (claim.claim.kind != ClaimKind::Property) continue;
      verdicts.push_back(
          {name, claim.claim.name, std::string(verdict_name(claim.verdict)), claim.assumes, is_vacuous(claim)});
    }
  }
  return verdicts;
}

/// They are checked as for a log in which nothing has happened yet.
std::string legal_constants(const Interface& interface, const std::vector<runtime::Member>& members,
                            const Arguments& arguments) {
  const runtime::Json settings = runtime::parse_settings(arguments.search.constants);
  runtime::Log log(interface, {}, {runtime::names_of(members)}, settings);
  runtime::LogJudge(log).require_conditions();
  return runtime::canonical_text(settings);
}

/// What is merely unproved may run, as each node says so. What is known to be wrong may not.
bool is_fit_to_run(const RunResult& run) {
  return count_verdicts(run, Verdict::Refuted) == 0 &&
         std::ranges::none_of(run.components, [](const ComponentResult& each) {
           return each.internal_fault || has_error(each.diagnostics) || !each.subcomponent_faults.empty();
         });
}

}  // namespace

Status cluster_command(const Arguments& arguments, const Inputs& inputs) {
  const Module& module = *inputs.modules.front();
  runtime::NodeFile file{.members = runtime::parse_members(arguments.members), .period = arguments.period};
  runtime::require_room(arguments.folder, file.members);
  const runtime::Deployment deployment = runtime::deploy(module);
  if (const auto reason = why_not_simulable(*deployment.module->component)) {
    throw BadInput("cannot run it: " + *reason, module.component->span);
  }
  file.constants = legal_constants(module.component->interface, file.members, arguments);
  file.sources = runtime::gather_sources(module, arguments.load);
  file.credentials.fingerprint = runtime::fingerprint(file, deployment.digest);
  for (const auto& [link, by] : deployment.replaced) {
    print_output(
        fmt::format("The nodes will run the library's {} in place of its {}, which resends for ever.\n\n", by, link));
  }

  VerifyOptions options = arguments.verify;
  options.deep = true;
  Outputs outputs(arguments, inputs.files);
  const std::optional<RunResult> run = verify_with_progress(
      {deployment.module}, options, [&](const ComponentResult& component) { outputs.show(component); });
  if (!run) return Status::ClaimFails;
  const Status status = outputs.finish(*run, status_of(*run, inputs.diagnostics, arguments.strict));
  if (!is_fit_to_run(*run) || (arguments.strict && status != Status::Success)) {
    print_error("no cluster was written");
    return status == Status::Success ? Status::ClaimFails : status;
  }
  if (const int open = count_verdicts(*run, Verdict::Unproved); open > 0) {
    print_warning(fmt::format("the cluster will run with {} unproved; --strict refuses that", counted(open, "claim")));
  }

  file.verdicts = stored_verdicts(*run);
  std::string commands;
  for (const std::string& path : runtime::write_node_files(arguments.folder, file))
    commands += "  tlcv run " + printable(path) + "\n";
  print_output(fmt::format("Each file holds its node's secret key. Start each node {}on its own host:\n{}",
                           module.component->interface.faults.recovery ? "" : "once, ", commands));
  return Status::Success;
}

}  // namespace tlcv::cli
