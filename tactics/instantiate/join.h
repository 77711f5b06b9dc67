#pragma once

#include <deque>
#include <functional>
#include <limits>

#include "tactics/instantiate/join_plan.h"
#include "tactics/instantiate/prefix_tree.h"
#include "tactics/instantiate/relevant_model.h"
#include "tactics/instantiate/shared_values.h"

namespace tlcv {

/// The value of a term that a relevant model says nothing of.
inline constexpr Element kOpen = std::numeric_limits<Element>::min();

/// Values for the variables of a fact that a model does not satisfy.
struct JoinResult {
  TermList arguments;
  std::vector<Element> values;
  TermList support;   ///< the terms of the model that gave them
  int novelty = 0;    ///< how many values the instance reads that the model lacks, or had to guess at
  int open = 0;       ///< literals that the model leaves open. With none, the instance is false.
  bool asks = false;  ///< one of those needs a witness
};

/// Evaluates terms in a relevant model, in three-valued logic, and runs join plans on it.
class Join {
 public:
  /// If it `completes` the model, two sequences that this does not compare share as little as they can.
  Join(JoinPlans& plans, RelevantModel& model, bool completes = false)
      : plans_(plans), model_(model), completes_(completes) {}

  /// Reports each instance whose novelty is at most `slack`. It does not finish a match that `is_lost` already.
  void run(const JoinPlan& plan, int slack, const std::function<void(const JoinResult&)>& found,
           const std::function<bool(const JoinResult&)>& is_lost = nullptr);
  /// `kOpen` if the model does not settle it.
  Element evaluate(Term term, const std::vector<Element>& values);
  const PrefixTree& prefix_tree(SymbolRef common);
  /// A measure of work that is the same in every run.
  std::size_t steps() const { return steps_; }

 private:
  struct Run {
    const JoinPlan& plan;
    int slack;
    const std::function<bool(const JoinResult&)>& finish;  ///< returns true to stop
    JoinResult result = {};
    VariableSet bound = 0;
    std::vector<const Pattern*> skipped = {};
    std::size_t results = 0;
    std::function<bool(const JoinResult&)> is_lost = nullptr;
  };
  /// Operands of a pattern still to be matched with those of a point, and what comes after them.
  struct Pending {
    Term pattern;
    Term term;
    const Element* values;
    std::size_t next;
    const Pending* outer;
  };
  /// The pattern in hand, and the variables that were bound before it.
  struct Step {
    std::size_t index;
    VariableSet before;
  };

  Element evaluate(Term term, const std::vector<Element>& values, SharedValues& shared);
  Element compute(Term term, const std::vector<Element>& values, SharedValues& shared);
  Element apply(Term term, const std::vector<Element>& values, SharedValues& shared);
  bool has_witness(SymbolRef defined, std::span<const Element> parameters);
  bool is_present(const Pattern& pattern, const std::vector<Element>& values);

  bool advance(Run& run, std::size_t index);
  bool resume(Run& run, Step step);
  bool match(Run& run, Step step);
  bool match_point(Run& run, Step step, Term term, const Element* values);
  bool match_operands(Run& run, Step step, const Pending* pending);
  bool solve(Run& run, Step step);
  Term ground(const Run& run, Term term);
  bool unify(Run& run, Term pattern, Term term, Element value, const std::function<bool()>& then);
  bool enumerate(Run& run);
  bool finish(Run& run);

  JoinPlans& plans_;
  RelevantModel& model_;
  bool completes_;
  std::deque<PrefixTree> prefix_trees_;
  Applications<bool> witnesses_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv
