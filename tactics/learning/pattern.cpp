#include "tactics/learning/pattern.h"

#include <algorithm>

namespace tlcv::learning {
namespace {

std::int32_t read(const Occurrence& occurrence, Cell cell) {
  return cell.atom < 0 ? 0 : occurrence.records.at(cell.atom)->cells[cell.slot];
}

}  // namespace

Pattern Pattern::without(int atom) const {
  Pattern result{atoms};
  result.atoms.erase(result.atoms.begin() + atom);
  for (Test test : tests) {
    bool is_on_it = false;
    const auto renumber = [&](Cell& cell) {
      is_on_it |= cell.atom == atom;
      cell.atom -= cell.atom > atom && cell.atom != kGivens ? 1 : 0;
    };
    renumber(test.left);
    renumber(test.right);
    for (Tie& tie : test.ties) renumber(tie.cell);
    if (!is_on_it) result.tests.push_back(std::move(test));
  }
  return result;
}

bool Finder::passes(const Test& test, const Occurrence& occurrence) {
  ++steps_;
  const std::int32_t left = read(occurrence, test.left);
  const std::int32_t right = read(occurrence, test.right);
  if (left == kAbsent || right == kAbsent) return false;
  switch (test.kind) {
    case Test::Kind::Is: return left == test.number;
    case Test::Kind::IsNot: return left != test.number;
    case Test::Kind::Equal: return left == right + test.number;
    case Test::Kind::Differ: return left != right;
    case Test::Kind::AtMost: return left <= right + test.number;
    case Test::Kind::Lacks: break;
  }
  if (std::ranges::any_of(test.ties, [&](const Tie& tie) { return read(occurrence, tie.cell) == kAbsent; }))
    return false;
  for (const Record& record : records_.of(test.number)[occurrence.trace]) {
    if (record.from > occurrence.time) break;
    ++steps_;
    const auto is_met = [&](const Tie& tie) {
      return record.cells[tie.slot] != kAbsent && record.cells[tie.slot] == read(occurrence, tie.cell) + tie.number;
    };
    if (std::ranges::all_of(test.ties, is_met)) return false;
  }
  return true;
}

struct Finder::Hunt {
  const std::function<void(const Occurrence&)>& found;
  std::size_t atoms = 0;
  std::size_t wanted = 0;  ///< how many more in this trace
  Occurrence occurrence = {};
  std::array<std::vector<const Test*>, kMaxAtoms> own = {};        ///< the tests on one atom alone
  std::array<std::vector<const Test*>, kMaxAtoms> joint = {};      ///< the others, by their last atom
  std::array<std::vector<const Record*>, kMaxAtoms> fitting = {};  ///< the records that pass their own tests
};

void Finder::extend(Hunt& hunt, std::size_t atom, int from, int to) {
  if (atom == hunt.atoms) {
    --hunt.wanted;
    if (hunt.found) hunt.found(hunt.occurrence);
    return;
  }
  for (const Record* record : hunt.fitting.at(atom)) {
    ++steps_;
    if (record->to < from || record->from > to) continue;
    hunt.occurrence.records.at(atom) = record;
    const int start = hunt.occurrence.time = std::max(from, record->from);
    if (std::ranges::all_of(hunt.joint.at(atom), [&](const Test* test) { return passes(*test, hunt.occurrence); }))
      extend(hunt, atom + 1, start, std::min(to, record->to));
    if (hunt.wanted == 0) return;
  }
}

std::size_t Finder::find(const Pattern& pattern, std::size_t traces, std::size_t each,
                         const std::function<void(const Occurrence&)>& found) {
  Hunt hunt{found, pattern.atoms.size()};
  for (const Test& test : pattern.tests) {
    const int left = test.left.atom == kGivens ? test.right.atom : test.left.atom;
    const int right = test.right.atom < 0 || test.right.atom == kGivens ? left : test.right.atom;
    if (test.kind == Test::Kind::Lacks) {
      hunt.joint.at(hunt.atoms - 1).push_back(&test);
    } else {
      (left == right ? hunt.own : hunt.joint).at(std::max(left, right)).push_back(&test);
    }
  }
  const auto narrow = [&](std::size_t atom) {
    std::vector<const Record*>& fitting = hunt.fitting.at(atom);
    fitting.clear();
    for (const Record& record : records_.of(pattern.atoms[atom])[hunt.occurrence.trace]) {
      hunt.occurrence.records.at(atom) = &record;
      if (std::ranges::all_of(hunt.own.at(atom), [&](const Test* test) { return passes(*test, hunt.occurrence); }))
        fitting.push_back(&record);
    }
    return !fitting.empty();
  };
  std::size_t count = 0;
  for (std::size_t trace = 0; trace < records_.traces().size() && count < traces; ++trace) {
    hunt.occurrence.trace = trace;
    hunt.occurrence.records.back() = &records_.givens(trace);
    std::size_t atom = 0;
    while (atom < hunt.atoms && narrow(atom)) ++atom;
    hunt.wanted = each;
    if (atom == hunt.atoms) extend(hunt, 0, 0, records_.traces()[trace].size());
    count += hunt.wanted < each ? 1 : 0;
  }
  return count;
}

}  // namespace tlcv::learning
