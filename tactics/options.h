#pragma once

#include <array>
#include <cstddef>

namespace tlcv {

/// The numbers that steer the proof graph. None has a bearing on what is true.
struct Options {
  /// A stage of the try at an obligation.
  struct Reach {
    int level;                   ///< how many steps from the goal its models go
    int cost;                    ///< what a candidate may cost
    bool traces_fields = false;  ///< see `Saturation::trace_fields`
  };
  std::array<Reach, 3> plain_reaches{{{2, 0}, {4, 0}, {8, 0, true}}};  ///< with no inference
  /// Of a written claim, from written lemmas.
  std::array<Reach, 5> hinted_reaches{{{2, 0}, {4, 0}, {6, 0}, {8, 0}, {12, 0, true}}};
  std::array<Reach, 3> reaches{{{2, 34}, {3, 41}, {3, 48}}};
  std::size_t hints_per_kept = 3;  ///< a narrower try keeps one in so many of those lemmas
  /// How much an obligation of liveness takes into a model. Each takes all that those before it do.
  enum class Breadth {
    Needed,    ///< one way to each event that is missing
    Traced,    ///< also the runs that made what blocks a handler
    Repeated,  ///< also what recurs once more, after all else at its node, and counters as ranks
    Every,     ///< all ways to all that is wanted
  };
  /// A candidate must speak of what blocks a handler that waits for no other, or any handler, or need not.
  /// At first it may speak of no other state than what that handler tests.
  enum class Focus { Tests, Causes, Obstacles, Anywhere };
  /// What it tries on a model, each if the one before has found nothing.
  struct Rung {
    int level;
    Breadth breadth;
    int cost;
    Focus focus;
  };
  std::array<Rung, 5> rungs{{{2, Breadth::Needed, 40, Focus::Tests},
                             {2, Breadth::Traced, 46, Focus::Causes},
                             {2, Breadth::Repeated, 40, Focus::Obstacles},
                             {3, Breadth::Repeated, 36, Focus::Anywhere},
                             {3, Breadth::Every, 46, Focus::Anywhere}}};
  std::size_t most_events = 100;  ///< in such a model, for each degree of effort
  /// A turn at a claim of liveness. The search over traces has one after each.
  struct Turn {
    int effort;
    std::size_t budget;  ///< of one obligation, and twice as much again for the rest
    int share;           ///< it ends after one part in so many of the time that is left
  };
  std::array<Turn, 3> pursuits{{{1, 2'000'000, 6}, {1, 6'000'000, 3}, {2, 12'000'000, 2}}};
  int cost_per_effort = 8;
  int most_effort = 4;
  int most_turns = 2;  ///< of the search over traces, after its first
  int candidates_per_obligation = 60;
  int setbacks_per_effort = 3;  ///< after so many stuck lemmas in one of its obligations, a lemma is stuck too

  // Budgets, in units of work of about a microsecond.
  std::size_t plain_budget = 30'000;        ///< of an obligation with no inference
  std::size_t obligation_budget = 600'000;  ///< of one with, for each degree of effort
  std::size_t hinted_budget = 480'000;      ///< of one with written lemmas, doubled for each effort after the first
  std::size_t hinted_property_budget = 240'000;  ///< of a property's, up to the first effort
  std::size_t budgets_per_retry = 8;             ///< one that has lost a lemma gets one part in so many of that
  std::size_t budgets_per_first_try = 2;         ///< likewise while it may not use the lemmas that lean on it
  std::size_t budgets_per_stepless = 2;          ///< likewise where it is to follow with no step
  std::size_t models_per_budget = 10;            ///< one model gets one part in so many of that
  std::size_t candidate_budget = 300'000;        ///< of the search for one candidate
  std::size_t quick_budget = 1'500'000;          ///< of a quick attempt at a claim
  std::size_t turn_budget = 4'000'000;           ///< after so much, the search over traces has a turn
  std::size_t restart_budget = 6'500'000;        ///< of inference with other samples, between turns

  // What a candidate costs: the cheapest that excludes a counterexample is tried first. First its atoms.
  int state_cost = 8;
  int output_cost = 10;
  int input_cost = 13;
  int site_cost = 15;
  int nesting_cost = 2;     ///< more, for an entry of a map or an element of a set
  int distance_cost = 1;    ///< more, for each step between the goal and the atom in the counterexample
  int third_atom_cost = 3;  ///< more, for each atom after the second
  int outright_cost = 4;    ///< more, if it is needed where no induction reaches
  // Then its tests.
  int test_cost = 4;
  int join_cost = 3;   ///< of an equation
  int order_cost = 2;  ///< of one position being before another
  int absence_cost = 6;
  int awaited_cost = 3;  ///< of the absence of an output that a proof of liveness waits for
  int derived_cost = 1;  ///< more, for a value that is worked out, or for a gap between two numbers
  // More, for a test that the counterexample passes and need not have.
  int split_cost = 3;        ///< an order: one way or the other is a case to settle
  int coincidence_cost = 9;  ///< an equation or a membership: models keep apart what they can
  int chance_cost = 6;       ///< any other
  std::size_t most_atoms = 3;

  // Samples.
  int first_rollouts = 600;
  int rollouts_per_branching = 40;  ///< from a sample that alone falsifies a candidate
  int marked_percent = 40;          ///< so many more rollouts go on from such samples, each time that there are more
  std::size_t most_samples = 6000;
  std::size_t work_per_sampling = 4;       ///< sampling gets one part in so many of all work
  std::size_t sampling_per_cost = 60'000;  ///< and this much beforehand, for each unit that candidates may cost more
};

inline constexpr Options kOptions;

}  // namespace tlcv
