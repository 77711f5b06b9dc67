#include "runtime/logs/log.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "driver/errors.h"
#include "frontend/wording.h"
#include "runtime/wire/constants.h"
#include "simulator/monitor/conditions.h"
#include "simulator/semantics/model.h"
#include "simulator/semantics/stack.h"
#include "simulator/values/atoms.h"

namespace tlcv::runtime {
namespace {

constexpr std::size_t kLongestShown = 300;

std::string abridged(const std::string& text) {
  return text.size() <= kLongestShown ? text : cut_short(text, kLongestShown) + "...";
}

std::shared_ptr<const Component> bare_component(const Interface& interface) {
  Component component{.name = interface.name, .interface = interface};
  std::erase_if(component.interface.properties, [](const Claim& claim) { return claim.internal; });
  for (const Type& parameter : interface.type_arguments) component.type_parameters.push_back(parameter.name());
  return std::make_shared<const Component>(std::move(component));
}

bool holds_map(const Type& type) {
  std::vector<Type> types;
  add_types_within(type, types);
  return std::ranges::count(types, TypeKind::Map, &Type::kind) > 0;
}

}  // namespace

void add_types_within(const Type& type, std::vector<Type>& types) {
  if (std::ranges::find(types, type) != types.end()) return;
  types.push_back(type);
  for (const Type& argument : type.arguments()) add_types_within(argument, types);
  for (const Constructor& constructor : type.constructors()) {
    for (const Type& argument : constructor.arguments) add_types_within(argument, types);
  }
}

bool is_crash(const Json& line, const Interface& interface) {
  return line.at("event").string() == "crash" &&
         (line.find("arguments") == nullptr ||
          std::ranges::count(interface.events, "crash", &EventSignature::name) == 0);
}

Log::Log(const Interface& interface, std::vector<std::string> files, const NodeChoice& nodes, const Json& constants)
    : component_(bare_component(interface)),
      files_(std::move(files)),
      atoms_(component_->type_parameters, nodes),
      constants_(read_constants(constants, interface, atoms_)) {
  for (const EventSignature& event : interface.events) argument_types_.push_back(Type::tuple(event.parameters));
  if (!nodes.byzantine.empty() && !interface.faults.byzantine)
    throw BadInput(fmt::format("{} promises nothing under `faults: byzantine`", interface.name), interface.span);
  for (const std::string& name : nodes.byzantine) {
    const Json node{Json::Kind::String, name, "--byzantine"};
    byzantine_.push_back(static_cast<int>(atoms_.read(node, Type::node()).number()));
  }
}

void Log::add(const Json& line, LogPlace place) {
  static const Type kNode = Type::node();
  const int node = static_cast<int>(atoms_.read(line.at("node"), kNode).number());
  if (std::ranges::count(byzantine_, node) > 0) return;
  const bool crashes = is_crash(line, interface());
  InterfaceEvent event = crashes ? InterfaceEvent{LogEntry::kCrash} : read_event(line, interface(), atoms_);
  if (const auto crash = crashes_.find(node); crash != crashes_.end()) {
    if (crashes || interface().events[event.index].direction != Direction::Recovery) {
      throw BadJson(fmt::format(
          "node `{}` has crashed at {}, and {}", abridged(atoms_.node_name(node)), place_text(crash->second),
          interface().faults.recovery ? "its next event must be `recovers`" : "a crash is for good"));
    }
    crashes_.erase(crash);
  }
  entries_.push_back({node, std::move(event), place});
  if (crashes) crashes_.emplace(node, place);
}

void Log::sort(const std::vector<Type>& types) {
  for (const Type& sorted : types) {
    const std::vector<int> ranks = atoms_.sort(sorted);
    if (std::ranges::is_sorted(ranks)) continue;
    const sim::AtomMapping rank = [&](const Type& type, std::uint64_t atom) -> std::uint64_t {
      return type == sorted ? ranks[atom] : atom;
    };
    constants_ = sim::map_atoms(constants_, sim::constants_type(*component_), atoms_.universe(), rank);
    if (sorted.is(TypeKind::Node)) {
      for (const auto& [node, crash] : std::exchange(crashes_, {})) crashes_.emplace(ranks[node], crash);
      for (int& node : byzantine_) node = ranks[node];
    }
    for (LogEntry& entry : entries_) {
      if (sorted.is(TypeKind::Node)) entry.node = ranks[entry.node];
      InterfaceEvent& event = entry.event;
      if (event.index != LogEntry::kCrash)
        event.arguments = sim::map_atoms(event.arguments, argument_types_[event.index], atoms_.universe(), rank);
    }
  }
}

Trace Log::trace() const {
  Universe universe = atoms_.seen();
  // A map's normal form depends on how many keys there are.
  std::vector<bool> has_map;
  for (const Type& type : argument_types_) has_map.push_back(holds_map(type));
  const sim::AtomMapping same = [](const Type& /*type*/, std::uint64_t atom) { return atom; };
  universe.constants = sim::map_atoms(constants_, sim::constants_type(*component_), universe, same);
  for (const int node : byzantine_) {
    if (node >= kMaxSimulatedNodes)
      throw BadInput(fmt::format("a Byzantine node must rank among the first {}", kMaxSimulatedNodes));
    universe.byzantine |= std::uint64_t{1} << node;
  }
  Trace trace(component_, universe, std::vector<Value>(universe.nodes));
  for (const auto& [node, crash] : crashes_) trace.crashed[node] = true;
  for (const int node : byzantine_) trace.crashed[node] = true;
  trace.append({});
  for (const auto& [node, event, place] : entries_) {
    if (event.index == LogEntry::kCrash) {
      trace.append({});
      continue;
    }
    trace.append({.kind = PositionKind::Event,
                  .event = {EventRef::kOwn, event.index},
                  .node = node,
                  .arguments = has_map[event.index]
                                   ? sim::map_atoms(event.arguments, argument_types_[event.index], universe, same)
                                   : event.arguments});
  }
  trace.append({});
  return trace;
}

const Claim* Log::unmet_condition(const Trace& trace) const {
  return sim::Conditions(component_).unmet(trace.universe(), trace.crashed);
}

std::string Log::place_text(LogPlace place) const { return fmt::format("{}:{}", files_[place.file], place.line); }

std::string Log::event_text(const LogEntry& entry) const {
  if (entry.event.index == LogEntry::kCrash) return "crash";
  const std::string arguments = abridged(arguments_text(entry.event, interface(), atoms_));
  return interface().events[entry.event.index].name + (arguments.empty() ? "" : "(" + arguments + ")");
}

std::string Log::value_text(const Value& value, const Type& type) const {
  std::string text;
  write_value(text, value, type, atoms_);
  return abridged(text);
}

}  // namespace tlcv::runtime
