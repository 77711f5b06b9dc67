#include "simulator/fuzz/fuzzer.h"

#include <algorithm>
#include <limits>

#include "simulator/fuzz/mutation.h"

namespace tlcv::sim {
namespace {

using Style = Profile::Style;

constexpr int kUsesOfBase = 6;
constexpr int kRedrawsOfZero = 8;
constexpr int kMaxCheckpointRound = 60;
constexpr int kMaxSettlingRounds = 64;
constexpr std::uint64_t kMaxWanderingWork = 10'000;
constexpr std::uint64_t kRestartWork = 12'000'000;
constexpr std::uint64_t kDeepRestartWork = 5'000'000;
constexpr std::uint64_t kWorkOfAnyRun = 150;
/// Soaks that have not been tried may do so much more work than all other runs.
constexpr std::uint64_t kAdvanceOfSoaks = 300'000;

bool is_request_or_fault(const Step& step) {
  return !step.requests.empty() || step.kind == StepKind::Crash || step.kind == StepKind::Recover;
}

/// Makes the run as it is now the last checkpoint on its way.
std::shared_ptr<const Checkpoint> add_checkpoint(std::shared_ptr<const Checkpoint>& last, const Run& run, Seeds seeds) {
  const auto first = run.steps().begin() + static_cast<std::ptrdiff_t>(last ? last->length : 0);
  return last = std::make_shared<const Checkpoint>(
             Checkpoint{last, {first, run.steps().end()}, run.steps().size(), run.machine().setting(), seeds});
}

}  // namespace

Fuzzer::Fuzzer(std::shared_ptr<const Stack> stack, const SearchOptions& options, Purpose purpose)
    : stack_(std::move(stack)),
      purpose_(purpose),
      fewest_nodes_(stack_->units[0].program.branches.size()),
      dispatch_(options.dispatch),
      constants_(stack_->top, options.constants),
      has_fixed_nodes_(options.nodes.has_value()),
      random_(options.seed),
      leads_(stack_, options),
      seed_pool_(random_),
      restarts_(kRestartWork),
      deep_restarts_(kDeepRestartWork),
      profiles_(purpose == Purpose::Sampling ? typical_profiles(*stack_->top, options.nodes)
                                             : searching_profiles(*stack_->top, options.nodes, leads_.any())) {}

void Fuzzer::spend(std::uint64_t work) {
  profiles_[profile_].work += work;
  work_ += work;
  if (profiles_[profile_].is_deep()) deep_work_ += work;
}

void Fuzzer::retire(Style style) {
  for (Profile& each : profiles_) {
    if (each.style == style) each.delay = std::numeric_limits<std::uint64_t>::max();
  }
}

void Fuzzer::note_branches(const Machine& machine) {
  bool changed = false;
  for (std::size_t i = 0; i < fewest_nodes_.size(); ++i) {
    if (machine.branches_taken()[i] == 0 || (fewest_nodes_[i] != 0 && fewest_nodes_[i] <= machine.nodes())) continue;
    fewest_nodes_[i] = machine.nodes();
    changed = true;
  }
  if (changed) favour_node_counts(*stack_->top, profiles_, fewest_nodes_);
}

/// The one that is furthest behind its share, unless a lead is yet to be followed.
std::size_t Fuzzer::choose_profile() const {
  std::size_t chosen = 0;
  for (std::size_t i = 0; i < profiles_.size(); ++i) {
    const Profile& each = profiles_[i];
    const bool started = each.delay <= work_;
    if (each.style == Style::Soak &&
        (leads_.has_given() || (started && leads_.has_untried() && 2 * each.work < work_ + kAdvanceOfSoaks))) {
      return i;
    }
    if (started && each.work * profiles_[chosen].share < profiles_[chosen].work * each.share) chosen = i;
  }
  return chosen;
}

Setting Fuzzer::draw_setting(int nodes) {
  Setting setting = roomy_setting(*stack_->top, nodes, dispatch_);
  if (profiles_[profile_].is_deep()) return setting;
  if (!random_.percent(75)) {
    for (const std::string& name : stack_->top->type_parameters)
      setting.universe.type_sizes[name] = random_.between(1, 4);
  }
  if (random_.percent(15)) setting.gst = random_.below(4);
  return setting;
}

std::vector<bool> Fuzzer::furnish(Setting& setting, std::optional<Soak>& soak) {
  std::optional<ConstantSource::World> world = constants_.draw(setting.universe, random_, has_fixed_nodes_ || soak);
  // A corpus keeps the shortest runs. With a limit or a delay of 0 those are short because little can happen in them.
  const auto has_zero = [&] {
    const std::vector<Constant>& constants = stack_->top->interface.constants;
    for (std::size_t i = 0; i < constants.size(); ++i) {
      if (constants[i].type.is(TypeKind::Nat) && world->universe.constants[i] == Value()) return true;
    }
    return false;
  };
  for (int tries = 0; world && profiles_[profile_].is_deep() && has_zero() && tries < kRedrawsOfZero; ++tries)
    world = constants_.draw(setting.universe, random_, has_fixed_nodes_);
  if (!world) {
    soak.reset();
    world = constants_.draw(roomy_setting(*stack_->top, setting.universe.nodes, dispatch_).universe, random_,
                            has_fixed_nodes_);
  }
  if (world) {
    setting.universe = std::move(world->universe);
    return std::move(world->crashed);
  }

  setting.universe.constants = simplest_value(constants_type(*stack_->top));
  return {};
}

void Fuzzer::choose_base(const Objective& objective) {
  // A corpus that has not led to a fault soon fills with long runs that crowd out the useful ones.
  if (restarts_.is_due(work_ - deep_work_)) {
    corpus_ = Corpus();
    seed_pool_ = SeedPool(random_);
  }
  if (deep_restarts_.is_due(deep_work_)) deep_corpus_ = Corpus(Corpus::Policy::Rarest);
  profile_ = choose_profile();
  const int nodes = profiles_[profile_].nodes;
  const bool deep = profiles_[profile_].is_deep();
  std::shared_ptr<const Checkpoint> checkpoint;
  if (deep || style() == Style::Guided)
    checkpoint = (deep ? deep_corpus_ : corpus_).choose(nodes, objective.wanted, random_);
  const bool mutated = checkpoint && random_.percent(deep ? 35 : 40);
  std::optional<Soak> soak = style() == Style::Soak ? std::optional(leads_.next(random_)) : std::nullopt;
  Setting setting = checkpoint ? checkpoint->setting : soak ? soak->setting : draw_setting(nodes);
  const std::vector<bool> doomed = checkpoint ? std::vector<bool>() : furnish(setting, soak);
  Base& base = base_.emplace(Base{Run(stack_, setting, objective.recording)});
  base.run.machine().limit_cascades(objective.cascade_limit);
  if (stack_->chooses) base.run.machine().set_luck(random_.next());
  for (int node = 0; node < std::ssize(doomed); ++node) {
    if (doomed[node]) base.run.take({StepKind::Crash, node});
  }
  if (soak) {
    soak->play(base.run, random_);
  } else if (mutated && stack_->top->interface.faults.recovery && random_.percent(25)) {
    retrace_with_reboot(*checkpoint, base.run, random_);
  } else if (mutated) {
    (deep ? random_.pick({retrace_with_delay, retrace_with_delay, retrace_with_straggler, retrace_with_edit})
          : retrace_with_delay)(*checkpoint, base.run, random_);
  } else if (checkpoint) {
    retrace(*checkpoint, base.run);
    base.checkpoint = checkpoint;
  }
  if (checkpoint) base.seeds = checkpoint->seeds;
  if (deep) base.orders.take(base.run.machine());
  spend(base.run.work());
  base.open = objective.open_claims(base.run);
  base_uses_ = !base.run.can_go_on() ? 1 : mutated || soak ? 2 : checkpoint ? kUsesOfBase : 1;
}

bool Fuzzer::wander(Base& base, Scheduler& scheduler, int rounds, Seeds seeds, const Objective& objective) {
  Run& run = base.run;
  const Machine& machine = run.machine();
  if (style() == Style::Soak) {
    for (int round = 0; round < rounds && run.can_go_on(); ++round) scheduler.play_round();
    return true;
  }
  Coverage coverage(machine);
  coverage.new_paths();
  const auto save = [&] { return add_checkpoint(base.checkpoint, run, seeds); };
  const std::uint64_t most_work = kMaxWanderingWork * size_factor(machine.nodes());
  bool is_new = false;
  for (int round = 0; round < rounds && run.can_go_on() && run.work() < most_work; ++round) {
    const auto steps = static_cast<std::ptrdiff_t>(run.steps().size());
    scheduler.play_round();
    if (!run.can_go_on() || machine.setting().gst != Setting::kUndecided || machine.round() > kMaxCheckpointRound)
      continue;
    std::vector<Feature> features = coverage.new_paths();
    if (features.empty()) continue;
    if (std::any_of(run.steps().begin() + steps, run.steps().end(), is_request_or_fault)) {
      base.open = objective.open_claims(run);
    }
    if (base.open == 0) break;
    coverage.add_state(features);
    const Situation situation{machine.nodes(), base.open, coverage.milestones()};
    is_new = corpus_.record(situation, features, run.steps().size(), save) || is_new;
  }
  if (!base.seeds && (base.open & objective.wanted) != 0) seed_pool_.rate(seeds, coverage.milestones(), random_);
  return is_new;
}

Seeds Fuzzer::draw_seeds(const Base& base) {
  if (style() == Style::Tiny) return {random_.next(), random_.next()};
  Seeds seeds = seed_pool_.draw(random_);
  if (base.seeds && random_.percent(50)) seeds.habits = base.seeds->habits;
  if (base.seeds && random_.percent(40)) seeds.rates = base.seeds->rates;
  return seeds;
}

void Fuzzer::conclude(Run& run, Scheduler& scheduler, const Objective& objective) {
  const int start = run.machine().round();
  if (scheduler.conclude(random_.percent(3) ? kMaxSettlingRounds : settling_rounds_, objective.fairness)) {
    settling_rounds_ = std::clamp(run.machine().round() - start + 1, settling_rounds_, kMaxSettlingRounds / 3);
  }
}

void Fuzzer::roll_out_swarm(Base& base, const Objective& objective) {
  Run& run = base.run;
  const bool resumed = !run.steps().empty();
  const bool tiny = style() == Style::Tiny;
  const Seeds seeds = draw_seeds(base);
  const int requests = tiny      ? random_.between(1, 2)
                       : resumed ? random_.pick({0, 2, 4, 6, 9, 12})
                                 : random_.pick({3, 5, 8, 16, 32});
  const int rounds = tiny      ? random_.between(1, 4)
                     : resumed ? random_.pick({2, 4, 6, 8})
                               : random_.pick({2, 3, 5, 8, 12, 20});
  Scheduler scheduler(run, seeds, requests, random_);
  const bool is_new = wander(base, scheduler, rounds * scheduler.pace(), seeds, objective);
  if (!objective.lassos || (resumed && !is_new && !random_.percent(30))) return;
  if (objective.at_prefix) objective.at_prefix(run);
  const bool loops = !resumed || style() == Style::Soak || random_.percent(objective.lasso_percent);
  loops ? conclude(run, scheduler, objective) : scheduler.drain(4);
}

void Fuzzer::roll_out_bursts(Base& base, const Objective& objective) {
  Run& run = base.run;
  // Habits that suit the protocol reach new features, and so are handed down.
  const Seeds seeds = base.seeds && random_.percent(70) ? *base.seeds : Seeds{.habits = random_.next()};
  Scheduler scheduler(run, Pacing::Bursts, seeds.habits, random_);
  if (!objective.fairness.requests.empty() && random_.percent(50)) scheduler.keep_making(objective.fairness.requests);
  const auto save = [&] { return add_checkpoint(base.checkpoint, run, seeds); };
  bool is_new = false;
  for (const int bursts = random_.between(1, 2); scheduler.bursts() < bursts && run.can_go_on();) {
    const auto steps = static_cast<std::ptrdiff_t>(run.steps().size());
    scheduler.play_round();
    const std::vector<Feature> features = base.orders.take(run.machine());
    if (features.empty() || !run.can_go_on()) continue;
    if (std::any_of(run.steps().begin() + steps, run.steps().end(), is_request_or_fault)) {
      base.open = objective.open_claims(run);
    }
    if (base.open == 0) return;
    is_new = deep_corpus_.record({run.machine().nodes(), base.open}, features, run.steps().size(), save) || is_new;
  }
  if (style() != Style::DeepLoop || !(is_new || random_.percent(50))) return;
  if (random_.percent(25)) run.take({StepKind::Crash, random_.below(run.machine().nodes())});
  conclude(run, scheduler, objective);
}

Run Fuzzer::next(const Objective& objective) {
  if (base_uses_ == 0 || !base_) choose_base(objective);
  Base base = --base_uses_ == 0 ? std::move(base_.value()) : base_.value();
  const std::uint64_t restored = base.run.work();
  if (stack_->chooses) base.run.machine().set_luck(random_.next());
  profiles_[profile_].is_deep() ? roll_out_bursts(base, objective) : roll_out_swarm(base, objective);
  if (purpose_ == Purpose::Searching) note_branches(base.run.machine());
  spend(base.run.work() - restored + kWorkOfAnyRun);
  return std::move(base.run);
}

}  // namespace tlcv::sim
