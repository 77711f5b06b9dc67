#include "simulator/monitor/goal.h"

#include <algorithm>

#include "logic/syntax.h"

namespace tlcv::sim {
namespace {

using Kind = Goal::Kind;

constexpr int kMaxGoals = 50'000;
struct TooManyGoals {};

void collect_slots(const Term& term, SlotSet& used, SlotSet& local) {
  if (term.slot >= 0) (term.binds ? local : used).push_back(term.slot);
  for (const Term& operand : term.args) collect_slots(operand, used, local);
}

void add_slots(SlotSet& slots, const SlotSet& more) {
  slots.insert(slots.end(), more.begin(), more.end());
  std::sort(slots.begin(), slots.end());
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
}

/// In a goal, the variables of a pattern are ordinary existential ones: the plan decides what sets them.
Term as_value(Term pattern) {
  pattern.binds = false;
  for (Term& part : pattern.args) part = as_value(std::move(part));
  return pattern;
}

int past_depth(const Expr& expr) {
  int depth = 0;
  for (const ExprRef& operand : expr.args) depth = std::max(depth, past_depth(*operand));
  const bool past = expr.op == Op::Historically || expr.op == Op::Once || expr.op == Op::AlwaysEarlier ||
                    expr.op == Op::Earlier || expr.op == Op::PrecededBy || expr.op == Op::Since;
  return depth + (past ? 1 : 0);
}

/// A temporal operator as "at some position" or "at every position" within a reach.
struct Modality {
  Reach reach;
  bool every;
};

std::optional<Modality> modality_of(Op op) {
  switch (op) {
    case Op::Always: return Modality{Reach::From, true};
    case Op::Eventually:
    case Op::Ever: return Modality{Reach::From, false};
    case Op::AlwaysLater: return Modality{Reach::After, true};
    case Op::Later: return Modality{Reach::After, false};
    case Op::Historically: return Modality{Reach::UpTo, true};
    case Op::Once: return Modality{Reach::UpTo, false};
    case Op::AlwaysEarlier: return Modality{Reach::Before, true};
    case Op::Earlier: return Modality{Reach::Before, false};
    case Op::Next: return Modality{Reach::FirstAfter, true};
    case Op::OnSelf: return Modality{Reach::FirstFrom, true};
    default: return std::nullopt;
  }
}

Expr spell_out_arrow(const Expr& arrow) {
  ExprRef consequence = arrow.args[1];
  if (arrow.op != Op::Entails) {
    consequence = make_expr({.op = arrow.op == Op::LeadsTo ? Op::Eventually : Op::Once, .args = {consequence}});
  }
  return {.op = Op::Always, .args = {make_expr({.op = Op::Implies, .args = {arrow.args[0], consequence}})}};
}

class Translator {
 public:
  explicit Translator(int use) : subtrace_{.use = use}, terms_([this](const Expr& expr) { return observation(expr); }) {
    terms_.new_slot(Type::nat());
  }

  Translation negation_of(const Expr& formula, const std::optional<Context>& context) {
    if (context) {
      result_.given.push_back(now_ = origin_ = terms_.new_slot(Type::nat()));
      for (const Binder& binder : context->variables) result_.given.push_back(declare(binder));
      subtrace_.self = context->on_self;
    }
    const Expr* body = &formula;
    for (; body->op == Op::Forall; body = body->args[0].get()) {
      for (const Binder& binder : body->binders) result_.outer_variables.emplace_back(binder.name, declare(binder));
    }
    if (subtrace_.use != EventRef::kOwn && contains(formula, [](const Expr& part) { return part.indexed; }))
      member_ = result_.outer_variables.at(0).second;
    result_.counts_positions =
        contains(formula, [](const Expr& part) { return part.op == Op::Next || part.op == Op::Under; });
    result_.counterexample = goal(*body, false);
    result_.slot_types = terms_.slot_types();
    return std::move(result_);
  }

 private:
  int declare(const Binder& binder) {
    const int slot = terms_.new_slot(binder.type);
    terms_.name(binder.name, variable(slot));
    return slot;
  }

  int slot_count() const { return static_cast<int>(terms_.slot_types().size()); }

