#include "tactics/learning/suspects.h"

#include <algorithm>
#include <map>

#include "tactics/search/problem.h"

namespace tlcv::learning {
namespace {

constexpr std::size_t kMaxMoments = 4;
constexpr std::size_t kMaxAtomsAtMoment = 13;
constexpr std::size_t kMaxTests = 64;
constexpr std::size_t kMaxLacks = 10;

// Costs. A lemma with less to say is likelier to be true, and easier to prove.
constexpr int kAtom = 6;
constexpr int kTag = 1;
constexpr int kComparison = 2;
constexpr int kTightComparison = 3;
constexpr int kLack = 5;
/// For a test that the scene passes by an accident of its model, so that another scene is likely to take its place.
constexpr int kAccident = 4;

struct Atom {
  const Sighting* sighting;
  int subject;
  int cost;
};

class Lineup {
 public:
  Lineup(const Diagram& diagram, const Language& language, Scene& scene, Bounds& bounds, const Step& step)
      : diagram_(diagram),
        language_(language),
        subjects_(language.subjects),
        scene_(scene),
        bounds_(bounds),
        step_(step),
        given_slots_(language.givens.size(), Slot{Type::node()}) {}

  std::vector<Suspect> run() && {
    std::map<Element, Term> moments;
    if (step_.position != nullptr) moments.emplace(scene_.value(step_.position), step_.position);
    if (step_.position == nullptr) look_at(nullptr);
    for (const Sighting& state : diagram_.states) {
      if (!step_.is_alone) moments.emplace(scene_.value(state.position), state.position);
    }
    std::vector<Term> nearest;
    for (const auto& [value, position] : moments) nearest.push_back(position);
    std::ranges::stable_sort(nearest, {}, [&](Term position) { return level(position); });
    nearest.resize(std::min(nearest.size(), kMaxMoments));
    for (const Term position : nearest) look_at(position);
    std::ranges::stable_sort(found_, {}, &Suspect::cost);
    return std::move(found_);
  }

 private:
  int level(Term position) const { return position == nullptr ? 0 : scene_.depths()[position] / kStep; }
  bool is_same(Term left, Term right) { return right != nullptr && scene_.value(left) == scene_.value(right); }
  std::int64_t time(Term position) { return scene_.model().place(position->sort, scene_.value(position)); }
  const std::vector<Slot>& slots(const Sighting& sighting) const {
    return &sighting == &diagram_.givens ? given_slots_ : subjects_[sighting.subject].slots;
  }

  void look_at(Term moment) {
    std::vector<Atom> atoms;
    past_.clear();
    missing_.clear();
    for (const Sighting& event : diagram_.wanted) missing_.push_back(&event);
    for (const Sighting& state : diagram_.states) {
      if (is_same(state.position, moment)) atoms.push_back({&state, state.subject, kAtom});
    }
    for (const Sighting& event : diagram_.events) {
      const Subject& about = subjects_[event.subject];
      const bool is_emitted = about.kind == Subject::Kind::Emitted;
      const int cost =
          kAtom + (is_emitted ? 0 : 2 + 2 * std::min(1, level(event.position))) + level(event.position) / 3;
      const bool is_past = moment == nullptr || time(event.position) < time(moment);
      if (is_past) atoms.push_back({&event, event.subject, cost});
      if (is_past) past_.push_back(&event);
      if (!is_emitted && is_same(event.position, moment)) missing_.push_back(&event);
    }
    std::ranges::stable_sort(atoms, {}, &Atom::cost);
    atoms.resize(std::min(atoms.size(), kMaxAtomsAtMoment));
    std::ranges::stable_sort(atoms, {}, &Atom::subject);
    std::vector<Atom> chosen;
    choose(atoms, chosen, 2 * level(moment));
  }

  void choose(std::span<const Atom> atoms, std::vector<Atom>& chosen, int cost) {
    if (!chosen.empty()) add(chosen, cost);
    for (std::size_t i = 0; i < atoms.size() && chosen.size() < kMaxAtoms; ++i) {
      chosen.push_back(atoms[i]);
      choose(atoms.subspan(i + 1), chosen, cost + atoms[i].cost);
      chosen.pop_back();
    }
  }

