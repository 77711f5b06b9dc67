#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tactics/instantiate/added_instances.h"
#include "tactics/instantiate/join.h"
#include "tactics/smt/ground_solver.h"

namespace tlcv {

/// A clause that an obligation may use, and on what terms.
struct Lemma {
  const Clause* clause = nullptr;
  bool outright = false;        ///< at any positions
  bool inductive = false;       ///< at positions below the goal's, which is preferred
  bool may_tie = false;         ///< also at the goal's own
  bool is_written = false;      ///< and so is the goal: it then ties only where a model needs that
  int slack = 0;                ///< how many values that a model lacks an instance may read
  bool only_conflicts = false;  ///< an instance must be false in the model
};

/// An instance that a model does not satisfy.
struct Proposal {
  Instance instance;
  TermList support;  ///< the terms that called for it
  int level = 0;     ///< how many steps from the goal it lies
  bool conflict = false;
  bool asks = false;  ///< for a witness
};

/// The positions of a lemma, each set against one of the goal's as `Theory::hypothesis` wants them.
using Descent = std::vector<std::size_t>;

/// One obligation, under model-based instantiation. It solves the ground formulas so far, adds the instances that the
/// relevant part of the model violates, and solves again. It can be taken further, and given more lemmas, at any time.
///
/// It knows a field only by the step that the goal is about and by lemmas, so its models stay small.
class Saturation {
 public:
  /// After `Exhausted` there is a model too, but it may violate some instances.
  enum class End { Refuted, Saturated, Exhausted, Unknown };

  /// `rules` are facts that `is_stepwise_rule`, or lowered properties. `goal` may be null if no lemma is `inductive`.
  Saturation(JoinPlans& plans, Encoder& encoder, Term negation, const Clause* goal, std::vector<std::size_t> rules);

  void add_lemma(const Lemma& lemma) { lemmas_.push_back(lemma); }
  void add_instance(const Instance& instance) { add({instance}); }
  /// After `Saturated`: adds the instance, or makes it count in this model. False if it does already.
  bool offer(const Proposal& proposal);
  /// A formula that is no instance of any fact. A refutation is then no proof.
  void restrict(Term formula);
  /// Until the model satisfies every instance up to `level`, or `work` has passed `budget`.
  End saturate(int level, std::size_t budget, Deadline deadline);
  /// It compares the sizes of sets only beyond this level.
  void count_beyond(int level) { counts_from_ = level; }
  /// From now on, what a field holds and did not start with is traced to the handler run that last put it there.
  /// Also, two sequences are no longer supposed to share as little as they can.
  void trace_fields();
  /// After `Saturated`: if the model violates the lemma, reading at most `slack` values that it lacks, adds it.
  bool refute_with(const Lemma& lemma, int slack);

  /// After `Refuted`: instances that suffice. It does without those of each group in turn if it can, the highest group
  /// first; a negative one is not tried.
  Derivation derivation(const std::function<int(const Instance&)>& group, Deadline deadline);
  Derivation instances() const { return added_.instances(); }
  /// Where numbers may outgrow the ground solver, this asks Z3 about all the instances.
  bool is_refuted_exactly(Deadline deadline);

  /// How these positions of the model are below the goal's, if they are.
  std::optional<Descent> descent(const TermList& positions, const std::vector<Clause::Phase>& phases, bool may_tie);
  /// After `Saturated`: literals of the model that make the goal fail, by the handlers alone. They leave out all that
  /// the model has only in order to satisfy a lemma.
  TermList implicant() const;
  /// Whether lemmas may be supposed below the goal's positions.
  bool is_inductive() const { return goal_ != nullptr; }
  Encoder& encoder() { return encoder_; }
  RelevantModel& model() { return model_; }
  JoinPlans& plans() { return plans_; }
  std::size_t work() const { return work_; }
  std::size_t rounds() const { return rounds_; }

 private:
  /// What a pass over the model has found.
  struct Round {
    Join join;
    int level;                   ///< the furthest that is wanted; negative for only what costs nothing
    bool wants_nearest = false;  ///< so that each proposal lowers `level` to its own
    std::vector<Proposal> proposals = {};
    bool complete = true;  ///< false if the model has to take in an instance that the solver has already
  };

  // saturation.cpp
  void add(const Proposal& proposal);
  void add_witnesses(Term formula, int level);
  std::vector<Proposal> choose(int level);
  void add_each(const std::vector<Proposal>& proposals);
  void propose(Round& round, Proposal proposal, int weight);
  void match_lemma(Round& round, const Lemma& lemma, int slack, bool at_any_level);

  // stepwise_rules.cpp
  void match_rules(Round& round);
  bool has_output(const Round& round, const Fact& site, const JoinResult& match);
  std::optional<int> weight_of(const Round& round, const Fact& fact, const JoinPlan& plan, const JoinResult& match);
  void find_watched_events();
  void match_siblings(Round& round);
  void match_predecessors(Round& round, Term part);

  // prefixes.cpp
  void match_prefixes(Round& round, const Type& type);

  // counting.cpp
  void match_sizes(Round& round, const Type& type);

  JoinPlans& plans_;
  Theory& theory_;
  Encoder& encoder_;
  Term negation_;
  const Clause* goal_;
  TermList goal_positions_;
  std::vector<std::size_t> rules_;
  std::size_t known_facts_;
  std::vector<Lemma> lemmas_;
  smt::GroundSolver solver_;
  Depths depths_;
  RelevantModel model_;
  TermList roots_;
  AddedInstances added_;
  std::map<Term, int> watched_;  ///< the kinds of outputs that a universal formula speaks of, with the weight of one
  /// Those of which a quantifier has a particular first argument, with its value or `kOpen`.
  std::set<std::pair<Term, Element>> watched_addressees_;
  std::set<SymbolRef> watched_fields_;  ///< the fields that such a formula reads at all positions
  bool solved_ = false;
  bool traces_fields_ = false;
  int reached_ = 0;
  int counts_from_ = 0;
  std::size_t work_ = 0;
  std::size_t solver_steps_ = 0;
  std::size_t rounds_ = 0;
};

/// Whether a rule is of use to a `Saturation`.
bool is_stepwise_rule(const Fact& fact);

}  // namespace tlcv
