#include "simulator/fuzz/scheduler.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace tlcv::sim {
namespace {

constexpr int kMaxEpisodeRounds = 7;
constexpr int kMaxBurstRounds = 10;
constexpr int kRoundsOfBusyClient = 5;

}  // namespace

Scheduler::Rates Scheduler::draw_rates(std::uint64_t seed, int nodes) {
  Random choose(seed);
  const bool episodic = choose.percent(60);
  return {.pacing = episodic ? Pacing::Episodes : Pacing::Free,
          .requests = choose.pick({15, 30, 30, 60, 100, 250}),
          .early = choose.pick({30, 80, 100}),
          .nested = choose.pick({0, 0, 50}),
          .repartition = episodic ? 0 : choose.pick({0, 20, 50, 100}),
          .rough = choose.pick({0, 0, 15, 35}),
          .loss = episodic ? 0 : choose.pick({0, 0, 10, 25, 50}),
          .release = episodic ? choose.pick({0, 0, 0, 10, 25}) : choose.pick({0, 0, 10, 30, 100}),
          .duplicate = choose.pick({0, 0, 20, 60}),
          .crash = choose.pick({5, 15, 50}),
          .max_crashes = choose.pick({0, 0, 0, 0, 1, (nodes - 1) / 2, nodes - 1, nodes}),
          .delay_kind = episodic ? choose.pick({0, 30, 40, 40}) : choose.pick({0, 0, 20, 40})};
}

Scheduler::Scheduler(Run& run, Seeds seeds, int max_requests, Random& random)
    : run_(run),
      random_(random),
      rates_(draw_rates(seeds.rates, run.machine().nodes())),
      workload_(run, seeds.habits, random),
      cut_(run.machine().nodes() * run.machine().nodes()),
      seed_(seeds.rates),
      reboots_(run, mix_hash(seed_, 1), random),
      liars_(run.machine(), mix_hash(seed_, 2), random),
      requests_left_(max_requests) {
  if (rates_.repartition > 0) repartition();
  // A run that is taken up again may be in the middle of an episode.
  if (!run.steps().empty() && random.percent(40)) hops_left_ = kMaxEpisodeRounds;
}

Scheduler::Scheduler(Run& run, Pacing pacing, std::uint64_t habits, Random& random)
    : run_(run),
      random_(random),
      rates_{.pacing = pacing, .early = 100},
      workload_(Workload::orderly(run, habits, random)),
      cut_(run.machine().nodes() * run.machine().nodes()),
      seed_(random.next()),
      reboots_(run, mix_hash(seed_, 1), random),
      liars_(run.machine(), mix_hash(seed_, 2), random),
      requests_left_(0) {
  if (pacing == Pacing::Steady) reboots_.finish();
}

void Scheduler::repartition() {
  enum class Shape { Healed, Isolated, Deaf, Mute, Split, Scattered };
  const int nodes = run_.machine().nodes();
  const Shape shape = random_.pick(
      {Shape::Healed, Shape::Isolated, Shape::Isolated, Shape::Deaf, Shape::Mute, Shape::Split, Shape::Scattered});
  const int victim = victim_ = random_.below(nodes);
  const std::uint64_t side = random_.next();
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) {
      bool cut = false;
      switch (shape) {
        case Shape::Healed: break;
        case Shape::Isolated: cut = (from == victim) != (to == victim); break;
        case Shape::Deaf: cut = to == victim; break;
        case Shape::Mute: cut = from == victim; break;
        case Shape::Split: cut = ((side >> from ^ side >> to) & 1U) != 0; break;
        case Shape::Scattered: cut = random_.percent(50);
      }
      cut_[from * nodes + to] = cut;
    }
  }
}

void Scheduler::invent_requests() {
  for (PlacedRequest& each : workload_.invent()) {
    waiting_.push_back(std::move(each));
    --requests_left_;
  }
}

void Scheduler::isolate(int node) {
  const int nodes = run_.machine().nodes();
  victim_ = node;
  for (int other = 0; other < nodes; ++other) cut_[other * nodes + node] = cut_[node * nodes + other] = other != node;
}

