#include "simulator/fuzz/explorer.h"

#include <algorithm>

#include "simulator/fuzz/variation.h"

namespace tlcv::sim {
namespace {

constexpr int kUsesOfCheckpoint = 6;
constexpr int kMaxCheckpointRound = 60;
constexpr int kMaxSettlingRounds = 64;
constexpr std::uint64_t kMaxWanderingWork = 10'000;
constexpr std::uint64_t kRestartWork = 12'000'000;
constexpr std::uint64_t kWorkOfAnyRun = 150;

bool is_choice_of_client_or_crash(const Step& step) { return !step.requests.empty() || step.kind == StepKind::Crash; }

}  // namespace

Explorer::Explorer(std::shared_ptr<const Stack> stack, const SearchOptions& options)
    : stack_(std::move(stack)),
      dispatch_(options.dispatch),
      random_(options.seed),
      breeder_(random_),
      restarts_(kRestartWork) {
  using Shares = std::vector<std::pair<int, std::uint64_t>>;
  for (const auto& [nodes, share] :
       options.nodes ? Shares{{*options.nodes, 1}} : Shares{{3, 60}, {2, 20}, {1, 2}, {4, 13}, {5, 5}}) {
    arms_.push_back({nodes, Style::Tiny, share});
    arms_.push_back({nodes, Style::Fresh, 2 * share});
    arms_.push_back({nodes, Style::Guided, 7 * share});
  }
}

Setting Explorer::draw_setting(int nodes) {
  Setting setting{.universe = {.nodes = nodes}, .dispatch = dispatch_};
  const bool roomy = random_.percent(75);
  for (const std::string& name : stack_->top->type_parameters) {
    setting.universe.type_sizes[name] = roomy ? 16 : random_.between(1, 4);
  }
  if (random_.percent(15)) setting.gst = random_.below(4);
  return setting;
}

std::uint64_t Explorer::work() const {
  std::uint64_t work = 0;
  for (const Arm& arm : arms_) work += arm.work;
  return work;
}

/// An archive that has not led to a fault soon fills with long runs that crowd out the useful ones.
void Explorer::restart_if_due() {
  if (!restarts_.is_due(work())) return;
  archive_ = Archive();
  breeder_ = Breeder(random_);
}

void Explorer::choose_base(const Interest& interest) {
  restart_if_due();
  const auto behind = [](const Arm& a, const Arm& b) { return a.work * b.share < b.work * a.share; };
  arm_ = std::min_element(arms_.begin(), arms_.end(), behind) - arms_.begin();
  Arm& arm = arms_[arm_];
  const auto checkpoint = arm.style == Style::Guided ? archive_.choose(arm.nodes, interest.wanted, random_) : nullptr;
  const bool varied = checkpoint && random_.percent(40);
  checkpoint_ = varied ? nullptr : checkpoint;
  base_temper_ = checkpoint ? std::optional(checkpoint->temper) : std::nullopt;
  base_.emplace(stack_, checkpoint ? checkpoint->setting : draw_setting(arm.nodes), interest.recording);
  if (varied) retrace_with_delay(*checkpoint, *base_, random_);
  if (checkpoint_) retrace(*checkpoint_, *base_);
  arm.work += base_->work();
  base_open_ = interest.open_claims(*base_);
  base_uses_ = varied ? 2 : checkpoint ? kUsesOfCheckpoint : 1;
}

bool Explorer::wander(Run& run, Adversary& adversary, int rounds, Temper temper, const Interest& interest) {
  const Machine& machine = run.machine();
  Coverage coverage(machine);
  coverage.new_paths();
  std::shared_ptr<const Checkpoint> last = checkpoint_;
  const auto save = [&] {
    const auto first = run.steps().begin() + static_cast<std::ptrdiff_t>(last ? last->length : 0);
    return last = std::make_shared<const Checkpoint>(
               Checkpoint{last, {first, run.steps().end()}, run.steps().size(), machine.setting(), temper});
  };
  ClaimSet open = base_open_;

  bool is_new = false;
  for (int round = 0; round < rounds && run.can_go_on() && run.work() < kMaxWanderingWork; ++round) {
    const auto steps = static_cast<std::ptrdiff_t>(run.steps().size());
    adversary.play_round();
    if (!run.can_go_on() || machine.setting().gst != Setting::kUndecided || machine.round() > kMaxCheckpointRound)
      continue;
    std::vector<Feature> features = coverage.new_paths();
    if (features.empty()) continue;
    if (std::any_of(run.steps().begin() + steps, run.steps().end(), is_choice_of_client_or_crash)) {
      open = interest.open_claims(run);
    }
    if (open == 0) break;
    coverage.add_state(features);
    is_new = archive_.record({machine.nodes(), open, coverage.stage()}, features, run.steps().size(), save) || is_new;
  }
  if (!base_temper_ && (open & interest.wanted) != 0) breeder_.rate(temper, coverage.stage(), random_);
  return is_new;
}

Temper Explorer::draw_temper() {
  if (arms_[arm_].style == Style::Tiny) return {random_.next(), random_.next()};
  Temper temper = breeder_.draw(random_);
  if (base_temper_ && random_.percent(50)) temper.habits = base_temper_->habits;
  if (base_temper_ && random_.percent(40)) temper.rates = base_temper_->rates;
  return temper;
}

void Explorer::conclude(Run& run, Adversary& adversary) {
  const int start = run.machine().round();
  if (adversary.conclude(random_.percent(3) ? kMaxSettlingRounds : settling_rounds_)) {
    settling_rounds_ = std::clamp(run.machine().round() - start + 1, settling_rounds_, kMaxSettlingRounds / 3);
  }
}

Run Explorer::next(const Interest& interest) {
  if (base_uses_ == 0) choose_base(interest);
  Run run = --base_uses_ == 0 ? std::move(*base_) : *base_;
  const std::uint64_t restored = run.work();
  const bool resumed = !run.steps().empty();
  const bool tiny = arms_[arm_].style == Style::Tiny;
  const Temper temper = draw_temper();
  const int requests = tiny      ? random_.between(1, 2)
                       : resumed ? random_.pick({0, 2, 4, 6, 9, 12})
                                 : random_.pick({3, 5, 8, 16, 32});
  const int rounds = tiny      ? random_.between(1, 4)
                     : resumed ? random_.pick({2, 4, 6, 8})
                               : random_.pick({2, 3, 5, 8, 12, 20});
  Adversary adversary(run, temper, requests, random_);
  const bool is_new = wander(run, adversary, rounds * adversary.pace(), temper, interest);
  if (interest.lassos && (!resumed || is_new || random_.percent(30))) {
    if (interest.at_prefix) interest.at_prefix(run);
    !resumed || random_.percent(interest.lasso_percent) ? conclude(run, adversary) : adversary.drain(4);
  }
  arms_[arm_].work += run.work() - restored + kWorkOfAnyRun;
  return run;
}

}  // namespace tlcv::sim
