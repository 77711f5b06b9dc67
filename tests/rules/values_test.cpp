// Enums as scalars, with few constructors and with many.
#include "obligations/values.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "encoder/solver.h"

namespace tlcv::theorems {
namespace {

/// Its constructors take numbers and truth values in several orders.
Type enum_of(std::size_t count) {
  const Type nat = Type::nat();
  const Type flag = Type::boolean();
  const std::vector<std::vector<Type>> rows{{nat, flag}, {}, {flag, nat}, {nat, nat}, {Type::option(nat), flag}};
  std::vector<Constructor> constructors;
  for (std::size_t i = 0; i < count; ++i) constructors.push_back({"K" + std::to_string(i), rows[i % rows.size()]});
  return Type::enumeration("Many", {}, constructors);
}

/// Those with no number above 1, ascending.
std::vector<TermList> small_values(Terms& terms, Values& values, const Type& type) {
  if (type.is(TypeKind::Nat)) return {{terms.number(0)}, {terms.number(1)}};
  if (type.is(TypeKind::Bool)) return {{terms.truth(false)}, {terms.truth(true)}};
  std::vector<TermList> result;
  if (type.is(TypeKind::Tuple)) {
    if (type.arguments().empty()) return {{}};
    const Type rest = Type::tuple({type.arguments().begin() + 1, type.arguments().end()});
    for (const TermList& first : small_values(terms, values, type.argument(0))) {
      for (const TermList& others : small_values(terms, values, rest)) result.push_back(joined(first, others));
    }
    return result;
  }
  const std::vector<Constructor> constructors = alternatives(type);
  for (std::size_t i = 0; i < constructors.size(); ++i) {
    for (const TermList& row : small_values(terms, values, Type::tuple(constructors[i].arguments))) {
      const TermList& value = result.emplace_back(values.construct(type, i, row));
      CHECK(values.arguments(type, value, i) == row);
      for (std::size_t k = 0; k < constructors.size(); ++k) CHECK(values.is(type, value, k) == terms.truth(k == i));
    }
  }
  return result;
}

TEST_CASE("values of an enum are distinct, well formed and in order") {
  for (const std::size_t count : {1, 5, 12, 13, 16, 17}) {
    INFO(count);
    Terms terms;
    Values values(terms);
    const Type type = enum_of(count);
    const std::vector<TermList> all = small_values(terms, values, type);
    for (std::size_t i = 0; i < all.size(); ++i) {
      CHECK(is_true(values.well_formed(type, all[i])));
      for (std::size_t k = 0; k < all.size(); ++k) CHECK(values.less(type, all[i], all[k]) == terms.truth(i < k));
    }
  }
}

TEST_CASE("a well-formed value of an enum is made by one of its constructors") {
  for (const std::size_t count : {5, 13, 16, 17}) {
    INFO(count);
    Terms terms;
    Values values(terms);
    const Type type = enum_of(count);
    const TermList value = values.call("value", {}, type);
    TermList ways;
    for (std::size_t i = 0; i < count; ++i) {
      const TermList row = values.arguments(type, value, i);
      ways.push_back(terms.all({terms.equal(value, values.construct(type, i, row)),
                                values.well_formed(Type::tuple(type.constructors()[i].arguments), row)}));
    }
    Encoder encoder{0};
    Solver solver(encoder);
    solver.add(terms.negate(terms.any(ways)));
    CHECK(solver.check(Deadline::max()) == Answer::Satisfiable);
    solver.add(values.well_formed(type, value));
    CHECK(solver.check(Deadline::max()) == Answer::Unsatisfiable);
  }
}

TEST_CASE("an enum of many constructors takes few scalars") {
  Terms terms;
  CHECK(Values(terms).layout(enum_of(600)).size() <= 16);
}

}  // namespace
}  // namespace tlcv::theorems
