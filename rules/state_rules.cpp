// How fields start, change and stay.

#include <algorithm>
#include <utility>

#include "logic/syntax.h"
#include "rules/theory.h"

namespace tlcv {
namespace {

/// Whether a handler assigns the field a value computed with `op`.
bool assigns_with(const Component& component, int field, Op op) {
  for (const Handler& handler : component.handlers) {
    for (const Statement* statement : assignments(handler, field)) {
      if (contains(*std::get<Assign>(statement->action).value, [&](const Expr& part) { return part.op == op; }))
        return true;
    }
  }
  return false;
}

/// Whether a handler gives the field elements that it does not name one by one.
bool is_merged(const Component& component, int field) {
  const std::function<bool(const Expr&)> is_piecewise = [&](const Expr& value) {
    const bool edits = value.op == Op::Union || value.op == Op::Difference;
    if (edits) return value.args[1]->op == Op::SetLiteral && is_piecewise(*value.args[0]);
    return value.op == Op::SetLiteral || value.op == Op::Lookup ||
           (value.op == Op::Field && std::cmp_equal(value.number, field));
  };
  return std::ranges::any_of(component.handlers, [&](const Handler& handler) {
    return std::ranges::any_of(assignments(handler, field), [&](const Statement* statement) {
      return !is_piecewise(*std::get<Assign>(statement->action).value);
    });
  });
}

/// The set that a view asks about, if it asks about one.
Term container(Term value) { return value->symbol->name.starts_with("in ") ? value->args[0] : nullptr; }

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
      const Term u = words_.position_variable();
      const Term runs = words_.happens(handler.event, now);
      std::vector<Trigger> triggers{{{runs}, 2}};
      for (const Term scalar : words_.field(field, u, words_.node(now))) triggers.push_back({{runs, scalar}, 0, 3});
      for (const Term scalar : after) triggers.push_back({{runs, scalar}});
      add({rule, std::to_string(i) + " " + component.fields[field].name, handler.span, false, static_cast<int>(field),
           static_cast<int>(i)},
          {now, u}, t.implies(effects().handlers[i].runs, t.equal(after, value)), triggers);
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
    const auto assigns = [&](const HandlerEffect& handler) { return handler.after.contains(i); };
    if (std::ranges::none_of(effects().handlers, assigns)) {
      add(about("Init"), {now, p}, t.equal(before, translator_.initial_value(i, p)), on_each(before)).stepwise = true;
    }
    add_views({i, now, p, {}, field.type, before, field.name});
  }
}

/// Choose: a set that has an element yields one. Loops: each entry of a map is as its own turn left it.
void Theory::add_statement_rules() {
  Terms& t = terms();
  for (const ChoiceSite& site : effects().choices) {
    std::vector<Trigger> triggers;
    for (const Term scalar : site.choice) triggers.push_back({{scalar}});
    add({"Choose", "", site.span}, site.occasion, t.implies(site.can_choose, site.is_chosen), triggers);
  }
  for (const LoopResult& loop : effects().loop_results) {
    const TermList entry = words_.entry(loop.type, loop.map, loop.key);
    std::vector<Trigger> triggers;
    for (const Term scalar : entry) triggers.push_back({{scalar}});
    const Term proper = words_.values.well_formed(loop.type.argument(0), loop.key);
    add({"Loops", "", loop.span}, joined({effects().now}, loop.key),
        t.implies(t.all({loop.guard, proper}), t.equal(entry, loop.entry)), triggers);
  }
}

void Theory::add_views(const View& view) {
  if (view.value.empty()) return;
  add_last_step(view, Op::Equal);
  if (view.type.is(TypeKind::Seq)) return;
  if (view.type.is(TypeKind::Set) || view.type.is(TypeKind::Map)) {
    const bool is_set = view.type.is(TypeKind::Set);
    const TermList key = words_.values.variables(view.type.argument(0));
    add_views({view.field, view.position, view.node, joined(view.keys, key),
               is_set ? Type::boolean() : view.type.argument(1),
               is_set ? TermList{words_.holds(view.value[0], key)} : words_.entry(view.type, view.value[0], key),
               view.name + " at"});
    return;
  }
  const auto assigned_with = [&](Op op) { return assigns_with(words_.component, view.field, op); };
  if (view.type.is(TypeKind::Bool)) return add_first_step(view);
  if (assigned_with(Op::Max) || assigned_with(Op::Add)) add_last_step(view, Op::LessEqual);
  if (assigned_with(Op::Min) || assigned_with(Op::Subtract)) add_last_step(view, Op::GreaterEqual);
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
  const Term passes = t.exists({view.position}, t.less(bound, value));
  add(draft, joined({bound}, place), t.any({peaks, passes}), {{{t.negate(peaks)}, 1}});

  // From any position on it has a least value, and if it is bounded a largest.
  const Term from = words_.position_variable();
  for (const bool largest : {true, false}) {
    const std::string name = (largest ? "crest " : "trough ") + view.name;
    const Term extreme = t.call(name, joined({from}, place), t.position_sort(), SymbolRole::Witness);
    const Term there = t.substitute(value, {{view.position, extreme}});
    const Term is_beyond = largest ? t.at_most(value, there) : t.at_most(there, value);
    const Term bounds = t.all({t.at_most(from, extreme), t.implies(t.at_most(from, view.position), is_beyond)});
    add({"Peak", name, draft.span, false, view.field}, joined({view.position, from}, place),
        largest ? t.implies(peaks, bounds) : bounds, {{{}, -1}})
        .stepwise = true;
  }
}

