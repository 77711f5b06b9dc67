#include "simulator/replay/view.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "logic/print.h"
#include "simulator/monitor/blame.h"
#include "simulator/monitor/monitor.h"
#include "simulator/replay/replay.h"
#include "simulator/replay/stretches.h"
#include "simulator/semantics/stack.h"
#include "simulator/values/value_text.h"

namespace tlcv {
namespace {

constexpr std::size_t kShownOfEndlessCascade = 12;
constexpr std::size_t kShownOfQueue = 4;

ShownValue::Kind shown_kind(TypeKind kind) {
  switch (kind) {
    case TypeKind::Bool: return ShownValue::Kind::Bool;
    case TypeKind::Nat: return ShownValue::Kind::Nat;
    case TypeKind::Tuple: return ShownValue::Kind::Tuple;
    case TypeKind::Option:
    case TypeKind::Enum: return ShownValue::Kind::Variant;
    case TypeKind::Set: return ShownValue::Kind::Set;
    case TypeKind::Seq: return ShownValue::Kind::Seq;
    case TypeKind::Map: return ShownValue::Kind::Map;
    default: return ShownValue::Kind::Atom;
  }
}

ShownValue shown_value(const Value& value, const Type& type) {
  ShownValue shown{shown_kind(type.kind()), to_string(value, type)};
  if (type.is(TypeKind::Nat)) return shown;
  if (type.is(TypeKind::Option)) shown.tag = value.number() == 0 ? "none" : "some";
  if (type.is(TypeKind::Enum)) shown.tag = type.constructors()[value.number()].name;
  for (std::size_t i = 0; i < value.size(); ++i)
    shown.parts.push_back(shown_value(value[i], part_type(type, value, i)));
  return shown;
}

std::vector<ShownBinding> shown_state(const Component& component, const Value& state) {
  std::vector<ShownBinding> fields;
  for (const Field& field : component.fields)
    fields.push_back({field.name, shown_value(state[fields.size()], field.type)});
  return fields;
}

std::string event_text(const Component& component, EventRef event, const Value& arguments) {
  std::vector<std::string> texts;
  for (const Type& type : signature(component, event).parameters)
    texts.push_back(to_string(arguments[texts.size()], type));
  return tlcv::event_text(component, event, std::move(texts));
}

ShownEvent shown_event(const Trace& trace, int index) {
  const Component& component = trace.component();
  const Position& position = trace.positions()[index];
  ShownEvent event{ShownEvent::Kind::Periodic, position.node, position.round, "periodic", "periodic"};
  event.before = shown_state(component, trace.state_before(index, position.node));
  event.after = shown_state(component, trace.state_after(index, position.node));
  for (const Output& output : position.outputs)
    event.emits.push_back(event_text(component, output.event, output.arguments));
  if (position.kind == PositionKind::Periodic) {
    event.quiet = position.outputs.empty() && position.before == position.after;
    return event;
  }
  const EventSignature& declared = signature(component, position.event);
  const bool request = declared.direction == Direction::Request;
  if (position.is_recovery) {
    event.kind = ShownEvent::Kind::Recovery;
  } else if (position.event.port == EventRef::kOwn) {
    event.kind = request ? ShownEvent::Kind::Request : ShownEvent::Kind::Indication;
  } else {
    event.kind = request ? ShownEvent::Kind::SubRequest : ShownEvent::Kind::SubIndication;
  }
  event.name = event_name(component, position.event);
  event.text = event_text(component, position.event, position.arguments);
  event.arguments = shown_value(position.arguments, Type::tuple(declared.parameters)).parts;
  return event;
}

/// For what is no position of the component, and happens just before this one.
ShownEvent with_state(ShownEvent event, const Trace& trace, int position) {
  event.before = event.after = shown_state(trace.component(), trace.state_before(position, event.node));
  return event;
}

bool is_shown(const Position& position) {
  return position.kind == PositionKind::Event || position.kind == PositionKind::Periodic;
}

/// Whether the positions before `end` violate the claim, in any execution that has its next one idle.
bool is_violated_before(const std::shared_ptr<const Component>& component, const Trace& trace, int end,
                        const ExprRef& formula) {
  std::vector<Value> initial;
  for (int node = 0; node < trace.nodes(); ++node) initial.push_back(trace.state_before(0, node));
  Trace prefix(component, trace.universe(), initial);
  for (const Position& position : std::span(trace.positions()).first(end)) prefix.append(position);
  prefix.append({.round = prefix.positions().back().round, .down = prefix.positions().back().down});
  prefix.crashed = trace.crashed;
  prefix.gst = trace.gst;
  prefix.ending.client_stops = true;
  return judge(prefix, formula).ruling == Ruling::Violated;
}

/// Where the events to show end: in a cascade that was cut off, soon after its start.
int shown_end(const Replay& run) {
  const std::vector<Position>& positions = run.trace.positions();
  int end = run.trace.size();
  if (!run.cut) return end;
  const int start = run.last_step;
  std::size_t shown = 0;
  for (end = start; end < run.trace.size() && shown < kShownOfEndlessCascade; ++end)
    shown += is_shown(positions[end]) ? 1 : 0;
  return end;
}

/// The indication by which the component hears of a forged message, if one comes in its cascade and before `end`.
std::optional<int> first_heard(const Trace& trace, const Replay::Forgery& forgery, int end) {
  for (int index = forgery.first; index < std::min(forgery.end, end); ++index) {
    const Position& position = trace.positions()[index];
    if (position.self && position.event.port != EventRef::kOwn && position.cause < 0) return index;
  }
  return std::nullopt;
}

/// Returns, for each position, the index of its event or else of the next one.
std::vector<int> add_events(const Replay& run, int end, ExecutionView& view) {
  const Trace& trace = run.trace;
  std::vector<int> event_at;
  auto crash = run.crashes.begin();
  auto forgery = run.forgeries.begin();
  std::map<int, int> liars;  // by position
  for (int index = 0; index <= end; ++index) {
    for (; crash != run.crashes.end() && crash->position == index; ++crash)
      view.events.push_back(
          with_state({ShownEvent::Kind::Crash, crash->node, crash->round, "crash", "crash"}, trace, index));
    for (; forgery != run.forgeries.end() && forgery->first == index && index < end; ++forgery) {
      if (const std::optional<int> heard = first_heard(trace, *forgery, end)) {
        liars[*heard] = forgery->from;
        continue;
      }
      view.events.push_back(
          with_state({ShownEvent::Kind::Forgery, forgery->to, forgery->round, "forgery", forgery->text}, trace, index));
      view.events.back().forged_by = forgery->from;
    }
    event_at.push_back(static_cast<int>(view.events.size()));
    if (index == end || !is_shown(trace.positions()[index])) continue;
    view.events.push_back(shown_event(trace, index));
    if (const int cause = trace.positions()[index].cause; cause >= 0) view.events.back().cause = event_at[cause];
  }
  for (const auto& [position, liar] : liars) view.events[event_at[position]].forged_by = liar;
  for (const Replay::Recovery& recovery : run.recoveries) {
    if (recovery.position >= end) break;
    for (const auto& [name, type, value] : recovery.lost)
      view.events[event_at[recovery.position]].lost.push_back({name, shown_value(value, type)});
  }
  for (const Replay::Loss& loss : run.losses) {
    if (loss.position < end) view.events[event_at[loss.position]].lost_to.push_back(loss.to);
  }
  return event_at;
}

ShownCut shown_cut(const CascadeCut& cut) {
  const auto qualified = [](const std::string& path, const std::string& name) {
    return path.empty() ? name : path + "." + name;
  };
  ShownCut shown{.node = cut.node, .events = cut.events, .waiting = cut.queue.size()};
  for (const CascadeCut::State& state : cut.states) {
    for (std::size_t i = 0; i < state.fields.size(); ++i) {
      shown.fields.push_back({qualified(state.path, state.component->fields[i].name),
                              shown_value(state.fields[i], state.type.argument(i))});
    }
  }
  for (const CascadeCut::Event& event : std::span(cut.queue).first(std::min(cut.queue.size(), kShownOfQueue))) {
    shown.queue.push_back(qualified(event.path, event.name) +
                          (event.arguments.size() == 0 ? "" : to_string(event.arguments, event.type)));
  }
  return shown;
}

void add_setting(const Trace& trace, ExecutionView& view) {
  for (int node = 0; node < trace.nodes(); ++node) {
    view.nodes.push_back(node_name(node));
    if (trace.crashed[node])
      (trace.universe().is_byzantine(node) ? view.byzantine : view.crashed).push_back(node_name(node));
    view.initial.push_back(shown_state(trace.component(), trace.state_before(0, node)));
  }
  for (const std::string& name : trace.component().type_parameters) {
    const Type type = Type::parameter(name);
    view.types.push_back(name + " = " + to_string(Value(0, all_values(type, trace.universe())), Type::set(type)));
  }
  for (const Constant& constant : trace.component().interface.constants)
    view.constants.push_back(
        {constant.name, shown_value(trace.universe().constants[view.constants.size()], constant.type)});
  view.gst = trace.gst;
}

std::vector<ShownBinding> shown_bindings(const std::vector<VariableValue>& values) {
  std::vector<ShownBinding> bindings;
  for (const VariableValue& each : values) bindings.push_back({each.name, shown_value(each.value, each.type)});
  return bindings;
}

/// Just after the position that is to blame, unless a later one is needed too, as by a premise. Faults are kept.
int end_of_violation(const std::shared_ptr<const Component>& component, const Replay& run, const sim::Blame& blame,
                     const ExprRef& formula) {
  const int size = run.trace.size();
  if (!blame.position || blame.liveness || run.trace.ending.loop_start) return size;
  const int end = std::max({*blame.position + 1, run.crashes.empty() ? 0 : run.crashes.back().position,
                            run.recoveries.empty() ? 0 : run.recoveries.back().position + 1});
  return end < size && is_violated_before(component, run.trace, end, formula) ? end : size;
}

void add_blame(const Trace& trace, const sim::Blame& blame, const std::vector<int>& event_at, ExecutionView& view) {
  view.violated = true;
  view.variables = shown_bindings(blame.variables);
  view.values = shown_bindings(blame.values);
  if (blame.part) view.conjunct = to_string(blame.part);
  view.violated_initially = blame.position == 0 && !blame.liveness && view.events.empty();
  if (!blame.position || !is_shown(trace.positions()[*blame.position])) return;
  const int marked = event_at[*blame.position];
  view.violating_event = marked;
  view.unanswered = blame.liveness;
  view.events[marked].quiet = false;
}

}  // namespace

ExecutionView view_execution(const std::shared_ptr<const Component>& component, const Execution& execution) {
  const Replay run = replay(component, execution);
  const ExprRef formula = execution.claim.empty() ? nullptr : sim::claim_named(*component, execution.claim).formula;
  const std::optional<sim::Blame> blame = formula && !run.cut ? sim::blame(run.trace, formula) : std::nullopt;
  ExecutionView view{.component = component->name, .claim = execution.claim, .endless_cascade = run.endless_cascade};
  add_setting(run.trace, view);
  view.is_witness = std::ranges::count(component->possible, execution.claim, &Claim::name) > 0;
  const std::vector<int> event_at =
      add_events(run, blame ? end_of_violation(component, run, *blame, formula) : shown_end(run), view);
  if (run.trace.ending.loop_start) view.loop_start = event_at[*run.trace.ending.loop_start];
  if (const std::optional<Drift>& drift = run.trace.ending.drift) {
    view.drifts = true;
    view.growing.assign(drift->growing.begin(), drift->growing.end());
  }
  if (run.cut) view.cut = shown_cut(*run.cut);
  if (blame) add_blame(run.trace, *blame, event_at, view);
  if (formula && !run.cut) view.broken_properties = broken_subcomponent_properties(run.trace);
  view.stretches = sim::find_stretches(view);
  return view;
}

}  // namespace tlcv