/// An episode is what follows from a request on sound links, perhaps without one node, until it dies down. In some of
/// its rounds most messages are held back. Faults of quorum protocols are made of a few such half-finished attempts.
void Scheduler::plan_episode() {
  const Machine& machine = run_.machine();
  const auto activity = [&] { return machine.network().entries().size(); };
  const bool quiet = std::exchange(activity_, activity()) == activity();
  const bool was_lossy = std::exchange(rates_.loss, 0) > 0;
  if (hops_left_-- > 0 && !quiet && !random_.percent(was_lossy ? 25 : 3)) {
    if (random_.percent(rates_.rough)) rates_.loss = random_.pick({50, 66, 66, 100});
    return;
  }
  std::vector<int> unasked(machine.nodes(), 10);
  do {
    if (requests_left_ > 0) invent_requests();
    if (waiting_.empty()) break;
    unasked.assign(machine.nodes(), 10);
    for (const PlacedRequest& each : waiting_) unasked[each.node] = &each == &waiting_.front() ? 1 : 2;
    while (!waiting_.empty()) make_request();
  } while (activity() == activity_ && random_.percent(80));
  cut_.assign(cut_.size(), false);
  if (random_.percent(60)) isolate(random_.weighted(unasked));
  hops_left_ = kMaxEpisodeRounds;
}

/// Parts the least majority with the member in it from the other nodes, which hear only each other, or nobody.
void Scheduler::choose_quorum(int member) {
  const int nodes = run_.machine().nodes();
  std::vector<int> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  random_.shuffle(order);
  std::iter_swap(order.begin(), std::ranges::find(order, member));
  const bool others_talk = random_.percent(50);
  const int size = others_talk && random_.percent(50) ? (nodes + 1) / 2 : nodes / 2 + 1;
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) {
      cut_[order[from] * nodes + order[to]] = from < size ? to >= size : to < size || !others_talk;
    }
  }
}

/// For a burst that starts at the node.
void Scheduler::draw_troubles(int focus) {
  rates_.rough = random_.pick({0, 15, 15});
  steady_loss_ = random_.percent(45) ? random_.pick({20, 50}) : 0;
  rates_.release = random_.pick({0, 0, 0, 20, 40});
  rates_.deaf_to_resends = random_.percent(90) ? 100 : 0;
  cut_.assign(cut_.size(), false);
  const int shape = random_.below(100);
  if (shape < 45) {
    choose_quorum(focus);
  } else if (shape < 55) {
    isolate(focus);
    hops_left_ = random_.between(1, 2);
  } else if (shape < 60) {
    repartition();
  }
}

void Scheduler::start_burst() {
  const int nodes = run_.machine().nodes();
  std::vector<PlacedRequest> placed;
  if (random_.percent(bursts_ == 0 ? 45 : 90)) placed = workload_.invent_effective();
  const int focus = placed.empty() ? random_.below(nodes) : placed.front().node;
  hops_left_ = random_.percent(30) ? random_.between(1, 3) : kMaxBurstRounds;
  if (bursts_ == 0 || random_.percent(60)) draw_troubles(focus);
  // A node that is cut off may miss a joint request too.
  const bool all_hear = random_.percent(30);
  while (!placed.empty()) {
    for (const PlacedRequest& each : placed) {
      if (all_hear || each.node == placed[0].node || !cut_[focus * nodes + each.node]) waiting_.push_back(each);
    }
    while (!waiting_.empty()) make_request();
    placed = random_.percent(40) ? workload_.invent_effective() : std::vector<PlacedRequest>();
  }
}

void Scheduler::plan_burst() {
  for (const PlacedRequest& each : recurring_) {
    if (run_.machine().preview(each.node, each.request)) waiting_.push_back(each);
    while (!waiting_.empty()) make_request();
  }
  if (hops_left_ == 0) start_burst();
  rates_.loss = random_.percent(rates_.rough) ? 60 : steady_loss_;
}

/// Whether the round that began at the position changed no state, and issued nothing or the same as the one before.
bool Scheduler::has_settled(int first_position) {
  std::uint64_t outputs = 0;
  bool changed = false;
  for (const Position& position : std::span(run_.machine().trace().positions()).subspan(first_position)) {
    changed = changed || position.before != position.after;
    for (const Output& output : position.outputs) outputs += mix_hash(position.node, output.arguments.hash());
  }
  const bool same = std::exchange(last_outputs_, outputs) == outputs;
  const std::vector<Network::Entry>& entries = run_.machine().network().entries();
  const bool in_flight = !entries.empty() && entries.back().first_round > run_.machine().round();
  return !changed && (outputs == 0 ? !in_flight : same);
}

