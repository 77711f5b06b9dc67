// The makers of terms simplify. Random formulas are built through them and, beside that, as plain functions.
#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <random>

#include "logic/term.h"

namespace tlcv {
namespace {

constexpr std::uint64_t kAtoms = 3;

/// A small finite model, and values for the variables.
struct World {
  std::uint64_t seed = 0;
  std::map<Term, std::uint64_t> values;

  static std::uint64_t size(SortRef sort) { return sort->kind == SortKind::Bool ? 2 : kAtoms; }

  std::uint64_t apply(SymbolRef symbol, const std::vector<std::uint64_t>& args) const {
    if (symbol->role == SymbolRole::Tag) return symbol->name.back() - '0';
    std::uint64_t hash = seed + hash_text(symbol->name);
    for (const std::uint64_t arg : args) hash = hash * 31 + arg;
    return (hash * 0x9E3779B97F4A7C15ULL >> 40U) % size(symbol->range);
  }

  bool for_all(TermList variables, const std::function<std::uint64_t(const World&)>& body) const {
    if (variables.empty()) return body(*this) != 0;
    const Term last = variables.back();
    variables.pop_back();
    World inner = *this;
    for (std::uint64_t value = 0; value < size(last->sort); ++value) {
      inner.values[last] = value;
      if (!inner.for_all(variables, body)) return false;
    }
    return true;
  }
};

std::uint64_t operate(TermOp op, const std::vector<std::uint64_t>& args, std::uint64_t literal) {
  switch (op) {
    case TermOp::Not: return 1 - args[0];
    case TermOp::And: return std::ranges::min(args);
    case TermOp::Or: return std::ranges::max(args);
    case TermOp::Equal: return args[0] == args[1] ? 1 : 0;
    case TermOp::Less: return args[0] < args[1] ? 1 : 0;
    case TermOp::Ite: return args[0] != 0 ? args[1] : args[2];
    case TermOp::Add: return args[0] + args[1];
    case TermOp::Monus: return args[0] < args[1] ? 0 : args[0] - args[1];
    case TermOp::Times: return args[0] * literal;
    case TermOp::Divided: return literal == 0 ? 0 : args[0] / literal;
    default: return literal;
  }
}

std::uint64_t value_of(Term term, const World& world) {
  if (term->op == TermOp::Variable) return world.values.at(term);
  if (term->op == TermOp::Forall) {
    const auto body = [&](const World& inner) { return value_of(term->args.back(), inner); };
    return world.for_all({term->args.begin(), term->args.end() - 1}, body) ? 1 : 0;
  }
  std::vector<std::uint64_t> args;
  for (const Term arg : term->args) args.push_back(value_of(arg, world));
  return term->op == TermOp::Apply ? world.apply(term->symbol, args) : operate(term->op, args, term->number);
}

/// A term, and what it was meant to denote.
struct Made {
  Term term;
  std::function<std::uint64_t(const World&)> meaning;
};

/// It has so few variables that quantifiers often hide each other and equations often fix one.
class TermMaker {
 public:
  explicit TermMaker(unsigned seed) : random_(seed) {}

  Terms terms;
  SortRef truth = terms.bool_sort();
  SortRef nat = terms.nat_sort();
  SortRef atom = terms.opaque_sort("Atom");
  TermList variables{terms.fresh_variable(atom), terms.fresh_variable(atom), terms.fresh_variable(atom),
                     terms.fresh_variable(truth)};

  World world() {
    World result{random_(), {}};
    for (const Term variable : variables) result.values[variable] = pick(World::size(variable->sort));
    return result;
  }

