#include "tactics/candidates/generalizer.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "logic/syntax.h"
#include "tactics/candidates/hitting_set.h"
#include "tactics/options.h"

namespace tlcv::infer {
namespace {

constexpr std::size_t kMaxTraits = std::numeric_limits<ItemSet>::digits;
constexpr std::size_t kMaxExamples = 400;
constexpr std::size_t kHittingPatience = 100'000;
constexpr int kRoundOfAllTests = 3;
constexpr int kMaxRefinements = 200;

/// Some atoms of a diagram, and the least that a cube of them costs.
struct Selection {
  std::vector<int> atoms;
  int cost;
  bool is_smaller = true;
};

/// Tests that follow from this one, the weakest first.
std::vector<Test> weakenings(const Test& test, const Cube& cube) {
  std::vector<Test> result;
  const auto offer = [&](Test::Kind kind, Operand left, Operand right, std::int64_t offset) {
    result.push_back({.kind = kind, .left = left, .right = right, .offset = offset, .needs_values = test.needs_values});
  };
  const bool has_constant = test.left.atom < 0 || test.right.atom < 0;
  if (test.kind == Test::Kind::Before && test.offset > 0 && cube.atoms[test.left.atom]->phase == Clause::Phase::State)
    offer(test.kind, test.left, test.right, 0);
  if (test.kind == Test::Kind::Equal && (has_constant || cube.column(test.left).is_ordered)) {
    if (test.left.atom >= 0 || test.offset > 0) offer(Test::Kind::AtMost, test.left, test.right, test.offset);
    offer(Test::Kind::AtMost, test.right, test.left, -test.offset);
  }
  if (test.kind == Test::Kind::AtMost && test.offset > (test.left.atom < 0 ? 1 : 0)) {
    if (test.offset == 1) offer(Test::Kind::Differs, test.left, test.right, 0);
    offer(test.kind, test.left, test.right, test.offset > 2 ? 1 : test.offset - 1);
    if (test.offset > 2) offer(test.kind, test.left, test.right, test.offset - 1);
  }
  for (std::size_t tag = 1;
       test.kind == Test::Kind::Among && tag <= cube.column(test.left).kind.constructors().size() && tag < 63; ++tag) {
    if ((test.offset >> tag & 1) == 0) offer(test.kind, test.left, {}, test.offset | std::int64_t{1} << tag);
  }
  return result;
}

/// Whether the order of its times can be said by nesting temporal operators.
bool is_tree(const Cube& cube) {
  std::array<int, kMaxAtoms> roots{0, 1, 2, 3, 4};
  for (const Test& test : cube.tests) {
    if (test.kind != Test::Kind::Before) continue;
    const int left = roots[cube.times[test.left.atom]];
    const int right = roots[cube.times[test.right.atom]];
    if (left == right) return false;
    std::ranges::replace(roots, left, right);
  }
  return true;
}

/// Whether, among three atoms or more, one shares nothing with the others but an order in time. Such an atom mostly
/// does no more than make a false candidate hard to falsify.
bool has_bystander(const Cube& cube) {
  for (int atom = 0; cube.atoms.size() > 2 && atom < std::ssize(cube.atoms); ++atom) {
    const auto involves = [&](const Test& test) {
      const auto is_tied = [&](const Tie& tie) { return tie.source.atom == atom; };
      const bool joins = test.left.atom != test.right.atom && std::min(test.left.atom, test.right.atom) >= 0;
      if (test.kind == Test::Kind::Absent) return test.left.atom == atom || std::ranges::any_of(test.ties, is_tied);
      return test.kind != Test::Kind::Before && joins && (test.left.atom == atom || test.right.atom == atom);
    };
    if (std::ranges::none_of(cube.tests, involves)) return true;
  }
  // Nor does a state of which nothing is read.
  for (int atom = 0; cube.atoms.size() > 1 && atom < std::ssize(cube.atoms); ++atom) {
    const auto is_read = [&](Operand operand) { return operand.atom == atom && cube.column(operand).reads_state; };
    const auto reads = [&](const Test& test) {
      const bool is_timed = test.kind == Test::Kind::Before || test.kind == Test::Kind::Absent;
      return is_timed ? std::ranges::any_of(test.ties, is_read, &Tie::source)
                      : is_read(test.left) || is_read(test.right);
    };
    const Relation& relation = *cube.atoms[atom];
    if (relation.phase == Clause::Phase::State && relation.parent == nullptr && std::ranges::none_of(cube.tests, reads))
      return true;
  }
  return false;
}

/// Samples have rows for only some keys of a map, so an entry must not stand for its key alone.
bool reads_its_entries(const Cube& cube) {
  for (int atom = 0; atom < std::ssize(cube.atoms); ++atom) {
    const Relation& relation = *cube.atoms[atom];
    const auto is_entry = [&](Operand operand) {
      const auto looks_up = [](const Expr& part) { return part.op == Op::Lookup; };
      if (operand.atom != atom || std::cmp_less(operand.column, relation.parent->columns.size())) return false;
      const Column& column = cube.column(operand);
      return contains(*column.value, looks_up) || (column.guard && contains(*column.guard, looks_up));
    };
    const auto reads = [&](const Test& test) {
      return is_entry(test.left) || is_entry(test.right) || std::ranges::any_of(test.ties, is_entry, &Tie::source);
    };
    if (relation.parent != nullptr && !relation.is_member && std::ranges::none_of(cube.tests, reads)) return false;
  }
  return true;
}

}  // namespace

/// The search for a cube of one selection of atoms.
class Generalizer::Choice {
 public:
  Choice(Generalizer& owner, Diagram& diagram, Traits& all, const std::vector<int>& atoms) : owner_(owner) {
    std::vector<std::pair<std::pair<std::int64_t, Element>, bool>> places;
    for (const int atom : atoms) {
      const auto place = diagram.place(diagram.atoms()[atom].position);
      cube_.atoms.push_back(diagram.atoms()[atom].relation);
      // A state that an input meets is explained by the states before it, all of which that input is still ahead of.
      places.emplace_back(place, cube_.atoms.back()->phase == Clause::Phase::Input);
      cube_.times.push_back(static_cast<int>(std::ranges::find(places, places.back()) - places.begin()));
      shape_ = mix_hash(mix_hash(shape_, cube_.atoms.back()->id), cube_.times.back());
    }
    const auto local = [&](Operand& operand) {
      if (operand.atom >= 0) operand.atom = static_cast<int>(std::ranges::find(atoms, operand.atom) - atoms.begin());
    };
    traits_ = all.absences(atoms);
    for (int i = 0; i < std::ssize(atoms); ++i) {
      for (int j = 0; j < std::ssize(atoms); ++j) {
        if (j >= i) std::ranges::copy(all.between(atoms[i], atoms[j]), std::back_inserter(traits_));
        if (cube_.times[i] != i || cube_.times[j] != j || places[i] >= places[j]) continue;
        const Bounds& bounds = diagram.bounds();
        const bool is_entailed =
            bounds.gap(diagram.atoms()[atoms[i]].variables[0], diagram.atoms()[atoms[j]].variables[0]).value_or(-1) >=
            0;
        traits_.push_back({{Test::Kind::Before, {atoms[i]}, {atoms[j]}, places[i].first == places[j].first ? 0 : 1},
                           kOptions.order_cost + (is_entailed ? 0 : kOptions.derived_cost)});
      }
    }
    std::ranges::stable_sort(traits_, {}, &Trait::cost);
    traits_.resize(std::min(traits_.size(), kMaxTraits));
    key_ = shape_;
    for (Trait& trait : traits_) {
      local(trait.test.left);
      local(trait.test.right);
      for (Tie& tie : trait.test.ties) local(tie.source);
      costs_.push_back(trait.cost);
      key_ = mix_hash(key_, hash_of(trait.test) + trait.cost);
    }
    owner.work_ += traits_.size() / 8 + 1;
  }

