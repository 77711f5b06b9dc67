#include "report/folders.h"

#include <fmt/format.h>

#include <cctype>
#include <set>

#include "frontend/wording.h"

namespace tlcv {
namespace {

/// Three of these and a little more must fit in the 255 bytes of a file's name.
constexpr std::size_t kLongestPart = 72;
constexpr const char* kItfMark = R"("format": "ITF")";

std::string file_name_part(const std::string& name) {
  std::string part = cut_short(name, kLongestPart);
  const auto is_unsafe = [](unsigned char byte) { return byte < 0x80U && std::isalnum(byte) == 0; };
  std::ranges::replace_if(part, is_unsafe, '_');
  return part;
}

/// Hands out names that differ, although what they are made from need not: two files may have components of one name.
class DistinctNames {
 public:
  std::string next(const std::string& start, const std::string& end) {
    std::string name = start + end;
    for (int copy = 2; !taken_.insert(name).second; ++copy) name = fmt::format("{}-{}{}", start, copy, end);
    return name;
  }

  std::string next_stem(const ComponentResult& component, const std::string& claim) {
    return next(file_name_part(component.component->name), fmt::format(".{}.", file_name_part(claim)));
  }

  std::vector<std::string> all() const { return {taken_.begin(), taken_.end()}; }

 private:
  std::set<std::string> taken_;
};

}  // namespace

ReportFolder certificate_folder(const RunResult& run) {
  ReportFolder folder{.mark = "; Written by tlcv"};
  DistinctNames stems;
  DistinctNames paths;
  for (const ComponentResult& component : run.components) {
    for (const ClaimResult& claim : component.claims) {
      const std::string stem = stems.next_stem(component, claim.claim.name);
      const std::string header = fmt::format("{} {} for {}\n", folder.mark, TLCV_VERSION, stem);
      for (const Certificate& certificate : claim.outcome.certificates) {
        folder.files.push_back(
            {paths.next(stem + file_name_part(certificate.name), ".smt2"), header + certificate.text});
      }
      for (const ObligationReport& obligation : claim.outcome.obligations) {
        if (obligation.query.empty()) continue;
        const std::string start = fmt::format("{}/{}{}", kFailedFolder, stem, file_name_part(obligation.rule));
        folder.files.push_back({paths.next(start, ".query"), header + obligation.query});
      }
    }
  }
  folder.stems = stems.all();
  return folder;
}

ReportFolder itf_folder(const RunResult& run, ItfStyle style) {
  ReportFolder folder{.mark = kItfMark};
  DistinctNames stems;
  for (const ComponentResult& component : run.components) {
    const auto add = [&](const std::string& name, const std::optional<Counterexample>& execution) {
      const std::string stem = stems.next_stem(component, name);
      if (execution)
        folder.files.push_back({stem + "itf.json", itf_trace(*component.component, execution->view, style)});
    };
    for (const ClaimResult& claim : component.claims) add(claim.claim.name, claim.counterexample);
    add("endless cascade", component.endless_cascade);
  }
  folder.stems = stems.all();
  return folder;
}

ReportFolder trace_folder(const Component& component, const std::vector<ExecutionView>& views, ItfStyle style) {
  ReportFolder folder{.stems = {file_name_part(component.name) + ".trace-"}, .mark = kItfMark};
  for (const ExecutionView& view : views) {
    folder.files.push_back(
        {fmt::format("{}{}.itf.json", folder.stems[0], folder.files.size() + 1), itf_trace(component, view, style)});
  }
  return folder;
}

}  // namespace tlcv
