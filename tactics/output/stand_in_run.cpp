#include "tactics/output/stand_in_run.h"

#include <algorithm>

#include "logic/syntax.h"
#include "simulator/values/value_text.h"
#include "tactics/output/handler_runner.h"
#include "tactics/output/scenario.h"

namespace tlcv {
namespace {

using infer::Cause;
using infer::Sample;

constexpr std::int64_t kClaimPatience = 200'000;
/// It shows the shortest of so many.
constexpr int kRunsCompared = 6;
constexpr std::size_t kSamplesJudged = 2000;
constexpr int kRepeatsOfDelivery = 3;

class StandInSearch {
 public:
  StandInSearch(const infer::StandIns& stand_ins, const Claim& claim, Deadline deadline)
      : stand_ins_(stand_ins), component_(stand_ins.component()), claim_(claim.formula), deadline_(deadline) {}

  /// The sample or a variant of it, if that is a counterexample, with no step to spare.
  std::optional<Sample> violation_in(const Sample& sample) const {
    if (is_counterexample(sample)) return shrunk(sample);
    const std::optional<Sample> variant = with_repeats(sample);
    return variant && is_counterexample(*variant) ? std::optional(shrunk(*variant)) : std::nullopt;
  }

  Scenario describe(const Sample& sample) const {
    Scenario scenario;
    for (int node = 0; node < sample.universe.nodes; ++node) {
      scenario.nodes.push_back(node_name(node));
      if (sample.universe.is_byzantine(node)) scenario.faulty.push_back(node_name(node));
    }
    for (const auto& [name, type, value] : claim_.judge(stand_ins_.trace(sample)).variables)
      scenario.variables.push_back({name, to_string(value, type)});
    add_liars(scenario, scenario.faulty);
    for (const Position& step : sample.steps) {
      ScenarioEvent& event = scenario.events.emplace_back(event_at(component_, step));
      for (const Output& output : step.outputs) event.emits.push_back(output_text(component_, output));
      for (std::size_t i = 0; i < component_.fields.size(); ++i) {
        if (step.before[i] == step.after[i]) continue;
        event.before.push_back(field_value(component_, i, step.before[i]));
        event.after.push_back(field_value(component_, i, step.after[i]));
      }
    }
    return scenario;
  }

 private:
  const Cause* cause_of(const Position& step) const {
    const auto found = std::ranges::find(stand_ins_.causes(), step.event, &Cause::input);
    return step.kind == PositionKind::Event && found != stand_ins_.causes().end() && found->request ? &*found : nullptr;
  }

  /// How many of the requests that these steps emit could lead to the input.
  static int count_requests(const std::vector<Position>& steps, const Position& input, const Cause& cause) {
    int count = 0;
    for (const Position& step : steps) {
      for (const Output& output : step.outputs) {
        bool fits = output.event == cause.request;
        for (std::size_t i = 0; fits && i < cause.sources.size(); ++i) {
          const int source = cause.sources[i];
          fits = source < 0 || (source == 0 ? Value(step.node) : output.arguments[source - 1]) ==
                                   (i == 0 ? Value(input.node) : input.arguments[i - 1]);
        }
        count += fits ? 1 : 0;
      }
    }
    return count;
  }

  /// Runs the inputs of these steps again, without those that nothing has requested.
  std::optional<Sample> replay(const Sample& start, const std::vector<Position>& inputs) const {
    Sample result{start.universe, start.initial};
    HandlerRunner runner(stand_ins_.program(), start.universe);
    std::vector<Value> states = start.initial;
    for (Position step : inputs) {
      const Cause* cause = cause_of(step);
      const bool is_forged = cause != nullptr && cause->liar >= 0 &&
                             start.universe.is_byzantine(static_cast<int>(step.arguments[cause->liar].number()));
      if (cause != nullptr && !is_forged && count_requests(result.steps, step, *cause) == 0) continue;
      step.before = states[step.node];
      if (!runner.run(step)) return std::nullopt;
      states[step.node] = step.after;
      result.steps.push_back(std::move(step));
    }
    return result;
  }

  /// An interface that forbids repeats of one request may say nothing of what is requested twice.
  std::optional<Sample> with_repeats(const Sample& sample) const {
    std::vector<Position> inputs = sample.steps;
    for (const Position& step : sample.steps) {
      const Cause* cause = cause_of(step);
      if (cause == nullptr || cause->repeats || count_requests(sample.steps, step, *cause) < 2) continue;
      if (inputs.size() < 2 * sample.steps.size()) inputs.insert(inputs.end(), kRepeatsOfDelivery, step);
    }
    return inputs.size() == sample.steps.size() ? std::nullopt : replay(sample, inputs);
  }

  bool is_counterexample(const Sample& sample) const {
    Trace trace = stand_ins_.trace(sample);
    if (claim_.judge(trace, kClaimPatience).ruling != Ruling::Violated) return false;
    for (int port = 0; port < std::ssize(component_.uses); ++port) {
      if (!stand_ins_.allows(trace, port)) return false;
    }
    // A sample just stops. If the violation needs that, the subcomponents must owe nothing more.
    const auto is_link = [](const Use& use) { return use.interface.basic_link; };
    Trace prefix = trace;
    prefix.ending = {};
    return claim_.judge(prefix, kClaimPatience).ruling == Ruling::Violated ||
           (std::ranges::none_of(component_.uses, is_link) && broken_subcomponent_properties(trace).empty());
  }

  Sample shrunk(Sample sample) const {
    for (std::size_t length = std::max<std::size_t>(sample.steps.size() / 2, 1); length > 0;) {
      const std::size_t before = sample.steps.size();
      for (std::size_t end = before; end > 0 && !has_passed(deadline_); end -= std::min(end, length)) {
        end = std::min(end, sample.steps.size());
        std::vector<Position> inputs = sample.steps;
        inputs.erase(inputs.begin() + (end - std::min(end, length)), inputs.begin() + end);
        if (std::optional<Sample> shorter = replay(sample, inputs); shorter && is_counterexample(*shorter))
          sample = std::move(*shorter);
      }
      if (length > 1 || sample.steps.size() == before) length /= 2;
    }
    return sample;
  }

  const infer::StandIns& stand_ins_;
  const Component& component_;
  Assertion claim_;
  Deadline deadline_;
};

}  // namespace

std::optional<Scenario> find_stand_in_run(infer::Evidence& evidence, const Claim& claim, Deadline deadline) {
  // Samples have no rounds, and no node is down in them.
  const auto is_timed = [](const Expr& part) {
    return part.op == Op::Round || part.op == Op::Gst || part.op == Op::Up;
  };
  if (contains(*claim.formula, is_timed) || contains(evidence.stand_ins().component(), is_timed)) return std::nullopt;
  const StandInSearch search(evidence.stand_ins(), claim, deadline);
  const auto size = [](const Sample& sample) { return std::pair(sample.steps.size(), sample.universe.nodes); };
  std::optional<Sample> best;
  int found = 0;
  const std::size_t count = std::min(evidence.tables().size(), kSamplesJudged);
  for (std::size_t i = 0; i < count && found < kRunsCompared && !has_passed(deadline); ++i) {
    std::optional<Sample> run = search.violation_in(evidence.tables().sample(i));
    if (!run) continue;
    ++found;
    if (!best || size(*run) < size(*best)) best = std::move(run);
  }
  return best ? std::optional(search.describe(*best)) : std::nullopt;
}

}  // namespace tlcv