  /// `limit` and the cost are of the tests alone.
  std::optional<Candidate> solve(int limit, bool is_smaller, const Veto& is_vetoed) {
    int& floor = owner_.floors_[key_];
    if (floor >= limit) return std::nullopt;
    std::vector<Example>& examples = owner_.examples_[shape_];
    for (const Example& example : examples) {
      if (note(example)) continue;
      floor = std::numeric_limits<int>::max();
      return std::nullopt;
    }
    std::vector<ItemSet> barred;
    for (int round = 0; round < kMaxRefinements; ++round) {
      std::size_t steps = 0;
      std::optional<ItemSet> chosen = cheapest_hitting_set(failures_, barred, costs_, limit, kHittingPatience, steps);
      owner_.work_ += steps / 50;
      if (!chosen) break;
      // If all the tests together are passed somewhere, so are any of them.
      const bool is_minimal = round != kRoundOfAllTests;
      if (!is_minimal) chosen = traits_.size() == kMaxTraits ? ~ItemSet{0} : (ItemSet{1} << traits_.size()) - 1;
      Candidate candidate = candidate_of(*chosen);
      std::optional<Example> example = owner_.evidence_.find(candidate.cube);
      if (!example && is_minimal) example = owner_.evidence_.falsify(candidate.cube);
      if (example) {
        if (examples.size() < kMaxExamples) examples.push_back(*example);
        if (!note(*example)) break;
      } else if (is_minimal) {
        owner_.weaken(candidate.cube);
        candidate.hash = canonical_hash(candidate.cube);
        candidate.is_smaller = is_smaller;
        if (is_tree(candidate.cube) && !has_bystander(candidate.cube) && reads_its_entries(candidate.cube) &&
            !has_spare_atom(candidate.cube)) {
          if (!is_vetoed(candidate)) return candidate;
          was_vetoed = true;
        }
        barred.push_back(*chosen);
      }
    }
    if (!was_vetoed) floor = limit;
    return std::nullopt;
  }

