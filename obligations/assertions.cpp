// The meaning of assertions at a position of a trace.
#include <stdexcept>

#include "obligations/translator.h"

namespace tlcv {
namespace {

bool is_box(Op op) {
  return op == Op::Always || op == Op::AlwaysLater || op == Op::Historically || op == Op::AlwaysEarlier;
}

/// Whether `modality` at `now` ranges over `other`.
Term within_reach(Terms& terms, Op modality, Term now, Term other) {
  switch (modality) {
    case Op::Always:
    case Op::Eventually: return terms.at_most(now, other);
    case Op::AlwaysLater:
    case Op::Later: return terms.less(now, other);
    case Op::Historically:
    case Op::Once: return terms.at_most(other, now);
    case Op::AlwaysEarlier:
    case Op::Earlier: return terms.less(other, now);
    case Op::Ever: return terms.truth(true);
    default: throw std::logic_error("not a temporal operator");
  }
}

}  // namespace

Term Translator::quantified(const Expr& expr, const Scope& scope) {
  Scope inner = scope;
  TermList variables;
  TermList well_formed;
  for (const Binder& binder : expr.binders) {
    const TermList scalars = inner.variables[binder.name] = values_.variables(binder.type);
    variables = joined(variables, scalars);
    well_formed.push_back(values_.well_formed(binder.type, scalars));
  }
  const Term body = formula(*expr.args[0], inner);
  if (expr.op == Op::Forall) return terms_.forall(variables, terms_.implies(terms_.all(well_formed), body));
  return terms_.exists(variables, terms_.all({body, terms_.all(well_formed)}));
}

Term Translator::event_atom(const Expr& expr, const Scope& scope) {
  const Term now = scope.position;
  const Term here = terms_.equal(words_.node(now), formula(*expr.args[0], scope));
  if (expr.op == Op::Periodic) return terms_.all({words_.happens(std::nullopt, now), here});
  if (expr.op == Op::Recovers) return terms_.all({words_.is_recovery(now), here});
  if (expr.op == Op::Self) return terms_.all({words_.is_self(now), here});
  const TermList arguments = row(expr.args, 1, scope);
  if (expr.op == Op::Event) {
    return terms_.all(
        {words_.happens(expr.event, now), here, terms_.equal(words_.arguments(expr.event, now), arguments)});
  }
  if (scope.folds_emits) return terms_.all({words_.emits(expr.event, now, arguments), here});
  TermList cases;
  for (const EmitSite& site : effects_.sites) {
    if (site.event != expr.event) continue;
    Substitution renaming{{effects_.now, now}};
    TermList elements;
    for (const Term variable : site.elements())
      elements.push_back(renaming[variable] = terms_.fresh_variable(variable->sort));
    const Term same = terms_.equal(terms_.substitute(site.arguments, renaming), arguments);
    cases.push_back(terms_.exists(elements, terms_.all({terms_.substitute(site.guard, renaming), same})));
  }
  return terms_.all({terms_.any(cases), here});
}

Term Translator::over_positions(const Expr& expr, Op modality, const Scope& scope,
                                const std::function<Term(Scope&)>& body) {
  Scope inner = scope;
  inner.position = words_.position_variable();
  TermList range{within_reach(terms_, modality, scope.position, inner.position)};
  if (scope.on_self) range.push_back(words_.is_self(inner.position));
  if (!is_box(modality)) return terms_.exists({inner.position}, terms_.all({terms_.all(range), body(inner)}));
  if (&expr == scope.focus) range.push_back(scope.limit(inner.position));
  return terms_.forall({inner.position}, terms_.implies(terms_.all(range), body(inner)));
}

/// `A until B` and `A since B`: `B` holds at some position, and has done so by any at which `A` fails. The nearest
/// position with `B` is then the one that the definition asks for, and no proof has to find it.
Term Translator::bounded(const Expr& expr, const Scope& scope) {
  const bool ahead = expr.op == Op::Until;
  const auto ends_by = [&](Term limit) {
    return over_positions(expr, ahead ? Op::Eventually : Op::Once, scope, [&](Scope& end) {
      const Term reached = formula(*expr.args[1], end);
      if (limit == nullptr) return reached;
      return terms_.all({ahead ? terms_.at_most(end.position, limit) : terms_.at_most(limit, end.position), reached});
    });
  };
  const Term ends = ends_by(nullptr);
  return terms_.all({ends, over_positions(expr, ahead ? Op::Always : Op::Historically, scope, [&](Scope& at) {
                       const Term lasts = formula(*expr.args[0], at);
                       return terms_.any({lasts, ends_by(at.position)});
                     })});
}

Term Translator::temporal(const Expr& expr, const Scope& scope) {
  if (expr.op == Op::Until || expr.op == Op::Since) return bounded(expr, scope);
  if (expr.op == Op::Next || expr.op == Op::OnSelf) {
    Scope inner = scope;
    const Term from = expr.op == Op::Next ? terms_.successor(scope.position) : scope.position;
    inner.on_self = scope.on_self || expr.op == Op::OnSelf;
    inner.position = inner.on_self ? words_.first_run(from) : from;
    return terms_.implies(inner.on_self ? words_.has_run(from) : terms_.truth(true), formula(*expr.args[0], inner));
  }
  const auto last_operand = [&](Scope& at) { return formula(*expr.args.back(), at); };
  if (expr.args.size() == 1) return over_positions(expr, expr.op, scope, last_operand);
  return over_positions(expr, Op::Always, scope, [&](Scope& at) {
    const Term premise = condition(*expr.args[0], at);
    if (expr.op == Op::Entails) return terms_.implies(premise, last_operand(at));
    return terms_.implies(premise,
                          over_positions(expr, expr.op == Op::LeadsTo ? Op::Eventually : Op::Once, at, last_operand));
  });
}

TermList Translator::assertion(const Expr& expr, const Scope& scope) {
  switch (expr.op) {
    case Op::Forall:
    case Op::Exists: return {quantified(expr, scope)};
    case Op::Call: {
      Scope inner = scope;
      for (std::size_t i = 0; i < expr.binders.size(); ++i)
        inner.variables[expr.binders[i].name] = value(*expr.args[i], scope);
      return value(*expr.args.back(), inner);
    }
    case Op::Event:
    case Op::Emits:
    case Op::Periodic:
    case Op::Recovers:
    case Op::Self: return {event_atom(expr, scope)};
    case Op::Before: return words_.field(expr.number, scope.position, formula(*expr.args[0], scope));
    case Op::After: return words_.field(expr.number, terms_.successor(scope.position), formula(*expr.args[0], scope));
    case Op::IsCorrect: return {words_.correct(formula(*expr.args[0], scope))};
    case Op::CorrectSet: return {words_.correct_nodes()};
    case Op::IsHonest: return {words_.honest(formula(*expr.args[0], scope))};
    case Op::ByzantineSet: return {words_.byzantine_nodes()};
    case Op::Up: return {words_.is_up(scope.position, formula(*expr.args[0], scope))};
    case Op::Round: return {words_.round(scope.position)};
    case Op::Gst: return {words_.gst()};
    case Op::Under: {
      const int port = static_cast<int>(expr.number);
      return {expr.args.empty() ? words_.is_under(port, scope.position)
                                : words_.is_under(port, value(*expr.args[0], scope), scope.position)};
    }
    default: return {temporal(expr, scope)};
  }
}

}  // namespace tlcv
