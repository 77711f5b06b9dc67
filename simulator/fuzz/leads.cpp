#include "simulator/fuzz/leads.h"

#include <algorithm>

#include "simulator/fuzz/profile.h"
#include "simulator/fuzz/scheduler.h"
#include "simulator/values/value_text.h"

namespace tlcv::sim {
namespace {

/// Random runs count that far by themselves.
constexpr std::uint64_t kShortestSoak = 8;
constexpr std::uint64_t kLongestSoak = 100'000;
constexpr std::uint64_t kWorkOfRepetition = 200;
constexpr std::uint64_t kMaxSoakWork = 1'000'000;
/// A guard may need a number to be passed, and an event more to act on it.
constexpr std::uint64_t kOvershoot = 2;
constexpr std::size_t kMaxNodeLeads = 4;
constexpr int kMaxRepeatedKinds = 16;

template <typename Tree>
bool counts_nodes(const Tree& tree);

bool counts_nodes(const ExprRef& expr) { return counts_nodes(*expr); }

/// Whether a term or an expression can tell how many nodes there are, and compare that with a number.
template <typename Tree>
bool counts_nodes(const Tree& tree) {
  return tree.op == Op::Size || tree.op == Op::Rank ||
         std::ranges::any_of(tree.args, [](const auto& operand) { return counts_nodes(operand); });
}

bool block_counts_nodes(const std::vector<Instruction>& block) {
  return std::ranges::any_of(block, [](const Instruction& each) {
    return std::ranges::any_of(each.terms, counts_nodes<Term>) || block_counts_nodes(each.body) ||
           block_counts_nodes(each.otherwise);
  });
}

bool stack_counts_nodes(const Stack& stack) {
  const auto in_unit = [](const Unit& unit) {
    return std::ranges::any_of(unit.program.initial, counts_nodes<Term>) ||
           std::ranges::any_of(unit.program.handlers, block_counts_nodes, &Program::Handler::body);
  };
  return std::ranges::any_of(stack.units, in_unit) ||
         std::ranges::any_of(claims_of(*stack.top), [](const Claim& claim) { return counts_nodes(claim.formula); });
}

std::vector<std::uint64_t> reachable(std::vector<std::uint64_t> numbers) {
  std::erase_if(numbers, [](std::uint64_t number) { return number < kShortestSoak || number > kLongestSoak; });
  std::ranges::sort(numbers);
  return numbers;
}

std::vector<Lead> leads_of_literals(const Stack& stack, bool any_nodes) {
  const Lead counting{.numbers = reachable(stack.literals)};
  std::vector<Lead> leads;
  if (!counting.numbers.empty()) leads.push_back(counting);
  if (!any_nodes || !stack_counts_nodes(stack)) return leads;
  for (const std::uint64_t number : counting.numbers) {
    for (const std::uint64_t nodes : {number, number + 1}) {
      if (nodes <= kMostRandomNodes || nodes > kMaxSimulatedNodes || leads.size() > kMaxNodeLeads) continue;
      leads.push_back({.nodes = static_cast<int>(nodes)});
    }
  }
  return leads;
}

}  // namespace

void Soak::play(Run& run, Random& random) const {
  const std::uint64_t usual = run.work_limit;
  run.work_limit += std::min(count * kWorkOfRepetition * size_factor(setting.universe.nodes), kMaxSoakWork);
  Scheduler scheduler(run, Pacing::Steady, random.next(), random);
  for (const Request& request : opening) {
    scheduler.request(request.pattern, request.node);
    if (random.percent(50)) scheduler.play_round();
  }
  for (std::uint64_t i = 0; i < count && run.can_go_on(); ++i) {
    for (const Request& request : repeated) scheduler.request(request.pattern, request.node);
    if (rounds) scheduler.play_round();
  }
  scheduler.play_round();
  if (run.can_go_on()) run.work_limit = run.work() + usual;
}

Leads::Leads(std::shared_ptr<const Stack> stack, const SearchOptions& options)
    : stack_(std::move(stack)),
      nodes_(options.nodes),
      dispatch_(options.dispatch),
      requests_(count_requests(*stack_->top)),
      leads_(options.leads) {
  for (Lead& lead : leads_) {
    lead.numbers = reachable(std::move(lead.numbers));
    add_ways(lead);
  }
  given_ = untried_.size();
  for (const Lead& lead : leads_of_literals(*stack_, !nodes_)) add_ways(leads_.emplace_back(lead));
}

Soak Leads::opening_of(const Lead& lead, int nodes) const {
  nodes = nodes_.value_or(std::clamp(lead.nodes.value_or(nodes), 1, kMaxSimulatedNodes));
  Soak soak{.setting = roomy_setting(*stack_->top, nodes, dispatch_), .count = kOvershoot};
  const std::vector<EventSignature>& events = stack_->top->interface.events;
  for (const Lead::Request& request : lead.requests) {
    const auto event = std::ranges::find(events, request.name, &EventSignature::name);
    if (event == events.end() || event->direction != Direction::Request) continue;
    RequestPattern pattern{static_cast<int>(event - events.begin())};
    for (std::size_t i = 0; i < std::min(request.arguments.size(), event->parameters.size()); ++i) {
      pattern.arguments.push_back(parse_value(request.arguments[i], event->parameters[i], soak.setting.universe));
    }
    soak.opening.push_back({std::clamp(request.node, 0, nodes - 1), std::move(pattern)});
  }
  return soak;
}

/// On its way to the highest number a run passes the others.
void Leads::add_ways(const Lead& lead) {
  Soak soak = opening_of(lead, 1);
  if (lead.nodes || !soak.opening.empty()) untried_.push_back(soak);
  if (lead.numbers.empty()) return;
  soak.count += lead.numbers.back();
  untried_.push_back(soak);
  soak.repeated = soak.opening;
  if (!soak.repeated.empty()) untried_.push_back(soak);
  soak.rounds = false;
  for (int event = 0; event < std::min(requests_, kMaxRepeatedKinds); ++event) {
    soak.repeated = {{.pattern = {event}}};
    untried_.push_back(soak);
  }
}

Soak Leads::next(Random& random) {
  if (!untried_.empty()) {
    Soak soak = std::move(untried_.front());
    untried_.pop_front();
    given_ -= given_ > 0 ? 1 : 0;
    return soak;
  }
  const Lead& lead = random.pick(leads_);
  Soak soak = opening_of(lead, random.percent(85) ? random.pick({1, 1, 2, 3}) : random.between(4, kMostRandomNodes));
  const auto add_requests = [&](std::vector<Soak::Request>& requests) {
    for (int more = requests_ == 0 ? 0 : random.pick({0, 1, 1, 2}); more > 0; --more) {
      requests.push_back({random.below(soak.setting.universe.nodes), {random.below(requests_)}});
    }
  };
  if (random.percent(30)) soak.repeated = soak.opening;
  add_requests(soak.opening);
  add_requests(soak.repeated);
  soak.rounds = soak.repeated.empty() || random.percent(50);
  const std::vector<std::uint64_t>& numbers = lead.numbers.empty() ? random.pick(leads_).numbers : lead.numbers;
  if (numbers.empty()) return soak;
  // A counter may also stop just short for a request to find it there, rise only every other time, or count wraps.
  const std::uint64_t factor = random.percent(70) ? 1 : random.pick<std::uint64_t>({2, 3, random.pick(numbers)});
  soak.count = std::min(random.pick(numbers) * factor, kLongestSoak) + kOvershoot - random.below(3 * kOvershoot);
  return soak;
}

}  // namespace tlcv::sim
