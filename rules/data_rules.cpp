// What the symbols for numbers, nodes, sets and maps mean. Each collection symbol denotes a real, finite set or a
// total map; applied to an ill-formed element or key it denotes some arbitrary one, of which nothing is said.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "rules/theory.h"

namespace tlcv {

void Theory::add_number_rules() {
  Terms& t = terms();
  const Term x = t.fresh_variable(t.nat_sort());
  const Term y = t.fresh_variable(t.nat_sort());
  const Term z = t.fresh_variable(t.nat_sort());
  const Term w = t.fresh_variable(t.nat_sort());
  const Term zero = t.number(0);
  const Term one = t.number(1);
  const Term product = words_.product(x, y);
  const Term quotient = words_.quotient(x, y);
  const Term remainder = words_.remainder(x, y);
  const auto when = [&](Term a, Term b, Term c, Term d) { return t.implies(t.equal(a, b), t.equal(c, d)); };
  add({"Arithmetic", "product"}, {x, y},
      t.all({t.equal(product, words_.product(y, x)), when(y, zero, product, zero), when(y, one, product, x),
             when(y, t.number(2), product, t.times(x, 2)), t.implies(t.less(zero, y), t.at_most(x, product))}),
      {{{product}}});
  const Term other = words_.product(z, w);
  add({"Arithmetic", "products"}, {x, y, z, w},
      t.all({t.implies(t.all({t.less(x, z), t.at_most(y, w)}), t.at_most(t.add(product, y), other)),
             t.implies(t.all({t.equal(t.add(x, one), z), t.equal(y, w)}), t.equal(t.add(product, y), other))}),
      {{{product, other}}});
  constexpr std::uint64_t kLongestStep = 3;
  TermList steps;
  for (std::uint64_t a = 0; a <= kLongestStep; ++a) {
    for (std::uint64_t b = 0; b <= kLongestStep; ++b) {
      const Term more = t.add(t.add(t.times(x, b), t.times(y, a)), t.number(a * b));
      steps.push_back(t.implies(t.equal({z, w}, {t.add(x, t.number(a)), t.add(y, t.number(b))}),
                                t.equal(other, t.add(product, more))));
    }
  }
  add({"Arithmetic", "steps"}, {x, y, z, w}, t.all(steps), {{{product, other}, 1}}).stepwise = true;
  add({"Arithmetic", "division"}, {x, y},
      t.all({t.equal(x, t.add(words_.product(y, quotient), remainder)), when(y, zero, quotient, zero),
             t.implies(t.less(zero, y), t.less(remainder, y)), t.implies(t.less(x, y), t.equal(quotient, zero)),
             t.implies(t.all({t.at_most(y, x), t.less(x, t.times(y, 2))}), t.equal(quotient, one))}),
      {{{quotient}}, {{remainder}}});
}

void Theory::add_node_rules() {
  Terms& t = terms();
  const Type type = Vocabulary::node_set();
  const Term p = words_.node_variable();
  const Term a = words_.values.variables(type)[0];
  const Term b = words_.values.variables(type)[0];
  const Term i = t.fresh_variable(t.nat_sort());
  const Term count = words_.size(words_.nodes());
  const Term rank = words_.values.rank(p);
  const auto ranked = [&](Term place) { return t.call("node of rank", {place}, p->sort); };
  const auto in_range = [&](Term place) { return t.all({t.less(t.number(0), place), t.at_most(place, count)}); };
  add({"Node", "rank"}, {p}, t.all({in_range(rank), t.equal(ranked(rank), p)}), {{{rank}}});
  const auto is_taken = [&](Term place) { return t.implies(in_range(place), t.exists({p}, t.equal(rank, place))); };
  add({"Size", "ranks"}, {i}, is_taken(i), {{{count}, 5}});
  add({"Node", "all"}, {p}, words_.holds(words_.nodes(), {p}), {{{words_.holds(words_.nodes(), {p})}}});
  const Term is_all = t.equal(a, words_.nodes());
  add({"Node", "each"}, {a, p}, t.implies(is_all, words_.holds(a, {p})), {{{is_all}, 1}});
  const Term is_none = t.equal(words_.nodes(), words_.empty(type));
  add({"Node", "one"}, {}, t.negate(is_none), {{{is_none}}});
  add({"Node", "some"}, {a}, t.all({t.less(t.number(0), count), t.at_most(words_.size(a), count)}),
      {{{words_.size(a)}}});

  // Quorum: two sets of nodes that together outnumber the nodes meet.
  const Term total = t.add(words_.size(a), words_.size(b));
  const TermList sizes{words_.size(a), words_.size(b)};

  const Term meet = t.exists({p}, t.all({words_.holds(a, {p}), words_.holds(b, {p})}));
  add({"Quorum", "meet"}, {a, b}, t.implies(t.less(count, total), meet), {{sizes, 1}});
  add({"Quorum", "member"}, {a}, t.any({t.negate(words_.majority(a)), t.exists({p}, words_.holds(a, {p}))}),
      {{{sizes[0]}, 3}});
  const Term outside = t.exists({p}, t.all({words_.holds(a, {p}), t.negate(words_.holds(b, {p}))}));
  add({"Quorum", "grow"}, {a, b}, t.implies(t.all({words_.majority(a), t.negate(words_.majority(b))}), outside),
      {{sizes, 1}});
  const Term common = words_.size(words_.combine("intersection", a, {b}));
  add({"Size", "overlap"}, {a, b}, t.at_most(total, t.add(count, common)), {{sizes, 5}});
  add({"Size", "short"}, {a}, t.any({t.at_most(count, sizes[0]), t.exists({p}, t.negate(words_.holds(a, {p})))}),
      {{{sizes[0]}, 2}});
  add({"Size", "full"}, {a, p}, t.any({t.less(words_.size(a), count), words_.holds(a, {p})}), {{{words_.size(a)}, 1}});
}

void Theory::add_set_rules(const Type& type) {
  Terms& t = terms();
  Values& values = words_.values;
  const Type& element = type.argument(0);
  const Term a = values.variables(type)[0];
  const Term b = values.variables(type)[0];
  const TermList x = values.variables(element);
  const TermList y = values.variables(element);
  const std::string& sort = a->sort->name;
  const auto meaning = [&](const TermList& variables, Term set, Term premise) {
    const Term holds = words_.holds(set, x);
    add({"Sets", set->symbol->name}, joined(variables, x), t.implies(premise, t.equal(holds, words_.member(set, x))),
        {{{holds}}});
  };
  meaning({}, words_.empty(type), t.truth(true));
  for (const char* name : {"union", "intersection", "difference"})
    meaning({a, b}, words_.combine(name, a, {b}), t.truth(true));
  const Term proper = values.well_formed(element, y);
  for (const char* name : {"insert", "remove"}) meaning(joined({a}, y), words_.combine(name, a, y), proper);
  const Term inserted = words_.combine("insert", a, y);
  add({"Sets", "inserted " + sort}, joined({a}, y), t.implies(proper, words_.holds(inserted, y)), {{{inserted}, 0, 1}});
  const Term is_empty = t.equal(a, words_.empty(type));
  add({"Sets", "none " + sort}, joined({a, b}, x), t.implies(is_empty, t.negate(words_.holds(a, x))),
      {{{is_empty, words_.holds(b, x)}}})
      .stepwise = true;
  add({"Sets", "element " + sort}, joined({a}, y), t.implies(words_.holds(a, y), proper), {{{words_.holds(a, y)}}});

  const Term differ = t.exists(x, t.negate(t.equal(words_.holds(a, x), words_.holds(b, x))));
  add({"Sets", "equal " + sort}, {a, b}, t.any({t.equal(a, b), differ}), {{{t.negate(t.equal(a, b))}, 2}, {{}, 8}});

  for (const bool largest : {true, false}) {
    const TermList best = words_.extreme(largest, type, a);
    const Term beaten = largest ? values.less(element, best, x) : values.less(element, x, best);
    const Term found = words_.holds(a, best);
    add({"Sets", (largest ? "max " : "min ") + sort}, joined({a}, x),
        t.implies(words_.holds(a, x), t.all({found, t.negate(beaten)})), {{{found}}});
  }
  add_size_rules(type);
}

void Theory::add_size_rules(const Type& type) {
  Terms& t = terms();
  const Term a = words_.values.variables(type)[0];
  const Term b = words_.values.variables(type)[0];
  const TermList x = words_.values.variables(type.argument(0));
  const auto size = [&](Term set) { return words_.size(set); };
  const auto rule = [&](const std::string& subject) { return Draft{"Size", subject + " " + a->sort->name}; };
  const Term zero = t.number(0);
  const Term one = t.number(1);
  const Term proper = words_.values.well_formed(type.argument(0), x);
  const Term has = words_.holds(a, x);
  const TermList with_x = joined({a}, x);

  add({"Sets", "size " + a->sort->name}, {}, t.equal(size(words_.empty(type)), zero), {{{size(words_.empty(type))}}});
  add(rule("member"), with_x, t.implies(has, t.less(zero, size(a))), {{{size(a), has}}});
  add(rule("positive"), {a}, t.any({t.equal(size(a), zero), t.exists(x, has)}), {{{size(a)}, 2}});
  const Term larger = size(words_.combine("insert", a, x));
  add(rule("insert"), with_x, t.implies(proper, t.equal(larger, t.add(size(a), t.ite(has, zero, one)))),
      {{{larger}, 2}});
  const Term smaller = size(words_.combine("remove", a, x));
  add(rule("remove"), with_x, t.implies(proper, t.equal(size(a), t.add(smaller, t.ite(has, one, zero)))),
      {{{smaller}}, {{size(a), has}, 6}});
  const Term either = size(words_.combine("union", a, {b}));
  const Term both = size(words_.combine("intersection", a, {b}));
  const Term only = size(words_.combine("difference", a, {b}));
  add(rule("union"), {a, b}, t.equal(t.add(size(a), size(b)), t.add(either, both)), {{{either}}, {{both}, 2}});
  add(rule("difference"), {a, b}, t.equal(size(a), t.add(only, both)), {{{only}}});
  add(rule("intersection"), {a, b}, t.all({t.at_most(both, size(a)), t.at_most(both, size(b))}), {{{both}}});
  const Term outside = t.exists(x, t.all({has, t.negate(words_.holds(b, x))}));
  add(rule("subset"), {a, b}, t.any({t.at_most(size(a), size(b)), outside}), {{{size(a), size(b)}, 3}});
  add(rule("proper subset"), {a, b}, t.any({t.equal(a, b), t.less(size(a), size(b)), outside}),
      {{{size(a), size(b)}, 5}});
  const Term c = words_.values.variables(type)[0];
  const Term in_b = words_.holds(b, x);
  const Term misfit = t.any({t.all({has, in_b}), t.all({t.any({has, in_b}), t.negate(words_.holds(c, x))})});
  add(rule("disjoint parts"), {a, b, c}, t.any({t.at_most(t.add(size(a), size(b)), size(c)), t.exists(x, misfit)}),
      {{{size(a), size(b), size(c)}, 4}});
}

/// Counting: a size is a sum over elements. So if the sizes of some sets add up to more than those of others, some
/// element is in more of the first than of the second.
Term Theory::counting_instance(const TermList& arguments) {
  Terms& t = terms();
  const std::vector<Type>& types = words_.values.collections();
  const auto type = std::ranges::find_if(types, [&](const Type& each) {
    return arguments.size() > 1 && each.is(TypeKind::Set) && words_.values.layout(each)[0] == arguments[1]->sort;
  });
  if (type == types.end() || arguments[0]->op != TermOp::Literal) throw std::invalid_argument("Counting needs sets");
  const Type element_type = type->argument(0);
  const TermList sets(arguments.begin() + 1, arguments.end());
  if (std::ranges::count(sets, sets[0]->sort, &TermNode::sort) != std::ssize(sets))
    throw std::invalid_argument("Counting needs sets of one type");
  const std::uint64_t first = arguments[0]->number;
  const std::string name = fmt::format("excess {} {} {}", first, sets.size(), sets[0]->sort->name);
  const TermList element = words_.values.call(name, sets, element_type, SymbolRole::Witness);

  std::array<Term, 2> totals{t.number(0), t.number(0)};
  // For each side and each k, whether the element is in at least k of its sets.
  std::array<TermList, 2> at_least;
  for (TermList& side : at_least) (side = TermList(sets.size() + 1, t.truth(false)))[0] = t.truth(true);
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const std::size_t side = i < first ? 0 : 1;
    totals[side] = t.add(totals[side], words_.size(sets[i]));
    const Term inside = sets[i] == words_.nodes() ? t.truth(true) : words_.holds(sets[i], element);
    TermList& counts = at_least[side];
    for (std::size_t k = sets.size(); k > 0; --k) counts[k] = t.any({counts[k], t.all({inside, counts[k - 1]})});
  }
  TermList cases;
  for (std::size_t k = 1; k <= sets.size(); ++k) cases.push_back(t.all({at_least[0][k], t.negate(at_least[1][k])}));
  return t.implies(t.less(totals[1], totals[0]), t.any(cases));
}