  void add(const std::vector<Atom>& atoms, int cost) {
    Pattern pattern;
    std::size_t links = 0;
    for (int i = 0; i < std::ssize(atoms); ++i) {
      pattern.atoms.push_back(atoms[i].subject);
      for (Test test : tests_on(*atoms[i].sighting, diagram_.givens)) {
        for (Cell* cell : {&test.left, &test.right}) cell->atom = cell->atom == 0 ? i : kGivens;
        pattern.tests.push_back(std::move(test));
      }
      for (int j = 0; j <= i; ++j) {
        const std::vector<Test>& tests = tests_on(*atoms[j].sighting, *atoms[i].sighting);
        links += i != j && std::ranges::any_of(tests, [](const Test& test) { return test.cost < kAccident; }) ? 1 : 0;
        for (Test test : tests) {
          for (Cell* cell : {&test.left, &test.right}) cell->atom = cell->atom < 0 ? -1 : (cell->atom == 0 ? j : i);
          pattern.tests.push_back(std::move(test));
        }
      }
    }
    if (atoms.size() == kMaxAtoms && links < 2) return;
    std::ranges::stable_sort(pattern.tests, {}, &Test::cost);
    pattern.tests.resize(std::min(pattern.tests.size(), kMaxTests - kMaxLacks));
    const std::size_t most = pattern.tests.size() + kMaxLacks;
    for (const Sighting* event : missing_) {
      std::optional<Test> lack = lack_of(*event, atoms);
      if (lack && pattern.tests.size() < most && std::ranges::count(pattern.tests, *lack) == 0)
        pattern.tests.push_back(std::move(*lack));
    }
    std::vector<const Sighting*> sightings;
    for (const Atom& atom : atoms) sightings.push_back(atom.sighting);
    std::ranges::sort(sightings);
    found_.push_back({std::move(pattern), cost, std::move(sightings)});
  }

  /// By how much the first exceeds the second, if the scene fixes that and it is small.
  std::optional<int> excess(const Type& type, const Quantity& left, const Quantity& right) {
    const Element gap = bounds_.value(left) - bounds_.value(right);
    if (!type.is(TypeKind::Nat) && gap != 0) return std::nullopt;
    const bool is_fixed = bounds_.is_at_most(left, right, gap) && bounds_.is_at_most(right, left, -gap);
    return is_fixed && std::abs(gap) <= 1 ? std::optional(static_cast<int>(gap)) : std::nullopt;
  }

  std::optional<Tie> tie_of(const Sighting& event, int slot, const std::vector<Atom>& atoms) {
    const Type& type = slots(event)[slot].type;
    const std::optional<Quantity>& leaf = event.leaves[slot];
    if (!leaf || type.is(TypeKind::Set)) return std::nullopt;
    if (slots(event)[slot].is_tag()) return Tie{slot, {}, static_cast<int>(leaf->offset)};
    std::optional<Tie> best;
    for (int atom = 0; atom <= std::ssize(atoms); ++atom) {
      const bool is_given = atom == std::ssize(atoms);
      const Sighting& other = is_given ? diagram_.givens : *atoms[atom].sighting;
      for (int i = 0; i < std::ssize(other.leaves); ++i) {
        const std::optional<Quantity>& source = other.leaves[i];
        const std::optional<int> gap =
            source && slots(other)[i].type == type ? excess(type, *leaf, *source) : std::nullopt;
        if (gap && (!best || (best->number != 0 && *gap == 0))) best = Tie{slot, {is_given ? kGivens : atom, i}, *gap};
      }
    }
    return best;
  }

  /// That the event has not come yet, as far as the atoms can describe it.
  std::optional<Test> lack_of(const Sighting& event, const std::vector<Atom>& atoms) {
    Test test{.kind = Test::Kind::Lacks, .number = event.subject};
    test.cost = kLack + (event.position == nullptr ? 0 : kAccident);
    for (int slot = 0; slot < std::ssize(event.leaves); ++slot) {
      const std::optional<Tie> tie = tie_of(event, slot, atoms);
      if (tie) test.ties.push_back(*tie);
      if (!tie && event.leaves[slot] && !slots(event)[slot].is_tag()) return std::nullopt;
    }
    const auto has_come = [&](const Sighting* other) {
      return other->subject == event.subject && std::ranges::all_of(test.ties, [&](const Tie& tie) {
               const std::optional<Quantity>& theirs = other->leaves[tie.slot];
               const std::optional<Quantity>& ours = event.leaves[tie.slot];
               return theirs && ours && bounds_.value(*theirs) == bounds_.value(*ours);
             });
    };
    return std::ranges::any_of(past_, has_come) ? std::nullopt : std::optional(test);
  }