  bool was_vetoed = false;

 private:
  /// Whether the cube is in no sample even without one of its atoms. It then says less than one that was tried before.
  bool has_spare_atom(const Cube& cube) const {
    for (int spare = 0; cube.atoms.size() > 1 && spare < std::ssize(cube.atoms); ++spare) {
      Cube rest = cube;
      rest.atoms.erase(rest.atoms.begin() + spare);
      rest.times.erase(rest.times.begin() + spare);
      std::erase_if(rest.tests, [&](const Test& test) {
        const auto is_tied = [&](const Tie& tie) { return tie.source.atom == spare; };
        return test.left.atom == spare || test.right.atom == spare || std::ranges::any_of(test.ties, is_tied);
      });
      for (Test& test : rest.tests) {
        for (int* atom : {&test.left.atom, &test.right.atom}) *atom -= *atom > spare ? 1 : 0;
        for (Tie& tie : test.ties) tie.source.atom -= tie.source.atom > spare ? 1 : 0;
      }
      if (!owner_.evidence_.find(rest) && !owner_.evidence_.falsify(rest)) return true;
    }
    return false;
  }

  /// False if the example passes every test.
  bool note(const Example& example) {
    ItemSet failed = 0;
    for (std::size_t i = 0; i < traits_.size(); ++i) {
      if (!passes(traits_[i].test, cube_, example, owner_.evidence_.tables())) failed |= ItemSet{1} << i;
    }
    owner_.work_ += traits_.size() / 48;
    if (std::ranges::none_of(failures_, [&](ItemSet other) { return (other & ~failed) == 0; })) {
      std::erase_if(failures_, [&](ItemSet other) { return (failed & ~other) == 0; });
      failures_.push_back(failed);
    }
    return failed != 0;
  }

  Candidate candidate_of(ItemSet chosen) const {
    Candidate candidate{cube_};
    for (; chosen != 0; chosen &= chosen - 1) {
      candidate.cube.tests.push_back(traits_[std::countr_zero(chosen)].test);
      candidate.cost += costs_[std::countr_zero(chosen)];
    }
    return candidate;
  }

