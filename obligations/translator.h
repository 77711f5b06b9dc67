#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "obligations/vocabulary.h"

namespace tlcv {

/// A `for` around an emit site.
struct Loop {
  const Statement* statement;
  Type type;         ///< of the element
  TermList element;  ///< variables
};

/// An `emit` statement, run symbolically at `Effects::now`.
struct EmitSite {
  std::size_t handler;
  const Statement* statement;
  EventRef event;
  std::vector<Loop> loops;
  Term guard;  ///< the handler runs and reaches the statement with these loop elements
  TermList arguments;

  TermList elements() const;
};

/// A handler, run symbolically at `Effects::now`.
struct HandlerEffect {
  Term runs;                              ///< its event happens, its pattern matches and no earlier one does
  std::map<std::size_t, TermList> after;  ///< the fields that it may assign
};

/// A `choose`, at `Effects::now`.
struct ChoiceSite {
  Span span;
  TermList occasion;  ///< variables: the position, and the elements of the loops around it
  TermList choice;    ///< a function of those
  Term can_choose;    ///< the set has an element
  Term is_chosen;     ///< `choice` is one
};

/// A map as a loop that assigns its entries leaves it, at `Effects::now`.
struct LoopResult {
  Span span;
  Term guard;  ///< the handler runs and reaches the loop
  Type type;
  Term map;
  TermList key;  ///< variables
  TermList entry;
};

struct Effects {
  Term now = nullptr;  ///< a position variable
  std::vector<HandlerEffect> handlers;
  std::vector<EmitSite> sites;  ///< in program order
  std::vector<ChoiceSite> choices;
  std::vector<LoopResult> loop_results;
};

/// What names mean at one place in an expression.
struct Scope {
  std::map<std::string, TermList> variables = {};
  Term position = nullptr;
  bool on_self = false;      ///< temporal operators range over handler runs only
  bool folds_emits = false;  ///< `emits` becomes `Vocabulary::emits`, and is not spelt out site by site
  Term me = nullptr;
  std::vector<TermList> fields = {};  ///< in a handler, as last assigned
  TermList occasion = {};             ///< in a handler, as in `ChoiceSite`
  /// One `always` (or `=>`, `~>`, ...) whose positions are limited, and the limit. For induction.
  const Expr* focus = nullptr;
  std::function<Term(Term)> limit = {};
};

/// The meaning of expressions, handlers and assertions, as first-order terms.
class Translator {
 public:
  explicit Translator(Vocabulary& vocabulary);

  TermList value(const Expr& expr, const Scope& scope);
  Term formula(const Expr& expr, const Scope& scope) { return value(expr, scope).at(0); }
  TermList initial_value(std::size_t field, Term node);
  const Effects& effects() const { return effects_; }

 private:
  // expressions.cpp
  Term condition(const Expr& expr, Scope& scope);
  Term match(const Expr& pattern, const TermList& matched, Scope& scope);
  TermList row(const std::vector<ExprRef>& exprs, std::size_t first, const Scope& scope);
  Term comparison(const Expr& expr, const Scope& scope);
  Term arithmetic(const Expr& expr, const Scope& scope);
  Term set_operation(const Expr& expr, const Scope& scope);
  Term over_elements(const Expr& expr, const Scope& scope);
  TermList sequence_operation(const Expr& expr, const Scope& scope);

  // assertions.cpp
  TermList assertion(const Expr& expr, const Scope& scope);
  Term quantified(const Expr& expr, const Scope& scope);
  Term event_atom(const Expr& expr, const Scope& scope);
  Term temporal(const Expr& expr, const Scope& scope);
  Term bounded(const Expr& expr, const Scope& scope);
  Term over_positions(const Expr& expr, Op modality, const Scope& scope, const std::function<Term(Scope&)>& body);

  // handlers.cpp
  void run_handler(std::size_t index);
  void run_loop(const Statement& statement, Scope& scope, const EmitSite& path);
  TermList choose(const Expr& expr, const Scope& scope);
  void run_block(const Block& block, Scope& scope, const EmitSite& path);
  TermList assigned(const Type& type, const TermList& old, const Assign& assign, std::size_t depth, const Scope& scope);

  Vocabulary& words_;
  Terms& terms_;
  Values& values_;
  Effects effects_;
};

}  // namespace tlcv
