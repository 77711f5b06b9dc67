#include "report/folders.h"

#include <fmt/format.h>

#include <cctype>
#include <set>

#include "report/itf.h"
#include "report/page.h"

namespace tlcv {
namespace {

/// Three of these and a little more must fit in the 255 bytes of a file's name.
constexpr std::size_t kLongestPart = 72;

std::string file_name_part(const std::string& name) {
  std::string part = cut_short(name, kLongestPart);
  const auto is_unsafe = [](unsigned char byte) { return byte < 0x80U && std::isalnum(byte) == 0; };
  std::ranges::replace_if(part, is_unsafe, '_');
  return part;
}

/// Gives each claim a stem of its own, although two files may have components of one name.
class Stems {
 public:
  std::string next(const ComponentResult& component, const std::string& claim) {
    const std::string owner = file_name_part(component.component->name);
    std::string stem = fmt::format("{}.{}.", owner, file_name_part(claim));
    for (int copy = 2; !taken_.insert(stem).second; ++copy)
      stem = fmt::format("{}-{}.{}.", owner, copy, file_name_part(claim));
    return stem;
  }

  std::vector<std::string> all() const { return {taken_.begin(), taken_.end()}; }

 private:
  std::set<std::string> taken_;
};

}  // namespace

ReportFolder certificate_folder(const RunResult& run) {
  ReportFolder folder{.mark = "; Written by tlcv"};
  Stems stems;
  for (const ComponentResult& component : run.components) {
    for (const ClaimResult& claim : component.claims) {
      const std::string stem = stems.next(component, claim.claim.name);
      const std::string header = fmt::format("{} {} for {}\n", folder.mark, TLCV_VERSION, stem);
      int number = 0;
      for (const Certificate& certificate : claim.outcome.certificates) {
        folder.files.push_back({fmt::format("{}{:02}-{}.smt2", stem, ++number, file_name_part(certificate.name)),
                                header + certificate.text});
      }
      for (const ObligationReport& obligation : claim.outcome.obligations) {
        if (obligation.query.empty()) continue;
        folder.files.push_back(
            {fmt::format("{}/{}{:02}-{}.query", kFailedFolder, stem, ++number, file_name_part(obligation.rule)),
             header + obligation.query});
      }
    }
  }
  folder.stems = stems.all();
  return folder;
}

ReportFolder itf_folder(const RunResult& run) {
  ReportFolder folder{.mark = R"("format": "ITF")"};
  Stems stems;
  for (const ComponentResult& component : run.components) {
    const auto add = [&](const std::string& name, const std::optional<Counterexample>& execution) {
      const std::string stem = stems.next(component, name);
      if (execution) folder.files.push_back({stem + "itf.json", itf_trace(execution->view, component.file())});
    };
    for (const ClaimResult& claim : component.claims) add(claim.claim.name, claim.counterexample);
    add("endless cascade", component.endless_cascade);
  }
  folder.stems = stems.all();
  return folder;
}

}  // namespace tlcv
