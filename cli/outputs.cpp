#include "cli/outputs.h"

#include <fmt/format.h>

#include <filesystem>
#include <set>
#include <system_error>

#include "cli/console.h"
#include "driver/files.h"
#include "driver/inputs.h"
#include "report/html.h"
#include "report/json.h"
#include "report/junit.h"
#include "report/statistics.h"
#include "report/terminal.h"

namespace tlcv::cli {
namespace {

namespace fs = std::filesystem;

/// Far enough into a file to find `ReportFolder::mark`.
constexpr std::size_t kMarkReach = 256;

void require_folder_or_nothing(const std::string& path) {
  if (fs::exists(path) && !fs::is_directory(path)) throw BadInput(fmt::format("{} is not a folder", path));
}

/// A certificate of an earlier run must not stand beside a claim that has since lost its proof.
void remove_stale_files(const fs::path& path, const ReportFolder& folder) {
  std::set<fs::path> current;
  for (const ReportFile& file : folder.files) current.insert(path / file.path);
  for (const fs::path& parent : {path, path / kFailedFolder}) {
    if (!fs::is_directory(parent)) continue;
    for (const fs::directory_entry& entry : fs::directory_iterator(parent)) {
      if (current.contains(entry.path()) || !entry.is_regular_file()) continue;
      const std::string name = entry.path().filename();
      if (std::ranges::any_of(folder.stems, [&](const std::string& stem) { return name.starts_with(stem); }) &&
          read_start(entry.path(), kMarkReach).find(folder.mark) != std::string::npos) {
        fs::remove(entry);
      }
    }
  }
}

}  // namespace

Outputs::Outputs(const Arguments& arguments, std::vector<std::string> inputs)
    : arguments_(arguments), inputs_(std::move(inputs)) {
  const OutputPaths& paths = arguments.outputs;
  for (const std::string& path : {paths.html, paths.junit}) {
    if (path.empty()) continue;
    require_writable(path);
    if (!fs::is_directory(fs::absolute(path).parent_path())) {
      throw BadInput(fmt::format("cannot write {}: its folder does not exist", path));
    }
  }
  require_folder_or_nothing(paths.certificates);
  require_folder_or_nothing(paths.itf);
  if (!paths.html.empty() && !paths.junit.empty() &&
      fs::weakly_canonical(fs::absolute(paths.html)) == fs::weakly_canonical(fs::absolute(paths.junit))) {
    throw BadInput(fmt::format("--html and --junit both name {}", paths.html));
  }
}

void Outputs::require_writable(const std::string& path) const {
  if (fs::is_directory(path)) throw BadInput(fmt::format("cannot write {}: it is a folder", path));
  if (!fs::is_regular_file(path)) return;
  for (const std::string& input : inputs_) {
    std::error_code ignored;
    if (fs::equivalent(path, input, ignored))
      throw BadInput(fmt::format("will not write over {}: it is an input", path));
  }
  // In `--html *.yaml`, the first file is no input.
  if (has_yaml_extension(fs::canonical(path))) {
    throw BadInput(fmt::format("will not write a report over the YAML file {}", path));
  }
}

void Outputs::write_folder(const std::string& path, const ReportFolder& folder) const {
  for (const ReportFile& file : folder.files) require_writable(fs::path(path) / file.path);
  fs::create_directories(path);
  for (const ReportFile& file : folder.files) {
    const fs::path target = fs::path(path) / file.path;
    fs::create_directories(target.parent_path());
    write_file(target, file.text);
  }
  remove_stale_files(path, folder);
}

bool Outputs::attempt(const std::function<void()>& write) {
  try {
    write();
    return true;
  } catch (const BadInput& error) {
    print_error(error.what(), error.span);
  } catch (const std::system_error& error) {
    print_error(error);
  }
  failed_ = true;
  return false;
}

void Outputs::print(const std::string& text) {
  const OutputPaths& paths = arguments_.outputs;
  // With no reader and no other output, the run is of no further use.
  if (paths.html.empty() && paths.junit.empty() && paths.certificates.empty() && paths.itf.empty()) {
    return print_output(text);
  }
  can_print_ = can_print_ && attempt([&] { print_output(text); });
}

void Outputs::show(const ComponentResult& component) {
  if (!arguments_.json) print(component_text(component, output_has_colour()));
  print_diagnostics(component.diagnostics);
  if (arguments_.stats) print_remark(statistics_text(component));
}

bool Outputs::write_traces(const Component& component, const std::vector<ExecutionView>& views) {
  return attempt([&] { write_folder(arguments_.outputs.itf, trace_folder(component, views, itf_style())); });
}

Status Outputs::finish(const RunResult& run, Status status) {
  print(arguments_.json ? json_report(run) : summary_text(run, output_has_colour()));
  const OutputPaths& paths = arguments_.outputs;
  if (!paths.html.empty()) attempt([&] { write_file(paths.html, html_report(run)); });
  if (!paths.junit.empty()) attempt([&] { write_file(paths.junit, junit_report(run, arguments_.strict)); });
  if (!paths.certificates.empty()) attempt([&] { write_folder(paths.certificates, certificate_folder(run)); });
  if (!paths.itf.empty()) attempt([&] { write_folder(paths.itf, itf_folder(run, itf_style())); });
  return failed_ ? Status::BadInput : status;
}

Status Outputs::finish(const std::string& text, const std::function<std::string()>& page, Status status) {
  print(text);
  if (!arguments_.outputs.html.empty()) attempt([&] { write_file(arguments_.outputs.html, page()); });
  return failed_ ? Status::BadInput : status;
}

Status status_of(const RunResult& run, const std::vector<Diagnostic>& of_reading, bool strict) {
  if (std::ranges::any_of(run.components, &ComponentResult::internal_fault)) return Status::InternalFault;
  if (!succeeded(run)) return Status::ClaimFails;
  const auto has_warning = [](const std::vector<Diagnostic>& diagnostics) {
    return std::ranges::count(diagnostics, Severity::Warning, &Diagnostic::severity) > 0;
  };
  const auto is_in_doubt = [](const ClaimResult& claim) { return !claim.open_cascade.empty() || !claim.asked_for; };
  const bool has_doubts = has_warning(of_reading) || count_claims(run, is_in_doubt) > 0 ||
                          std::ranges::any_of(run.components, has_warning, &ComponentResult::diagnostics);
  return strict && has_doubts ? Status::ClaimFails : Status::Success;
}

}  // namespace tlcv::cli
