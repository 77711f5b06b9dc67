// How fields start, change and stay.
#include <algorithm>

#include "logic/syntax.h"
#include "rules/theory.h"

namespace tlcv {
namespace {

/// Whether the block assigns the field a value computed with `op`.
bool assigns_with(const Block& block, int field, Op op) {
  for (const Statement& statement : block) {
    const auto* assign = std::get_if<Assign>(&statement.action);
    const auto* branch = std::get_if<If>(&statement.action);
    if (assign != nullptr && assign->field == field &&
        contains(*assign->value, [&](const Expr& part) { return part.op == op; })) {
      return true;
    }
    if (branch != nullptr && (assigns_with(branch->then, field, op) || assigns_with(branch->otherwise, field, op)))
      return true;
  }
  return false;
}

}  // namespace

/// A field, one of its entries, or whether it holds an element, at the variables `position` and `node`.
struct Theory::View {
  int field;
  Term position;
  Term node;
  TermList keys;
  Type type;
  TermList value;
  std::string name;
};

Term Theory::writes(std::size_t field, Term position, Term node) {
  TermList writers;
  for (const HandlerEffect& handler : effects().handlers) {
    if (handler.after.contains(field)) writers.push_back(terms().substitute(handler.runs, {{effects().now, position}}));
  }
  return terms().all({terms().equal(words_.node(position), node), terms().any(writers)});
}

void Theory::add_handler_rules() {
  Terms& t = terms();
  const Component& component = words_.component;
  const Term now = effects().now;
  for (std::size_t i = 0; i < component.handlers.size(); ++i) {
    const Handler& handler = component.handlers[i];
    const char* rule = !handler.event ? "PE" : (handler.event->port == EventRef::kOwn ? "IR" : "II");
    for (const auto& [field, value] : effects().handlers[i].after) {
      const TermList after = words_.field(field, t.successor(now), words_.node(now));
      add({rule, std::to_string(i) + " " + component.fields[field].name, handler.span, false, static_cast<int>(field),
           static_cast<int>(i)},
          {now}, t.implies(effects().handlers[i].runs, t.equal(after, value)),
          {{{words_.happens(handler.event, now)}}});
    }
  }
  const Term p = words_.node_variable();
  for (int i = 0; i < std::ssize(component.fields); ++i) {
    const Field& field = component.fields[i];
    const auto about = [&](const char* rule) { return Draft{rule, field.name, field.span, false, i}; };
    const auto on_each = [](const TermList& scalars) {
      std::vector<Trigger> triggers;
      for (const Term scalar : scalars) triggers.push_back({{scalar}});
      return triggers;
    };
    const TermList first = words_.field(i, t.start(), p);
    const TermList before = words_.field(i, now, p);
    const TermList after = words_.field(i, t.successor(now), p);
    if (before.empty()) continue;
    add(about("Init"), {p}, t.equal(first, translator_.initial_value(i, p)), on_each(first));
    add(about("Types"), {now, p}, words_.values.well_formed(field.type, before), on_each(before));
    add(about("SEq"), {now, p}, t.any({writes(i, now, p), t.equal(after, before)}), on_each(after));
    add_views({i, now, p, {}, field.type, before, field.name});
  }
}

void Theory::add_views(const View& view) {
  if (view.value.empty()) return;
  add_last_step(view, Op::Equal);
  if (view.type.is(TypeKind::Set) || view.type.is(TypeKind::Map)) {
    const bool is_set = view.type.is(TypeKind::Set);
    const TermList key = words_.values.variables(view.type.argument(0));
    add_views({view.field, view.position, view.node, joined(view.keys, key),
               is_set ? Type::boolean() : view.type.argument(1),
               is_set ? TermList{words_.holds(view.value[0], key)} : words_.entry(view.type, view.value[0], key),
               view.name + " at"});
    return;
  }
  const auto assigned_with = [&](Op op) {
    const std::vector<Handler>& handlers = words_.component.handlers;
    return std::ranges::any_of(handlers,
                               [&](const Handler& handler) { return assigns_with(handler.body, view.field, op); });
  };
  if (view.type.is(TypeKind::Bool)) return;
  if (assigned_with(Op::Max) || assigned_with(Op::Add)) add_last_step(view, Op::LessEqual);
  if (assigned_with(Op::Min)) add_last_step(view, Op::GreaterEqual);
  if (!view.type.is(TypeKind::Nat)) return;

  // Peak: a number either has a largest value or passes every bound.
  Terms& t = terms();
  const TermList place = joined({view.node}, view.keys);
  const Term bound = t.fresh_variable(t.nat_sort());
  const Term peak = t.call("peak " + view.name, place, t.position_sort(), SymbolRole::Witness);
  const Term peaks = t.call("peaks " + view.name, place, t.bool_sort());
  const Term value = view.value[0];
  const Draft draft{"Peak", view.name, words_.component.fields[view.field].span, true, view.field};
  add(draft, joined({view.position}, place),
      t.implies(peaks, t.at_most(value, t.substitute(value, {{view.position, peak}}))), {{{value}, 1}});
  const Term passes = t.exists({view.position}, t.less(t.add(t.times(bound, 2), t.number(1)), value));
  add(draft, joined({bound}, place), t.any({peaks, passes}), {{{t.negate(peaks)}, 1}});
}

/// For a reflexive and transitive relation: either every step before a position keeps it between the old value of the
/// view and the new, or there is a last step that does not, and that step is a handler that assigns the field.
/// With `==` this is the last change (InvSA), after which the value stays (InvSAG). With `<=` it is the last fall.
void Theory::add_last_step(const View& view, Op relation) {
  Terms& t = terms();
  const bool exact = relation == Op::Equal;
  const auto at = [&](Term position) { return t.substitute(view.value, {{view.position, position}}); };
  const auto keeps = [&](Term from, Term to) {
    if (exact) return t.equal(at(from), at(to));
    if (relation == Op::GreaterEqual) std::swap(from, to);
    return t.negate(words_.values.less(view.type, at(to), at(from)));
  };
  const std::string name = view.name + (exact ? " change" : (relation == Op::LessEqual ? " fall" : " rise"));
  const TermList place = joined({view.node}, view.keys);
  const auto broken = [&](Term position) { return t.call("had " + name, joined({position}, place), t.bool_sort()); };
  const auto last = [&](Term position) {
    return t.call("last " + name, joined({position}, place), t.position_sort(), SymbolRole::Witness);
  };
  const Term now = view.position;
  const Term step = last(now);
  const Span& span = words_.component.fields[view.field].span;

  std::vector<Trigger> triggers;
  if (view.type.is(TypeKind::Set)) triggers.push_back({{words_.size(view.value[0])}, 1});
  const bool whole = view.type.is(TypeKind::Set) || view.type.is(TypeKind::Map);
  for (const Term scalar : view.value) triggers.push_back({{scalar}, whole ? 5 : 1});
  const Term found = t.all({t.less(step, now), writes(view.field, step, view.node),
                            t.negate(keeps(step, t.successor(step))), keeps(t.successor(step), now)});
  add({exact ? "InvSA" : "Descent", name, span, false, view.field}, joined({now}, place),
      t.ite(broken(now), found, keeps(t.start(), now)), triggers);

  const Term u = words_.position_variable();
  const Term since = t.all({t.at_most(u, now), t.implies(broken(now), t.less(step, u))});
  const Term shared = t.all({t.equal(broken(u), broken(now)), t.implies(broken(now), t.equal(last(u), step))});
  triggers.clear();
  for (const Term scalar : words_.field(view.field, u, view.node)) triggers.push_back({{broken(now), scalar}});
  add({exact ? "InvSAG" : "Descent", name + " since", span, false, view.field}, joined({now, u}, place),
      t.implies(since, t.all({keeps(u, now), shared})), triggers);
}

}  // namespace tlcv
