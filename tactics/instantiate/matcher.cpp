#include "tactics/instantiate/matcher.h"

#include <algorithm>
#include <array>

namespace tlcv {
namespace {

/// Any position might do, but a horizon or one that the fact already speaks of is the likely one.
constexpr int kStrayPositionWeight = 3;
/// One scene may not take longer than this to go through; what is left over waits for a later one.
constexpr std::size_t kMaxSteps = 3'000'000;

/// Room for the values of a term's arguments, which is seldom on the heap.
class Operands {
  std::array<Element, 8> few_{};
  std::vector<Element> many_;

 public:
  explicit Operands(std::size_t count)
      : many_(count > few_.size() ? count : 0), values(many_.empty() ? few_.data() : many_.data(), count) {}

  std::span<Element> values;
};

bool has_quantifier(Term formula) {
  const bool is_connective = formula->op == TermOp::Not || formula->op == TermOp::And || formula->op == TermOp::Or;
  return has_role(formula, SymbolRole::Defined) ||
         (is_connective && std::ranges::any_of(formula->args, has_quantifier));
}

bool is_correctness(Term literal) {
  const Term atom = literal->op == TermOp::Not ? literal->args[0] : literal;
  return atom->op == TermOp::Apply && atom->args.size() == 2 && atom->args[0]->op == TermOp::Apply &&
         atom->args[0]->symbol->name == "Correct";
}

/// A value that the encoding brought in, and no handler or claim.
bool is_incidental(Term term) {
  if (term->op == TermOp::Times || term->op == TermOp::Literal) return true;
  if (term->op != TermOp::Apply) return false;
  const std::string& name = term->symbol->name;
  return name.starts_with("blank ") || name.starts_with("size ") || name == "rank";
}

}  // namespace

Element Matcher::evaluate(Term term, const std::vector<Element>& values) {
  SharedValues shared;
  return compute(term, values, shared);
}

Element Matcher::evaluate(Term term, const std::vector<Element>& values, SharedValues& shared) {
  return shared.of(term, [&] { return compute(term, values, shared); });
}

Element Matcher::compute(Term term, const std::vector<Element>& values, SharedValues& shared) {
  switch (term->op) {
    case TermOp::Literal: return static_cast<Element>(term->number);
    case TermOp::Variable: return values[term->number];
    case TermOp::Apply: return evaluate_application(term, values, shared);
    case TermOp::And:
    case TermOp::Or: {
      const Element decisive = term->op == TermOp::Or ? 1 : 0;
      Element result = 1 - decisive;
      for (const Term arg : term->args) {
        const Element value = evaluate(arg, values, shared);
        if (value == decisive) return decisive;
        if (value == kUnknown) result = kUnknown;
      }
      return result;
    }
    case TermOp::Ite: {
      const Element condition = evaluate(term->args[0], values, shared);
      return condition == kUnknown ? kUnknown : evaluate(term->args[condition != 0 ? 1 : 2], values, shared);
    }
    default: {
      const Element left = evaluate(term->args[0], values, shared);
      if (left <= kImagined) return kUnknown;
      const Element right = term->args.size() == 2 ? evaluate(term->args[1], values, shared) : left;
      return right <= kImagined ? kUnknown : calculate(scene_.model(), term, left, right);
    }
  }
}

std::optional<Element> Matcher::value_of(Term term) {
  const Element value = evaluate(term, {});
  return value == kUnknown ? std::nullopt : std::optional(value);
}

Element Matcher::evaluate_application(Term term, const std::vector<Element>& values, SharedValues& shared) {
  const SymbolRef symbol = term->symbol;
  if (symbol->role == SymbolRole::Tag) return scene_.model().apply(symbol, {});
  if (!imagined_.empty() && term->args.size() == 1 && evaluate(term->args[0], values, shared) == kImagined) {
    const auto known = imagined_.find(symbol);
    return known == imagined_.end() ? kUnknown : known->second;
  }
  if (symbol->role != SymbolRole::Defined && scene_.points(symbol).empty()) return kUnknown;
  Operands operands(term->args.size());
  const std::span<Element> arguments = operands.values;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Term arg = term->args[i];
    arguments[i] = arg->op == TermOp::Variable ? values[arg->number] : evaluate(arg, values, shared);
    if (arguments[i] <= kImagined) return kUnknown;
  }
  if (const RelevantModel::Point* point = scene_.find(symbol, arguments)) return point->value;
  return symbol->role == SymbolRole::Defined && has_counterexample(symbol, arguments) ? 0 : kUnknown;
}

/// A fact that asks for a witness is satisfied if the scene has one already. Without this, a send would call for a
/// delivery, that for another send, and so on.
bool Matcher::has_counterexample(SymbolRef defined, std::span<const Element> parameters) {
  const std::uint64_t key = application_key(defined->id, parameters);
  if (const auto known = counterexamples_.find(key); known != counterexamples_.end()) return known->second;
  const Planner::Refutation& refutation = planner_.refutation(defined);
  const std::function<bool(Run&)> falsifies = [&](Run& run) { return evaluate(run.body, run.match.values) == 0; };
  Run run{refutation.plan, refutation.definition->body, kStrayPositionWeight, std::numeric_limits<int>::max(), {},
          falsifies};
  run.match.values.assign(parameters.begin(), parameters.end());
  run.match.values.resize(parameters.size() + refutation.definition->bound.size() + 1, kUnknown);
  run.match.arguments.resize(run.match.values.size());
  const bool found = advance(run, 0);
  return counterexamples_[key] = found;
}

bool Matcher::is_awaited(const EmitSite& site, const std::vector<Element>& values) {
  Theory& theory = planner_.theory();
  Vocabulary& words = theory.words();
  for (const SymbolRef borrower : planner_.borrowers(words.kind_tag(site.event))) {
    if (std::ranges::any_of(scene_.points(borrower),
                            [](const RelevantModel::Point& point) { return point.value != 0; }))
      return true;
  }
  const auto& [symbols, contents] = planner_.outcome(site);
  std::unordered_map<SymbolRef, Element> imagined;
  for (std::size_t i = 0; i < symbols.size(); ++i) imagined[symbols[i]] = evaluate(contents[i], values);
  imagined_ = std::move(imagined);
  bool awaited = false;
  for (const auto& [definition, variable] : planner_.watchers(words.kind_tag(site.event))) {
    for (const RelevantModel::Point& point : scene_.points(definition->symbol)) {
      std::vector<Element> bound(scene_.arguments(point), scene_.arguments(point) + definition->parameters.size());
      bound.resize(bound.size() + definition->bound.size(), kUnknown);
      bound[variable->number] = kImagined;
      awaited = awaited || (point.value != 0 && evaluate(definition->body, bound) != 1);
    }
  }
  imagined_.clear();
  return awaited;
}

void Matcher::find(const Fact& fact, const Plan& plan, int patience, int reach,
                   const std::function<void(const Match&)>& found) {
  for (const Move& move : plan.moves) {
    if (move.kind == Move::Kind::Match && scene_.points(move.term->symbol).empty()) return;
  }
  const std::function<bool(Run&)> report = [&](Run& run) {
    if (plan.unless != nullptr && evaluate(plan.unless, run.match.values) != kUnknown) return false;
    const Element value = evaluate(run.body, run.match.values);
    run.match.conflict = value == 0;
    if (value == 1) return false;
    run.match.open_quantifiers = run.match.open_atoms = 0;
    for (std::size_t i = 0; run.body->op == TermOp::Or && i < run.body->args.size(); ++i) {
      const Term part = run.body->args[i];
      if (is_correctness(part) || evaluate(part, run.match.values) != kUnknown) continue;
      ++(has_quantifier(part) ? run.match.open_quantifiers : run.match.open_atoms);
    }
    found(run.match);
    return false;
  };
  Run run{plan, fact.body, patience, reach, {}, report};
  // One more, for a plan's spare position.
  run.match.values.resize(fact.variables.size() + 1, kUnknown);
  run.match.arguments.resize(run.match.values.size());
  advance(run, 0);
}

bool Matcher::advance(Run& run, std::size_t move) {
  if (++steps_ > kMaxSteps) return false;
  if (move == run.plan.moves.size()) return run.finish(run);
  const Move& next = run.plan.moves[move];
  if (next.kind >= Move::Kind::Enumerate) return enumerate(run, move);
  if (next.kind == Move::Kind::Copy) return copy(run, move);
  if (next.kind != Move::Kind::Equation) return match_point(run, move);
  for (const Term equation : scene_.equations()) {
    if (equation->args[0]->sort != next.term->args[0]->sort) continue;
    if (scene_.value(equation) != static_cast<Element>(next.wanted->number)) continue;
    // A constant in the pattern stands for that very term, and not for any that the model makes equal to it.
    if (next.term->args[1]->free.empty() && std::ranges::count(equation->args, next.term->args[1]) == 0) continue;
    const std::array sides{scene_.value(equation->args[0]), scene_.value(equation->args[1])};
    const Pending operands{next.term, equation, sides.data(), 0, nullptr};
    run.match.support.push_back(equation);
    run.match.sources.emplace_back(equation, move);
    const bool stop = match_operands(run, move, &operands);
    run.match.support.pop_back();
    run.match.sources.pop_back();
    if (stop) return true;
  }
  return false;
}

bool Matcher::copy(Run& run, std::size_t move) {
  const Move& next = run.plan.moves[move];
  const Term position = run.match.arguments[next.term->args[0]->number];
  const Term value = planner_.theory().terms().rebuild(next.term, {position});
  run.match.values[next.wanted->number] = scene_.value(value);
  run.match.arguments[next.wanted->number] = value;
  const bool stop = advance(run, move + 1);
  run.match.values[next.wanted->number] = kUnknown;
  return stop;
}

