#include "tactics/candidates/cube.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "simulator/values/value.h"

namespace tlcv::infer {
namespace {

std::uint64_t hash_of(Operand operand) { return mix_hash(operand.atom + 1, operand.column); }

std::uint64_t hash_in_order(const Cube& cube, const std::vector<int>& places) {
  const auto moved = [&](Operand operand) {
    return operand.atom < 0 ? operand : Operand{places[operand.atom], operand.column};
  };
  std::map<Operand, Operand> equals;
  const auto least = [&](Operand operand) {
    for (auto next = equals.find(operand); next != equals.end(); next = equals.find(operand)) operand = next->second;
    return operand;
  };
  const auto is_join = [](const Test& test) {
    return test.kind == Test::Kind::Equal && test.offset == 0 && test.left.atom >= 0;
  };
  for (const Test& test : cube.tests) {
    const auto [low, high] = std::minmax({least(moved(test.left)), least(moved(test.right))});
    if (is_join(test) && low != high) equals[high] = low;
  }
  std::uint64_t sum = 0;
  for (const auto& [operand, other] : equals) sum += mix_hash(hash_of(operand), hash_of(least(other)));
  for (Test test : cube.tests) {
    if (is_join(test)) continue;
    const bool is_timed = test.kind == Test::Kind::Before || test.kind == Test::Kind::Absent;
    for (Operand* operand : {&test.left, &test.right}) *operand = is_timed ? moved(*operand) : least(moved(*operand));
    for (Tie& tie : test.ties) tie.source = least(moved(tie.source));
    if (test.kind == Test::Kind::Differs && test.right < test.left) std::swap(test.left, test.right);
    sum += hash_of(test);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    sum += mix_hash(cube.atoms[i]->id, places[i]);
    for (std::size_t j = 0; j < places.size(); ++j)
      sum += cube.times[i] == cube.times[j] ? mix_hash(places[i] + 99, places[j]) : 0;
  }
  return sum;
}

}  // namespace

std::uint64_t hash_of(const Test& test) {
  std::uint64_t hash = mix_hash(mix_hash(static_cast<std::uint64_t>(test.kind), test.offset), hash_of(test.left));
  hash = mix_hash(mix_hash(hash, hash_of(test.right)), test.event == nullptr ? 0 : test.event->id);
  for (const Tie& tie : test.ties) hash = mix_hash(mix_hash(hash, tie.column), hash_of(tie.source) + tie.offset);
  return hash;
}

std::uint64_t canonical_hash(const Cube& cube) {
  std::vector<int> places(cube.atoms.size());
  std::iota(places.begin(), places.end(), 0);
  std::uint64_t least = ~std::uint64_t{0};
  do {
    least = std::min(least, hash_in_order(cube, places));
  } while (std::ranges::next_permutation(places).found);
  return least;
}

}  // namespace tlcv::infer
