#include "report/log_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "frontend/wording.h"
#include "logic/print.h"
#include "report/page.h"

namespace tlcv {
namespace {

void write_log_lines(Page& page, int indent, const runtime::Log& log, const runtime::LogFinding& finding) {
  std::vector<Page::Row> rows;
  for (const std::size_t index : finding.entries) {
    const runtime::LogEntry& entry = log.entries()[index];
    rows.push_back({log.place_text(entry.place), log.atoms().node_name(entry.node), log.event_text(entry)});
  }
  page.table(indent, rows);
}

}  // namespace

const char* standing_name(const runtime::LogVerdict& verdict) {
  return verdict.violation ? "violated" : verdict.owed_count > 0 ? "owed" : verdict.complete ? "held" : "not judged";
}

Verdict nearest_verdict(const runtime::LogVerdict& verdict) {
  if (verdict.violation) return Verdict::Refuted;
  return verdict.owed_count == 0 && verdict.complete ? Verdict::Held : Verdict::NotJudged;
}

std::string log_summary(const runtime::Log& log, const std::vector<runtime::LogVerdict>& verdicts) {
  std::vector<std::string> counts;
  for (const std::string_view standing : {"violated", "held", "owed", "not judged"}) {
    const auto count = static_cast<std::size_t>(std::ranges::count(verdicts, standing, standing_name));
    if (count == 0) continue;
    counts.push_back(fmt::format(
        "{} {}", counts.empty() ? counted(count, "property", "properties") : std::to_string(count), standing));
  }
  return fmt::format("{} in {} on {}", fmt::join(counts, ", "), counted(log.entries().size(), "event"),
                     counted(log.atoms().seen().nodes, "node"));
}

std::string finding_text(const runtime::Log& log, const runtime::LogVerdict& verdict, bool colour) {
  if (!verdict.violation && verdict.owed.empty()) return "";
  Page page(colour);
  page.line(0, {{location(verdict.claim.span) + ": ", Tone::Strong},
                {verdict.provisional ? "violated if the log ends here" : standing_name(verdict),
                 tone_of(nearest_verdict(verdict))},
                ": property `" + verdict.claim.name + "`"});
  page.line(4, {to_string(verdict.claim.formula)});
  if (const std::optional<runtime::LogFinding>& violation = verdict.violation) {
    page.line(2, {"It is false", violation->variables.empty() ? "" : " for " + violation->variables,
                  violation->entries.empty() ? "." : ":"});
    write_log_lines(page, 4, log, *violation);
  }
  if (!verdict.owed.empty()) page.line(2, {"If nothing more happens, it is false"});
  for (const runtime::LogFinding& debt : verdict.owed) {
    page.line(
        4, {debt.variables.empty() ? "as it stands" : "for " + debt.variables, debt.entries.empty() ? "" : ", after"});
    write_log_lines(page, 6, log, debt);
  }
  if (verdict.owed_count > verdict.owed.size()) {
    page.line(4, {"and in " + counted(verdict.owed_count - verdict.owed.size(), "more case")});
  }
  page.blank();
  return page.text();
}

std::string log_text(const runtime::Log& log, const std::vector<runtime::LogVerdict>& verdicts, bool colour) {
  Page head(colour);
  head.line(0, {{interface_title(log.interface()), Tone::Strong},
                {"  (" + log.interface().span.file->path + ")", Tone::Faint}});
  std::vector<Page::Row> rows;
  std::string findings;
  for (const runtime::LogVerdict& verdict : verdicts) {
    std::string remark = verdict.complete ? "" : "not all values could be tried";
    if (verdict.owed_count > 0)
      remark = (verdict.complete ? "in " : "in at least ") + counted(verdict.owed_count, "case");
    rows.push_back(
        {{standing_name(verdict), tone_of(nearest_verdict(verdict))}, verdict.claim.name, {remark, Tone::Faint}});
    findings += finding_text(log, verdict, colour);
  }
  head.table(2, rows);
  head.blank();
  Page foot(colour);
  foot.line(0, {log_summary(log, verdicts)});
  return head.text() + findings + foot.text();
}

}  // namespace tlcv
