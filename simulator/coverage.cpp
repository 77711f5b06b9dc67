#include "simulator/coverage.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

constexpr int kPathAspect = 0;
constexpr int kPathPairAspect = 1;
constexpr int kFirstStateAspect = 2;
constexpr std::size_t kMaxFieldGap = 16;

/// Describes one field on all nodes. An ordered value counts only by its rank among the field's others of that type.
class FieldOutline {
 public:
  std::vector<std::uint64_t> describe(const Machine& machine, std::size_t field) {
    const Type& type = machine.stack().top->fields[field].type;
    std::vector<std::uint64_t> outlines(machine.nodes());
    for (const bool collecting : {true, false}) {
      collecting_ = collecting;
      for (me_ = 0; me_ < outlines.size(); ++me_)
        outlines[me_] = outline(machine.state(0, static_cast<int>(me_))[field], type);
      std::sort(atoms_.begin(), atoms_.end());
      atoms_.erase(std::unique(atoms_.begin(), atoms_.end()), atoms_.end());
      if (atoms_.empty()) break;
    }
    atoms_.clear();
    return outlines;
  }

 private:
  using Atom = std::pair<std::uint64_t, std::uint64_t>;  // type, value

  std::uint64_t rank(const Type& type, std::uint64_t number) {
    std::uint64_t kind = 0;
    for (const char letter : type.name()) kind = kind * 256 + static_cast<unsigned char>(letter);
    if (collecting_) {
      atoms_.emplace_back(kind, number);
      return 0;
    }
    const auto at = std::lower_bound(atoms_.begin(), atoms_.end(), Atom{kind, number});
    const auto above = std::lower_bound(at, atoms_.end(), Atom{kind + 1, 0}) - at;
    return type.is(TypeKind::Nat) && number == 0 ? 0 : std::min<std::uint64_t>(above, 3);
  }

  std::uint64_t parts(const Value& value, const std::vector<Type>& types) {
    std::uint64_t hash = value.number();
    for (std::size_t i = 0; i < value.size(); ++i) hash = mix_hash(hash, outline(value[i], types[i]));
    return hash;
  }

  std::uint64_t outline(const Value& value, const Type& type) {
    switch (type.kind()) {
      case TypeKind::Bool: return value.number();
      case TypeKind::Node: return value.number() == me_ ? 1 : 0;
      case TypeKind::Tuple:
      case TypeKind::Option: return parts(value, type.arguments());
      case TypeKind::Enum: return parts(value, type.constructors()[value.number()].arguments);
      case TypeKind::Set:
        return type.argument(0).is(TypeKind::Node) ? value.size() : std::min<std::size_t>(value.size(), 2);
      case TypeKind::Map:
        return value.size() == 1 ? 0 : mix_hash(1, outline(value.parts().back()[1], type.argument(1)));
      default: return rank(type, value.number());
    }
  }

  std::vector<Atom> atoms_;
  bool collecting_ = false;
  std::uint64_t me_ = 0;
};

}  // namespace

void add_state_features(const Machine& machine, std::vector<Feature>& features) {
  FieldOutline outliner;
  std::vector<std::vector<std::uint64_t>> outlines;
  int aspect = kFirstStateAspect;
  for (std::size_t field = 0; field < machine.stack().top->fields.size(); ++field) {
    outlines.push_back(outliner.describe(machine, field));
    for (std::size_t other = field - std::min(field, kMaxFieldGap); other <= field; ++other) {
      std::uint64_t sum = 0;  // a sum does not tell nodes apart
      for (int node = 0; node < machine.nodes(); ++node) {
        const bool dead = other == field && !machine.is_live(node);
        sum += mix_hash(mix_hash(dead ? 1 : 0, outlines[field][node]), outlines[other][node]);
      }
      features.push_back({aspect++, sum});
    }
  }
}

void add_path_features(const Machine& machine, std::size_t first, std::vector<Feature>& features) {
  const Trace& trace = machine.trace();
  std::vector<std::uint64_t> previous(machine.nodes());
  for (std::size_t i = 0; i < machine.paths().size(); ++i) {
    const Position& position = trace.positions()[trace.handler_runs()[i]];
    const bool changes = position.before != position.after;
    if (position.kind == PositionKind::Periodic && !changes && position.outputs.empty()) continue;
    const std::uint64_t path = mix_hash(machine.paths()[i], changes ? 1 : 0);
    const std::uint64_t before = std::exchange(previous[position.node], path);
    if (i < first) continue;
    features.push_back({kPathAspect, path});
    features.push_back({kPathPairAspect, mix_hash(before, path)});
  }
}

}  // namespace tlcv::sim
