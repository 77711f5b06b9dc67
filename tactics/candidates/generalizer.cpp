#include "tactics/candidates/generalizer.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

#include "tactics/candidates/hitting_set.h"
#include "tactics/candidates/shapes.h"
#include "tactics/options.h"

namespace tlcv::infer {
namespace {

constexpr std::size_t kMaxTraits = std::numeric_limits<ItemSet>::digits;
constexpr std::size_t kMaxExamples = 400;
constexpr std::size_t kHittingPatience = 100'000;
constexpr int kRoundOfAllTests = 3;
constexpr int kMaxRefinements = 200;

/// What a cube says of a counterexample, in whichever words: its positions, and the `Traits::gist` of each test that
/// links its atoms.
using Gist = std::set<std::uint64_t>;

/// Some atoms of a diagram, and the least that a cube of them costs.
struct Selection {
  std::vector<int> atoms;
  int cost;
  bool is_smaller = true;
};

}  // namespace

/// The search for a cube of one selection of atoms.
class Generalizer::Choice {
 public:
  /// `failed` has the gists of the candidates that have failed, and gets more.
  Choice(Generalizer& owner, Diagram& diagram, Traits& all, const std::vector<int>& atoms, std::set<Gist>& failed)
      : owner_(owner), failed_(failed), is_timed_(diagram.is_timed()) {
    std::vector<std::pair<std::pair<std::int64_t, Element>, bool>> places;
    for (const int atom : atoms) {
      const auto place = diagram.place(diagram.atoms()[atom].position);
      cube_.atoms.push_back(diagram.atoms()[atom].relation);
      // A state that an input meets is explained by the states before it, all of which that input is still ahead of.
      places.emplace_back(place, cube_.atoms.back()->phase == Clause::Phase::Input);
      cube_.times.push_back(static_cast<int>(std::ranges::find(places, places.back()) - places.begin()));
      shape_ = mix_hash(mix_hash(shape_, cube_.atoms.back()->id), cube_.times.back());
      gist_.insert(mix_hash(place.second, cube_.atoms.back()->phase == Clause::Phase::State ? 1 : 0));
    }
    for (int i = 0; !diagram.saturation().is_inductive() && i < std::ssize(atoms); ++i) {
      const Atom& atom = diagram.atoms()[atoms[i]];
      for (int column = 0; column < std::ssize(atom.columns); ++column) {
        if (is_whole(atom.columns[column])) sources_.push_back({i, column});
      }
    }
    const auto local = [&](Operand& operand) {
      if (operand.atom >= 0) operand.atom = static_cast<int>(std::ranges::find(atoms, operand.atom) - atoms.begin());
    };
    traits_ = all.absences(atoms);
    for (int i = 0; i < std::ssize(atoms); ++i) {
      for (int j = 0; j < std::ssize(atoms); ++j) {
        if (j >= i) std::ranges::copy(all.between(atoms[i], atoms[j]), std::back_inserter(traits_));
        if (cube_.times[i] == i && cube_.times[j] == j && places[i] < places[j])
          traits_.push_back(all.order_in_time(atoms[i], atoms[j]));
      }
    }
    std::ranges::stable_sort(traits_, {}, &Trait::cost);
    traits_.resize(std::min(traits_.size(), kMaxTraits));
    key_ = shape_;
    if (!diagram.saturation().is_inductive()) insist(diagram, atoms);
    for (Trait& trait : traits_) {
      links_.push_back(all.gist(trait.test));
      local(trait.test.left);
      local(trait.test.right);
      for (Tie& tie : trait.test.ties) local(tie.source);
      costs_.push_back(trait.cost);
      key_ = mix_hash(key_, hash_of(trait.test) + trait.cost);
    }
    owner.work_ += traits_.size() / 8 + 1;
  }

