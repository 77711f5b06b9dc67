#include "report/statistics.h"

#include <fmt/format.h>

#include "report/page.h"

namespace tlcv {

std::string statistics_text(const ComponentResult& component) {
  Page page(false);
  page.line(0,
            {"Statistics of ", component.component->name, component.statistics.empty() ? ": no proof was sought" : ""});
  std::vector<Page::Row> rows;
  for (const Statistic& each : component.statistics) {
    const bool is_first = rows.empty() || rows.back()[0].text != each.group;
    if (is_first) rows.push_back({each.group, ""});
    rows.back()[1].text += fmt::format("{}{} {}", is_first ? "" : ", ", each.count, each.name);
  }
  page.table(2, rows);
  return page.text();
}

}  // namespace tlcv
