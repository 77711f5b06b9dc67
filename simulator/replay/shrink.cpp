#include <algorithm>
#include <array>
#include <bit>
#include <set>

#include "simulator/monitor/monitor.h"
#include "simulator/replay/repair.h"
#include "simulator/replay/replay.h"
#include "simulator/replay/shrink.h"
#include "simulator/replay/shrink_keeping.h"
#include "simulator/replay/transcript.h"
#include "simulator/values/atoms.h"
#include "simulator/values/collections.h"

namespace tlcv {
namespace sim {
namespace {

/// About two seconds' work at most.
constexpr std::uint64_t kShrinkEvents = 12'000'000;
constexpr std::uint64_t kEventsPerAttempt = 300;
/// A pass over the rounds gives up after so many in a row that are needed.
constexpr int kMaxRefusals = 64;
constexpr std::int64_t kShrinkPatience = 2'000'000;

/// What makes an execution hard to read, the worst first.
using Burden = std::array<std::uint64_t, 8>;

std::uint64_t weight(const Value& value) {
  std::uint64_t sum = std::min(value.number(), kCountless) + value.size();
  for (const Value& part : value.parts()) sum += weight(part);
  return sum;
}

Burden burden_of(const Run& run) {
  const Trace& trace = run.machine().trace();
  std::uint64_t choices = std::popcount(trace.universe().byzantine);
  std::uint64_t oddities = 0;
  std::uint64_t values = weight(trace.universe().constants);
  for (const Step& step : run.steps()) {
    const bool is_forged = run.machine().is_forged(step);
    choices += step.requests.size() + (step.kind == StepKind::Crash || is_forged ? 1 : 0);
    values += is_forged ? weight(step.message) : 0;
    oddities += step.requests.size() + (step.bottom_up ? 1 : 0) - (step.kind == StepKind::Request ? 1 : 0);
    for (const Request& request : step.requests) values += weight(request.arguments);
    for (const int choice : step.choices) values += choice;
  }
  for (const auto& [name, size] : trace.universe().type_sizes) values += size;
  // The events of a cascade that is cut off are not shown.
  const std::uint64_t events =
      run.machine().health() != Health::Fine ? 0 : std::ranges::count_if(trace.positions(), [](auto& position) {
        return position.kind == PositionKind::Event || position.before != position.after || !position.outputs.empty();
      });
  const auto count = [](int number) { return static_cast<std::uint64_t>(number); };
  return {count(trace.nodes()), choices, events, count(run.machine().round()), oddities, count(trace.gst),
          run.steps().size(),   values};
}

/// Values that are one step simpler: a number is lower, or a set or a sequence lacks an element, at any depth.
std::vector<Value> simpler_values(const Value& value, const Type& type) {
  if (type.is(TypeKind::Nat) && value.number() > 0) return {Value(value.number() / 2), Value(value.number() - 1)};
  std::vector<Value> simpler;
  for (std::size_t i = 0; i < value.size() && !type.is(TypeKind::Map); ++i) {
    if (type.is_collection()) simpler.push_back(concatenated(slice(value, 0, i), slice(value, i + 1, value.size())));
    for (const Value& part : simpler_values(value[i], part_type(type, value, i))) {
      const Value whole = value.with(i, part);
      simpler.push_back(type.is(TypeKind::Set) ? set_of({whole.parts().begin(), whole.parts().end()}) : whole);
    }
  }
  return simpler;
}

void erase_steps(Schedule& schedule, const std::function<bool(int)>& doomed) {
  std::vector<Step> kept;
  std::optional<int> loop_start;
  for (int i = 0; i < static_cast<int>(schedule.steps.size()); ++i) {
    if (schedule.loop_start == i) loop_start = static_cast<int>(kept.size());
    if (!doomed(i)) kept.push_back(std::move(schedule.steps[i]));
  }
  schedule.steps = std::move(kept);
  schedule.loop_start = loop_start;
}

class Shrinker {
 public:
  Shrinker(std::shared_ptr<const Stack> stack, const Execution& execution,
           std::chrono::steady_clock::time_point deadline)
      : stack_(std::move(stack)), best_(to_schedule(*stack_, execution)), deadline_(deadline) {
    if (!execution.claim.empty()) claim_.emplace(claim_named(*stack_->top, execution.claim).formula);
    const Run run = repair(stack_, best_, 0);
    health_ = run.machine().health();
    burden_ = burden_of(run);
  }