  /// `limit` and the cost are of the tests alone.
  std::optional<Candidate> solve(int limit, bool is_smaller, const Veto& veto) {
    int& floor = owner_.floors_[key_];
    if (floor >= limit || telling_ == 0) return std::nullopt;
    std::vector<Example>& examples = owner_.examples_[shape_];
    for (const Example& example : examples) {
      if (note(example)) continue;
      floor = std::numeric_limits<int>::max();
      return std::nullopt;
    }
    for (int round = 0; round < kMaxRefinements; ++round) {
      std::size_t steps = 0;
      std::optional<ItemSet> chosen = cheapest_hitting_set(failures_, barred_, costs_, limit, kHittingPatience, steps);
      owner_.work_ += steps / 50;
      if (!chosen) break;
      // If all the tests together are passed somewhere, so are any of them.
      const bool is_minimal = round != kRoundOfAllTests;
      if (!is_minimal) chosen = traits_.size() == kMaxTraits ? ~ItemSet{0} : (ItemSet{1} << traits_.size()) - 1;
      Candidate candidate = candidate_of(*chosen);
      candidate.is_smaller = is_smaller;
      std::optional<Example> example = owner_.evidence_.find(candidate.cube);
      if (!example && is_minimal) example = owner_.evidence_.falsify(candidate.cube);
      if (example && examples.size() < kMaxExamples) examples.push_back(*example);
      if (example && !note(*example)) break;
      if (!example && is_minimal && settle(candidate, *chosen, veto)) return candidate;
    }
    if (!was_vetoed_) floor = limit;
    return std::nullopt;
  }

  /// Of the last candidate.
  const Gist& gist() const { return last_gist_; }

 private:
  /// A proof of liveness has a large model, and most that is false in it does not matter. So the cube must test an
  /// obstacle, and keep together the atoms that are at one node.
  void insist(const Diagram& diagram, const std::vector<int>& atoms) {
    const auto is_obstacle = [&](Operand operand) {
      return operand.atom >= 0 && !diagram.atoms()[operand.atom].obstacles.empty() &&
             diagram.atoms()[operand.atom].obstacles[operand.column];
    };
    ItemSet tests = 0;
    for (std::size_t i = 0; i < traits_.size(); ++i) {
      const Test& test = traits_[i].test;
      const bool is_timed = test.kind == Test::Kind::Before || test.kind == Test::Kind::Absent;
      if (is_timed ? std::ranges::any_of(test.ties, is_obstacle, &Tie::source)
                   : is_obstacle(test.left) || is_obstacle(test.right))
        tests |= ItemSet{1} << i;
      const bool joins_nodes =
          test.kind == Test::Kind::Equal && test.left.column == 0 && test.right.column == 0 && test.left.atom >= 0;
      if (!joins_nodes || !traits_[i].is_entailed) continue;
      failures_.push_back(ItemSet{1} << i);
      supposed_ |= failures_.back();
    }
    const auto is_element = [&](int atom) {
      const Relation& relation = *diagram.atoms()[atom].relation;
      return relation.is_member && is_obstacle({atom, relation.sources.front()});
    };
    if (diagram.has_obstacles() && std::ranges::none_of(atoms, is_element)) telling_ = tests;
    key_ = mix_hash(key_, telling_);
    for (const ItemSet insisted : failures_) key_ = mix_hash(key_, insisted);
  }

  /// Takes a cube that is in no sample. False if it will not do, and then the next hitting set is another.
  bool settle(Candidate& candidate, ItemSet chosen, const Veto& veto) {
    if (telling_ != ~ItemSet{0} && (chosen & telling_) == 0) {
      barred_.push_back(chosen);
      return false;
    }
    last_gist_ = gist_;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      if ((chosen >> i & 1U) != 0 && links_[i] != 0) last_gist_.insert(links_[i]);
    }
    if (!failed_.contains(last_gist_)) {
      weaken(candidate.cube, chosen);
      tie_absences(candidate.cube);
      candidate.hash = canonical_hash(candidate.cube);
      const bool is_sound = is_well_formed(candidate.cube) && !has_spare_atom(candidate.cube);
      const Objection objection = is_sound ? veto(candidate) : Objection::Useless;
      if (objection == Objection::None) return true;
      was_vetoed_ |= is_sound;
      if (objection == Objection::Useless || cube_.atoms.size() == 1) {
        barred_.push_back(chosen);
        return false;
      }
      failed_.insert(last_gist_);
    }
    // It is likely false in a run that the samples lack, and nothing tells that run apart but one more link.
    ItemSet others = 0;
    for (std::size_t i = 0; i < links_.size(); ++i)
      others |= links_[i] != 0 && !last_gist_.contains(links_[i]) ? ItemSet{1} << i : 0;
    failures_.push_back(others);
    supposed_ |= others;
    was_vetoed_ = true;
    return false;
  }

