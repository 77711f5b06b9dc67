#include "obligations/handler_rules.h"

#include <algorithm>
#include <array>
#include <set>
#include <string_view>

#include "logic/syntax.h"

namespace tlcv {
namespace {

/// `always (premise -> conclusion)`, however it was written.
struct Box {
  std::vector<ExprRef> premises;
  ExprRef conclusion;
};

ExprRef conjoin(const std::vector<ExprRef>& parts) {
  if (parts.empty()) return truth_expr(true);
  ExprRef result = parts[0];
  for (std::size_t i = 1; i < parts.size(); ++i) result = connect(Op::And, {result, parts[i]});
  return result;
}

ExprRef under_premises(const std::vector<ExprRef>& premises, const ExprRef& conclusion) {
  return premises.empty() ? conclusion : connect(Op::Implies, {conjoin(premises), conclusion});
}

std::optional<Box> as_box(const ExprRef& expr) {
  const auto& args = expr->args;
  switch (expr->op) {
    case Op::Entails: return Box{and_operands(args[0]), args[1]};
    case Op::LeadsTo: return Box{and_operands(args[0]), connect(Op::Eventually, {args[1]})};
    case Op::PrecededBy: return Box{and_operands(args[0]), connect(Op::Once, {args[1]})};
    case Op::Always:
      return args[0]->op == Op::Implies ? Box{and_operands(args[0]->args[0]), args[0]->args[1]} : Box{{}, args[0]};
    default: return std::nullopt;
  }
}

/// An event atom without the quantifier of its `_`s.
const Expr& bare(const ExprRef& atom) { return atom->op == Op::Exists && atom->implicit ? *atom->args[0] : *atom; }

bool is_timeless(const ExprRef& expr) {
  return !contains(*expr, [](const Expr& part) { return is_temporal(part.op); });
}

bool is_rigid(const ExprRef& expr) {
  return !contains(*expr, [](const Expr& part) { return reads_position(part.op); });
}

/// Speaks of the fields of one node, before the current event, and of nothing else that changes.
bool is_state_predicate(const ExprRef& expr) {
  std::set<std::string> nodes;
  const bool other = contains(*expr, [&](const Expr& part) {
    if (part.op != Op::Before || part.args[0]->op != Op::Var) return reads_position(part.op);
    nodes.insert(part.args[0]->name);
    return false;
  });
  return !other && nodes.size() == 1;
}

ExprRef primed(const ExprRef& expr) {
  Expr copy = *expr;
  if (copy.op == Op::Before) copy.op = Op::After;
  for (ExprRef& arg : copy.args) arg = primed(arg);
  return make_expr(std::move(copy));
}

/// Dropping a premise makes a claim stronger.
std::vector<ExprRef> without_self(std::vector<ExprRef> premises) {
  std::erase_if(premises, [](const ExprRef& premise) { return bare(premise).op == Op::Self; });
  return premises;
}

/// Matches one claim against the conclusion of each rule.
class ShapeMatcher {
 public:
  ShapeMatcher(const Component& component, ExprRef claim) : component_(component), body_(std::move(claim)) {
    while (body_->op == Op::Forall || body_->op == Op::OnSelf ||
           (body_->op == Op::Implies && is_rigid(body_->args[0]) && as_box(body_->args[1]))) {
      if (body_->op == Op::OnSelf) {
        on_self_ = true;
      } else {
        context_.push_back(body_);
      }
      body_ = body_->args.back();
    }
  }

  std::vector<Reduction> match() {
    if (const std::optional<Box> box = as_box(body_)) {
      invariant(*box);
      local(*box);
      stays(*box);
      has_cause(*box);
      has_effect(*box);
    }
    if (!on_self_) recurs();
    return found_;
  }

 private:
  ExprRef closed(ExprRef formula) const {
    if (!formula) return formula;
    for (auto outer = context_.rbegin(); outer != context_.rend(); ++outer) formula = with_last(**outer, formula);
    return formula;
  }

  void offer(const std::string& rule, const ExprRef& initial, const ExprRef& step, const ExprRef& preserved = nullptr) {
    found_.push_back(
        {rule, closed(initial), closed(step), preserved ? "preserve" : "satisfy", preserved ? preserved : step});
  }

  std::string named(const std::string& rule, const std::string& primes = "") const {
    return rule + (on_self_ ? "Se" : "") + primes;
  }

  /// The premise that says a handler runs now, if there is one.
  const Expr* handler_run(const Box& box) const {
    for (const ExprRef& premise : box.premises) {
      const Expr& atom = bare(premise);
      if (atom.op == Op::Periodic || (atom.op == Op::Event && is_input(component_, atom.event))) return &atom;
    }
    for (const ExprRef& premise : box.premises) {
      if (bare(premise).op == Op::Self || bare(premise).op == Op::Emits) return &bare(premise);
    }
    return nullptr;
  }