  Made make(SortRef sort, int depth) {
    if (depth <= 0) return leaf(sort);
    const std::uint64_t choice = pick(12);
    if (choice == 0) return compose(TermOp::Ite, {truth, sort, sort}, depth);
    if (choice == 1 || sort == atom) return call("f" + sort->name, {make(atom, depth - 2)}, sort);
    if (sort == nat) {
      if (choice < 8) return compose(choice < 5 ? TermOp::Add : TermOp::Monus, {nat, nat}, depth);
      return compose(choice < 10 ? TermOp::Times : TermOp::Divided, {nat}, depth);
    }
    if (choice < 4) return compose(TermOp::Not, {truth}, depth + 1);
    if (choice < 8) return compose(choice < 6 ? TermOp::And : TermOp::Or, std::vector(2 + pick(2), truth), depth);
    if (choice < 11) return quantified(depth);
    return compose(pick(2) == 0 ? TermOp::Equal : TermOp::Less, std::vector(2, pick(2) == 0 ? nat : truth), depth);
  }

 private:
  std::uint64_t pick(std::uint64_t count) { return random_() % count; }

  Made leaf(SortRef sort) {
    const std::uint64_t choice = pick(8);
    if (sort == truth && choice < 4) return compose(choice < 3 ? TermOp::Equal : TermOp::Less, {atom, atom}, 0);
    if (sort == atom && choice < 2) return call("tag" + std::to_string(choice), {}, atom, SymbolRole::Tag);
    if (choice == 4 || choice == 5) return call("g" + sort->name, {leaf(atom)}, sort);
    if (sort == nat || (sort == truth && choice == 6)) {
      const std::uint64_t value = pick(World::size(sort));
      return {sort == nat ? terms.number(value) : terms.truth(value != 0), [=](const World&) { return value; }};
    }
    const Term variable = sort == truth ? variables.back() : variables[pick(3)];
    return {variable, [=](const World& world) { return world.values.at(variable); }};
  }

  static TermList terms_of(const std::vector<Made>& parts) {
    TermList result;
    for (const Made& part : parts) result.push_back(part.term);
    return result;
  }

  static std::vector<std::uint64_t> meanings(const std::vector<Made>& parts, const World& world) {
    std::vector<std::uint64_t> result;
    for (const Made& part : parts) result.push_back(part.meaning(world));
    return result;
  }

  Made call(const std::string& name, const std::vector<Made>& parts, SortRef range,
            SymbolRole role = SymbolRole::Plain) {
    const Term term = terms.call(name, terms_of(parts), range, role);
    return {term, [=](const World& world) { return world.apply(term->symbol, meanings(parts, world)); }};
  }

  Made compose(TermOp op, const std::vector<SortRef>& sorts, int depth) {
    std::vector<Made> parts;
    for (const SortRef sort : sorts) parts.push_back(make(sort, depth - 1));
    const std::uint64_t literal = pick(4);
    return {terms.compose(op, terms_of(parts), literal),
            [=](const World& world) { return operate(op, meanings(parts, world), literal); }};
  }

  Made quantified(int depth) {
    TermList bound = variables;
    std::erase_if(bound, [&](Term) { return pick(2) == 0; });
    const Made body = make(truth, depth - 1);
    return {terms.forall(bound, body.term), [=](const World& world) { return world.for_all(bound, body.meaning); }};
  }

  std::mt19937_64 random_;
};

TEST_CASE("the makers of terms and quantifiers keep their meaning") {
  int quantified = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    TermMaker maker(seed);
    const Made formula = maker.make(maker.truth, 3);
    quantified += formula.term->quantified ? 1 : 0;
    for (int trial = 0; trial < 4; ++trial) {
      const World world = maker.world();
      REQUIRE_MESSAGE(value_of(formula.term, world) == formula.meaning(world), "seed ", seed);
    }
  }
  CHECK(quantified > 500);
}

TEST_CASE("substitution is simultaneous and captures no variable") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    TermMaker maker(seed);
    const Made formula = maker.make(maker.truth, 3);
    const World world = maker.world();
    World changed = world;
    Substitution substitution;
    for (const Term variable : maker.variables) {
      const Made value = maker.make(variable->sort, static_cast<int>(seed % 2));
      substitution[variable] = value.term;
      changed.values[variable] = value.meaning(world);
    }
    const Term result = maker.terms.substitute(formula.term, substitution);
    REQUIRE_MESSAGE(value_of(result, world) == formula.meaning(changed), "seed ", seed);
  }
}

}  // namespace
}  // namespace tlcv
