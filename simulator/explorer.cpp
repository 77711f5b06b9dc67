#include "simulator/explorer.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

constexpr int kUsesOfCheckpoint = 6;
constexpr int kMaxCheckpointRound = 60;
constexpr int kMaxSettlingRounds = 64;
constexpr std::uint64_t kFirstFreshRuns = 24;
constexpr std::uint64_t kMaxWanderingEvents = 8'000;

void retrace(const Checkpoint& checkpoint, Run& run) {
  if (checkpoint.parent) retrace(*checkpoint.parent, run);
  for (const Step& step : checkpoint.steps) run.take(step);
}

bool is_choice_of_client_or_crash(const Step& step) { return !step.requests.empty() || step.kind == StepKind::Crash; }

}  // namespace

int Explorer::draw_nodes() { return options_.nodes ? *options_.nodes : 1 + random_.weighted({4, 22, 56, 13, 5}); }

Setting Explorer::draw_setting() {
  Setting setting{.universe = {.nodes = draw_nodes()}, .dispatch = options_.dispatch};
  const bool roomy = random_.percent(75);
  for (const std::string& name : stack_->top->type_parameters) {
    setting.universe.type_sizes[name] = roomy ? 16 : random_.between(1, 4);
  }
  if (random_.percent(15)) setting.gst = random_.below(4);
  return setting;
}

void Explorer::choose_base(const Interest& interest) {
  checkpoint_ = nullptr;
  if (runs_ >= kFirstFreshRuns && random_.percent(40)) {
    const int nodes = draw_nodes();
    checkpoint_ = archive_.choose(nodes, interest.wanted, random_);
  }
  base_.emplace(stack_, checkpoint_ ? checkpoint_->setting : draw_setting(), interest.recording);
  if (checkpoint_) retrace(*checkpoint_, *base_);
  base_open_ = interest.open_claims(*base_);
  base_uses_ = checkpoint_ ? kUsesOfCheckpoint : 1;
}

bool Explorer::wander(Run& run, Adversary& adversary, int rounds, std::uint64_t temper, const Interest& interest) {
  const Machine& machine = run.machine();
  std::shared_ptr<const Checkpoint> last = checkpoint_;
  const auto save = [&] {
    const auto first = run.steps().begin() + static_cast<std::ptrdiff_t>(last ? last->length : 0);
    return last = std::make_shared<const Checkpoint>(
               Checkpoint{last, {first, run.steps().end()}, run.steps().size(), machine.setting(), temper});
  };
  ClaimSet open = base_open_;
  std::vector<Feature> features;
  bool is_new = false;
  for (int round = 0; round < rounds && run.can_go_on() && machine.events() < kMaxWanderingEvents; ++round) {
    const auto steps = static_cast<std::ptrdiff_t>(run.steps().size());
    const std::size_t paths = machine.paths().size();
    adversary.play_round();
    if (!run.can_go_on() || machine.setting().gst != Setting::kUndecided || machine.round() > kMaxCheckpointRound)
      continue;
    features.clear();
    add_path_features(machine, paths, features);
    if (features.empty()) continue;
    if (std::any_of(run.steps().begin() + steps, run.steps().end(), is_choice_of_client_or_crash)) {
      open = interest.open_claims(run);
    }
    if (open == 0) break;
    add_state_features(machine, features);
    is_new = archive_.record(machine.nodes(), open, features, run.steps().size(), save) || is_new;
  }
  return is_new;
}

Run Explorer::next(const Interest& interest) {
  if (base_uses_ == 0) choose_base(interest);
  ++runs_;
  Run run = --base_uses_ == 0 ? std::move(*base_) : *base_;
  const std::uint64_t temper = checkpoint_ && random_.percent(40) ? checkpoint_->temper : random_.next();
  Adversary adversary(run, temper, random_);
  const int rounds = checkpoint_ ? random_.pick({2, 4, 6, 8}) : random_.pick({1, 2, 3, 5, 8, 8, 12, 20});
  const bool is_new = wander(run, adversary, rounds, temper, interest);
  if (!interest.lassos || (checkpoint_ && !is_new && !random_.percent(interest.lasso_percent))) return run;

  if (interest.at_prefix) interest.at_prefix(run);
  const int start = run.machine().round();
  if (adversary.conclude(random_.percent(3) ? kMaxSettlingRounds : settling_rounds_)) {
    settling_rounds_ = std::clamp(run.machine().round() - start + 1, settling_rounds_, kMaxSettlingRounds / 3);
  }
  return run;
}

}  // namespace tlcv::sim