  /// The slots from `first_local` on belong to the result.
  static Goal join(Kind kind, std::vector<Goal> parts, int first_local) {
    Goal joined{.kind = kind};
    for (Goal& part : parts) {
      add_slots(joined.free, part.free);
      if (part.kind == kind && (kind == Kind::All || kind == Kind::Any)) {
        std::move(part.parts.begin(), part.parts.end(), std::back_inserter(joined.parts));
      } else {
        joined.parts.push_back(std::move(part));
      }
    }
    std::erase_if(joined.free, [&](int slot) { return slot >= first_local; });
    return joined;
  }

  static std::vector<Goal> list(Goal first, std::optional<Goal> second = std::nullopt) {
    std::vector<Goal> goals;
    goals.push_back(std::move(first));
    if (second) goals.push_back(std::move(*second));
    return goals;
  }

  Goal both(Goal first, Goal second) const {
    return join(Kind::All, list(std::move(first), std::move(second)), slot_count());
  }

  /// Makes the goal, with the names that it binds confined to it.
  template <typename Make>
  Goal scoped(const Make& make) {
    const std::size_t mark = terms_.scope_mark();
    Goal made = make();
    terms_.leave_scope(mark);
    return made;
  }

  template <typename Make>
  Goal negated_unless(bool keep, const Make& make) {
    const int first_local = slot_count();
    Goal made = scoped(make);
    return keep ? std::move(made) : join(Kind::Not, list(std::move(made)), first_local);
  }

  template <typename First, typename Second>
  Goal either(const First& first, const Second& second) {
    const int first_local = slot_count();
    Goal left = scoped(first);
    return join(Kind::Any, list(std::move(left), scoped(second)), first_local);
  }

  Goal closed(const Expr& expr, bool wanted) {
    return scoped([&] { return goal(expr, wanted); });
  }

  /// `condition` holds, and with what it binds, `then` is as wanted.
  Goal guarded(const Expr& condition, const Expr& then, bool wanted) {
    Goal guard = goal(condition, true);
    return both(std::move(guard), goal(then, wanted));
  }

  Goal broken_implication(const Expr& premise, const Expr& conclusion) {
    const bool outer = std::exchange(in_premise_, in_premise_ || now_ == origin_);
    Goal given = goal(premise, true);
    in_premise_ = outer;
    return both(std::move(given), goal(conclusion, false));
  }

  /// `condition` fails, or else `then` is as wanted.
  Goal unless(const Expr& condition, const Expr& then, bool wanted) {
    return either([&] { return goal(condition, false); },
                  [&] { return may_bind(condition) ? guarded(condition, then, wanted) : goal(then, wanted); });
  }

  /// Each formula has its wanted truth value, and neither sees what the other binds.
  Goal apart(const Expr& left, bool left_wanted, const Expr& right, bool right_wanted) {
    Goal first = closed(left, left_wanted);
    return both(std::move(first), closed(right, right_wanted));
  }

  /// A goal that says that the formula has the wanted truth value. A true `is` leaves its variables in scope.
  Goal goal(const Expr& expr, bool wanted) {
    if (++goals_ > kMaxGoals) throw TooManyGoals();
    const auto operand = [&](std::size_t index) -> const Expr& { return *expr.args[index]; };
    if (expr.op == Op::Until || expr.op == Op::Since) return bounded(expr, wanted);
    if (is_temporal_arrow(expr.op)) return goal(spell_out_arrow(expr), wanted);
    if (const auto modality = modality_of(expr.op)) return temporal(expr, *modality, wanted);
    if (is_happening(expr.op)) return negated_unless(wanted, [&] { return happening(expr); });
    switch (expr.op) {
      case Op::Not: return closed(operand(0), !wanted);
      case Op::And: return wanted ? guarded(operand(0), operand(1), true) : unless(operand(0), operand(1), false);
      case Op::Or:
        if (!wanted) return apart(operand(0), false, operand(1), false);
        return either([&] { return goal(operand(0), true); }, [&] { return goal(operand(1), true); });
      case Op::Implies:
        if (wanted) return unless(operand(0), operand(1), true);
        return scoped([&] { return broken_implication(operand(0), operand(1)); });
      case Op::Iff:
        return either([&] { return apart(operand(0), true, operand(1), wanted); },
                      [&] { return apart(operand(0), false, operand(1), !wanted); });
      case Op::If:
        return either([&] { return guarded(operand(0), operand(1), wanted); },
                      [&] { return apart(operand(0), false, operand(2), wanted); });
      case Op::Forall:
      case Op::ForallIn: return negated_unless(!wanted, [&] { return witness(expr, false); });
      case Op::Exists:
      case Op::ExistsIn: return negated_unless(wanted, [&] { return witness(expr, true); });
      case Op::Call: return scoped([&] { return call(expr, wanted); });
      case Op::Is: return wanted ? matches(expr) : negated_unless(false, [&] { return matches(expr); });
      default: return condition(expr, wanted);
    }
  }

