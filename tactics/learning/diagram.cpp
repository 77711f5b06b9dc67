#include "tactics/learning/diagram.h"

#include <algorithm>
#include <set>

#include "logic/syntax.h"
#include "tactics/mining/kinds.h"

namespace tlcv::learning {
namespace {

using Leaves = std::vector<std::optional<Quantity>>;

constexpr std::size_t kMaxLoopCases = 100;

class Draughtsman {
 public:
  Draughtsman(Theory& theory, const Language& language, Scene& scene, Matcher& matcher, Bounds& bounds)
      : theory_(theory),
        words_(theory.words()),
        language_(language),
        subjects_(language.subjects),
        scene_(scene),
        matcher_(matcher),
        bounds_(bounds) {}

  Diagram run(const Conjunct& goal) && {
    for (int subject = 0; subject < std::ssize(subjects_); ++subject) {
      if (subjects_[subject].kind == Subject::Kind::State) add_states(subject);
      for (const Scene::Point& point : scene_.points(words_.kind(theory_.now())->symbol))
        add_events(subject, point.term->args[0]);
    }
    for (const auto& [binder, value] : theory_.goal(goal).variables) variables_[binder.name] = value;
    add_wanted(*goal.formula, true);
    for (const Given& given : language_.givens) {
      diagram_.givens.leaves.push_back(
          bounds_.locate(words_.extreme(given.is_last, Vocabulary::node_set(), words_.nodes())[0]));
    }
    return std::move(diagram_);
  }

 private:
  bool holds(Term formula) { return formula->free.empty() && matcher_.value_of(formula) == 1; }

  std::optional<Quantity> tag_of(Term formula) {
    const std::optional<Element> truth = formula->free.empty() ? matcher_.value_of(formula) : std::nullopt;
    return truth ? std::optional(Quantity{nullptr, *truth}) : std::nullopt;
  }

  std::optional<Quantity> has_elements(const Type& type, Term set) {
    const std::optional<Quantity> found = bounds_.locate(set);
    const std::optional<Quantity> empty = bounds_.locate(words_.empty(type));
    if (found && empty && bounds_.value(*found) == bounds_.value(*empty)) return Quantity{nullptr, 0};
    return found && empty && bounds_.is_apart(*found, *empty) ? std::optional(Quantity{nullptr, 1}) : std::nullopt;
  }

  void flatten(const Type& type, const TermList& value, Leaves& leaves) {
    if (type.is(TypeKind::Tuple)) {
      const std::vector<TermList> parts = words_.values.split(type.arguments(), value);
      for (std::size_t i = 0; i < parts.size(); ++i) flatten(type.argument(i), parts[i], leaves);
    } else if (type.is(TypeKind::Option) || type.is(TypeKind::Enum)) {
      const std::size_t tag = leaves.size();
      leaves.emplace_back();
      const std::vector<Constructor> cases = alternatives(type);
      for (std::size_t i = 0; i < cases.size(); ++i) {
        const Type payload = Type::tuple(cases[i].arguments);
        if (!holds(words_.values.is(type, value, i))) {
          leaves.resize(leaves.size() + slots_of(payload).size());
          continue;
        }
        leaves[tag] = Quantity{nullptr, static_cast<std::int64_t>(i)};
        flatten(payload, words_.values.arguments(type, value, i), leaves);
      }
    } else if (type.is(TypeKind::Set)) {
      leaves.push_back(has_elements(type, value[0]));
    } else if (!type.is(TypeKind::Map)) {
      leaves.push_back(type.is(TypeKind::Bool) ? tag_of(value[0]) : bounds_.locate(value[0]));
    }
  }

  Sighting sighting(int subject, Term position, const TermList& head) {
    Sighting result{subject, position};
    flatten(without_kinds(Type::tuple(subjects_[subject].head)), head, result.leaves);
    return result;
  }

  void add_events(int subject, Term position) {
    const Subject& about = subjects_[subject];
    const Term node = words_.node(position);
    if (about.kind == Subject::Kind::Happened && holds(words_.happens(about.event, position)))
      diagram_.events.push_back(sighting(subject, position, joined({node}, words_.arguments(about.event, position))));
    for (const EmitSite& site : theory_.effects().sites) {
      if (about.kind != Subject::Kind::Emitted || site.event != about.event) continue;
      const Substitution here{{theory_.effects().now, position}};
      if (!holds(words_.terms.substitute(theory_.effects().handlers[site.handler].runs, here))) continue;
      const Term guard = words_.definitions.lift(site.guard);
      for (const Substitution& actual : loop_cases(site, guard, here)) {
        if (!holds(words_.terms.substitute(guard, actual))) continue;
        TermList head{node};
        for (const Term argument : site.arguments)
          head.push_back(words_.terms.substitute(words_.definitions.lift(argument), actual));
        diagram_.events.push_back(sighting(subject, position, head));
      }
    }
  }

  /// With each value of the scene for each loop element that the guard asks about.
  std::vector<Substitution> loop_cases(const EmitSite& site, Term guard, const Substitution& start) {
    std::vector<Substitution> cases{start};
    for (const Term element : site.elements()) {
      if (!mentions(guard, element)) continue;
      TermList values;
      for (const Scene::Member& member : scene_.members(element->sort)) values.push_back(member.term);
      if (element->sort->kind == SortKind::Bool) values = {words_.terms.truth(false), words_.terms.truth(true)};
      std::vector<Substitution> longer;
      for (const Term value : values) {
        for (std::size_t i = 0; i < cases.size() && longer.size() < kMaxLoopCases; ++i)
          longer.emplace_back(cases[i])[element] = value;
      }
      cases = std::move(longer);
    }
    return cases;
  }