/// What is true at some position is true at a first one: the start, or right after a handler that assigns the field.
void Theory::add_first_step(const View& view) {
  Terms& t = terms();
  const TermList place = joined({view.node}, view.keys);
  const auto at = [&](Term position) { return t.substitute(view.value[0], {{view.position, position}}); };
  const Term first = t.call("since " + view.name, place, t.position_sort(), SymbolRole::Witness);
  const Term step = t.call("made " + view.name, place, t.position_sort(), SymbolRole::Witness);
  const Draft draft{"First", view.name, words_.component.fields[view.field].span, false, view.field};
  const Term holds = view.value[0];
  const Term u = words_.position_variable();
  const Term least = t.all({at(first), t.at_most(first, view.position)});
  std::vector<Trigger> triggers{{{holds, first}}, {{holds, t.negate(at(u))}, 0, 1}};
  if (container(holds) != nullptr && is_merged(words_.component, view.field))
    triggers.push_back({{t.negate(at(u)), container(holds)}, 1});
  add(draft, joined({view.position, u}, place), t.implies(holds, least), triggers);
  const Term made = t.all({t.equal(first, t.successor(step)), writes(view.field, step, view.node), t.negate(at(step))});
  const Term from_start = t.all({t.equal(first, t.start()), at(t.start())});
  add(draft, joined({view.position}, place), t.implies(holds, t.all({least, t.any({from_start, made})})),
      {{{holds}, 1, 0, step}});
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
  const Term now = view.position;
  const Term broken = t.call("had " + name, joined({now}, place), t.bool_sort());
  const Term step = t.call("last " + name, joined({now}, place), t.position_sort(), SymbolRole::Witness);
  const Span& span = words_.component.fields[view.field].span;

  // Two predicates that are true everywhere. They let the search see what it has asked about, and what that settled.
  const Term u = words_.position_variable();
  const Term asked = t.call("asked " + name, joined({now}, place), t.bool_sort());
  const auto settled = [&](Term position) {
    return t.call("settled " + name, joined({position}, place), t.bool_sort());
  };

  std::vector<Trigger> triggers;
  if (view.type.is(TypeKind::Set)) triggers.push_back({{words_.size(view.value[0])}, 2, 0, settled(now)});
  if (view.type == Vocabulary::node_set()) triggers.push_back({at(u), 1, 0, settled(now), true});
  const bool whole = view.type.is(TypeKind::Set) || view.type.is(TypeKind::Map);
  for (const Term scalar : view.value) triggers.push_back({{scalar}, whole ? 7 : (exact ? 1 : 2), 0, settled(now)});
  const Term found = t.all({t.less(step, now), writes(view.field, step, view.node),
                            t.negate(keeps(step, t.successor(step))), keeps(t.successor(step), now)});
  add({exact ? "InvSA" : "Descent", name, span, false, view.field}, joined(joined({now}, place), {u}),
      t.all({asked, t.ite(broken, found, keeps(t.start(), now))}), triggers);

  const Term since = t.all({t.at_most(u, now), t.implies(broken, t.less(step, u))});
  triggers.clear();
  for (const Term scalar : at(u)) triggers.push_back({{asked, scalar}, 0, 1});
  if (container(at(u)[0]) != nullptr && is_merged(words_.component, view.field))
    triggers.push_back({{asked, container(at(u)[0])}, 1});
  add({exact ? "InvSAG" : "Descent", name + " since", span, false, view.field}, joined({now, u}, place),
      t.implies(since, t.all({keeps(u, now), settled(u)})), triggers);
}

}  // namespace tlcv
