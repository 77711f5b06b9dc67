#include "tactics/samples/sampler.h"

#include <algorithm>
#include <limits>

namespace tlcv::infer {
namespace {

constexpr std::size_t kMaxSampleLength = 90;
constexpr int kTriesPerRollout = 70;
constexpr std::size_t kMaxLeavesOfEvent = 8;
constexpr int kFootprintsCompared = 40;
constexpr std::size_t kFeatureSlots = std::size_t{1} << 22U;

std::uint64_t order_code(std::uint64_t left, std::uint64_t right) { return left == right ? 1 : (left < right ? 2 : 3); }

}  // namespace

Sampler::Sampler(const StandIns& stand_ins, const Relations& relations, unsigned seed)
    : arena_{stand_ins, relations, sim::Random(seed)}, random_(seed), hits_(kFeatureSlots) {
  const Component& component = stand_ins.component();
  arena_.is_wary.resize(component.uses.size());
  for (const Cause& cause : stand_ins.causes())
    arena_.argument_kinds.push_back(relations.kinds().of_arguments(cause.input));
  for (std::size_t i = 0; i < component.fields.size(); ++i) field_kinds_.push_back(relations.kinds().of_field(i));
}

/// Returns a hash of the value's constructors and of how large its sets are.
std::uint64_t Sampler::flatten(const Type& kind, const Value& value, std::uint64_t place,
                               std::vector<Leaf>& leaves) const {
  if (kind.is(TypeKind::Nat) || kind.is(TypeKind::Node) || kind.is(TypeKind::Parameter)) {
    leaves.push_back({place, kind_hash(kind), value.number()});
    return 0;
  }
  if (kind.is(TypeKind::Seq)) {
    leaves.push_back({place, kind_hash(Type::nat(kind.name())), value.size()});
    return value.size() == 0 ? 0 : 1 + flatten(kind.argument(0), value.parts().back(), mix_hash(place, 0), leaves);
  }
  if (kind.is(TypeKind::Set) || kind.is(TypeKind::Map)) return std::min<std::size_t>(value.size(), 2);
  std::uint64_t shape = value.number();
  for (std::size_t i = 0; i < value.size(); ++i) {
    const Type& part = kind.is(TypeKind::Enum) ? kind.constructors()[value.number()].arguments[i] : kind.argument(i);
    shape = mix_hash(shape, flatten(part, value[i], mix_hash(place, i + 16 * value.number()), leaves));
  }
  return shape;
}

int Sampler::hit(std::uint64_t feature) {
  std::uint8_t& count = hits_[feature % kFeatureSlots];
  return count == std::numeric_limits<std::uint8_t>::max() ? count : ++count;
}

std::uint64_t Sampler::observe(Seed& run, std::uint64_t path) {
  const Position& step = run.rollout.sample().steps.back();
  std::uint64_t novel = 0;
  const auto note = [&](std::uint64_t feature) { novel = hit(feature) == 1 ? feature : novel; };
  const std::uint64_t node_kind = kind_hash(Type::node());
  const bool nodes_are_ordered = arena_.relations.phrasebook().is_ordered(Type::node());
  const auto compare = [&](const Leaf& left, const Leaf& right) {
    const std::uint64_t code = order_code(left.number, right.number);
    return left.kind == node_kind && !nodes_are_ordered ? std::min<std::uint64_t>(code, 2) : code;
  };

  Footprint print{path, step.node, {{0, node_kind, static_cast<std::uint64_t>(step.node)}}, run.last};
  const auto add_event = [&](EventRef event, const Value& arguments, std::uint64_t place) {
    auto known = event_kinds_.find(event);
    if (known == event_kinds_.end())
      known = event_kinds_.emplace(event, arena_.relations.kinds().of_arguments(event)).first;
    for (std::size_t i = 0; i < arguments.size(); ++i)
      print.path = mix_hash(print.path, flatten(known->second[i], arguments[i], mix_hash(place, i), print.leaves));
  };
  if (step.kind == PositionKind::Event) add_event(step.event, step.arguments, 1);
  if (!step.outputs.empty()) add_event(step.outputs.back().event, step.outputs.back().arguments, 2);
  print.leaves.resize(std::min(print.leaves.size(), kMaxLeavesOfEvent));

  // The step's own values against its node's state.
  std::vector<Leaf> leaves = print.leaves;
  std::uint64_t shapes = print.path;
  for (std::size_t i = 0; i < field_kinds_.size(); ++i) {
    const std::uint64_t shape = flatten(field_kinds_[i], step.before[i], i + 3, leaves);
    note(mix_hash(print.path + i, shape));
    shapes = mix_hash(shapes, shape);
  }
  note(shapes);
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    if (leaves[i].kind != node_kind) run.rollout.note_number(leaves[i].kind, leaves[i].number);
    for (std::size_t j = 0; j < i; ++j) {
      if (leaves[i].kind == leaves[j].kind)
        note(mix_hash(print.path + leaves[i].place, leaves[j].place * 4 + compare(leaves[i], leaves[j])));
    }
  }
  if (step.outputs.empty() && step.before == step.after) return novel;