  bool is_unseen(const Cube& cube) const { return !owner_.evidence_.find(cube) && !owner_.evidence_.falsify(cube); }

  /// As far as the samples allow. They have no say about a test that only a supposed run calls for.
  void weaken(Cube& cube, ItemSet chosen) const {
    for (std::size_t index = 0; index < cube.tests.size(); ++index, chosen &= chosen - 1) {
      const bool is_supposed = (supposed_ >> std::countr_zero(chosen) & 1U) != 0;
      Test& test = cube.tests[index];
      for (bool weakened = !is_supposed; std::exchange(weakened, false);) {
        const Test strong = test;
        for (const Test& weak : weakenings(strong, cube)) {
          test = weak;
          if ((weakened = is_unseen(cube))) break;
          test = strong;
        }
      }
    }
  }

  /// A proof of liveness goes on from the event that a lemma finds, so the lemma says all that it can of that event.
  void tie_absences(Cube& cube) const {
    for (Test& test : cube.tests) {
      const bool leads_on = test.kind == Test::Kind::Absent;
      // An indication ends the proof. Only a number matters of it, and only to tell that it is not an old one.
      const bool is_indication = leads_on && test.event->output && test.event->output->event.port == EventRef::kOwn;
      for (int column = 0; leads_on && column < std::ssize(test.event->columns); ++column) {
        const Column& part = test.event->columns[column];
        if (is_indication && !(is_timed_ && part.kind.is(TypeKind::Nat))) continue;
        if (!part.is_given || part.guard || part.kind.is(TypeKind::Tuple) || part.kind.is_record() || part.has_tags)
          continue;
        for (const Operand source : sources_) {
          if (cube.column(source).kind.hash() != part.kind.hash() ||
              std::ranges::count(test.ties, column, &Tie::column) > 0)
            continue;
          test.ties.push_back({column, source});
          if (!is_unseen(cube)) test.ties.pop_back();
        }
      }
    }
  }

  /// Whether the cube is in no sample even without one of its atoms. It then says less than one that was tried before.
  bool has_spare_atom(const Cube& cube) const {
    for (int spare = 0; cube.atoms.size() > 1 && spare < std::ssize(cube.atoms); ++spare) {
      if (is_unseen(without_atom(cube, spare))) return true;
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
  std::set<Gist>& failed_;
  bool is_timed_;
  Cube cube_;  ///< with no tests
  Gist gist_;  ///< of that
  Gist last_gist_;
  std::vector<Trait> traits_;
  std::vector<Operand> sources_;  ///< for further ties
  std::vector<int> costs_;
  std::vector<std::uint64_t> links_;
  std::vector<ItemSet> failures_;
  std::vector<ItemSet> barred_;
  ItemSet supposed_ = 0;
  ItemSet telling_ = ~ItemSet{0};  ///< a cube with none of these tests is beside the point
  bool was_vetoed_ = false;
  std::uint64_t shape_ = 0;
  std::uint64_t key_ = 0;
};

/// The search through the selections of one diagram's atoms, the smallest and cheapest first.
class Generalizer::Search {
 public:
  Search(Generalizer& owner, Diagram& diagram)
      : owner_(owner),
        diagram_(diagram),
        atoms_(diagram.atoms()),
        traits_(diagram, owner.evidence_.consequences()),
        order_(atoms_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](int atom) { return atoms_[atom].relation->id; });
  }

  std::optional<Candidate> run(int limit, const Veto& veto) {
    const std::size_t start = owner_.work();
    while (true) {
      Gist gist;
      std::optional<Candidate> best = cheapest(limit, veto, start, gist);
      // A candidate that says the same may have failed since.
      if (!best || !failed_.contains(gist)) return best;
    }
  }

