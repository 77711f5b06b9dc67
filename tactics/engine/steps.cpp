#include "tactics/engine/steps.h"

#include <algorithm>

#include "logic/syntax.h"
#include "tactics/instantiate/join_plan.h"

namespace tlcv {
namespace {

bool has_subterm(Term whole, const std::function<bool(Term)>& test) {
  return test(whole) || std::ranges::any_of(whole->args, [&](Term arg) { return has_subterm(arg, test); });
}

/// False if the two have different constructors in one place.
bool may_equal(const Expr& left, const Expr& right) {
  if (left.op != right.op || (left.op != Op::Construct && left.op != Op::Tuple)) return true;
  return left.number == right.number &&
         std::ranges::equal(left.args, right.args,
                            [](const ExprRef& one, const ExprRef& other) { return may_equal(*one, *other); });
}

/// Whether the site can make the output that an atom speaks of.
bool may_emit(const EmitSite& site, const Expr& atom) {
  if (!is_event_atom(atom) || atom.event != site.event) return false;
  const std::vector<ExprRef>& arguments = std::get<Emit>(site.statement->action).arguments;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!may_equal(*atom.args[i + 1], *arguments[i])) return false;
  }
  return true;
}

class StepMaker {
 public:
  StepMaker(Theory& theory, const Clause& clause, std::size_t index, std::vector<Step>& steps)
      : theory_(theory), words_(theory.words()), clause_(clause), index_(index), steps_(steps) {}

  void make(Split split) {
    Terms& terms = theory_.terms();
    const auto is_focus = [&](const Clause::Position& position) { return position.variable == clause_.focus; };
    auto focus = std::ranges::find_if(clause_.positions, is_focus);
    if (focus == clause_.positions.end())
      focus = std::ranges::min_element(clause_.positions, {}, &Clause::Position::phase);
    Step rest{index_};
    if (focus != clause_.positions.end() && (split != Split::None || focus->phase != Clause::Phase::State)) {
      const Term now = theory_.counterexample(clause_)[focus->variable];
      if (TermList states = state_positions(); std::ranges::count(states, now) > 0) {
        if (split == Split::Focus) states = {now};
        rest.position = theory_.previous(now);
        for (const Term state : states) add_state_steps(state, states, rest);
      } else {
        rest.position = focus->phase == Clause::Phase::Output ? words_.issuer(now) : now;
        if (focus->phase != Clause::Phase::Input)
          add_handlers(rest.position, terms.truth(true), focus->phase == Clause::Phase::State, now);
      }
    }
    rest.premise = terms.all(others_);
    steps_.push_back(std::move(rest));
  }

 private:
  /// Where the clause speaks of the state and of no event.
  TermList state_positions() {
    const Term goal = theory_.goal(clause_).negation;
    TermList states;
    for (const Clause::Position& position : clause_.positions) {
      const Term now = theory_.counterexample(clause_)[position.variable];
      const auto is_of_event = [&](Term term) {
        return term == theory_.terms().successor(now) || term == words_.kind(now);
      };
      if (position.phase == Clause::Phase::State && !has_subterm(goal, is_of_event)) states.push_back(now);
    }
    return states;
  }

  /// The step leads to the latest of the states.
  void add_state_steps(Term now, const TermList& states, Step& rest) {
    Terms& terms = theory_.terms();
    TermList earlier;
    for (const Term other : states) earlier.push_back(terms.at_most(other, now));
    const Term is_latest = terms.all(earlier);
    const Term before = theory_.previous(now);
    rest.seeds.push_back({theory_.find_fact("PostPre ")->index, {now}});
    if (now == states.front()) {
      TermList at_start;
      for (const Term state : states) at_start.push_back(terms.equal(state, terms.start()));
      add(Step::kStart, now, terms.all(at_start));
    }
    add_handlers(before, terms.all({is_latest, terms.equal(now, terms.successor(before))}), true, nullptr);
  }

  void add(int handler, Term position, Term premise) {
    steps_.push_back({index_, handler, position, premise});
    others_.push_back(theory_.terms().negate(premise));
  }

  /// Whether the clause has the event, or its being emitted, at the position.
  bool is_denied_at(EventRef event, Term position) {
    const Term goal = theory_.goal(clause_).negation;
    const SymbolRef emits = words_.emits(event, position, words_.arguments(event, position))->symbol;
    return has_subterm(goal, [&](Term term) {
      return term == words_.happens(event, position) || (term->symbol == emits && term->args[0] == position);
    });
  }

  void add_handlers(Term position, Term premise, bool about_state, Term event_position) {
    const Expr& formula = *clause_.conjunct->formula;
    const Effects& effects = theory_.effects();
    std::vector<bool> bears(effects.handlers.size());
    for (const EmitSite& site : effects.sites) {
      if (!contains(formula, [&](const Expr& part) { return may_emit(site, part); })) continue;
      if (about_state || is_denied_at(site.event, event_position)) bears[site.handler] = true;
    }
    for (std::size_t i = 0; i < bears.size(); ++i) {
      const auto is_written = [&](const Expr& part) {
        return (part.op == Op::Before || part.op == Op::After) && effects.handlers[i].after.contains(part.number);
      };
      if (!bears[i] && !(about_state && contains(formula, is_written))) continue;
      const Term runs = theory_.terms().substitute(effects.handlers[i].runs, {{effects.now, position}});
      add(static_cast<int>(i), position, theory_.terms().all({premise, runs}));
    }
  }

  Theory& theory_;
  Vocabulary& words_;
  const Clause& clause_;
  std::size_t index_;
  std::vector<Step>& steps_;
  TermList others_;
};

}  // namespace

std::vector<Step> steps_of(Theory& theory, const Conjunct& conjunct, Split split) {
  std::vector<Step> steps;
  const std::vector<const Clause*>& clauses = theory.clauses(conjunct);
  for (std::size_t i = 0; i < clauses.size(); ++i) StepMaker(theory, *clauses[i], i, steps).make(split);
  return steps;
}

std::vector<Split> other_splits(Theory& theory, const Conjunct& conjunct) {
  std::vector<Split> splits{Split::None, Split::Focus};
  const std::vector<Step> usual = steps_of(theory, conjunct, Split::Latest);
  std::erase_if(splits, [&](Split split) {
    return std::ranges::equal(steps_of(theory, conjunct, split), usual, {}, &Step::premise, &Step::premise);
  });
  return splits;
}

}  // namespace tlcv