  Generalizer& owner_;
  Cube cube_;  ///< with no tests
  std::vector<Trait> traits_;
  std::vector<int> costs_;
  std::vector<ItemSet> failures_;
  std::uint64_t shape_ = 0;
  std::uint64_t key_ = 0;
};

void Generalizer::weaken(Cube& cube) {
  for (Test& test : cube.tests) {
    for (bool weakened = true; std::exchange(weakened, false);) {
      const Test strong = test;
      for (const Test& weak : weakenings(strong, cube)) {
        test = weak;
        if ((weakened = !evidence_.find(cube) && !evidence_.falsify(cube))) break;
        test = strong;
      }
    }
  }
}

std::optional<Candidate> Generalizer::generalize(Diagram& diagram, int limit, const Veto& is_vetoed) {
  const std::vector<Atom>& atoms = diagram.atoms();
  Traits traits(diagram);
  const auto is_smaller = [&](const std::vector<int>& chosen) {
    TermList positions;
    std::vector<Clause::Phase> phases;
    for (const int atom : chosen) {
      const bool is_input = atoms[atom].relation->phase == Clause::Phase::Input;
      std::size_t index = 0;
      while (index < positions.size() && (diagram.place(positions[index]) != diagram.place(atoms[atom].position) ||
                                          is_input != (phases[index] == Clause::Phase::Input)))
        ++index;
      if (index == positions.size()) positions.push_back(atoms[atom].position);
      phases.resize(positions.size());
      phases[index] = std::max(phases[index], atoms[atom].relation->phase);
    }
    return diagram.saturation().descent(positions, phases, false).has_value();
  };
  // Of the events at one position, a site says all that its input and its output do.
  const auto is_redundant = [&](const std::vector<int>& chosen) {
    return std::ranges::any_of(chosen, [&](int one) {
      return atoms[one].relation->input && std::ranges::any_of(chosen, [&](int other) {
               return other != one && atoms[other].relation->phase != Clause::Phase::State &&
                      diagram.place(atoms[one].position) == diagram.place(atoms[other].position);
             });
    });
  };
  const auto is_of_goal = [&](int atom) { return atoms[atom].depth == 0; };
  // An atom beyond the second must have to do with one of the others.
  const auto are_linked = [&](int first, int second) {
    const auto links = [](const Trait& trait) { return trait.is_entailed && trait.test.kind != Test::Kind::Differs; };
    return std::ranges::any_of(traits.between(std::min(first, second), std::max(first, second)), links);
  };
  std::vector<int> order(atoms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int atom) { return atoms[atom].relation->id; });

  const auto all_work = [&] { return work_ + evidence_.work() - evidence_.sampling_work(); };
  const auto spent_work = [&, start = all_work()] { return all_work() - start; };
  std::optional<Candidate> best;
  std::set<std::multiset<std::pair<Element, std::string>>> spent;
  std::vector<Selection> selections{{{}, 0}};
  for (std::size_t size = 1; size <= kOptions.most_atoms; ++size) {
    std::vector<Selection> larger;
    const int least_for_tests = static_cast<int>(size - 1) * kOptions.join_cost;
    for (const Selection& smaller : selections) {
      const auto first = smaller.atoms.empty() ? order.begin() : std::ranges::find(order, smaller.atoms.back()) + 1;
      for (auto atom = first; atom != order.end(); ++atom) {
        Selection next{smaller.atoms,
                       smaller.cost + atoms[*atom].relation->cost + atoms[*atom].depth * kOptions.distance_cost};
        next.atoms.push_back(*atom);
        next.cost += size > 2 ? kOptions.third_atom_cost : 0;
        if (next.cost + least_for_tests >= limit) continue;
        next.is_smaller = smaller.is_smaller && is_smaller(next.atoms);
        if (!next.is_smaller && smaller.is_smaller) next.cost += kOptions.outright_cost;
        if (next.is_smaller || std::ranges::none_of(next.atoms, is_of_goal)) larger.push_back(std::move(next));
      }
    }
    selections = std::move(larger);
    std::ranges::stable_sort(selections, {}, &Selection::cost);
    work_ += selections.size();
    for (const Selection& selection : selections) {
      if (selection.cost + least_for_tests >= limit || spent_work() > kOptions.candidate_budget) break;
      const auto is_loose = [&](int atom) {
        return std::ranges::none_of(selection.atoms,
                                    [&](int other) { return other != atom && are_linked(atom, other); });
      };
      if (size > 2 && std::ranges::count_if(selection.atoms, is_loose) > 1) continue;
      // What has failed of some outputs would fail again with the handlers that emit them spelt out.
      std::multiset<std::pair<Element, std::string>> outputs;
      for (const int atom : selection.atoms) {
        const ExprRef& output = atoms[atom].relation->output;
        outputs.emplace(diagram.place(atoms[atom].position).second, output ? output->name : std::to_string(atom));
      }
      if (spent.contains(outputs) || is_redundant(selection.atoms)) continue;
      Choice choice(*this, diagram, traits, selection.atoms);
      std::optional<Candidate> found = choice.solve(limit - selection.cost, selection.is_smaller, is_vetoed);
      if (choice.was_vetoed) spent.insert(outputs);
      if (!found) continue;
      limit = found->cost += selection.cost;
      best = std::move(found);
    }
  }
  return best;
}

}  // namespace tlcv::infer
