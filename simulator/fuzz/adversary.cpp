#include "simulator/fuzz/adversary.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

constexpr int kMaxEpisodeRounds = 7;
constexpr int kRoundsOfBusyClient = 5;

}  // namespace

Adversary::Rates Adversary::draw_rates(std::uint64_t temper, int nodes) {
  Random choose(temper);
  const bool episodic = choose.percent(60);
  return {.episodic = episodic,
          .requests = choose.pick({15, 30, 30, 60, 100, 250}),
          .early = choose.pick({30, 80, 100}),
          .nested = choose.pick({0, 0, 50}),
          .repartition = episodic ? 0 : choose.pick({0, 20, 50, 100}),
          .rough = choose.pick({0, 0, 15, 35}),
          .loss = episodic ? 0 : choose.pick({0, 0, 10, 25, 50}),
          .thaw = episodic ? choose.pick({0, 0, 0, 10, 25}) : choose.pick({0, 0, 10, 30, 100}),
          .echo = choose.pick({0, 0, 20, 60}),
          .crash = choose.pick({5, 15, 50}),
          .max_crashes = choose.pick({0, 0, 0, 0, 1, (nodes - 1) / 2, nodes - 1, nodes}),
          .shun = episodic ? choose.pick({0, 30, 40, 40}) : choose.pick({0, 0, 20, 40})};
}

Adversary::Adversary(Run& run, Temper temper, int max_requests, Random& random)
    : run_(run),
      random_(random),
      rates_(draw_rates(temper.rates, run.machine().nodes())),
      client_(run, temper.habits, random),
      cut_(run.machine().nodes() * run.machine().nodes()),
      temper_(temper.rates),
      requests_left_(max_requests) {
  if (rates_.repartition > 0) repartition();
  // A run that is taken up again may be in the middle of an episode.
  if (!run.steps().empty() && random.percent(40)) hops_left_ = kMaxEpisodeRounds;
}

void Adversary::repartition() {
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

void Adversary::wish() {
  for (Wish& wish : client_.invent()) {
    wishes_.push_back(std::move(wish));
    --requests_left_;
  }
}

void Adversary::isolate(int node) {
  const int nodes = run_.machine().nodes();
  victim_ = node;
  for (int other = 0; other < nodes; ++other) cut_[other * nodes + node] = cut_[node * nodes + other] = other != node;
}

/// An episode is what follows from a request on sound links, perhaps without one node, until it dies down. In some of
/// its rounds most messages are held back. Faults of quorum protocols are made of a few such half-finished attempts.
void Adversary::plan_episode() {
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
    if (requests_left_ > 0) wish();
    if (wishes_.empty()) break;
    unasked.assign(machine.nodes(), 10);
    for (const Wish& wish : wishes_) unasked[wish.node] = &wish == &wishes_.front() ? 1 : 2;
    while (!wishes_.empty()) make_request();
  } while (activity() == activity_ && random_.percent(80));
  cut_.assign(cut_.size(), false);
  if (random_.percent(60)) isolate(random_.weighted(unasked));
  hops_left_ = kMaxEpisodeRounds;
}

void Adversary::plan_troubles() {
  if (run_.steps().empty() && requests_left_ >= run_.machine().nodes()) {
    for (Wish& wish : client_.open()) wishes_.push_back(std::move(wish));
  }
  // Little happens until the first requests are made, so they come at once.
  const int boost = run_.machine().round() == 0 ? random_.pick({0, 100, 100, 200, 400}) : 0;
  if (rates_.episodic) plan_episode();
  for (int chance = rates_.episodic ? 0 : rates_.requests + boost; chance > 0; chance -= 70) {
    if (requests_left_ > 0 && random_.percent(std::min(chance, 70))) wish();
  }
  if (random_.percent(rates_.repartition)) repartition();
  const std::vector<bool>& crashed = run_.machine().trace().crashed;
  crash_due_ = std::count(crashed.begin(), crashed.end(), true) < rates_.max_crashes && random_.percent(rates_.crash);
}

bool Adversary::holds_back(const Envelope& envelope) {
  if (cut_[envelope.from * run_.machine().nodes() + envelope.to] || random_.percent(rates_.loss)) return true;
  if (rates_.shun == 0) return false;
  Random choose(mix_hash(temper_, envelope.kind()));
  return choose.percent(rates_.shun) && random_.percent(choose.pick({50, 66, 66, 100}));
}