void Theory::add_map_rules(const Type& type) {
  Terms& t = terms();
  Values& values = words_.values;
  const Term a = values.variables(type)[0];
  const Term b = values.variables(type)[0];
  const TermList key = values.variables(type.argument(0));
  const TermList stored_key = values.variables(type.argument(0));
  const TermList stored = values.variables(type.argument(1));
  const Term proper_key = values.well_formed(type.argument(0), key);
  const auto on_entry = [&](Term map) {
    std::vector<Trigger> triggers;
    for (const Term scalar : words_.entry(type, map, key)) triggers.push_back({{scalar}});
    return triggers;
  };
  const auto meaning = [&](const TermList& variables, Term map, Term premise) {
    const Term proper = t.all({premise, proper_key, values.well_formed(type.argument(1), stored)});
    const Term same = t.equal(words_.entry(type, map, key), words_.lookup(type, map, key));
    add({"Maps", map->symbol->name}, joined(variables, key), t.implies(proper, same), on_entry(map));
  };
  meaning(stored, words_.constant_map(type, stored), t.truth(true));
  const TermList update = joined(stored_key, stored);
  const Term updated = words_.combine("store", a, update);
  const Term proper_update = values.well_formed(Type::tuple(type.arguments()), update);
  meaning(joined({a}, update), updated, proper_update);
  add({"Maps", "stored " + a->sort->name}, joined({a}, update),
      t.implies(proper_update, t.equal(words_.entry(type, updated, stored_key), stored)), {{{updated}, 0, 1}});
  add({"Maps", "entry " + a->sort->name}, joined({a}, key),
      values.well_formed(type.argument(1), words_.entry(type, a, key)), on_entry(a));
  const Term differ =
      t.exists(key, t.all({proper_key, t.negate(t.equal(words_.entry(type, a, key), words_.entry(type, b, key)))}));
  add({"Maps", "equal " + a->sort->name}, {a, b}, t.any({t.equal(a, b), differ}),
      {{{t.negate(t.equal(a, b))}, 2}, {{}, 8}});

  if (!type.argument(0).is(TypeKind::Node) || !type.argument(1).is(TypeKind::Nat)) return;
  const TermList other = values.variables(type.argument(0));
  for (const bool largest : {true, false}) {
    const TermList high = words_.entry(type, a, largest ? other : key);
    const TermList low = words_.entry(type, a, largest ? key : other);
    const Term unbeaten = t.forall(other, t.negate(values.less(type.argument(1), low, high)));
    add({"Extreme", (largest ? "max " : "min ") + a->sort->name}, {a}, t.exists(key, unbeaten), {{{}, 2}});
  }
}

