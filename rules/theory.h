#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "obligations/handler_rules.h"
#include "obligations/translator.h"
#include "rules/fact.h"

namespace tlcv {

struct GoalVariable {
  Binder binder;
  TermList value;
};

/// A ground formula to refute.
struct Goal {
  Term negation = nullptr;
  std::vector<GoalVariable> variables;
};

/// What a handler rule needs of one handler, or of the initial state.
struct Obligation {
  std::string handler;  ///< its pattern, or `initial state`
  Span span;
  ExprRef formula;
  Goal goal;
};

/// All that is known of one component's traces, as first-order facts. Nothing outside `rules/` can add one.
class Theory {
 public:
  static constexpr std::size_t kHorizons = 6;
  /// The fact whose instances are `term <= horizon` or `term < ceiling`. Its arguments are the term, a horizon or a
  /// ceiling, and any positions inside the term that the instance supposes to lie within the horizon before.
  static constexpr std::size_t kFinite = 0;

  /// The fact that sets which are larger in sum than others hold some element more often. Its arguments are how many
  /// the first are, as a number, and then all the sets.
  static constexpr std::size_t kCounting = 1;

  explicit Theory(const Component& component);

  Vocabulary& words() { return words_; }
  Terms& terms() { return words_.terms; }
  const Effects& effects() const { return translator_.effects(); }
  const std::deque<Fact>& facts() const { return facts_; }
  const Fact* find_fact(const std::string& name) const;
  /// Throws `std::invalid_argument` if the arguments do not fit the fact.
  Term instantiate(const Instance& instance);
  /// The meaning of an expression, as clauses have it. It asserts nothing.
  TermList meaning(const Expr& expr, Scope scope);
  /// The formula with a symbol for each quantifier. The facts that define those say nothing of any other symbol, and
  /// horizons and other witnesses become their parameters.
  Term name(Term formula);
  /// Whether the symbol has come from `name`, and not from a claim or a handler.
  bool is_named(SymbolRef quantifier) const { return named_.contains(quantifier); }

  /// The position of an obligation or of an induction step.
  Term now() { return terms().call("now", {}, terms().position_sort(), SymbolRole::Witness); }
  /// The position before one that is not the start.
  Term previous(Term position) { return terms().call("previous", {position}, position->sort, SymbolRole::Witness); }
  /// Ever later positions, and ever larger numbers, from 1 to `kHorizons`. Only `kFinite` says anything about them.
  Term horizon(std::size_t level) const { return horizons_.at(level - 1); }
  Term ceiling(std::size_t level) const { return ceilings_.at(level - 1); }
  /// Of a horizon or a ceiling; 0 for any other term.
  std::size_t level(Term term) const;

  const std::vector<const Conjunct*>& conjuncts_of(const ExprRef& claim);
  /// The facts that say what the conjunct does. Using one is a debt that the kernel collects.
  const std::vector<std::size_t>& assume(const Conjunct& conjunct, Basis basis, int order = 0);
  /// The conjunct fails, with its focus at `now`.
  Goal goal(const Conjunct& conjunct);
  std::vector<Obligation> obligations(const Reduction& reduction);

  /// Together they say what the conjunct does.
  const std::vector<const Clause*>& clauses(const Conjunct& conjunct);
  /// The clause fails at `counterexample(clause)`.
  Goal goal(const Clause& clause);
  TermList counterexample(const Clause& clause);
  /// An instance of a clause, on condition that its positions are below those of the counterexample to `goal`, as
  /// multisets. After the values of its variables come, for each of its positions, the index of the goal's position
  /// that it is set against, and last whether the two multisets may be equal.
  Term hypothesis(const Instance& instance, const Clause& goal);

 private:
  friend class Kernel;

  struct Draft {
    std::string rule;
    std::string subject;
    Span span = {};
    bool forward = false;
    int field = -1;
    int item = -1;
    bool is_lowered = false;  ///< `rule` names a property of a subcomponent
  };

  Faults faults() const { return words_.component.interface.faults; }