  /// InvL, InvLSe: what every handler satisfies holds at every handler run.
  ///
  ///     for each handler h:  h runs  ->  A
  ///     ----------------------------------
  ///     self@p => A
  void local(const Box& box) {
    const ExprRef step = under_premises(box.premises, box.conclusion);
    if (is_timeless(step) && (on_self_ || handler_run(box) != nullptr)) offer(named("InvL"), nullptr, step);
  }

  /// InvS', InvSSe': a state predicate that holds at first and that every handler preserves always holds.
  ///
  ///     S(init)      for each handler h:  S(s) and h(s) = s'  ->  S(s')
  ///     ---------------------------------------------------------------
  ///     always S(p)
  void invariant(const Box& box) {
    const ExprRef state = under_premises(without_self(box.premises), box.conclusion);
    if (is_state_predicate(state)) offer(named("InvS", "'"), state, preservation(state), state);
  }

  /// InvS, InvSSe: a state predicate that every handler preserves stays true. InvS'' starts from the state after.
  ///
  ///     for each handler h:  S(s) and h(s) = s'  ->  S(s')
  ///     --------------------------------------------------
  ///     S(p) => always S(p)       S'(p) => always_later S(p)
  void stays(const Box& box) {
    const bool strict = box.conclusion->op == Op::AlwaysLater;
    const std::optional<Box> inner = as_box(strict ? connect(Op::Always, box.conclusion->args) : box.conclusion);
    if (!inner || !without_self(inner->premises).empty() || !is_state_predicate(inner->conclusion)) return;
    const ExprRef state = inner->conclusion;
    const ExprRef premise = conjoin(without_self(box.premises));
    if (binds_names(premise)) return;
    if (same_expr(*premise, *state)) offer(named("InvS"), nullptr, preservation(state), state);
    if (strict && same_expr(*premise, *primed(state))) offer(named("InvS", "''"), nullptr, preservation(state), state);
  }

  /// InvSA, InvSASe, InvSAG: a state predicate that is true was made true by a handler.
  ///
  ///     not S(init)      for each handler h:  not S(s) and h(s) = s' and S(s')  ->  A
  ///     -----------------------------------------------------------------------------
  ///     S(p) => earlier A               not S(p) and eventually S(p) => eventually A
  void has_cause(const Box& box) {
    const Op when = box.conclusion->op;
    if ((when != Op::Earlier && when != Op::Once && when != Op::Eventually) || !is_timeless(box.conclusion->args[0]))
      return;
    const std::vector<ExprRef> premises = without_self(box.premises);
    const bool ahead = when == Op::Eventually;
    if (ahead && (premises.size() != 2 || premises[1]->op != Op::Eventually)) return;
    const ExprRef state = ahead ? premises[1]->args[0] : conjoin(premises);
    const ExprRef not_yet = connect(Op::Not, {state});
    if (!is_state_predicate(state) || binds_names(state) || (ahead && !same_expr(*premises[0], *not_yet))) return;
    const ExprRef step = under_premises({not_yet, primed(state)}, box.conclusion->args[0]);
    offer(ahead ? "InvSAG" : named("InvSA"), ahead ? nullptr : not_yet, step);
  }

  /// IROI, IIOI, PeOI, IROR, IIOR, PeOR: what a handler emits happens.
  ///
  ///     for each handler h:  h runs for e and S(s)  ->  h emits e'
  ///     ----------------------------------------------------------
  ///     e@p and S(p) => eventually e'@p
  void has_effect(const Box& box) {
    const Expr* run = handler_run(box);
    if (on_self_ || run == nullptr || run->op == Op::Self || run->op == Op::Emits) return;
    if (box.conclusion->op != Op::Eventually && box.conclusion->op != Op::Later) return;
    const ExprRef effect = box.conclusion->args[0];
    Expr output = bare(effect);
    if (output.op != Op::Event || is_input(component_, output.event) || !std::ranges::all_of(output.args, is_rigid))
      return;
    const std::string from = run->op == Op::Periodic ? "Pe" : (run->event.port == EventRef::kOwn ? "IR" : "II");
    const std::string to = output.event.port == EventRef::kOwn ? "OI" : "OR";
    output.op = Op::Emits;
    const ExprRef emits = make_expr(std::move(output));
    const ExprRef step = under_premises(box.premises, effect->op == Op::Exists ? with_last(*effect, emits) : emits);
    if (is_timeless(step)) offer(from + to, nullptr, step);
  }