std::vector<int> Adversary::choose_deliveries() {
  const Machine& machine = run_.machine();
  const std::vector<Network::Entry>& entries = machine.network().entries();
  std::vector<int> chosen;
  for (int i = 0; i < static_cast<int>(entries.size()); ++i) {
    const Network::Entry& entry = entries[i];
    chosen.insert(chosen.end(), entry.owed, i);
    if (calm_ || entry.owed > 0) continue;
    const bool wanted = entry.deliveries == 0 ? entry.first_round == machine.round() || random_.percent(rates_.thaw)
                                              : entry.last_round == machine.round() && !entry.inert;
    if (wanted && !holds_back(entry.envelope)) {
      chosen.push_back(i);
    }
  }
  while (!calm_ && !entries.empty() && random_.percent(rates_.echo)) chosen.push_back(random_.below(entries.size()));
  if (random_.percent(85)) random_.shuffle(chosen);
  return chosen;
}

void Adversary::make_request() {
  Step step{StepKind::Request, wishes_.front().node};
  do {
    step.requests.push_back(std::move(wishes_.front().request));
    step.requests.back().after = step.requests.size() == 1 ? 0 : step.requests.end()[-2].after + random_.below(4);
    wishes_.pop_front();
  } while (!wishes_.empty() && wishes_.front().node == step.node && random_.percent(rates_.nested));
  run_.take(std::move(step));
}

void Adversary::maybe_crash(int chance) {
  if (!crash_due_ || !random_.percent(chance)) return;
  crash_due_ = false;
  run_.take({StepKind::Crash, random_.percent(60) ? victim_ : random_.below(run_.machine().nodes())});
}

void Adversary::answer_indications() {
  for (Wish& wish : client_.react()) wishes_.push_back(std::move(wish));
}

/// Takes a step, perhaps with a request or a crash before it, or a request inside it.
void Adversary::take(Step step) {
  maybe_crash(15);
  if (!wishes_.empty() && wishes_.front().node == step.node && random_.percent(rates_.nested)) {
    step.requests.push_back(std::move(wishes_.front().request));
    step.requests.back().after = random_.below(random_.pick({2, 6, 16}));
    wishes_.pop_front();
  } else if (!wishes_.empty() && random_.percent(20)) {
    make_request();
  }
  run_.take(std::move(step));
  answer_indications();
}

void Adversary::play_steps() {
  const Machine& machine = run_.machine();
  std::vector<int> nodes;
  for (int node = 0; node < machine.nodes(); ++node) {
    if (machine.awaits_periodic(node)) nodes.push_back(node);
  }
  random_.shuffle(nodes);
  for (const int node : nodes) take({StepKind::Periodic, node, random_.percent(25)});
  if (random_.percent(rates_.early)) {
    while (!wishes_.empty()) make_request();
  }
  for (const int entry : choose_deliveries()) {
    // A crash or a request since the choice may have changed what is owed.
    const Network::Entry& chosen = machine.network().entries()[entry];
    if (!calm_ || chosen.owed > 0) take(delivery_of(chosen.envelope));
  }
  maybe_crash(100);
  while (!wishes_.empty()) make_request();
  run_.finish_round();
  answer_indications();
}

void Adversary::play_round() {
  if (!run_.steps().empty()) run_.take({StepKind::Round});
  plan_troubles();
  play_steps();
  if (run_.steps().empty()) run_.take({StepKind::Round});
  run_.finish_round();
}

/// From GST on, a stubborn link's every copy must be delivered in every round. It is far cheaper to let the protocol
/// come to rest just before GST, on links that lose only the copies that would change nothing.
void Adversary::drain(int rounds) {
  rates_ = {.early = 100, .thaw = random_.pick({0, 100, 100})};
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

bool Adversary::conclude(int rounds) {
  const bool abrupt = random_.percent(30);
  if (abrupt) run_.stabilise();
  for (int more = abrupt ? random_.pick({0, 0, 1, 3}) : 0; more > 0; --more) play_round();
  for (int last = random_.pick({0, 0, 0, 1, 1, 2}); last > 0; --last) wish();
  while (!wishes_.empty()) make_request();
  run_.finish_round();
  if (run_.machine().setting().gst == Setting::kUndecided) drain(rounds);
  // Where requests are numbered or kept, a client that goes on for ever leads to no lasso, so it gets only a few
  // rounds.
  const std::vector<Wish> for_ever = random_.percent(8) ? client_.invent() : std::vector<Wish>();
  calm_ = true;
  return run_.close_loop(for_ever.empty() ? rounds : kRoundsOfBusyClient, [&] {
    run_.take({StepKind::Round});
    wishes_.insert(wishes_.end(), for_ever.begin(), for_ever.end());
    play_steps();
  });
}

}  // namespace tlcv::sim
