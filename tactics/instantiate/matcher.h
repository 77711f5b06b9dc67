#pragma once

#include <functional>
#include <limits>
#include <unordered_map>

#include "tactics/instantiate/plans.h"
#include "tactics/instantiate/relevant_model.h"
#include "tactics/instantiate/shared_values.h"

namespace tlcv {

/// Values for the variables of a fact, with the terms of the scene that suggested them.
struct Match {
  TermList arguments;
  std::vector<Element> values;
  TermList support;
  std::vector<std::pair<Term, std::size_t>> sources;  ///< the terms that its depth goes by, each with its move
  int reluctance = 0;        ///< added to the plan's weight, for values that were merely guessed
  int open_quantifiers = 0;  ///< among the disjuncts, those that the scene says nothing of
  int open_atoms = 0;        ///< likewise the other disjuncts, apart from whether a node is correct
  bool conflict = false;     ///< the scene makes the instance false, and does not just leave it open
};

/// Finds the instances of a fact that a scene does not satisfy.
class Matcher {
 public:
  Matcher(Planner& planner, RelevantModel& scene, const Depths& depths)
      : planner_(planner), scene_(scene), depths_(depths) {}

  /// Leaves out matches whose reluctance would be above `patience`, or with a term at `reach` or deeper.
  void find(const Fact& fact, const Plan& plan, int patience, int reach,
            const std::function<void(const Match&)>& found);
  /// Whether an indication that an instance of OI would bring could violate a quantified formula that the scene needs.
  bool is_awaited(const EmitSite& site, const std::vector<Element>& values);
  /// Of a ground term; empty if the scene leaves it open.
  std::optional<Element> value_of(Term term);
  /// Steps taken so far, as a measure of work that is the same in every run.
  std::size_t steps() const { return steps_; }

 private:
  static constexpr Element kUnknown = std::numeric_limits<Element>::min();

  static constexpr Element kImagined = kUnknown + 1;

  /// A plan being carried out. `finish` returns true to stop.
  struct Run {
    const Plan& plan;
    Term body;
    int patience;
    int reach;
    Match match;
    const std::function<bool(Run&)>& finish;
  };
  /// Operands of a pattern still to be matched with those of a point, and what comes after them.
  struct Pending {
    Term pattern;
    Term term;
    const Element* values;
    std::size_t next;
    const Pending* outer;
  };

  Element evaluate(Term term, const std::vector<Element>& values);
  Element evaluate(Term term, const std::vector<Element>& values, SharedValues& shared);
  Element compute(Term term, const std::vector<Element>& values, SharedValues& shared);
  Element evaluate_application(Term term, const std::vector<Element>& values, SharedValues& shared);
  bool has_counterexample(SymbolRef defined, std::span<const Element> parameters);
  bool advance(Run& run, std::size_t move);

  bool copy(Run& run, std::size_t move);
  bool match_point(Run& run, std::size_t move);
  bool match_operands(Run& run, std::size_t move, const Pending* pending);
  bool enumerate(Run& run, std::size_t move);

  Planner& planner_;
  RelevantModel& scene_;
  const Depths& depths_;
  Applications<bool> counterexamples_;
  /// What is known of the position `kImagined`, by symbol.
  std::unordered_map<SymbolRef, Element> imagined_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv
