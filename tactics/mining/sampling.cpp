#include "tactics/mining/sampling.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "simulator/fuzz/sample.h"
#include "simulator/monitor/monitor.h"
#include "tactics/mining/sketch.h"

namespace tlcv {
namespace {

constexpr int kStepsPerRun = 90;
constexpr int kMaxLength = 220;
constexpr std::size_t kMaxTraces = 250;
constexpr std::size_t kMaxFairTraces = 50;
constexpr int kRealTraces = 30;

/// A number, node or value of a type parameter somewhere inside a value.
struct Leaf {
  std::uint64_t place;
  std::uint64_t type;
  std::uint64_t number;
};

/// Returns a hash of the value's constructors and of whether its sets are empty.
std::uint64_t flatten(const Type& type, const Value& value, std::uint64_t place, std::vector<Leaf>& leaves) {
  if (type.is(TypeKind::Nat) || type.is(TypeKind::Node) || type.is(TypeKind::Parameter)) {
    const std::uint64_t name = type.name().empty() ? 0 : std::hash<std::string>()(type.name());
    leaves.push_back({place, name + static_cast<std::uint64_t>(type.kind()), value.number()});
    return 0;
  }
  if (type.is_collection()) return std::min<std::size_t>(value.size(), 2);
  std::uint64_t shape = value.number();
  for (std::size_t i = 0; i < value.size(); ++i) {
    const Type& part = type.is(TypeKind::Enum) ? type.constructors()[value.number()].arguments[i] : type.argument(i);
    shape = mix_hash(shape, flatten(part, value[i], mix_hash(place, i + 16 * value.number()), leaves));
  }
  return shape;
}

std::uint64_t comparison(const Leaf& left, const Leaf& right) {
  return left.number == right.number ? 1 : (left.number < right.number ? 2 : 3);
}

/// A sketch, and what it has emitted so far.
struct Explored {
  struct Emitted {
    std::uint64_t kind;
    std::vector<Leaf> leaves;
  };
  Sketch sketch;
  std::vector<std::shared_ptr<const Emitted>> emitted = {};
  int parent = -1;
  int novelty = 0;
  bool extended = false;  ///< a kept sketch goes on from this one
};

/// Grows a set of sketches by going on from those that showed something new.
class Sketchbook {
 public:
  Sketchbook(const Stage& stage, const Component& kinded, unsigned seed)
      : stage_(stage), component_(kinded), random_(seed) {}

  std::vector<Sketch> fill(int runs, std::size_t most) {
    for (int run = 0, last_new = 0; run < runs && run < 300 + 3 * last_new; ++run) {
      if (explore()) last_new = run;
    }
    for (const Explored& each : kept_) {
      if (each.parent >= 0) kept_[each.parent].extended = true;
    }
    std::erase_if(kept_, [](const Explored& each) { return each.extended; });
    std::vector<Sketch> result;
    // What was found last is rarest, and mostly shows the common things too.
    for (std::size_t i = kept_.size(); i-- > 0 && result.size() < most;) result.push_back(kept_[i].sketch);
    return result;
  }

  sim::Random& random() { return random_; }

 private:
  bool explore() {
    int parent = -1;
    if (!kept_.empty() && random_.percent(85)) {
      parent = random_.below(kept_.size());
      for (int rivals = random_.pick({0, 4, 16}); rivals > 0; --rivals) {
        const int rival = random_.below(kept_.size());
        if (promise(kept_[rival]) > promise(kept_[parent])) parent = rival;
      }
      if (random_.percent(30) && kept_[parent].parent >= 0) parent = kept_[parent].parent;
      if (kept_[parent].sketch.trace().size() > kMaxLength) parent = kept_[parent].parent;
    }
    Explored run = parent < 0 ? Explored{Sketch(stage_, random_)} : kept_[parent];
    run.parent = parent;
    run.novelty = 0;
    run.sketch.change_temper(random_);
    for (int step = 0; step < kStepsPerRun && run.novelty == 0; ++step) {
      const int before = run.sketch.trace().size();
      run.sketch.step(random_);
      for (int i = before; i < run.sketch.trace().size(); ++i) observe(run, run.sketch.trace().positions()[i]);
    }
    if (run.novelty == 0 || !run.sketch.is_sound()) return false;
    kept_.push_back(std::move(run));
    return true;
  }

  /// High for a short sketch with outputs of rare kinds.
  double promise(const Explored& run) {
    double rarity = 0;
    for (const auto& emitted : run.emitted) rarity += 1.0 / frequency_[emitted->kind];
    return rarity / (run.sketch.trace().size() + kMaxLength / 2.0);
  }

  void note(Explored& run, std::uint64_t feature) { run.novelty += seen_.insert(feature).second ? 1 : 0; }

  void observe(Explored& run, const Position& position) {
    if (!position.self || (position.before == position.after && position.outputs.empty())) return;
    std::vector<Leaf> leaves{
        {0, static_cast<std::uint64_t>(TypeKind::Node), static_cast<std::uint64_t>(position.node)}};
    const auto add_arguments = [&](EventRef event, const Value& arguments, std::uint64_t place, std::vector<Leaf>& to) {
      std::uint64_t shape = mix_hash(event.port, event.index);
      const std::vector<Type>& types = signature(component_, event).parameters;
      for (std::size_t i = 0; i < types.size(); ++i)
        shape = mix_hash(shape, flatten(types[i], arguments[i], mix_hash(place, i), to));
      return shape;
    };
    const std::uint64_t input =
        position.kind == PositionKind::Event ? add_arguments(position.event, position.arguments, 1, leaves) : 0;
    for (const Output& output : position.outputs) {
      Explored::Emitted emitted{0, leaves};
      emitted.kind = mix_hash(input, add_arguments(output.event, output.arguments, 2, emitted.leaves));
      compare_with_earlier(run, emitted);
    }
    std::uint64_t shapes = 0;
    for (std::size_t i = 0; i < component_.fields.size(); ++i) {
      const std::uint64_t shape = flatten(component_.fields[i].type, position.after[i], i + 3, leaves);
      note(run, mix_hash(mix_hash(run.sketch.path(), i), shape));
      shapes = mix_hash(shapes, shape);
    }
    note(run, shapes);
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (leaves[i].type == leaves[j].type)
          note(run, mix_hash(mix_hash(input + leaves[i].place, leaves[j].place), comparison(leaves[i], leaves[j])));
      }
    }
  }

  /// Notes each two comparisons that hold together between this output and an earlier one.
  void compare_with_earlier(Explored& run, const Explored::Emitted& emitted) {
    constexpr std::size_t kMemory = 40;
    std::vector<std::uint64_t> facts;
    for (const auto& earlier : run.emitted) {
      facts.clear();
      std::uint64_t whole = mix_hash(emitted.kind, earlier->kind);
      const std::uint64_t kinds = whole;
      for (const Leaf& left : emitted.leaves) {
        for (const Leaf& right : earlier->leaves) {
          if (left.type != right.type) continue;
          const bool is_node = left.type == static_cast<std::uint64_t>(TypeKind::Node);
          facts.push_back(mix_hash(left.place * 3 + right.place,
                                   is_node ? (left.number == right.number ? 1 : 0) : comparison(left, right)));
          whole = mix_hash(whole, facts.back());
        }
      }
      if (!compared_.insert(whole).second) continue;
      for (std::size_t i = 0; i < facts.size(); ++i) {
        for (std::size_t j = 0; j <= i; ++j) note(run, mix_hash(kinds + facts[i], facts[j]));
      }
    }
    ++frequency_[emitted.kind];
    if (run.emitted.size() == kMemory) run.emitted.erase(run.emitted.begin() + random_.below(kMemory));
    run.emitted.push_back(std::make_shared<const Explored::Emitted>(emitted));
  }

  const Stage& stage_;
  const Component& component_;
  sim::Random random_;
  std::vector<Explored> kept_;
  std::unordered_set<std::uint64_t> seen_;
  std::unordered_set<std::uint64_t> compared_;
  std::unordered_map<std::uint64_t, int> frequency_;
};

}  // namespace

std::vector<Trace> gather_traces(const std::shared_ptr<const Component>& component, const Component& kinded, bool fair,
                                 unsigned seed) {
  const Stage stage(component);
  const bool only_carriers = std::ranges::all_of(stage.carriers, [](const Carrier& carrier) {
    return carrier.request || carrier.indication.port == EventRef::kOwn;
  });
  std::vector<Trace> traces;
  std::size_t rejected = 0;
  if (!fair || only_carriers) {
    Sketchbook book(stage, kinded, seed);
    std::vector<Sketch> sketches = book.fill(fair ? 300 : 6000, fair ? kMaxFairTraces : kMaxTraces);
    for (std::size_t i = 0; fair && sketches.size() < 2 * kMaxFairTraces; ++i) {
      Sketch& brief = sketches.emplace_back(stage, book.random());
      for (int steps = book.random().below(kStepsPerRun); steps > 0; --steps) brief.step(book.random());
    }
    for (Sketch& sketch : sketches) {
      if (!broken_subcomponent_properties(sketch.trace()).empty()) {
        ++rejected;
        continue;
      }
      if (fair) sketch.settle(book.random());
      if (sketch.is_sound()) traces.push_back(sketch.trace());
    }
  }
  if (traces.size() > rejected) return traces;
  try {
    std::ranges::move(sample_traces(component, kRealTraces, seed, {.lassos = fair}), std::back_inserter(traces));
  } catch (const SimulationError&) {
    return traces;  // A subcomponent has no code, so the sketches are all there is.
  }
  return traces;
}

}  // namespace tlcv