  Goal witness(const Expr& quantifier, bool wanted) {
    for (const Binder& binder : quantifier.binders) declare(binder);
    if (quantifier.op == Op::Forall || quantifier.op == Op::Exists) return goal(*quantifier.args[0], wanted);
    Term set = terms_.value(*quantifier.args[1]);
    Goal member = atom(Kind::Member, {as_value(terms_.pattern(*quantifier.args[0])), std::move(set)});
    return both(std::move(member), goal(*quantifier.args[2], wanted));
  }

  Goal matches(const Expr& expr) {
    Term subject = terms_.value(*expr.args[0]);
    return equation({std::move(subject), as_value(terms_.pattern(*expr.args[1]))});
  }

  /// `s[i] == some(x)` also says that `i` is an index of `s`, which gives the search its values.
  Goal equation(std::vector<Term> sides) const {
    const Term& item = sides[0];
    if (item.op != Op::Index || item.args[1].op != Op::Var || sides[1].op != Op::Some)
      return atom(Kind::Equal, std::move(sides));
    const Term indices{.op = Op::Range, .args = {{.op = Op::NatLiteral}, {.op = Op::Length, .args = {item.args[0]}}}};
    Goal inside = atom(Kind::Member, {item.args[1], indices});
    return both(std::move(inside), atom(Kind::Equal, std::move(sides)));
  }

  Goal call(const Expr& expr, bool wanted) {
    std::vector<Term> arguments;
    for (std::size_t i = 0; i < expr.binders.size(); ++i) arguments.push_back(terms_.value(*expr.args[i]));
    for (std::size_t i = 0; i < arguments.size(); ++i) terms_.name(expr.binders[i].name, std::move(arguments[i]));
    return goal(*expr.args.back(), wanted);
  }

  Goal condition(const Expr& expr, bool wanted) {
    Term term = terms_.value(expr);
    if (term.op == (wanted ? Op::Equal : Op::NotEqual)) return equation(std::move(term.args));
    if (term.op == (wanted ? Op::In : Op::NotIn)) return atom(Kind::Member, std::move(term.args));
    return atom(Kind::Test, {wanted ? std::move(term) : Term{.op = Op::Not, .args = {std::move(term)}}});
  }

  Goal happening(const Expr& expr) {
    Term arguments{.op = Op::Tuple};
    for (std::size_t i = 1; i < expr.args.size(); ++i) arguments.args.push_back(terms_.value(*expr.args[i]));
    Goal made = atom(Kind::Happen, {terms_.value(*expr.args[0]), std::move(arguments)});
    made.happening = {expr.op, expr.event, now_};
    if (subtrace_.use != EventRef::kOwn) made.happening.event.port = subtrace_.use;
    add_slots(made.free, {now_});
    return made;
  }

  Goal temporal(const Expr& expr, Modality modality, bool wanted) {
    // The whole trace always has a next position, so that `next` needs no negation there.
    if (expr.op == Op::Next && !subtrace_.self) modality.every = !wanted;
    return negated_unless(wanted != modality.every, [&] {
      const Subtrace outer = subtrace_;
      subtrace_.self = subtrace_.self || expr.op == Op::OnSelf;
      Goal made = move({.anchor = expr.op == Op::Ever ? kStartSlot : now_,
                        .reach = modality.reach,
                        .past_depth = past_depth(*expr.args[0])},
                       [&] { return goal(*expr.args[0], !modality.every); });
      subtrace_ = outer;
      return made;
    });
  }