 private:
  std::optional<Candidate> cheapest(int limit, const Veto& veto, std::size_t start, Gist& gist) {
    std::optional<Candidate> best;
    std::vector<Selection> selections{{{}, 0}};
    for (std::size_t size = 1; size <= kOptions.most_atoms; ++size) {
      const int least_for_tests = static_cast<int>(size - 1) * kOptions.join_cost;
      selections = extended(selections, limit - least_for_tests);
      owner_.work_ += selections.size();
      for (const Selection& selection : selections) {
        if (selection.cost + least_for_tests >= limit || owner_.work() - start > kOptions.candidate_budget) break;
        const auto is_aside = [&](int atom) { return atoms_[atom].obstacles.empty(); };
        if (diagram_.has_obstacles() && std::ranges::all_of(selection.atoms, is_aside)) continue;
        if (is_scattered(selection.atoms) || is_redundant(selection.atoms)) continue;
        Choice choice(owner_, diagram_, traits_, selection.atoms, failed_);
        std::optional<Candidate> found = choice.solve(limit - selection.cost, selection.is_smaller, veto);
        if (!found) continue;
        limit = found->cost += selection.cost;
        best = std::move(found);
        gist = choice.gist();
      }
    }
    return best;
  }

  /// Each of them with one more atom, for less than `limit`.
  std::vector<Selection> extended(const std::vector<Selection>& selections, int limit) {
    std::vector<Selection> larger;
    const auto is_of_goal = [&](int atom) { return atoms_[atom].depth == 0; };
    for (const Selection& smaller : selections) {
      const auto first = smaller.atoms.empty() ? order_.begin() : std::ranges::find(order_, smaller.atoms.back()) + 1;
      for (auto atom = first; atom != order_.end(); ++atom) {
        Selection next{smaller.atoms,
                       smaller.cost + atoms_[*atom].relation->cost + atoms_[*atom].depth * kOptions.distance_cost};
        next.atoms.push_back(*atom);
        next.cost += next.atoms.size() > 2 ? kOptions.third_atom_cost : 0;
        if (next.cost >= limit) continue;
        next.is_smaller = smaller.is_smaller && is_smaller(next.atoms);
        if (!next.is_smaller && smaller.is_smaller) next.cost += kOptions.outright_cost;
        if (next.is_smaller || std::ranges::none_of(next.atoms, is_of_goal)) larger.push_back(std::move(next));
      }
    }
    std::ranges::stable_sort(larger, {}, &Selection::cost);
    return larger;
  }

  bool is_smaller(const std::vector<int>& chosen) {
    if (!diagram_.saturation().is_inductive()) return true;
    TermList positions;
    std::vector<Clause::Phase> phases;
    for (const int atom : chosen) {
      const bool is_input = atoms_[atom].relation->phase == Clause::Phase::Input;
      std::size_t index = 0;
      while (index < positions.size() && (diagram_.place(positions[index]) != diagram_.place(atoms_[atom].position) ||
                                          is_input != (phases[index] == Clause::Phase::Input)))
        ++index;
      if (index == positions.size()) positions.push_back(atoms_[atom].position);
      phases.resize(positions.size());
      phases[index] = std::max(phases[index], atoms_[atom].relation->phase);
    }
    return diagram_.saturation().descent(positions, phases, false).has_value();
  }

  /// Of the events at one position, a site says all that its input and its output do.
  bool is_redundant(const std::vector<int>& chosen) const {
    return std::ranges::any_of(chosen, [&](int one) {
      return atoms_[one].relation->input && std::ranges::any_of(chosen, [&](int other) {
               return other != one && atoms_[other].relation->phase != Clause::Phase::State &&
                      diagram_.place(atoms_[one].position) == diagram_.place(atoms_[other].position);
             });
    });
  }

  /// An atom beyond the second must have to do with one of the others.
  bool is_scattered(const std::vector<int>& chosen) {
    const auto links = [](const Trait& trait) { return trait.is_entailed && trait.test.kind != Test::Kind::Differs; };
    const auto is_loose = [&](int atom) {
      return std::ranges::none_of(chosen, [&](int other) {
        return other != atom &&
               std::ranges::any_of(traits_.between(std::min(atom, other), std::max(atom, other)), links);
      });
    };
    return chosen.size() > 2 && std::ranges::count_if(chosen, is_loose) > 1;
  }

  Generalizer& owner_;
  Diagram& diagram_;
  const std::vector<Atom>& atoms_;
  Traits traits_;
  std::vector<int> order_;
  std::set<Gist> failed_;
};

std::optional<Candidate> Generalizer::generalize(Diagram& diagram, int limit, const Veto& veto) {
  return Search(*this, diagram).run(limit, veto);
}

}  // namespace tlcv::infer
