#include "cli/traces.h"

#include <fmt/format.h>

#include "cli/console.h"
#include "frontend/wording.h"
#include "simulator/fuzz/tour.h"

namespace tlcv::cli {

std::vector<Diagnostic> write_traces(const std::shared_ptr<const Component>& component, const Arguments& arguments,
                                     Outputs& outputs) {
  SearchLimit limit{.runs = arguments.runs};
  if (arguments.limits.timeout) limit.deadline = driver::after(*arguments.limits.timeout);
  const Tour tour = make_tour(component, arguments.search, arguments.traces, limit);
  std::vector<ExecutionView> views;
  for (const Execution& execution : tour.executions) views.push_back(view_execution(component, execution));
  if (!outputs.write_traces(*component, views)) return {};

  const char* remedy = views.size() == arguments.traces ? "more --traces or --runs" : "more --runs";
  std::vector<Diagnostic> warnings;
  for (const Unreached& part : tour.missed) {
    warnings.push_back(
        {Severity::Warning, part.span, fmt::format("no trace comes to `{}`; {} may", part.text, remedy)});
  }
  print_diagnostics(warnings);
  print_remark(fmt::format("Wrote {} to {}{}.\n", counted(views.size(), "trace"), printable(arguments.outputs.itf),
                           warnings.empty() ? ", with every branch of " + printable(component->name) : ""));
  return warnings;
}

}  // namespace tlcv::cli