  // And against those of earlier steps: each two comparisons that hold together.
  int left = kFootprintsCompared;
  std::vector<std::uint64_t> facts;
  for (const Footprint* earlier = run.last.get(); earlier != nullptr && left-- > 0; earlier = earlier->earlier.get()) {
    const std::uint64_t paths = mix_hash(print.path, earlier->path);
    std::uint64_t whole = paths;
    facts.clear();
    for (const Leaf& now : print.leaves) {
      for (const Leaf& then : earlier->leaves) {
        if (now.kind != then.kind) continue;
        facts.push_back((now.place * 3 + then.place) * 4 + compare(now, then));
        whole = whole * 5 + facts.back();
      }
    }
    if (hit(mix_hash(whole, 0)) > 1) continue;
    for (std::size_t i = 0; i < facts.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const std::uint64_t feature = mix_hash(paths + facts[i], facts[j]);
        if (hit(feature) == 1) novel = mix_hash(whole, 0);
      }
    }
  }
  run.last = std::make_shared<const Footprint>(std::move(print));
  return novel;
}

std::optional<std::size_t> Sampler::choose_seed() {
  sim::Random& random = random_;
  if (corpus_.empty() || random.percent(30)) return std::nullopt;
  const auto staleness = [&](std::size_t index) {
    const Seed& seed = corpus_[index];
    return (hits(seed.feature) + 2 * seed.uses) * (seed.length() + kMaxSampleLength / 4);
  };
  std::size_t best = random.below(corpus_.size());
  for (int rivals = random.pick({0, 3, 12}); rivals > 0; --rivals) {
    const std::size_t rival = random.below(corpus_.size());
    if (staleness(rival) < staleness(best)) best = rival;
  }
  ++corpus_[best].uses;
  return best;
}

Sampler::Seed Sampler::start(const Recipe& recipe) {
  arena_.random = sim::Random(recipe.luck);
  // It takes four nodes for one to lie, and five or more for quorums of different sizes.
  if (!recipe.seed && arena_.stand_ins.component().interface.faults.byzantine)
    return {Rollout(arena_, arena_.random.pick({1, 2, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 5, 6}))};
  if (!recipe.seed) return {Rollout(arena_, arena_.random.pick({1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 5, 6}))};
  Seed run{corpus_[*recipe.seed].rollout, corpus_[*recipe.seed].last};
  run.rollout.change_rates();
  return run;
}

std::uint64_t Sampler::advance(Seed& run) {
  ++steps_;
  if (arena_.random.percent(5)) run.rollout.change_rates();
  const std::uint64_t path = run.rollout.step();
  return path == 0 ? 0 : observe(run, path);
}

bool Sampler::is_legal(const Sample& sample) {
  const Component& component = arena_.stand_ins.component();
  std::optional<Trace> trace;
  bool legal = true;
  for (int port = 0; port < std::ssize(component.uses); ++port) {
    if (component.uses[port].interface.basic_link || arena_.is_wary[port]) continue;
    if (!trace) trace = arena_.stand_ins.trace(sample);
    if (arena_.stand_ins.allows(*trace, port)) continue;
    arena_.is_wary[port] = true;
    legal = false;
  }
  return legal;
}

void Sampler::roll_out(const Recipe& recipe, std::vector<Sample>& kept) {
  constexpr int kTrustAfter = 60;
  constexpr int kKeepAnywayPercent = 8;
  Seed run = start(recipe);
  const std::size_t longest = std::max(kMaxSampleLength, run.length() + kMaxSampleLength / 3);
  std::optional<Seed> found;
  // What led up to something new may lead to more, if it goes on in another way.
  std::optional<Seed> fork;
  const int fork_at = random_.below(kTriesPerRollout / 2);
  for (int tries = 0; tries < kTriesPerRollout && run.length() < longest; ++tries) {
    if (tries == fork_at && !found) fork = Seed{run.rollout, run.last};
    const std::uint64_t feature = advance(run);
    if (feature != 0 && (!found || hits(found->feature) > 1 || random_.percent(30)))
      found = Seed{run.rollout, run.last, feature};
  }
  const bool is_marked = recipe.seed && corpus_[*recipe.seed].is_marked;
  if (!found && !random_.percent(kKeepAnywayPercent * (is_marked ? 4 : 1))) return;
  // Stand-ins that have kept their properties so far are checked only now and then.
  const bool is_trusted = std::ssize(corpus_) > kTrustAfter && random_.percent(90);
  if (!is_trusted && !is_legal(run.rollout.sample())) return;
  kept.push_back(run.rollout.sample());
  recipes_.push_back(recipe);
  if (found && fork) corpus_.emplace_back(std::move(*fork)).feature = found->feature;
  if (found && found->length() < kMaxSampleLength * 3 / 4) corpus_.push_back(std::move(*found));
}

std::vector<Sample> Sampler::sample(int rollouts) {
  std::vector<Sample> kept;
  for (int i = 0; i < rollouts; ++i) roll_out({choose_seed(), random_.next()}, kept);
  return kept;
}

std::vector<Sample> Sampler::sample_near_marks(int rollouts, bool last_only) {
  std::vector<Sample> kept;
  for (int i = 0; i < rollouts && !marks_.empty(); ++i)
    roll_out({random_.pick(last_only ? marks_.back() : random_.pick(marks_)), random_.next()}, kept);
  return kept;
}

void Sampler::mark(std::size_t sample, std::size_t steps) {
  const Recipe recipe = recipes_[sample];
  std::vector<std::size_t>& seeds = marks_.emplace_back();
  const auto keep = [&](const Seed& run) {
    seeds.push_back(corpus_.size());
    corpus_.push_back({run.rollout, run.last, 0, 0, true});
  };
  Seed run = start(recipe);
  const std::size_t halfway = (run.length() + steps) / 2;
  for (int tries = 0; tries < kTriesPerRollout && run.length() < steps; ++tries) {
    if (seeds.empty() && run.length() >= halfway) keep(run);
    advance(run);
  }
  keep(run);
  seeds.push_back(seeds.back());
}

}  // namespace tlcv::infer
