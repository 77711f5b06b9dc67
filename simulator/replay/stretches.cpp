#include "simulator/replay/stretches.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <span>
#include <string>

namespace tlcv::sim {
namespace {

/// Fewer are easily read, and may each matter.
constexpr std::size_t kLeastRepeats = 8;
constexpr std::size_t kMaxPeriod = 256;
constexpr std::size_t kMaxRangeText = 80;

/// The value, but for its numbers.
std::string outline_of(const ShownValue& value) {
  if (value.kind == ShownValue::Kind::Nat) return "#";
  if (value.parts.empty()) return value.text;
  std::string text = value.tag + "(";
  for (const ShownValue& part : value.parts) text += outline_of(part) + ",";
  return text + ")";
}

std::string outline_of(const ShownEvent& event) {
  std::string text = fmt::format("{} {} {} ", event.node, event.name, fmt::join(event.lost_to, ","));
  for (const ShownValue& argument : event.arguments) text += outline_of(argument) + ",";
  for (std::size_t i = 0; i < event.before.size(); ++i)
    text += event.before[i].value.text == event.after[i].value.text ? '=' : '!';
  return text;
}

void add_once(std::vector<std::string>& items, const std::string& item) {
  if (std::ranges::count(items, item) == 0) items.push_back(item);
}

std::string stretch_text(const ExecutionView& view, std::span<const int> indices, std::size_t period) {
  std::vector<std::string> names;
  std::vector<std::string> nodes;
  for (std::size_t i = 0; i < period; ++i) {
    const ShownEvent& event = view.events[indices[i]];
    bool steady = true;
    for (std::size_t j = i; j < indices.size(); j += period)
      steady = steady && view.events[indices[j]].text == event.text;
    add_once(names, steady ? event.text : event.name + "(...)");
    add_once(nodes, view.nodes[event.node]);
  }
  std::map<int, std::pair<const ShownEvent*, const ShownEvent*>> ends;
  for (const int index : indices) {
    const ShownEvent* event = &view.events[index];
    ends.try_emplace(event->node, event, event).first->second.second = event;
  }
  std::string text =
      fmt::format("{} at {}, {} times", fmt::join(names, ", "), fmt::join(nodes, ", "), indices.size() / period);
  for (const auto& [node, events] : ends) {
    for (std::size_t i = 0; i < events.first->before.size(); ++i) {
      const std::string& from = events.first->before[i].value.text;
      const std::string& to = events.second->after[i].value.text;
      if (from == to) continue;
      text += fmt::format("; {}.{} ", view.nodes[node], events.first->before[i].name);
      text += from.size() + to.size() > kMaxRangeText ? "changes" : fmt::format("goes from {} to {}", from, to);
    }
  }
  return text;
}

/// At each event, takes the period whose repeats cover most.
void add_stretches(const ExecutionView& view, int begin, int end, std::vector<ShownStretch>& stretches) {
  std::vector<int> indices;
  std::vector<std::size_t> outlines;
  std::map<std::string, std::size_t> numbers;
  for (int index = begin; index < end; ++index) {
    if (view.events[index].quiet) continue;
    indices.push_back(index);
    outlines.push_back(numbers.try_emplace(outline_of(view.events[index]), numbers.size()).first->second);
  }
  for (std::size_t at = 0; at < indices.size();) {
    std::size_t best = 0;
    std::size_t covered = 0;
    for (std::size_t period = 1; period <= kMaxPeriod && at + kLeastRepeats * period <= indices.size(); ++period) {
      std::size_t length = period;
      while (at + length < indices.size() && outlines[at + length] == outlines[at + length - period]) ++length;
      length -= length % period;
      if (length >= kLeastRepeats * period && length > covered) std::tie(best, covered) = std::pair(period, length);
    }
    if (best > 0) {
      stretches.push_back({indices[at], indices[at + covered - 1], static_cast<int>(covered / best),
                           stretch_text(view, std::span(indices).subspan(at, covered), best)});
    }
    at += std::max<std::size_t>(covered, 1);
  }
}

}  // namespace

std::vector<ShownStretch> find_stretches(const ExecutionView& view) {
  const int stem = view.loop_start.value_or(static_cast<int>(view.events.size()));
  const int marked = std::min(view.violating_event.value_or(stem), stem);
  std::vector<ShownStretch> stretches;
  add_stretches(view, 0, marked, stretches);
  add_stretches(view, marked + 1, stem, stretches);
  return stretches;
}

}  // namespace tlcv::sim
