// What the symbols for sequences mean. Each denotes a real, finite sequence. Pushing an ill-formed element adds some
// well-formed one, and an item past the end is some well-formed value.
#include <string>

#include "rules/theory.h"

namespace tlcv {

void Theory::add_sequence_rules(const Type& type) {
  Terms& t = terms();
  Values& values = words_.values;
  Sequences& s = words_.sequences;
  const Term a = values.variables(type)[0];
  const Term b = values.variables(type)[0];
  const Term i = t.fresh_variable(t.nat_sort());
  const Term n = t.fresh_variable(t.nat_sort());
  const TermList x = values.variables(type.argument(0));
  const auto on_item = [&](Term sequence) {
    std::vector<Trigger> triggers;
    for (const Term scalar : s.item_symbol(type, sequence, i)) triggers.push_back({{scalar}});
    return triggers;
  };
  const auto meaning = [&](const TermList& variables, Term made, Term premise) {
    const std::string& name = made->symbol->name;
    const Term length = s.length_symbol(made);
    add({"Sequences", "length " + name}, variables, t.equal(length, s.length(made)), {{{length}}});
    if (x.empty() || variables.empty()) return;
    const Term same = t.equal(s.item_symbol(type, made, i), s.item(type, made, i));
    add({"Sequences", "item " + name}, joined(variables, {i}),
        t.implies(t.all({premise, t.less(i, s.length(made))}), same), on_item(made));
  };
  meaning({}, s.nil(type), t.truth(true));
  meaning(joined({a}, x), s.push(a, x), values.well_formed(type.argument(0), x));
  meaning({a, b}, s.concat(a, b), t.truth(true));
  meaning({a, n}, s.take(a, n), t.truth(true));
  meaning({a, n}, s.drop(a, n), t.truth(true));
  const Term proper = values.well_formed(type.argument(0), s.item_symbol(type, a, i));
  if (!is_true(proper)) add({"Sequences", "element " + a->sort->name}, {a, i}, proper, on_item(a));
  add_common_prefix_rules(type);
}

void Theory::add_common_prefix_rules(const Type& type) {
  Terms& t = terms();
  Values& values = words_.values;
  Sequences& s = words_.sequences;
  const Term a = values.variables(type)[0];
  const Term b = values.variables(type)[0];
  const Term c = values.variables(type)[0];
  const Term i = t.fresh_variable(t.nat_sort());
  const TermList x = values.variables(type.argument(0));
  const auto rule = [&](const std::string& subject) { return Draft{"Sequences", subject + " " + a->sort->name}; };
  const auto item = [&](Term sequence, Term index) { return s.item_symbol(type, sequence, index); };
  const Term shared = s.common_symbol(a, b);
  const Term a_goes_on = t.less(shared, s.length(a));
  const Term b_goes_on = t.less(shared, s.length(b));

  // These say what the common prefix is.
  add(rule("common"), {a, b},
      t.all({t.equal(shared, s.common_symbol(b, a)), t.at_most(shared, s.length(a)), t.at_most(shared, s.length(b)),
             t.equal(t.equal(a, b), t.negate(t.any({a_goes_on, b_goes_on})))}),
      {{{shared}}, {{t.negate(t.equal(a, b))}, 1}, {{}, 8}});
  std::vector<Trigger> on_item;
  for (const Term scalar : item(a, i)) on_item.push_back({{shared, scalar}});
  if (!x.empty()) add(rule("agree"), {a, b, i}, t.implies(t.less(i, shared), t.equal(item(a, i), item(b, i))), on_item);
  const Term both_go_on = t.all({a_goes_on, b_goes_on});
  add(rule("part"), {a, b}, t.implies(both_go_on, t.negate(t.equal(item(a, shared), item(b, shared)))),
      {{{shared}, 2}});
  const Term lower = t.any({t.negate(a_goes_on), values.less(type.argument(0), item(a, shared), item(b, shared))});
  add(rule("order"), {a, b}, t.equal(values.precedes(a, b), t.all({b_goes_on, lower})), {{{values.precedes(a, b)}}});

  // These follow, and spare the search the items.
  const Term onward = s.common_symbol(b, c);
  const Term across = s.common_symbol(a, c);
  add(rule("triangle"), {a, b, c}, t.any({t.at_most(shared, across), t.at_most(onward, across)}),
      {{{shared, onward, across}}, {{shared, onward}, 1}});
  const auto against = [&](const TermList& variables, Term made, Term premise) {
    const Term common = s.common_symbol(made, b);
    add({"Sequences", "common " + made->symbol->name}, variables,
        t.implies(premise, t.equal(common, s.common(type, made, b))), {{{common}}});
  };
  against({a, i, b}, s.take(a, i), t.truth(true));
  against(joined({a, b}, x), s.push(a, x), values.well_formed(type.argument(0), x));
  const Term longer = s.common_symbol(s.concat(a, c), b);
  add(rule("common concat"), {a, b, c}, t.equal(s.least(longer, s.length(a)), shared), {{{longer}}});
  for (const Term made : {s.take(a, i), s.push(a, x), s.concat(a, c)}) {
    const Term stem = is_operation(made, "take") ? s.length(made) : s.length(a);
    add({"Sequences", "stem " + made->symbol->name}, made->args, t.equal(s.common_symbol(made, a), stem), {{{made}}})
        .stepwise = true;
  }
  const Term rejoined = s.concat(a, s.drop(b, i));
  add(rule("rejoin"), {a, b, i},
      t.implies(t.all({t.equal(s.length(a), i), t.at_most(i, shared)}), t.equal(rejoined, b)), {{{rejoined}}});
}

}  // namespace tlcv