  Schedule shrink(std::function<bool(const Machine&)> wanted = {}) {
    wanted_ = std::move(wanted);
    if (!claim_ && !wanted_ && health_ == Health::Fine) return best_;
    for (int idle_passes = 0; idle_passes < 2 && has_time(); tolerance_ = 3 - tolerance_) {
      const Burden before = burden_;
      cut_short();
      end_with_round();
      drop_nodes();
      drop_steps([](const Step& step) { return step.kind == StepKind::Request || step.kind == StepKind::Crash; });
      drop_liars();
      advance_gst();
      drop_steps([](const Step& step) { return step.kind == StepKind::Deliver; });
      if (stack_->top->interface.faults.recovery)
        drop_steps([](const Step& step) { return step.kind == StepKind::Periodic; });
      drop_rounds();
      straighten_steps();
      compact_types();
      lower_arguments();
      lower_forgeries();
      lower_constants();
      lower_choices();
      idle_passes = burden_ < before ? 0 : idle_passes + 1;
    }
    return best_;
  }

 private:
  bool has_time() const { return work_ < kShrinkEvents && std::chrono::steady_clock::now() < deadline_; }
  int size() const { return static_cast<int>(best_.steps.size()); }

  /// Keeps the edit if the execution then still shows the fault, and is easier to read.
  bool attempt(const std::function<void(Schedule&)>& edit) {
    if (!has_time()) return false;
    Schedule draft = best_;
    edit(draft);
    Run run = repair(stack_, draft, tolerance_,
                     health_ == Health::Long ? Machine::kBriefCascadeLimit : Machine::kCascadeLimit);
    work_ += std::max(run.machine().events(), run.work() / size_factor(draft.setting.universe.nodes)) +
             draft.steps.size() + kEventsPerAttempt;
    const Burden burden = burden_of(run);
    const bool drops_loop = best_.loop_start && !run.is_lasso();
    if (burden >= burden_ && !(drops_loop && burden == burden_)) return false;
    if (run.machine().health() != health_ || !run.is_legal() || (wanted_ && !wanted_(run.machine()))) return false;
    if (health_ == Health::Long) {
      const Run whole = repair(stack_, run.schedule(), 0);
      work_ += whole.work();
      if (whole.machine().health() != Health::Long) return false;
    }
    if (claim_ && claim_->judge(run.trace(true), kShrinkPatience).ruling != Ruling::Violated) return false;
    best_ = run.schedule();
    burden_ = burden;
    return true;
  }

  /// To the shortest prefix that is enough, or else to the shortest stem from which the loop is still reached.
  void cut_short() {
    const auto prefix = [&](int length) {
      return attempt([&](Schedule& draft) {
        draft.steps.resize(length);
        draft.loop_start.reset();
      });
    };
    if (best_.loop_start && !prefix(size())) {
      for (int cut = *best_.loop_start; cut > 0; cut /= 2) {
        while (best_.loop_start && attempt([&](Schedule& draft) {
                 const int end = *draft.loop_start;
                 erase_steps(draft, [&](int i) { return i >= end - cut && i < end; });
               })) {
        }
      }
      return;
    }
    for (int cut = size(); cut > 0; cut /= 2) {
      while (cut <= size() && prefix(size() - cut)) {
      }
    }
  }

  /// A state is seen only from the next position, for which the start of a round will do.
  void end_with_round() {
    if (best_.loop_start || best_.steps.empty() || best_.steps.back().kind == StepKind::Round) return;
    attempt([](Schedule& draft) { draft.steps.back() = {StepKind::Round}; });
  }

  /// Delta debugging over the steps of one sort.
  void drop_steps(const std::function<bool(const Step&)>& eligible) {
    const auto count = [&] {
      return static_cast<int>(std::count_if(best_.steps.begin(), best_.steps.end(), eligible));
    };
    for (int chunk = count(); chunk > 0; chunk /= 2) {
      for (int end = count(); end > 0 && has_time(); end -= chunk) {
        attempt([&](Schedule& draft) {
          int rank = 0;
          erase_steps(draft, [&](int i) { return eligible(draft.steps[i]) && ++rank > end - chunk && rank <= end; });
        });
      }
    }
  }