  // theory.cpp
  Fact& add(const Draft& draft, const TermList& variables, Term body, std::vector<Trigger> triggers = {});
  std::vector<std::size_t> add_clauses(const Draft& draft, Term formula, const TermList& excuses = {});
  void add_constant_rules();
  /// The properties of a subcomponent. If its interface has conditions, only the kernel asks for these.
  void add_lowered_properties(int port);
  Term closed_form(Term formula);
  void add_definition(const Abstraction& definition);
  void catch_up();
  Term finite_instance(const TermList& arguments);

  // goals.cpp
  void require_own(const Conjunct& conjunct) const;
  Goal negated(const ExprRef& formula, Scope scope, Term premise);
  std::vector<GoalVariable> goal_variables(const std::vector<Binder>& binders);

  // clauses.cpp
  const Clause& add_clause(const Conjunct& conjunct, TermList variables, Term body, std::vector<TermList> binders);

  // data_rules.cpp
  Term counting_instance(const TermList& arguments);
  void add_number_rules();
  void add_set_rules(const Type& type);
  void add_size_rules(const Type& type);
  void add_node_rules();
  void add_map_rules(const Type& type);
  void add_filter(const Abstraction& filter);
  void add_range_rules();

  // comprehension_rules.cpp
  void add_image(const Abstraction& image);
  void add_sum(std::size_t index);
  void add_sum_comparison(const Abstraction& first, const Abstraction& second);

  // sequence_rules.cpp
  void add_sequence_rules(const Type& type);
  void add_common_prefix_rules(const Type& type);

  // event_rules.cpp
  Term issuer(Term position) { return words_.issuer(position); }
  Term is_output(Term position) { return terms().call("issued", {position}, terms().bool_sort()); }
  Term output(std::size_t site, Term position, const TermList& elements);
  Term executes(std::size_t site, Term position, const TermList& elements, Term execution);
  void add_position_rules();
  void add_output_rules();
  void add_order_rules();

  // emit_rules.cpp
  void add_queue_rules(EventRef event, int item);
  void add_site_rules(EventRef event, int item);

  // state_rules.cpp
  struct View;
  Term writes(std::size_t field, Term position, Term node);
  void add_handler_rules();
  void add_statement_rules();
  void add_views(const View& view);
  void add_first_step(const View& view);
  void add_last_step(const View& view, Op relation);

  // time_rules.cpp
  Term is_early(Term position) { return terms().call("early", {position}, terms().bool_sort()); }
  Term stable() { return terms().call("stable", {}, terms().position_sort(), SymbolRole::Witness); }
  const char* round_rule() const { return faults().recovery ? "StableRound" : "Round"; }
  void add_fairness_rules();
  void add_round_rules();
  void add_link_rules(int port);
  Term last_up(Term node) { return terms().call("crash", {node}, terms().position_sort(), SymbolRole::Witness); }

  // fault_rules.cpp
  void add_recovery_rules();
  void add_member_recovery_rules(int port);
  void add_byzantine_rules();
  void add_up_rules();

  Vocabulary words_;
  Translator translator_;
  std::deque<Fact> facts_;
  std::map<std::string, std::size_t> fact_names_;
  TermList horizons_;
  TermList ceilings_;
  std::deque<Conjunct> conjuncts_;
  std::map<ExprRef, std::vector<const Conjunct*>> claims_;
  std::map<std::tuple<const Conjunct*, Basis, int>, std::vector<std::size_t>> assumptions_;
  std::deque<Clause> clauses_;
  std::map<const Conjunct*, std::vector<const Clause*>> clausal_forms_;
  std::size_t known_quantifiers_ = 0;
  std::size_t known_filters_ = 0;
  std::set<SymbolRef> named_;
  std::size_t known_collections_ = 0;
  std::size_t known_images_ = 0;
  std::size_t known_sums_ = 0;
  bool knows_ranges_ = false;
  bool knows_up_ = false;
};

}  // namespace tlcv
