// What the symbols for images and sums mean. Each takes a finite set and any values of its parameters.
#include <algorithm>
#include <string>

#include "rules/theory.h"

namespace tlcv {
namespace {

/// Two sums are compared element by element if they differ in no more elements than this.
constexpr std::size_t kMostDifferences = 2;

/// An image or a sum at new variables.
struct Comprehension {
  Comprehension(Terms& terms, const Abstraction& defined) : definition(defined) {
    for (const SortRef sort : defined.symbol->domain) operands.push_back(terms.fresh_variable(sort));
    term = terms.apply(defined.symbol, operands);
  }

  TermList yield(Terms& terms, const TermList& element) const {
    return definition.yield(terms, joined(operands_from(term, 1), element));
  }
  Term set() const { return operands[0]; }
  TermList new_element(Terms& terms) const {
    TermList element;
    for (const Term variable : definition.bound) element.push_back(terms.fresh_variable(variable->sort));
    return element;
  }

  const Abstraction& definition;
  TermList operands;  ///< the set, then the parameters
  Term term = nullptr;
};

/// Values like `element` that are a function of `operands`.
TermList witness_like(Terms& terms, const std::string& name, const TermList& operands, const TermList& element) {
  TermList witness;
  for (const Term scalar : element)
    witness.push_back(
        terms.call(name + " " + std::to_string(witness.size()), operands, scalar->sort, SymbolRole::Witness));
  return witness;
}

Type set_type(Values& values, SortRef sort) {
  return *std::ranges::find_if(values.collections(), [&](const Type& each) { return values.layout(each)[0] == sort; });
}

}  // namespace

/// The image holds exactly the well-formed values that elements give. Values of a handler or a claim are well formed.
void Theory::add_image(const Abstraction& image) {
  Terms& t = terms();
  const std::string& name = image.symbol->name;
  const Comprehension made(t, image);
  const Type type = set_type(words_.values, image.symbol->range);
  const auto gives = [&](const TermList& element) {
    return t.all({words_.holds(made.set(), element), made.yield(t, element)[0]});
  };
  const auto value = [&](const TermList& element) {
    const TermList yield = made.yield(t, element);
    return TermList(yield.begin() + 1, yield.end());
  };
  const TermList x = made.new_element(t);
  const TermList y = words_.values.variables(type.argument(0));
  const Term proper = words_.values.well_formed(type.argument(0), value(x));
  const Term holds = words_.holds(made.term, y);
  add({"Images", "of " + name}, joined(made.operands, x),
      t.implies(t.all({gives(x), proper}), words_.holds(made.term, value(x))),
      {{{made.term, words_.holds(made.set(), x)}}, {{made.term}, 1}});
  const TermList origin = witness_like(t, "origin " + name, joined(made.operands, y), x);
  add({"Images", "from " + name}, joined(made.operands, y),
      t.implies(holds, t.all({gives(origin), t.equal(value(origin), y)})), {{{holds}}});
  const Term size = words_.size(made.term);
  add({"Images", "size " + name}, made.operands, t.at_most(size, words_.size(made.set())), {{{size}, 1}});
}

void Theory::add_sum(std::size_t index) {
  Terms& t = terms();
  const Abstraction& sum = words_.definitions.sums().at(index);
  const std::string& name = sum.symbol->name;
  const Comprehension total(t, sum);
  const TermList x = total.new_element(t);
  const Term has = words_.holds(total.set(), x);
  add({"Sums", "part " + name}, joined(total.operands, x), t.implies(has, t.at_most(total.yield(t, x)[0], total.term)),
      {{{total.term, has}}, {{total.term}, 1}});
  const auto over = [&](Term set) { return t.apply(sum.symbol, joined({set}, operands_from(total.term, 1))); };
  const Type type = set_type(words_.values, total.set()->sort);
  add({"Sums", "empty " + name}, operands_from(total.term, 1), t.equal(over(words_.empty(type)), t.number(0)),
      {{{over(words_.empty(type))}}});
  const Term proper = words_.values.well_formed(type.argument(0), x);
  const Term addend = total.yield(t, x)[0];
  const Term larger = over(words_.combine("insert", total.set(), x));
  add({"Sums", "insert " + name}, joined(total.operands, x),
      t.implies(proper, t.equal(larger, t.ite(has, total.term, t.add(total.term, addend)))), {{{larger}}});
  const Term smaller = over(words_.combine("remove", total.set(), x));
  add({"Sums", "remove " + name}, joined(total.operands, x),
      t.implies(proper, t.equal(total.term, t.ite(has, t.add(smaller, addend), smaller))), {{{smaller}}});
  // A sum has no addend above 0, or is its only one, or has two.
  const TermList first = witness_like(t, "addend " + name, total.operands, x);
  const TermList second = witness_like(t, "other addend " + name, total.operands, x);
  const auto adds = [&](const TermList& element) {
    return t.all({words_.holds(total.set(), element), t.less(t.number(0), total.yield(t, element)[0])});
  };
  const Term alone = t.equal(total.term, total.yield(t, first)[0]);
  const Term both = t.add(total.yield(t, first)[0], total.yield(t, second)[0]);
  const Term more = t.all({adds(second), t.negate(t.equal(first, second)), t.at_most(both, total.term)});
  add({"Sums", "addends " + name}, total.operands,
      t.any({t.equal(total.term, t.number(0)), t.all({adds(first), t.any({alone, more})})}), {{{total.term}, 2}});
  for (std::size_t other = 0; other <= index; ++other) {
    const Abstraction& earlier = words_.definitions.sums()[other];
    if (earlier.symbol->domain[0] == sum.symbol->domain[0]) add_sum_comparison(earlier, sum);
  }
}

/// Each element adds its number to a sum if it is in the set, and 0 if not. List the elements for which the two sums
/// differ in that. If the list ends after k, the sums differ by just what those k add.
void Theory::add_sum_comparison(const Abstraction& first, const Abstraction& second) {
  Terms& t = terms();
  const Comprehension left(t, first);
  const Comprehension right(t, second);
  const std::string name = first.symbol->name + " " + second.symbol->name;
  const TermList operands = joined(left.operands, right.operands);
  const TermList x = left.new_element(t);
  const auto share = [&](const Comprehension& sum, const TermList& element) {
    return t.ite(words_.holds(sum.set(), element), sum.yield(t, element)[0], t.number(0));
  };
  std::vector<TermList> listed;
  Term left_total = left.term;
  Term right_total = right.term;
  TermList agreements;
  TermList differences;
  for (std::size_t k = 0; k <= kMostDifferences; ++k) {
    const TermList next = witness_like(t, "difference " + std::to_string(k) + " " + name, operands, x);
    TermList is_new{t.negate(t.equal(share(left, next), share(right, next)))};
    for (const TermList& earlier : listed) is_new.push_back(t.negate(t.equal(next, earlier)));
    agreements.push_back(t.equal(left_total, right_total));
    differences.push_back(t.all(is_new));
    left_total = t.add(left_total, share(right, next));
    right_total = t.add(right_total, share(left, next));
    listed.push_back(next);
  }
  Term body = t.truth(true);
  for (std::size_t k = listed.size(); k-- > 0;) body = t.ite(differences[k], body, agreements[k]);
  if (&first == &second) body = t.any({t.equal(left.operands, right.operands), body});
  add({"Sums", "differ " + name}, operands, body, {{{left.term, right.term}, 2}});
  for (const bool flipped : {false, true}) {
    const Comprehension& low = flipped ? right : left;
    const Comprehension& high = flipped ? left : right;
    const std::string subject = (flipped ? "above " : "below ") + name;
    const TermList excess = witness_like(t, "excess " + subject, operands, x);
    add({"Sums", subject}, operands,
        t.any({t.at_most(low.term, high.term), t.less(share(high, excess), share(low, excess))}),
        {{{left.term, right.term}, 2}});
  }
}

}  // namespace tlcv