void Scheduler::plan_troubles() {
  if (rates_.pacing == Pacing::Steady) return;
  if (rates_.pacing == Pacing::Bursts) return plan_burst();
  const bool episodic = rates_.pacing == Pacing::Episodes;
  if (run_.steps().empty() && requests_left_ >= run_.machine().nodes()) {
    for (PlacedRequest& each : workload_.open()) waiting_.push_back(std::move(each));
  }
  // Little happens until the first requests are made, so they come at once.
  const int boost = run_.machine().round() == 0 ? random_.pick({0, 100, 100, 200, 400}) : 0;
  if (episodic) plan_episode();
  for (int chance = episodic ? 0 : rates_.requests + boost; chance > 0; chance -= 70) {
    if (requests_left_ > 0 && random_.percent(std::min(chance, 70))) invent_requests();
  }
  if (random_.percent(rates_.repartition)) repartition();
  const std::vector<bool>& crashed = run_.machine().trace().crashed;
  const int liars = std::popcount(run_.machine().setting().universe.byzantine);
  crash_due_ =
      std::count(crashed.begin(), crashed.end(), true) - liars < rates_.max_crashes && random_.percent(rates_.crash);
}

bool Scheduler::holds_back(const Envelope& envelope) {
  if (cut_[envelope.from * run_.machine().nodes() + envelope.to] || random_.percent(rates_.loss)) return true;
  if (rates_.delay_kind == 0) return false;
  Random choose(mix_hash(seed_, envelope.kind()));
  return choose.percent(rates_.delay_kind) && random_.percent(choose.pick({50, 66, 66, 100}));
}

std::vector<int> Scheduler::choose_deliveries() {
  const Machine& machine = run_.machine();
  const std::vector<Network::Entry>& entries = machine.network().entries();
  std::vector<int> chosen;
  for (int i = 0; i < static_cast<int>(entries.size()); ++i) {
    const Network::Entry& entry = entries[i];
    chosen.insert(chosen.end(), entry.owed, i);
    if (calm_ || entry.owed > 0) continue;
    const bool reissued = entry.issued_round == machine.round();
    const bool is_new = entry.first_round == machine.round() || (reissued && rates_.pacing == Pacing::Bursts);
    const bool wanted = entry.deliveries == 0 ? is_new || random_.percent(rates_.release)
                                              : entry.last_round == machine.round() && !entry.inert &&
                                                    (reissued || !random_.percent(rates_.deaf_to_resends));
    if (wanted && !holds_back(entry.envelope)) {
      chosen.push_back(i);
    }
  }
  while (!calm_ && !entries.empty() && random_.percent(rates_.duplicate))
    chosen.push_back(random_.below(entries.size()));
  if (random_.percent(85)) random_.shuffle(chosen);
  return chosen;
}

void Scheduler::make_request() {
  Step step{StepKind::Request, waiting_.front().node};
  do {
    step.requests.push_back(std::move(waiting_.front().request));
    step.requests.back().after = step.requests.size() == 1 ? 0 : step.requests.end()[-2].after + random_.below(4);
    waiting_.pop_front();
  } while (!waiting_.empty() && waiting_.front().node == step.node && random_.percent(rates_.nested));
  const int node = step.node;
  run_.take(std::move(step));
  reboots_.after_step(node);
}

void Scheduler::maybe_crash(int chance) {
  if (!crash_due_ || !random_.percent(chance)) return;
  crash_due_ = false;
  run_.take({StepKind::Crash, random_.percent(60) ? victim_ : random_.below(run_.machine().nodes())});
}

void Scheduler::answer_indications() {
  for (PlacedRequest& each : workload_.react()) waiting_.push_back(std::move(each));
}

/// Takes a step, perhaps with a request or a crash before it, or a request inside it.
void Scheduler::take(Step step) {
  maybe_crash(15);
  if (!waiting_.empty() && waiting_.front().node == step.node && random_.percent(rates_.nested)) {
    step.requests.push_back(std::move(waiting_.front().request));
    step.requests.back().after = random_.below(random_.pick({2, 6, 16}));
    waiting_.pop_front();
  } else if (!waiting_.empty() && random_.percent(20)) {
    make_request();
  }
  const int node = step.node;
  run_.take(std::move(step));
  reboots_.after_step(node);
  answer_indications();
}

