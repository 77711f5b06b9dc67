#include "tactics/samples/rollout.h"

#include <algorithm>

#include "simulator/values/collections.h"

namespace tlcv::infer {
namespace {

constexpr int kValuesOfParameter = 60;
constexpr std::int64_t kHandlerFuel = 10'000;
constexpr std::size_t kMaxPending = 60;
constexpr std::size_t kMaxOverheard = 12;
constexpr int kStallPercent = 15;
constexpr int kLongDelayPercent = 65;
enum Move { kDelivery, kRepeat, kPeriodic, kFirstCause };

}  // namespace

std::uint64_t kind_hash(const Type& kind) { return kind.hash(); }

Rollout::Rollout(Arena& arena, int nodes) : arena_(&arena), sample_{{nodes}} {
  const StandIns& stand_ins = arena.stand_ins;
  for (const std::string& parameter : stand_ins.component().type_parameters)
    sample_.universe.type_sizes[parameter] = kValuesOfParameter;
  sample_.universe = arena.constants.furnished(sample_.universe, arena.random);
  nodes = sample_.universe.nodes;
  sim::Evaluator& evaluator = arena.evaluator;
  evaluator.slots.resize(stand_ins.program().slots);
  evaluator.inhabit(sample_.universe);
  for (int node = 0; node < nodes; ++node) {
    evaluator.me = Value(node);
    evaluator.fuel = kHandlerFuel;
    states_.push_back(evaluator.tuple(0, stand_ins.program().initial));
    if (sample_.universe.is_byzantine(node)) liars_.push_back(node);
  }
  sample_.initial = states_;
  last_.resize(stand_ins.causes().size());
  for (std::size_t i = 0; i < last_.size(); ++i) {
    is_steady_.push_back(arena.random.percent(10));
    only_at_.push_back(arena.random.percent(10) ? arena.random.below(nodes) : -1);
  }
  tastes_ = arena.random.next();
  spread_ = arena.random.pick({0, 0, 20, 60});
  change_rates();
}

void Rollout::change_rates() {
  sim::Random& random = arena_->random;
  const StandIns& stand_ins = arena_->stand_ins;
  const bool ticks =
      std::ranges::any_of(stand_ins.component().handlers, [](const Handler& handler) { return !handler.event; });
  weights_ = {random.pick({20, 60, 200}), random.pick({0, 0, 4, 12}), ticks ? random.pick({4, 12, 30}) : 0};
  for (const Cause& cause : stand_ins.causes()) {
    if (cause.input == recovery_event(stand_ins.component().interface)) {
      weights_.push_back(random.pick({0, 1, 2, 6}));
    } else {
      weights_.push_back(cause.request && (cause.liar < 0 || liars_.empty()) ? 0 : random.pick({1, 4, 4, 16}));
    }
  }
  if (!liars_.empty()) agreeing_ = random.pick({0, 50, 100, 100});
  const int nodes = sample_.universe.nodes;
  cut_off_ = nodes > 1 && random.percent(40) ? random.below(nodes) : -1;
  busy_ = random.percent(40) ? random.below(nodes) : -1;
  haste_ = random.pick({0, 50, 90});
  // Some of what is under way is overtaken by all that follows.
  const int delay = random.pick({0, 0, 50, 100});
  delay_ = random.pick({0, 0, 15, 35});
  std::vector<Input> all = random.percent(kLongDelayPercent) ? std::vector<Input>{} : std::exchange(held_, {});
  std::ranges::move(std::exchange(pending_, {}), std::back_inserter(all));
  for (Input& message : all)
    (stand_ins.causes()[message.cause].reorders && random.percent(delay) ? held_ : pending_)
        .push_back(std::move(message));
  if (held_.size() > kMaxPending) held_.erase(held_.begin(), held_.begin() + random.below(held_.size()));
}

void Rollout::note_number(std::uint64_t kind, std::uint64_t number) {
  const auto known = std::ranges::find(numbers_, kind, &std::pair<std::uint64_t, std::uint64_t>::first);
  if (known == numbers_.end()) {
    numbers_.emplace_back(kind, number);
  } else {
    known->second = std::max(known->second, number);
  }
}

/// Some numbers must keep rising, as ballots do, and others must collide, as keys do.
std::uint64_t Rollout::draw_number(const Type& kind) {
  sim::Random& random = arena_->random;
  const auto known = std::ranges::find(numbers_, kind_hash(kind), &std::pair<std::uint64_t, std::uint64_t>::first);
  const std::uint64_t highest = known == numbers_.end() ? 0 : known->second;
  const std::set<std::uint64_t>& written = arena_->relations.phrasebook().numbers;
  const std::uint64_t taste = mix_hash(tastes_, kind_hash(kind)) % 5;
  // One instance gets further alone.
  if (taste > 1 && arena_->relations.phrasebook().names_instances(kind) && random.percent(95)) return 0;
  switch (random.weighted({taste == 0 ? 60 : 6, taste > 2 ? 80 : 5, 3, 3, 1, written.empty() ? 0 : 1})) {
    case 0: return random.below(2);
    case 1: return highest + 1;
    case 2: return highest;
    case 3: return random.next() % std::max<std::uint64_t>(highest, 3);
    case 4: return highest + random.between(2, 3);
    default: return *std::next(written.begin(), random.below(written.size()));
  }
}

Value Rollout::draw(const Type& kind, int node) {
  sim::Random& random = arena_->random;
  const auto row = [&](std::uint64_t number, const std::vector<Type>& kinds) {
    return Value::build(number, kinds.size(), [&](std::size_t i) { return draw(kinds[i], node); });
  };
  switch (kind.kind()) {
    case TypeKind::Bool: return Value(random.below(2));
    case TypeKind::Node: return Value(busy_ >= 0 && random.percent(50) ? busy_ : random.below(sample_.universe.nodes));
    case TypeKind::Nat: return Value(draw_number(kind));
    case TypeKind::Parameter: return Value(draw_number(kind) % kValuesOfParameter);
    case TypeKind::Tuple: return row(0, kind.arguments());
    case TypeKind::Option: return random.percent(30) ? Value() : row(1, kind.arguments());
    case TypeKind::Map: {
      Value map = row(0, {kind.argument(1)});
      while (random.percent(50)) {
        const Value key = draw(kind.argument(0), node);
        map = sim::assign(map, key, draw(kind.argument(1), node), kind.argument(0), sample_.universe);
      }
      return map;
    }
    case TypeKind::Set: {
      std::vector<Value> elements;
      while (random.percent(65)) elements.push_back(draw(kind.argument(0), node));
      return sim::set_of(std::move(elements));
    }
    case TypeKind::Seq:
      return Value::build(0, random.pick({0, 1, 1, 2, 3}), [&](std::size_t) { return draw(kind.argument(0), node); });
    case TypeKind::Enum: break;
  }
  const int index = random.below(kind.constructors().size());
  return row(index, kind.constructors()[index].arguments);
}

/// An input that needs no cause, such as a request. Protocols get further when several nodes are told the same.
Rollout::Input Rollout::invent(int cause) {
  sim::Random& random = arena_->random;
  const int nodes = sample_.universe.nodes;
  Input input{cause, busy_ >= 0 && random.percent(70) ? busy_ : random.below(nodes)};
  if (only_at_[cause] >= 0) input.node = only_at_[cause];
  const std::vector<Type>& kinds = arena_->argument_kinds[cause];
  const bool again = last_[cause].cause >= 0 && (is_steady_[cause] || random.percent(15));
  const auto fresh = [&] {
    return Value::build(0, kinds.size(), [&](std::size_t i) { return draw(kinds[i], input.node); });
  };
  // Payloads that all differ show best where each goes, so most runs repeat a request with new ones.
  const auto like = [&](const Value& arguments) {
    return Value::build(0, kinds.size(), [&](std::size_t i) {
      const bool differs = arena_->relations.phrasebook().is_cargo(kinds[i]) && tastes_ % 4 != 0;
      return differs ? Value(random.below(kValuesOfParameter)) : arguments[i];
    });
  };
  input.arguments = like(again ? last_[cause].arguments : fresh());
  last_[cause] = input;
  const int spread = only_at_[cause] < 0 && random.percent(spread_) ? random.pick({70, 100}) : 0;
  const bool in_unison = is_steady_[cause] || random.percent(70);
  for (int node = 0; node < nodes; ++node) {
    if (node != input.node && random.percent(spread))
      chorus_.push_back({cause, node, like(in_unison ? input.arguments : fresh())});
  }
  return input;
}

/// A message from a Byzantine node: one that an honest node has sent, or a new one. Often several nodes get it, or get
/// others in its place.
Rollout::Input Rollout::forge(int cause) {
  sim::Random& random = arena_->random;
  const std::vector<Type>& kinds = arena_->argument_kinds[cause];
  const int place = arena_->stand_ins.causes()[cause].liar;
  const int liar = random.pick(liars_);
  const auto message = [&] {
    const Input* heard = overheard_.empty() || random.percent(50) ? nullptr : &random.pick(overheard_);
    const bool replays = heard != nullptr && heard->cause == cause;
    return Value::build(0, kinds.size(), [&](std::size_t i) {
      if (std::cmp_equal(i, place)) return Value(liar);
      return replays ? heard->arguments[i] : draw(kinds[i], liar);
    });
  };
  Input input{cause, random.below(sample_.universe.nodes), message(), liar};
  const int spread = random.pick({0, 60, 100});
  const Value other = random.percent(50) ? input.arguments : message();
  for (int node = 0; node < sample_.universe.nodes; ++node) {
    if (node != input.node && random.percent(spread))
      chorus_.push_back({cause, node, random.percent(50) ? input.arguments : other, liar});
  }
  return input;
}

void Rollout::post(int node, const Output& output, int delay) {
  const std::vector<Cause>& causes = arena_->stand_ins.causes();
  const auto value = [&](int place) { return place == 0 ? Value(node) : output.arguments[place - 1]; };
  for (int index = 0; index < std::ssize(causes); ++index) {
    const Cause& cause = causes[index];
    if (cause.request != output.event) continue;
    const std::vector<Type>& kinds = arena_->argument_kinds[index];
    const Value arguments = Value::build(0, kinds.size(), [&](std::size_t i) {
      return cause.sources[i + 1] < 0 ? draw(kinds[i], node) : value(cause.sources[i + 1]);
    });
    for (int to = 0; to < sample_.universe.nodes; ++to) {
      if (cause.sources[0] >= 0 && value(cause.sources[0]) != Value(to)) continue;
      if (sample_.universe.is_byzantine(to)) {
        if (cause.liar < 0) continue;
        overheard_.push_back({index, node, arguments.with(cause.liar, Value(to)), to});
        if (arena_->random.percent(agreeing_)) pending_.push_back(overheard_.back());
        if (overheard_.size() > kMaxOverheard) overheard_.erase(overheard_.begin());
        continue;
      }
      const auto is_same = [&](const Input& other) {
        return other.cause == index && other.node == to && other.arguments == arguments;
      };
      if (cause.repeats) std::erase_if(pending_, is_same);
      (cause.reorders && arena_->random.percent(delay) ? held_ : pending_).push_back({index, to, arguments, node});
    }
  }
  if (pending_.size() <= kMaxPending) return;
  const auto lost = pending_.begin() + arena_->random.below(pending_.size() / 2);
  if (causes[lost->cause].reorders) pending_.erase(lost);
}

std::uint64_t Rollout::run(const Input& input, int keep_idle_percent) {
  if (sample_.universe.is_byzantine(input.node)) return 0;
  const StandIns& stand_ins = arena_->stand_ins;
  const std::optional<EventRef> event =
      input.cause < 0 ? std::nullopt : std::optional(stand_ins.causes()[input.cause].input);
  Position step{event ? PositionKind::Event : PositionKind::Periodic, event.value_or(EventRef{}), input.node};
  step.self = true;
  step.arguments = input.arguments;
  sim::Evaluator& evaluator = arena_->evaluator;
  evaluator.inhabit(sample_.universe);
  if (stand_ins.program().chooses) evaluator.choices = {.luck = arena_->random.next()};
  evaluator.me = Value(input.node);
  evaluator.fields = step.before = states_[input.node];
  evaluator.fuel = kHandlerFuel;
  evaluator.undefined = false;
  const std::uint64_t path =
      sim::run_handler(stand_ins.program(), event, input.arguments, sample_.universe, evaluator, step.outputs);
  step.after = evaluator.fields;
  const bool is_idle = step.outputs.empty() && step.before == step.after;
  if (evaluator.undefined || (is_idle && !arena_->random.percent(keep_idle_percent))) return 0;
  sample_.steps.push_back(std::move(step));
  if (event && event->port != EventRef::kOwn && arena_->is_wary[event->port] &&
      !stand_ins.allows(stand_ins.trace(sample_), event->port)) {
    sample_.steps.pop_back();
    return 0;
  }
  states_[input.node] = sample_.steps.back().after;
  // A node that stalls holds back all or most of what it has just sent.
  const int delay = arena_->random.percent(kStallPercent) ? arena_->random.pick({70, 100}) : delay_;
  for (const Output& output : sample_.steps.back().outputs) post(input.node, output, delay);
  return mix_hash(path, input.cause + 1) | 1U;
}

std::uint64_t Rollout::deliver() {
  sim::Random& random = arena_->random;
  const std::size_t recent = random.percent(haste_) ? std::min<std::size_t>(4, pending_.size()) : pending_.size();
  auto chosen = pending_.end() - 1 - random.below(recent);
  const Cause& cause = arena_->stand_ins.causes()[chosen->cause];
  if (!cause.reorders) {
    chosen = std::ranges::find_if(pending_, [&](const Input& other) {
      return other.cause == chosen->cause && other.node == chosen->node && other.sender == chosen->sender;
    });
  }
  if ((chosen->node == cut_off_) != (chosen->sender == cut_off_)) {
    if (!cause.reorders) return 0;
    held_.push_back(std::move(*chosen));
    pending_.erase(chosen);
    return 0;
  }
  const Input message = *chosen;
  const std::ptrdiff_t place = chosen - pending_.begin();
  pending_.erase(chosen);
  const std::uint64_t path = run(message, cause.reorders ? 40 : 100);
  if (cause.repeats) delivered_.push_back(message);
  // What came too early to have an effect may come later.
  if (path == 0 && (!cause.reorders || random.percent(70))) {
    if (cause.reorders && random.percent(50)) {
      held_.push_back(message);
    } else {
      pending_.insert(pending_.begin() + (cause.reorders ? 0 : place), message);
    }
  }
  return path;
}

std::uint64_t Rollout::step() {
  constexpr int kKeepIdlePercent = 8;
  sim::Random& random = arena_->random;
  if (!chorus_.empty()) {
    const Input input = std::move(chorus_.back());
    chorus_.pop_back();
    return run(input, kKeepIdlePercent);
  }
  std::vector<int> weights = weights_;
  if (pending_.empty()) weights[kDelivery] = 0;
  if (delivered_.empty()) weights[kRepeat] = 0;
  if (std::ranges::all_of(weights, [](int weight) { return weight == 0; })) return 0;
  switch (const int move = random.weighted(weights)) {
    case kDelivery: return deliver();
    case kRepeat: return run(Input(random.pick(delivered_)), 3 * kKeepIdlePercent);
    case kPeriodic:
      return run({-1, busy_ >= 0 && random.percent(50) ? busy_ : random.below(sample_.universe.nodes)},
                 kKeepIdlePercent);
    default: {
      const int cause = move - kFirstCause;
      return run(arena_->stand_ins.causes()[cause].request ? forge(cause) : invent(cause), kKeepIdlePercent);
    }
  }
}

}  // namespace tlcv::infer