  /// Merges each round into the one before it.
  void drop_rounds() {
    for (int start = size() - 1, refusals = 0; start >= 0 && refusals < kMaxRefusals; --start) {
      if (start >= size() || best_.steps[start].kind != StepKind::Round) continue;
      const bool merged = attempt([&](Schedule& draft) {
        const auto is_round = [](const Step& step) { return step.kind == StepKind::Round; };
        if (std::count_if(draft.steps.begin(), draft.steps.begin() + start, is_round) < draft.setting.gst - 1)
          --draft.setting.gst;
        erase_steps(draft, [&](int i) { return i == start; });
      });
      refusals = merged ? 0 : refusals + 1;
    }
  }

  void advance_gst() {
    for (int gst = 0; gst < std::min(best_.setting.gst, kMaxRefusals) && has_time(); ++gst)
      attempt([&](Schedule& draft) { draft.setting.gst = gst; });
  }

  /// Takes requests out of the cascades that they joined, or drops them.
  void straighten_steps() {
    attempt([](Schedule& draft) {
      for (Step& step : draft.steps) step.bottom_up = false;
    });
    for (int at = 0; at < size(); ++at) {
      if (best_.steps[at].bottom_up) attempt([&](Schedule& draft) { draft.steps[at].bottom_up = false; });
      if (at >= size() || best_.steps[at].requests.size() <= (best_.steps[at].kind == StepKind::Request ? 1U : 0U))
        continue;
      if (attempt([&](Schedule& draft) { draft.steps[at].requests.pop_back(); })) continue;
      if (attempt([&](Schedule& draft) { draft.steps[at].requests.erase(draft.steps[at].requests.begin()); })) continue;
      attempt([&](Schedule& draft) {
        Step alone{
            .kind = StepKind::Request, .node = draft.steps[at].node, .requests = {draft.steps[at].requests.back()}};
        alone.requests[0].after = 0;
        draft.steps[at].requests.pop_back();
        draft.steps.insert(draft.steps.begin() + at + 1, std::move(alone));
        if (draft.loop_start > at) ++*draft.loop_start;
      });
    }
  }

  Type argument_types(const Request& request) const {
    return Type::tuple(stack_->top->interface.events[request.event].parameters);
  }

  void rename(Schedule& draft, const AtomMapping& mapping) const {
    Universe& universe = draft.setting.universe;
    universe.constants = map_atoms(universe.constants, constants_type(*stack_->top), universe, mapping);
    for (Step& step : draft.steps) {
      for (Request& request : step.requests) {
        request.arguments = map_atoms(request.arguments, argument_types(request), universe, mapping);
      }
      if (step.kind != StepKind::Deliver) continue;
      step.message = map_atoms(step.message, stack_->units[step.link].message_type, universe, mapping);
    }
  }

  /// The node's steps are dropped, or else handed to its neighbour.
  void remove_node(Schedule& draft, int gone, bool hand_over) const {
    erase_steps(draft, [&](int i) {
      const Step& step = draft.steps[i];
      const bool involved = step.node == gone || (step.kind == StepKind::Deliver && step.from == gone);
      return step.kind != StepKind::Round && involved && !hand_over;
    });
    --draft.setting.universe.nodes;
    const auto renamed = [&](auto node) { return std::cmp_greater_equal(node, gone) && node > 0 ? node - 1 : node; };
    std::uint64_t& liars = draft.setting.universe.byzantine;
    const std::uint64_t below = (std::uint64_t{1} << gone) - 1;
    liars = (liars & below) | (liars >> 1U & ~below);
    for (Step& step : draft.steps) std::tie(step.node, step.from) = std::pair(renamed(step.node), renamed(step.from));
    rename(draft, [&](const Type& type, std::uint64_t atom) { return type.is(TypeKind::Node) ? renamed(atom) : atom; });
  }

  void drop_nodes() {
    for (int chunk = best_.setting.universe.nodes / 2; chunk > 1; chunk /= 2) {
      for (int end = best_.setting.universe.nodes; end >= chunk && chunk < best_.setting.universe.nodes; end -= chunk) {
        attempt([&](Schedule& draft) {
          for (int gone = end - 1; gone >= end - chunk; --gone) remove_node(draft, gone, false);
        });
      }
    }
    for (int gone = best_.setting.universe.nodes - 1; gone >= 0 && best_.setting.universe.nodes > 1; --gone) {
      if (!attempt([&](Schedule& draft) { remove_node(draft, gone, false); })) {
        attempt([&](Schedule& draft) { remove_node(draft, gone, true); });
      }
    }
  }

