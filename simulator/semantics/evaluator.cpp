#include "simulator/semantics/evaluator.h"

#include <algorithm>
#include <numeric>

#include "simulator/values/collections.h"
#include "simulator/values/natural.h"
#include "simulator/values/symbolic.h"

namespace tlcv::sim {
namespace {

Value boolean(bool value) { return Value(value ? 1 : 0); }

std::uint64_t tag_of(const Term& term) { return term.op == Op::Construct ? term.number : term.op == Op::Some ? 1 : 0; }

bool is_symbolic(const Evaluator& evaluator, const Value& value) { return evaluator.symbolic.on && !is_plain(value); }

bool is_same(const Evaluator& evaluator, const Value& left, const Value& right) {
  return evaluator.symbolic.on ? equal_in_all_turns(left, right) : left == right;
}

Value counted(Evaluator& evaluator, std::uint64_t number) {
  evaluator.peak = std::max(evaluator.peak, number);
  return Value(number);
}

Value past_64_bits(Evaluator& evaluator, Op op, const Value& left, const Value& right) {
  const std::optional<Value> result = evaluator.huge_numbers ? huge_arithmetic(op, left, right) : std::nullopt;
  evaluator.undefined |= !result;
  evaluator.peak = kHuge;
  evaluator.fuel -= static_cast<std::int64_t>(left.size() + right.size());
  return result.value_or(Value());
}

Value arithmetic(Evaluator& evaluator, Op op, const Value& left, const Value& right) {
  const std::uint64_t a = left.number();
  const std::uint64_t b = right.number();
  std::uint64_t result = 0;
  bool huge = left.size() + right.size() > 0;
  switch (op) {
    case Op::Add: huge |= __builtin_add_overflow(a, b, &result); break;
    case Op::Multiply: huge |= __builtin_mul_overflow(a, b, &result); break;
    case Op::Subtract: result = a > b ? a - b : 0; break;
    case Op::Divide: result = b == 0 ? 0 : a / b; break;
    default: result = b == 0 ? a : a % b;
  }
  if (huge) return past_64_bits(evaluator, op, left, right);
  evaluator.peak = std::max({evaluator.peak, a, b, result});
  return Value(result);
}

/// A set that differs from the one it was made from is a copy, which takes time and memory.
Value copied(Evaluator& evaluator, const Value& source, Value set) {
  if (set.size() != source.size()) evaluator.fuel -= static_cast<std::int64_t>(set.size());
  return set;
}

Value unary(Evaluator& evaluator, const Term& term) {
  const Value a = evaluator.evaluate(term.args[0]);
  if (is_symbolic(evaluator, a) && term.op != Op::Is && term.op != Op::Select) throw Unclear();
  switch (term.op) {
    case Op::Not: return boolean(a.number() == 0);
    case Op::Is: return boolean(evaluator.match(term.args[1], a));
    case Op::Size: return counted(evaluator, a.size());
    case Op::Majority: return boolean(2 * a.size() > evaluator.nodes.size());
    case Op::SetMax: return a.size() == 0 ? Value() : wrap(1, a.parts().back());
    case Op::SetMin: return a.size() == 0 ? Value() : wrap(1, a[0]);
    case Op::Select: return a[term.number];
    case Op::ConstMap: return constant_map(a);
    default: return counted(evaluator, a.number() + 1);  // rank
  }
}

Value binary(Evaluator& evaluator, const Term& term) {
  const Value a = evaluator.evaluate(term.args[0]);
  const Value b = evaluator.evaluate(term.args[1]);
  if (is_symbolic(evaluator, a) || is_symbolic(evaluator, b)) return binary_in_all_turns(term.op, a, b);
  if (is_comparison(term.op)) return boolean(compare(term.op, a, b));
  switch (term.op) {
    case Op::Iff: return boolean(a == b);
    case Op::In: return boolean(contains(b, a));
    case Op::NotIn: return boolean(!contains(b, a));
    case Op::Max: return std::max(a, b);
    case Op::Min: return std::min(a, b);
    case Op::Union: return copied(evaluator, a, set_union(a, b));
    case Op::Difference: return copied(evaluator, a, set_difference(a, b));
    case Op::Intersection: return copied(evaluator, a, set_intersection(a, b));
    case Op::Subset: return boolean(is_subset(a, b));
    case Op::Lookup: return lookup(a, b);
    default: return arithmetic(evaluator, term.op, a, b);
  }
}

/// A filter or a bounded quantifier.
Value over_elements(Evaluator& evaluator, const Term& term) {
  const Value set = evaluator.evaluate(term.args[1]);
  if (is_symbolic(evaluator, set)) throw Unclear();
  std::vector<Value> kept;
  for (const Value& element : set.parts()) {
    if (!evaluator.spend()) break;
    if (!evaluator.match(term.args[0], element)) continue;
    const bool holds = evaluator.test(term.args[2]);
    if (term.op == (holds ? Op::ExistsIn : Op::ForallIn)) return boolean(holds);
    if (term.op == Op::Filter && holds) kept.push_back(element);
  }
  return term.op == Op::Filter ? Value(0, kept) : boolean(term.op == Op::ForallIn);
}

Value set_literal(Evaluator& evaluator, const Term& term) {
  Value elements = evaluator.tuple(0, term.args);
  if (is_symbolic(evaluator, elements)) {
    return std::accumulate(elements.parts().begin(), elements.parts().end(), Value(), with_element);
  }
  return elements.size() < 2 ? elements : set_of({elements.parts().begin(), elements.parts().end()});
}

}  // namespace

Value Evaluator::tuple(std::uint64_t number, const std::vector<Term>& parts) {
  return Value::build(number, parts.size(), [&](std::size_t i) { return evaluate(parts[i]); });
}

Value Evaluator::evaluate(const Term& term) {
  switch (term.op) {
    case Op::BoolLiteral:
    case Op::NatLiteral: return Value(term.number);
    case Op::Var: return slots[term.slot];
    case Op::Field: return fields[term.number];
    case Op::Me: return me;
    case Op::Nodes: return nodes;
    case Op::None:
    case Op::Some:
    case Op::Tuple:
    case Op::Construct: return tuple(tag_of(term), term.args);
    case Op::SetLiteral: return set_literal(*this, term);
    case Op::And: return boolean(test(term.args[0]) && test(term.args[1]));
    case Op::Or: return boolean(test(term.args[0]) || test(term.args[1]));
    case Op::Implies: return boolean(!test(term.args[0]) || test(term.args[1]));
    case Op::If: return evaluate(term.args[test(term.args[0]) ? 1 : 2]);
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn: return over_elements(*this, term);
    case Op::Is: return unary(*this, term);
    default:
      if (term.op >= Op::Forall) return observe(term);  // the operators of assertions come last
      return term.args.size() == 1 ? unary(*this, term) : binary(*this, term);
  }
}

bool Evaluator::match(const Term& pattern, const Value& value) {
  if (pattern.binds) {
    slots[pattern.slot] = value;
    return true;
  }
  if (pattern.op == Op::Var) return is_same(*this, slots[pattern.slot], value);
  if (!is_structure(pattern.op)) return is_same(*this, evaluate(pattern), value);
  if (value.number() != tag_of(pattern)) return false;
  for (std::size_t i = 0; i < pattern.args.size(); ++i) {
    if (!match(pattern.args[i], value[i])) return false;
  }
  return true;
}

}  // namespace tlcv::sim