  /// Calls back with each row of `depth` keys at which the scene looks into a set or a map.
  void find_keys(const Type& type, const TermList& value, std::size_t depth, const TermList& keys,
                 const std::function<void(const TermList&)>& found) {
    if (depth == 0) return found(keys);
    const std::optional<Element> whole = matcher_.value_of(value[0]);
    const auto look = [&](const TermList& key) {
      return type.is(TypeKind::Set) ? TermList{words_.holds(value[0], key)} : words_.entry(type, value[0], key);
    };
    for (const Term probe : look(words_.values.variables(type.argument(0)))) {
      for (const Scene::Point& point : scene_.points(probe->symbol)) {
        if (scene_.arguments(point)[0] != whole) continue;
        const TermList key(point.term->args.begin() + 1, point.term->args.end());
        find_keys(type.arguments().back(), look(key), depth - 1, joined(keys, key), found);
      }
    }
  }

  void add_part(const Part& part, Term position, const std::vector<TermList>& head, Leaves& leaves) {
    Type type = words_.component.fields[part.field].type;
    TermList value = words_.field(part.field, position, head[0][0]);
    for (std::size_t i = 1; type.is(TypeKind::Map); ++i, type = Type(type.argument(1)))
      value = words_.entry(type, value[0], head[i]);
    if (part.is_member) return leaves.push_back(tag_of(words_.holds(value[0], head.back())));
    if (!part.threshold) return flatten(type, value, leaves);
    const std::optional<Element> size = matcher_.value_of(words_.size(value[0]));
    const std::optional<Element> nodes = matcher_.value_of(words_.size(words_.nodes()));
    leaves.emplace_back();
    if (size && nodes) leaves.back() = Quantity{nullptr, part.threshold->is_met(*size, *nodes) ? 1 : 0};
  }

  void add_states(int subject) {
    const Subject& about = subjects_[subject];
    const Type head_type = without_kinds(Type::tuple(about.head));
    std::set<std::vector<Element>> seen;
    const auto add = [&](Term position, const TermList& head) {
      std::vector<Element> values{scene_.value(position)};
      for (const Term term : head) values.push_back(scene_.value(term));
      if (!seen.insert(values).second) return;
      Sighting state = sighting(subject, position, head);
      const std::ptrdiff_t first = std::ssize(state.leaves);
      for (const Part& part : about.parts)
        add_part(part, position, words_.values.split(head_type.arguments(), head), state.leaves);
      if (std::any_of(state.leaves.begin() + first, state.leaves.end(), [](auto& leaf) { return leaf.has_value(); }))
        diagram_.states.push_back(std::move(state));
    };
    for (const Part& part : about.parts) {
      for (const Term probe : words_.field(part.field, theory_.now(), words_.node(theory_.now()))) {
        for (const Scene::Point& point : scene_.points(probe->symbol)) {
          const Term position = point.term->args[0];
          find_keys(words_.component.fields[part.field].type, {point.term}, about.head.size() - 1,
                    {point.term->args[1]}, [&](const TermList& head) { add(position, head); });
        }
      }
    }
  }

  /// Variables stand for what is not made of the goal's own.
  TermList terms_of(const Expr& expr) {
    // An inner variable may hide one of the goal's, of another type.
    if (expr.op == Op::Var && variables_.contains(expr.name) &&
        std::ranges::equal(variables_.at(expr.name), words_.values.layout(expr.type), {}, &TermNode::sort))
      return variables_.at(expr.name);
    if (expr.op == Op::NatLiteral) return {words_.terms.number(expr.number)};
    if (expr.op == Op::BoolLiteral) return {words_.terms.truth(expr.number != 0)};
    const bool is_sum = expr.op == Op::Add || expr.op == Op::Subtract;
    if (!is_sum && (expr.op < Op::Tuple || expr.op > Op::Construct)) return words_.values.variables(expr.type);
    TermList parts;
    for (const ExprRef& arg : expr.args) parts = joined(parts, terms_of(*arg));
    if (is_sum) return {words_.terms.compose(expr.op == Op::Add ? TermOp::Add : TermOp::Monus, parts, 0)};
    if (expr.op == Op::Tuple) return parts;
    return words_.values.construct(expr.type, expr.op == Op::Construct ? expr.number : expr.args.size(), parts);
  }

  void add_wanted(const Expr& expr, bool positive) {
    if (expr.op == Op::Call) return;
    for (int subject = 0; positive && is_event_atom(expr) && subject < std::ssize(subjects_); ++subject) {
      const Subject& about = subjects_[subject];
      const bool fits =
          about.kind == Subject::Kind::Emitted || (about.kind == Subject::Kind::Happened && expr.op == Op::Event);
      if (!fits || about.event != expr.event) continue;
      TermList head;
      for (const ExprRef& arg : expr.args) head = joined(head, terms_of(*arg));
      diagram_.wanted.push_back(sighting(subject, nullptr, head));
    }
    for (std::size_t i = 0; i < expr.args.size(); ++i) {
      const bool flips = expr.op == Op::Not || (i == 0 && (expr.op == Op::Implies || expr.op >= Op::Entails));
      add_wanted(*expr.args[i], positive != flips);
    }
  }

  Theory& theory_;
  Vocabulary& words_;
  const Language& language_;
  const std::vector<Subject>& subjects_;
  Scene& scene_;
  Matcher& matcher_;
  Bounds& bounds_;
  std::map<std::string, TermList> variables_;
  Diagram diagram_;
};

}  // namespace

Diagram draw(Theory& theory, const Language& language, Scene& scene, Matcher& matcher, Bounds& bounds,
             const Conjunct& goal) {
  return Draughtsman(theory, language, scene, matcher, bounds).run(goal);
}

}  // namespace tlcv::learning