void Theory::add_range_rules() {
  Terms& t = terms();
  const Term from = t.fresh_variable(t.nat_sort());
  const Term to = t.fresh_variable(t.nat_sort());
  const Term x = t.fresh_variable(t.nat_sort());
  const Term range = words_.range(from, to);
  const Term holds = words_.holds(range, {x});
  add({"Sets", "range"}, {from, to, x}, t.equal(holds, words_.member(range, {x})), {{{holds}}});
  const Term ends = t.all({words_.holds(range, {from}), words_.holds(range, {t.monus(to, t.number(1))})});
  add({"Sets", "range ends"}, {from, to}, t.implies(t.less(from, to), ends), {{{range}, 1}});
  add({"Sets", "range size"}, {from, to}, t.equal(words_.size(range), t.monus(to, from)), {{{words_.size(range)}}});
}

void Theory::add_filter(const Abstraction& filter) {
  Terms& t = terms();
  const Term set = t.fresh_variable(filter.symbol->range);
  const TermList operands = joined({set}, filter.parameters);
  const Term filtered = t.apply(filter.symbol, operands);
  const Term holds = words_.holds(filtered, filter.bound);
  add({"Sets", filter.symbol->name}, joined(operands, filter.bound),
      t.equal(holds, words_.member(filtered, filter.bound)), {{{holds}}});
}

}  // namespace tlcv