/// The forged messages come first, or anywhere among the others.
void Scheduler::deliver() {
  const Machine& machine = run_.machine();
  std::vector<Step> lies = is_draining_ || rates_.pacing == Pacing::Steady ? standing_lies_ : liars_.forge();
  const int haste = lies.empty() ? 0 : random_.pick({20, 50, 100});
  std::size_t told = 0;
  for (const int entry : choose_deliveries()) {
    while (told < lies.size() && random_.percent(haste)) take(std::move(lies[told++]));
    // A crash or a request since the choice may have changed what is owed.
    const Network::Entry& chosen = machine.network().entries()[entry];
    if (!calm_ || chosen.owed > 0) take(delivery_of(chosen.envelope));
  }
  while (told < lies.size()) take(std::move(lies[told++]));
}

void Scheduler::play_steps() {
  const Machine& machine = run_.machine();
  std::vector<int> nodes;
  for (int node = 0; node < machine.nodes(); ++node) {
    if (machine.awaits_periodic(node) && !reboots_.misses_round()) nodes.push_back(node);
  }
  random_.shuffle(nodes);
  for (const int node : nodes) take({StepKind::Periodic, node, random_.percent(25)});
  if (random_.percent(rates_.early)) {
    while (!waiting_.empty()) make_request();
  }
  deliver();
  maybe_crash(100);
  while (!waiting_.empty()) make_request();
  reboots_.after_round();
  run_.finish_round();
  answer_indications();
}

void Scheduler::request(const RequestPattern& pattern, int node) {
  run_.take({.kind = StepKind::Request, .node = node, .requests = {workload_.complete(pattern, node)}});
}

void Scheduler::play_round() {
  const int first_position = run_.machine().trace().size();
  if (!run_.steps().empty()) run_.take({StepKind::Round});
  plan_troubles();
  play_steps();
  if (run_.steps().empty()) run_.take({StepKind::Round});
  run_.finish_round();
  if (rates_.pacing == Pacing::Bursts && (has_settled(first_position) || --hops_left_ == 0)) {
    hops_left_ = 0;
    ++bursts_;
  }
}

/// From GST on, a stubborn link's every copy must be delivered in every round. It is far cheaper to let the protocol
/// come to rest just before GST, on links that lose only the copies that would change nothing.
void Scheduler::drain(int rounds) {
  reboots_.finish();
  is_draining_ = true;
  rates_ = {.early = 100, .release = random_.pick({0, 100, 100})};
  cut_.assign(cut_.size(), false);
  crash_due_ = false;
  const Machine& machine = run_.machine();
  for (; rounds > 0 && run_.can_go_on(); --rounds) {
    const Configuration before = machine.configuration();
    const std::size_t messages = machine.network().entries().size();
    run_.take({StepKind::Round});
    play_steps();
    if (messages == machine.network().entries().size() && before == machine.configuration()) break;
  }
}

bool Scheduler::conclude(int rounds, const Fairness& fairness) {
  const bool abrupt = random_.percent(30);
  reboots_.finish();
  if (abrupt) run_.stabilise();
  for (int more = abrupt ? random_.pick({0, 0, 1, 3}) : 0; more > 0; --more) play_round();
  for (int last = random_.pick({0, 0, 0, 1, 1, 2}); last > 0; --last) invent_requests();
  while (!waiting_.empty()) make_request();
  run_.finish_round();
  if (run_.machine().setting().gst == Setting::kUndecided) drain(rounds);
  // What came late may have left a node in a state from which it serves no new request.
  if (fairness.percent > 0 && random_.percent(50)) {
    for (PlacedRequest& each : workload_.renew()) waiting_.push_back(std::move(each));
    while (!waiting_.empty()) make_request();
  }
  // Where requests are numbered or kept, a client that goes on for ever leads to no lasso, so it gets only a few
  // rounds.
  const bool fair = random_.percent(fairness.percent);
  std::vector<PlacedRequest> for_ever;
  if (fair || random_.percent(8)) for_ever = fair ? workload_.recur(fairness.requests) : workload_.invent();
  if (fair) rates_.nested = 0;
  calm_ = is_draining_ = true;
  if (run_.machine().setting().universe.byzantine != 0 && random_.percent(20)) standing_lies_ = liars_.forge();
  return run_.close_loop(for_ever.empty() || (fair && !fairness.requests.empty()) ? rounds : kRoundsOfBusyClient, [&] {
    run_.take({StepKind::Round});
    waiting_.insert(waiting_.end(), for_ever.begin(), for_ever.end());
    play_steps();
  });
}

}  // namespace tlcv::sim