  /// Atom 0 is the first, and atom 1 the second.
  const std::vector<Test>& tests_on(const Sighting& first, const Sighting& second) {
    const auto [entry, is_new] = tests_.try_emplace({&first, &second});
    std::vector<Test>& tests = entry->second;
    for (int i = 0; is_new && i < std::ssize(first.leaves); ++i) {
      const Slot& slot = slots(first)[i];
      const std::optional<Quantity>& left = first.leaves[i];
      if (left && &first == &second) add_own_tests(slot, {0, i}, *left, tests);
      for (int j = &first == &second ? i + 1 : 0; left && !slot.is_tag() && j < std::ssize(second.leaves); ++j) {
        const std::optional<Quantity>& right = second.leaves[j];
        if (right && slots(second)[j].type == slot.type) compare(slot.type, {0, i}, *left, {1, j}, *right, tests);
      }
    }
    return tests;
  }

  void add_own_tests(const Slot& slot, Cell cell, const Quantity& leaf, std::vector<Test>& tests) {
    if (slot.is_tag()) tests.push_back({Test::Kind::Is, cell, {}, static_cast<int>(leaf.offset), kTag});
    if (!slot.type.is(TypeKind::Nat)) return;
    const bool is_zero = bounds_.value(leaf) == 0;
    const bool is_entailed = is_zero ? bounds_.is_at_most(leaf, {}, 0) : bounds_.is_apart(leaf, {});
    tests.push_back(
        {is_zero ? Test::Kind::Is : Test::Kind::IsNot, cell, {}, 0, kTightComparison + (is_entailed ? 0 : kAccident)});
  }

  void compare(const Type& type, Cell a, const Quantity& left, Cell b, const Quantity& right,
               std::vector<Test>& tests) {
    const auto add = [&](Test::Kind kind, Cell from, Cell to, int gap, int cost, bool is_entailed) {
      tests.push_back({kind, from, to, gap, cost + (is_entailed ? 0 : kAccident)});
    };
    const bool is_ordered = !type.is(TypeKind::Node) && language_.evidence.is_ordered(type);
    const bool is_equal = bounds_.value(left) == bounds_.value(right);
    const std::optional<int> gap = excess(type, left, right);
    if (is_equal) add(Test::Kind::Equal, a, b, 0, is_ordered ? kTightComparison : kComparison, gap.has_value());
    if (!is_equal) add(Test::Kind::Differ, a, b, 0, kTightComparison, bounds_.is_apart(left, right));
    if (gap.value_or(0) != 0) add(Test::Kind::Equal, gap > 0 ? a : b, gap > 0 ? b : a, 1, kTightComparison + 1, true);
    const auto order = [&](Cell from, const Quantity& low, Cell to, const Quantity& high) {
      const std::int64_t excess = bounds_.place(low) - bounds_.place(high);
      const bool is_below = !is_equal && bounds_.is_at_most(low, high, -1);
      const bool is_within = (is_ordered || !is_equal) && bounds_.is_at_most(low, high, 0);
      if (is_within || (is_ordered && (is_equal || excess < 0)))
        add(Test::Kind::AtMost, from, to, 0, kComparison, is_within);
      if (is_below || (is_ordered && excess < 0)) add(Test::Kind::AtMost, from, to, -1, kTightComparison, is_below);
    };
    order(a, left, b, right);
    order(b, right, a, left);
  }

  const Diagram& diagram_;
  const Language& language_;
  const std::vector<Subject>& subjects_;
  Scene& scene_;
  Bounds& bounds_;
  const Step& step_;
  std::vector<Slot> given_slots_;
  std::map<std::pair<const Sighting*, const Sighting*>, std::vector<Test>> tests_;
  // Of the moment at hand.
  std::vector<const Sighting*> past_;
  std::vector<const Sighting*> missing_;
  std::vector<Suspect> found_;
};

}  // namespace

std::vector<Suspect> suspects(const Diagram& diagram, const Language& language, Scene& scene, Bounds& bounds,
                              const Step& step) {
  return Lineup(diagram, language, scene, bounds, step).run();
}

}  // namespace tlcv::learning
