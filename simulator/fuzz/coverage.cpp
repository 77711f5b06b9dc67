#include "simulator/fuzz/coverage.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

/// A field is paired only with so many others, which keeps a component with very many affordable.
constexpr std::size_t kMaxFieldGap = 12;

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
      case TypeKind::Seq:
        return value.size() == 0
                   ? 0
                   : mix_hash(std::min<std::size_t>(value.size(), 3), outline(value.parts().back(), type.argument(0)));
      case TypeKind::Map:
        return value.size() == 1 ? 0 : mix_hash(1, outline(value.parts().back()[1], type.argument(1)));
      default: return rank(type, value.number());
    }
  }

  std::vector<Atom> atoms_;
  bool collecting_ = false;
  std::uint64_t me_ = 0;
};

/// Splits a value into its constructors, which go into `kind`, and what they carry.
void take_apart(const Value& value, const Type& type, std::uint64_t& kind, std::vector<std::uint64_t>& places) {
  const bool is_enum = type.is(TypeKind::Enum);
  if (!is_enum && !type.is(TypeKind::Tuple)) {
    if (!type.is(TypeKind::Node)) places.push_back(value.hash());
    return;
  }
  if (is_enum) kind = mix_hash(kind, value.number());
  const std::vector<Type>& parts = is_enum ? type.constructors()[value.number()].arguments : type.arguments();
  for (std::size_t i = 0; i < parts.size(); ++i) take_apart(value[i], parts[i], kind, places);
}

}  // namespace

void Coverage::count_output(const Output& output) {
  std::uint64_t kind = mix_hash(output.event.port, output.event.index);
  std::vector<std::uint64_t> places;
  const std::vector<Type>& types = signature(*machine_.stack().top, output.event).parameters;
  for (std::size_t i = 0; i < types.size(); ++i) take_apart(output.arguments[i], types[i], kind, places);
  const auto advance = [&](std::size_t place) {
    const std::uint64_t milestone = mix_hash(kind, place);
    milestones_.insert(std::upper_bound(milestones_.begin(), milestones_.end(), milestone), milestone);
  };
  const auto [known, is_new] = outputs_.try_emplace(kind, places.begin(), places.end());
  if (is_new) advance(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (known->second[i].value_or(places[i]) == places[i]) continue;
    known->second[i].reset();
    advance(i);
  }
}

std::vector<Feature> Coverage::new_paths() {
  std::vector<Feature> features;
  const Trace& trace = machine_.trace();
  for (; seen_ < machine_.paths().size(); ++seen_) {
    const Position& position = trace.positions()[trace.handler_runs()[seen_]];
    const bool changes = position.before != position.after;
    if (position.kind == PositionKind::Periodic && !changes && position.outputs.empty()) continue;
    for (const Output& output : position.outputs) count_output(output);
    const std::uint64_t path = mix_hash(machine_.paths()[seen_], changes ? 1 : 0);
    features.push_back({path, true});
    features.push_back({mix_hash(std::exchange(previous_[position.node], path), path)});
  }
  return features;
}

void Coverage::add_state(std::vector<Feature>& features) const {
  const int nodes = machine_.nodes();
  // Whether a node is alive counts as one more field.
  std::vector<std::vector<std::uint64_t>> outlines(1, std::vector<std::uint64_t>(nodes));
  for (int node = 0; node < nodes; ++node) outlines[0][node] = machine_.is_live(node) ? 1 : 0;
  FieldOutline outliner;
  for (std::size_t i = 1; i <= machine_.stack().top->fields.size(); ++i) {
    outlines.push_back(outliner.describe(machine_, i - 1));
    for (std::size_t j = i - std::min(i, kMaxFieldGap); j <= i; ++j) {
      std::uint64_t sum = 0;  // a sum does not tell nodes apart
      for (int node = 0; node < nodes; ++node) sum += mix_hash(mix_hash(0, outlines[i][node]), outlines[j][node]);
      features.push_back({mix_hash(mix_hash(i, j << 32U), sum), i == j});
    }
  }
}

}  // namespace tlcv::sim
