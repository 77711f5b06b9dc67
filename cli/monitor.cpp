#include "cli/monitor.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "cli/console.h"
#include "cli/outputs.h"
#include "report/log_page.h"
#include "report/log_text.h"
#include "runtime/logs/reading.h"
#include "runtime/wire/constants.h"

namespace tlcv::cli {
namespace {

const Interface& monitored_interface(const Module& module) {
  if (!module.component && !module.interface) throw BadInput(module.source->path + " has no interface");
  const Interface& interface = module.component ? module.component->interface : *module.interface;
  if (std::ranges::all_of(interface.properties, &Claim::internal)) {
    throw BadInput(fmt::format("`{}` has no property to judge a log by", interface.name), interface.span);
  }
  return interface;
}

/// Each event of a log that is given twice would count twice.
std::vector<std::string> distinct_log_names(const std::vector<std::string>& paths) {
  std::vector<std::string> names;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const auto is_same = [&](const std::string& other) {
      return other == path || std::filesystem::equivalent(other, path, ignored);
    };
    if (std::ranges::count_if(paths, is_same) > 1) throw BadInput(fmt::format("the log {} is given twice", path));
    names.push_back(runtime::log_name(path));
  }
  return names;
}

}  // namespace

Status monitor_command(const Arguments& arguments, const Inputs& inputs) {
  std::vector<std::string> files = inputs.files;
  files.insert(files.end(), arguments.logs.begin(), arguments.logs.end());
  Outputs outputs(arguments, files);
  runtime::Log log(monitored_interface(*inputs.modules.front()), distinct_log_names(arguments.logs),
                   {arguments.node_names, arguments.node_count, arguments.byzantine},
                   runtime::parse_settings(arguments.search.constants));
  runtime::LogJudge judge(log);

  std::set<std::string> warned;
  const auto is_undecided = [&] {
    const std::vector<runtime::LogVerdict> violations = judge.violations_so_far();
    if (!std::ranges::all_of(violations, &runtime::LogVerdict::provisional)) return false;
    for (const runtime::LogVerdict& verdict : violations) {
      if (warned.insert(verdict.claim.name).second) print_remark(finding_text(log, verdict, false));
    }
    return true;
  };
  runtime::read_logs(arguments.logs, log, is_undecided);

  const std::vector<runtime::LogVerdict> verdicts = judge.verdicts();
  const bool violated = std::ranges::any_of(verdicts, [](auto& verdict) { return verdict.violation.has_value(); });
  return outputs.finish(
      log_text(log, verdicts, output_has_colour()), [&] { return log_page(log, verdicts); },
      violated ? Status::ClaimFails : Status::Success);
}

}  // namespace tlcv::cli