  /// Makes each Byzantine node honest, which drops its messages.
  void drop_liars() {
    for (int node = 0; node < best_.setting.universe.nodes; ++node) {
      if (best_.setting.universe.is_byzantine(node))
        attempt([&](Schedule& draft) { draft.setting.universe.byzantine &= ~(std::uint64_t{1} << node); });
    }
  }

  void lower_forgeries() {
    for (int at = 0; at < size(); ++at) {
      const Step step = best_.steps[at];
      if (step.kind != StepKind::Deliver || !best_.setting.universe.is_byzantine(step.from)) continue;
      for (const Value& message : simpler_values(step.message, stack_->units[step.link].message_type)) {
        if (attempt([&](Schedule& draft) { draft.steps[at].message = message; })) break;
      }
    }
  }

  /// Leaves each type parameter the values that are used, in their order, and at most one more.
  void compact_types() {
    for (const std::string& name : stack_->top->type_parameters) {
      const Type parameter = Type::parameter(name);
      std::set<std::uint64_t> used;
      Schedule copy = best_;
      rename(copy,
             [&](const Type& type, std::uint64_t atom) { return type == parameter ? *used.insert(atom).first : atom; });
      for (const int spare : {0, 1}) {
        const bool kept = attempt([&](Schedule& draft) {
          draft.setting.universe.type_sizes[name] = std::max(1, static_cast<int>(used.size()) + spare);
          rename(draft, [&](const Type& type, std::uint64_t atom) -> std::uint64_t {
            return type == parameter ? std::distance(used.begin(), used.find(atom)) : atom;
          });
        });
        if (kept) break;
      }
    }
  }

  void lower_constants() {
    const auto is_kept = [&](const Value& constants) {
      return attempt([&](Schedule& draft) { draft.setting.universe.constants = constants; });
    };
    while (std::ranges::any_of(simpler_values(best_.setting.universe.constants, constants_type(*stack_->top)), is_kept))
      continue;
  }

  /// A choice that a step leaves open takes the least element.
  void lower_choices() {
    for (int at = 0; at < size(); ++at) {
      if (std::ranges::any_of(best_.steps[at].choices, [](int choice) { return choice > 0; }))
        attempt([&](Schedule& draft) { draft.steps[at].choices.clear(); });
    }
  }

  /// Tries each argument as the simplest value, and then with its atoms halved and one lower.
  void lower_arguments() {
    for (int at = 0; at < size(); ++at) {
      for (std::size_t i = 0;
           at < size() && !best_.steps[at].requests.empty() && i < best_.steps[at].requests[0].arguments.size(); ++i) {
        const Type type = argument_types(best_.steps[at].requests[0]).argument(i);
        const Value old = best_.steps[at].requests[0].arguments[i];
        const auto lowered = [&](const AtomMapping& mapping) {
          return map_atoms(old, type, best_.setting.universe, mapping);
        };
        for (const Value& value :
             {simplest_value(type), lowered([](const Type&, std::uint64_t atom) { return atom / 2; }),
              lowered([](const Type&, std::uint64_t atom) { return atom - (atom > 0 ? 1 : 0); })}) {
          const auto replace = [&](Schedule& draft) {
            draft.steps[at].requests[0].arguments = draft.steps[at].requests[0].arguments.with(i, value);
          };
          if (value != old && attempt(replace)) break;
        }
      }
    }
  }

  std::shared_ptr<const Stack> stack_;
  std::optional<Assertion> claim_;  ///< without one, the fault is a cascade that is endless or long
  std::function<bool(const Machine&)> wanted_;
  Health health_ = Health::Fine;
  Schedule best_;
  Burden burden_{};
  std::chrono::steady_clock::time_point deadline_;
  std::uint64_t work_ = 0;
  int tolerance_ = 1;
};

}  // namespace

Schedule shrink_keeping(const std::shared_ptr<const Stack>& stack, const Schedule& schedule,
                        const std::function<bool(const Machine&)>& wanted,
                        std::chrono::steady_clock::time_point deadline) {
  return Shrinker(stack, to_execution(*stack, schedule, ""), deadline).shrink(wanted);
}

}  // namespace sim

Execution shrink(const std::shared_ptr<const Component>& component, const Execution& execution,
                 std::chrono::steady_clock::time_point deadline) {
  replay(component, execution);
  const std::shared_ptr<const sim::Stack> stack = sim::build_stack(component);
  Execution shrunk = sim::to_execution(*stack, sim::Shrinker(stack, execution, deadline).shrink(), execution.claim);
  replay(component, shrunk);
  return shrunk;
}

}  // namespace tlcv