  /// APerSA: what the periodic handler does while S holds, a correct node does for ever.
  ///
  ///     periodic@p and S(p)  ->  A
  ///     -----------------------------------------------------
  ///     correct(p) -> (self@p => S(p)) => always eventually A
  void recurs() {
    std::vector<ExprRef> premises;
    ExprRef rest = body_;
    for (; rest->op == Op::Implies || rest->op == Op::Entails; rest = rest->args[1]) {
      std::ranges::copy(and_operands(rest->args[0]), std::back_inserter(premises));
    }
    if (rest->op != Op::Always || rest->args[0]->op != Op::Eventually) return;
    for (const ExprRef& outer : context_) {
      if (outer->op == Op::Implies && outer == context_.back()) premises.push_back(outer->args[0]);
    }
    std::vector<ExprRef> known;
    bool ticks = false;
    for (const ExprRef& premise : premises) {
      if (premise->op == Op::IsCorrect && is_rigid(premise) && !ticks) {
        ticks = true;
        known.push_back(connect(Op::Periodic, premise->args));
      } else if (const std::optional<Box> box = as_box(premise)) {
        known.push_back(under_premises(box->premises, box->conclusion));
      } else {
        return;
      }
    }
    const ExprRef step = under_premises(known, rest->args[0]->args[0]);
    if (ticks && is_timeless(step) && !binds_names(conjoin(known))) offer("APerSA", nullptr, step);
  }

  static ExprRef preservation(const ExprRef& state) {
    // The double negation keeps what the premise binds with `is` out of the conclusion.
    const ExprRef premise = binds_names(state) ? connect(Op::Not, {connect(Op::Not, {state})}) : state;
    return connect(Op::Implies, {premise, primed(state)});
  }

  const Component& component_;
  ExprRef body_;
  std::vector<ExprRef> context_;  ///< the quantifiers and unchanging premises around `body_`
  bool on_self_ = false;
  std::vector<Reduction> found_;
};

struct Shape {
  std::string_view rule;
  std::string_view form;
};

constexpr std::array<Shape, 18> kShapes{{
    {"InvL", "self@p => A"},
    {"InvLSe", "on_self always A"},
    {"InvS", "S => always S"},
    {"InvSSe", "on_self (S => always S)"},
    {"InvS'", "always S"},
    {"InvSSe'", "on_self always S"},
    {"InvS''", "S' => always_later S"},
    {"InvSSe''", "on_self (S' => always_later S)"},
    {"InvSA", "S => earlier A"},
    {"InvSASe", "on_self (S => earlier A)"},
    {"InvSAG", "not S and eventually S => eventually A"},
    {"APerSA", "correct(p) -> (self@p => S) => always eventually A"},
    {"IROI", "request@p and S => eventually indication@p"},
    {"IROR", "request@p and S => eventually sub.request@p"},
    {"IIOI", "sub.indication@p and S => eventually indication@p"},
    {"IIOR", "sub.indication@p and S => eventually sub.request@p"},
    {"PeOI", "periodic@p and S => eventually indication@p"},
    {"PeOR", "periodic@p and S => eventually sub.request@p"},
}};

}  // namespace

std::vector<Reduction> reductions(const Component& component, const ExprRef& claim) {
  return ShapeMatcher(component, claim).match();
}

std::string standard_rule_name(const std::string& by) {
  return by.size() == 6 && by[2] == 'O' && by.ends_with("Se") ? by.substr(0, 4) : by;
}

bool names_temporal_rule(const std::string& by) {
  constexpr std::array<std::string_view, 11> kNames{"Trans",   "InvSe",    "InvSe'",    "InvUSe", "InvMSe", "InvMSe'",
                                                    "InvUSSe", "InvUSSe'", "InvMSIASe", "ASA",    "ASASe"};
  return std::ranges::find(kNames, by) != kNames.end();
}

bool may_follow_by(const std::string& rule) {
  return names_temporal_rule(rule) || std::ranges::count(kShapes, standard_rule_name(rule), &Shape::rule) > 0;
}

std::optional<std::string> shape_error(const Component& component, const Claim& claim) {
  if (!claim.by) return std::nullopt;
  const std::string rule = standard_rule_name(*claim.by);
  if (names_temporal_rule(rule)) {
    const auto is_box = [](const Expr& part) { return part.op == Op::Always || is_temporal_arrow(part.op); };
    if (rule == "Trans" || contains(*claim.formula, is_box)) return std::nullopt;
    return rule + " proves claims of the shape `always A`";
  }
  const auto* shape = std::ranges::find(kShapes, rule, &Shape::rule);
  if (shape == kShapes.end()) {
    std::string names;
    for (const Shape& known : kShapes) names += std::string(known.rule) + ", ";
    return "`" + rule + "` is not a rule that a lemma can ask for; those are " + names + "InvSe', InvMSe and Trans";
  }
  const auto fits = [&](const ExprRef& formula) {
    return std::ranges::count(reductions(component, formula), rule, &Reduction::rule) > 0;
  };
  if (fits(claim.formula) || std::ranges::all_of(conjuncts(claim.formula), fits)) return std::nullopt;
  return rule + " proves claims of the shape `" + std::string(shape->form) +
         "`, where A is not temporal and S speaks only of one node's fields";
}

}  // namespace tlcv