bool Matcher::match_point(Run& run, std::size_t move) {
  const Move& next = run.plan.moves[move];
  const Element wanted = next.wanted == nullptr ? kUnknown : evaluate(next.wanted, run.match.values);
  std::span<const RelevantModel::Point> points = scene_.points(next.term->symbol);
  if (next.kind == Move::Kind::Match && !next.binds) {
    Operands arguments(next.term->args.size());
    for (std::size_t i = 0; i < arguments.values.size(); ++i)
      arguments.values[i] = evaluate(next.term->args[i], run.match.values);
    const RelevantModel::Point* only = scene_.find(next.term->symbol, arguments.values);
    points = {only, only == nullptr ? 0U : 1U};
  }
  steps_ += points.size() / 4;
  for (const RelevantModel::Point& point : points) {
    if (wanted != kUnknown && point.value != wanted) continue;
    if (next.kind == Move::Kind::Match && depths_[point.term] >= run.reach) continue;
    const Pending operands{next.term, point.term, scene_.arguments(point), next.kind == Move::Kind::AnySet ? 1U : 0U,
                           nullptr};
    const std::size_t sources = run.match.sources.size();
    if (next.kind == Move::Kind::Match) run.match.sources.emplace_back(point.term, move);
    for (std::size_t i = 1; next.kind == Move::Kind::AnySet && i < point.term->args.size(); ++i) {
      run.match.sources.emplace_back(point.term->args[i], move);
    }
    run.match.support.push_back(point.term);
    const bool stop = match_operands(run, move, &operands);
    run.match.support.pop_back();
    run.match.sources.resize(sources);
    if (stop) return true;
  }
  return false;
}

bool Matcher::match_operands(Run& run, std::size_t move, const Pending* pending) {
  while (pending != nullptr && pending->next == pending->pattern->args.size()) pending = pending->outer;
  if (pending == nullptr) return advance(run, move + 1);
  const Term pattern = pending->pattern->args[pending->next];
  const Element value = pending->values[pending->next];
  const Pending rest{pending->pattern, pending->term, pending->values, pending->next + 1, pending->outer};
  std::vector<Element>& values = run.match.values;

  if (pattern->op == TermOp::Variable) {
    if (values[pattern->number] != kUnknown)
      return values[pattern->number] == value && match_operands(run, move, &rest);
    values[pattern->number] = value;
    run.match.arguments[pattern->number] = pending->term->args[pending->next];
    const bool stop = match_operands(run, move, &rest);
    values[pattern->number] = kUnknown;
    return stop;
  }
  if (std::ranges::all_of(pattern->free, [&](Term variable) { return values[variable->number] != kUnknown; }))
    return evaluate(pattern, values) == value && match_operands(run, move, &rest);
  if (pattern->op != TermOp::Apply) return match_operands(run, move, &rest);
  steps_ += scene_.points(pattern->symbol).size() / 16;
  for (const RelevantModel::Point& point : scene_.points(pattern->symbol)) {
    if (point.value != value) continue;
    const Pending inner{pattern, point.term, scene_.arguments(point), 0, &rest};
    run.match.support.push_back(point.term);
    run.match.sources.emplace_back(point.term, move);
    const bool stop = match_operands(run, move, &inner);
    run.match.sources.pop_back();
    run.match.support.pop_back();
    if (stop) return true;
  }
  return false;
}

bool Matcher::enumerate(Run& run, std::size_t move) {
  const Term variable = run.plan.moves[move].term;
  Match& match = run.match;
  const auto attempt = [&](Term term, Element value, int reluctance) {
    if (match.reluctance + reluctance > run.patience || depths_[term] >= run.reach) return false;
    match.values[variable->number] = value;
    match.arguments[variable->number] = term;
    match.support.push_back(term);
    match.sources.emplace_back(term, move);
    match.reluctance += reluctance;
    const bool stop = advance(run, move + 1);
    match.reluctance -= reluctance;
    match.sources.pop_back();
    match.support.pop_back();
    match.values[variable->number] = kUnknown;
    return stop;
  };
  Theory& theory = planner_.theory();
  if (variable->sort->kind == SortKind::Bool) {
    if (attempt(theory.terms().truth(false), 0, 0)) return true;
    return attempt(theory.terms().truth(true), 1, 0);
  }
  if (move + 1 < run.plan.moves.size() && evaluate(run.body, match.values) == 1) return false;
  const bool is_position = variable->sort->kind == SortKind::Position;
  for (std::size_t level = 1; level <= Theory::kHorizons && (is_position || variable->sort->kind == SortKind::Nat);
       ++level) {
    const Term bound = is_position ? theory.horizon(level) : theory.ceiling(level);
    if (scene_.is_relevant(bound) && attempt(bound, scene_.points(bound->symbol)[0].value, 0)) return true;
  }
  if (run.plan.moves[move].kind == Move::Kind::Horizon) return false;
  if (run.plan.moves[move].kind == Move::Kind::Constant) {
    return std::ranges::any_of(scene_.constants(), [&](Term constant) {
      return constant->sort == variable->sort && theory.level(constant) == 0 &&
             attempt(constant, scene_.value(constant), 0);
    });
  }
  for (const RelevantModel::Member& member : scene_.members(variable->sort)) {
    const bool stray = is_position && std::ranges::find(match.values, member.value) == match.values.end();
    if (theory.level(member.term) == 0 &&
        attempt(member.term, member.value, stray || is_incidental(member.term) ? kStrayPositionWeight : 0))
      return true;
  }
  return false;
}

}  // namespace tlcv