  /// Says that the goal holds at some position that the motion reaches.
  Goal move(Motion motion, const std::function<Goal()>& make) {
    motion.slot = terms_.new_slot(Type::nat());
    motion.subtrace = subtrace_;
    motion.in_premise = in_premise_;
    const int then = std::exchange(now_, motion.slot);
    Goal there = make();
    if (member_ >= 0) {
      const Term is_own{.op = Op::Under,
                        .number = static_cast<std::uint64_t>(subtrace_.use),
                        .slot = now_,
                        .args = {variable(member_)}};
      there = both(std::move(there), atom(Kind::Test, {is_own}));
    }
    now_ = then;
    Goal made = join(Kind::Move, list(std::move(there)), motion.slot);
    made.motion = motion;
    add_slots(made.free, {motion.anchor});
    if (motion.limit >= 0) add_slots(made.free, {motion.limit});
    return made;
  }

  /// `A until B` and `A since B`. Where `until` has to be false, it is put so that a prefix can show that: `B` never
  /// comes, or `A` fails before it has.
  Goal bounded(const Expr& expr, bool wanted) {
    const Expr& held = *expr.args[0];
    const Expr& awaited = *expr.args[1];
    const int present = now_;
    const int depth = std::max(past_depth(held), past_depth(awaited));
    const auto nowhere = [&](const Motion& motion, const Expr& part, bool value) {
      return negated_unless(false, [&] { return move(motion, [&] { return goal(part, value); }); });
    };
    if (expr.op == Op::Until && !wanted) {
      const Motion ahead{.anchor = present, .past_depth = depth};
      const auto fails_first = [&] {
        Goal fails = closed(held, false);
        return both(std::move(fails),
                    nowhere({.anchor = present, .limit = now_, .includes_limit = true}, awaited, true));
      };
      return either([&] { return move(ahead, fails_first); }, [&] { return nowhere(ahead, awaited, true); });
    }
    const auto holds_between = [&] {
      Goal comes = closed(awaited, true);
      const Motion between =
          expr.op == Op::Until
              ? Motion{.anchor = present, .limit = now_}
              : Motion{.anchor = now_, .reach = Reach::After, .limit = present, .includes_limit = true};
      return both(std::move(comes), nowhere(between, held, false));
    };
    return negated_unless(wanted, [&] {
      return move({.anchor = present, .reach = expr.op == Op::Until ? Reach::From : Reach::UpTo, .past_depth = depth},
                  holds_between);
    });
  }

  /// What depends on the position reads it from the slot of the current one.
  std::optional<Term> observation(const Expr& expr) {
    if (expr.op != Op::Before && expr.op != Op::After && expr.op != Op::Round && expr.op != Op::Under &&
        expr.op != Op::Up)
      return std::nullopt;
    Term term{.op = expr.op, .number = expr.number, .slot = now_};
    for (const ExprRef& operand : expr.args) term.args.push_back(terms_.value(*operand));
    return term;
  }

  Translation result_;
  int origin_ = kStartSlot;  ///< the position of the whole formula
  int now_ = kStartSlot;
  Subtrace subtrace_;
  int member_ = -1;  ///< of a family's property: the slot of the index
  bool in_premise_ = false;
  int goals_ = 0;
  TermCompiler terms_;
};

}  // namespace

bool may_bind(const Expr& expr) {
  return expr.op == Op::Is || (expr.op == Op::And && (may_bind(*expr.args[0]) || may_bind(*expr.args[1])));
}

SlotSet free_slots(const Term& term) {
  SlotSet used;
  SlotSet local;
  collect_slots(term, used, local);
  std::erase_if(used, [&](int slot) { return std::find(local.begin(), local.end(), slot) != local.end(); });
  add_slots(used, {});
  return used;
}

Goal atom(Goal::Kind kind, std::vector<Term> terms) {
  Goal made{.kind = kind, .terms = std::move(terms)};
  for (const Term& term : made.terms) add_slots(made.free, free_slots(term));
  return made;
}

std::optional<Translation> translate_negation(const Expr& formula, int use, const std::optional<Context>& context) {
  try {
    Translation translation = Translator(use).negation_of(formula, context);
    add_literals(formula, translation.literals);
    return translation;
  } catch (const TooManyGoals&) {
    return std::nullopt;
  }
}

}  // namespace tlcv::sim
