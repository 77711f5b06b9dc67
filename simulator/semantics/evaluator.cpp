#include "simulator/semantics/evaluator.h"

#include <algorithm>
#include <numeric>

#include "logic/syntax.h"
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

Value byzantine_nodes(const Universe& universe) {
  std::vector<Value> nodes;
  for (int node = 0; node < universe.nodes; ++node) {
    if (universe.is_byzantine(node)) nodes.emplace_back(node);
  }
  return {0, nodes};
}

/// A set with too many elements is undefined.
Value range(Evaluator& evaluator, const Value& from, const Value& to) {
  if (from >= to) return {};
  const std::uint64_t count = counted(evaluator, to.number()).number() - from.number();
  if (is_huge(to) || std::cmp_greater(count, evaluator.fuel)) {
    evaluator.undefined = true;
    return {};
  }
  evaluator.fuel -= static_cast<std::int64_t>(count);
  return Value::build(0, count, [&](std::size_t i) { return Value(from.number() + i); });
}

Value choice(Evaluator& evaluator, const Value& set) {
  // In a symbolic loop, one turn stands for many, so the choices of the first turn would not line up.
  if (evaluator.symbolic.on && evaluator.symbolic.unseen && set.size() > 0) throw Unclear();
  return set.size() == 0 ? Value() : wrap(1, set[evaluator.choices.take(set.size())]);
}

Value unary(Evaluator& evaluator, const Term& term) {
  const Value a = evaluator.evaluate(term.args[0]);
  if (is_symbolic(evaluator, a) && term.op != Op::Is && term.op != Op::Select) throw Unclear();
  switch (term.op) {
    case Op::Not: return boolean(a.number() == 0);
    case Op::Is: return boolean(evaluator.match(term.args[1], a));
    case Op::Choice: return choice(evaluator, a);
    case Op::Length:
    case Op::Size: return counted(evaluator, a.size());
    case Op::Majority: return boolean(2 * a.size() > evaluator.nodes.size());
    case Op::SetMax: return a.size() == 0 ? Value() : wrap(1, a[a.size() - 1]);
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
    case Op::Range: return range(evaluator, a, b);
    case Op::Concat:
      // Repeated doubling must not exhaust the memory.
      evaluator.fuel -= static_cast<std::int64_t>(a.size() + b.size());
      evaluator.undefined |= a.size() + b.size() >= kCountless;
      return evaluator.spend() && !evaluator.undefined ? concatenated(a, b) : Value();
    case Op::Index: return b < counted(evaluator, a.size()) ? wrap(1, a[b.number()]) : Value();
    case Op::Prefix: return boolean(is_prefix(a, b));
    default: return arithmetic(evaluator, term.op, a, b);
  }
}

/// A slice or a store.
Value ternary(Evaluator& evaluator, const Term& term) {
  const Value operands = evaluator.tuple(0, term.args);
  if (is_symbolic(evaluator, operands)) throw Unclear();
  const Value& whole = operands[0];
  if (term.op == Op::Store)
    return copied(evaluator, whole, assign(whole, operands[1], operands[2], *term.key_type, *evaluator.universe));
  counted(evaluator, whole.size());
  return copied(evaluator, whole, slice(whole, operands[1].number(), operands[2].number()));
}

/// Needs no set of all the numbers.
Value in_range(Evaluator& evaluator, const Term& term) {
  const Value number = evaluator.evaluate(term.args[0]);
  const Value ends = evaluator.tuple(0, term.args[1].args);
  const auto is_below = [&](const Value& end) {
    return evaluator.symbolic.on ? binary_in_all_turns(Op::Less, number, end).number() != 0 : number < end;
  };
  return boolean((!is_below(ends[0]) && is_below(ends[1])) == (term.op == Op::In));
}

/// An image or a sum.
Value comprehension(Evaluator& evaluator, const Term& term) {
  const Value set = evaluator.evaluate(term.args[1]);
  if (is_symbolic(evaluator, set)) throw Unclear();
  std::vector<Value> image;
  Value sum;
  for (const Value& element : set.parts()) {
    if (!evaluator.spend()) break;
    if (!evaluator.match(term.args[0], element)) continue;
    const Value given = evaluator.evaluate(term.args[2]);
    if (is_symbolic(evaluator, given)) throw Unclear();
    if (term.op == Op::Sum) sum = arithmetic(evaluator, Op::Add, sum, given);
    if (term.op == Op::Image && given.size() > 0) image.push_back(given[0]);
  }
  return term.op == Op::Sum ? sum : set_of(std::move(image));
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

// No choice is fair, so some runs keep to one end of every set.
std::size_t Choices::take(std::size_t count) {
  constexpr std::uint64_t kHabits = 8;
  std::size_t index = luck % kHabits == 0 ? 0 : count - 1;
  if (luck % kHabits > 1) {
    const std::uint64_t next = mix_hash(luck, count);
    index = (next >> 32U) % count;
    luck = next - next % kHabits + luck % kHabits;
  }
  if (made.size() < given.size()) index = static_cast<std::size_t>(given[made.size()]) % count;
  made.push_back(static_cast<int>(index));
  return index;
}

void Evaluator::inhabit(const Universe& world) {
  universe = &world;
  constants = world.constants;
  if (std::cmp_not_equal(nodes.size(), world.nodes))
    nodes = Value::build(0, world.nodes, [](std::size_t node) { return Value(node); });
}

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
    case Op::IsHonest: return boolean(!universe->is_byzantine(static_cast<int>(evaluate(term.args[0]).number())));
    case Op::ByzantineSet: return byzantine_nodes(*universe);
    case Op::Constant: return constants[term.number];
    case Op::SeqLiteral:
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
    case Op::Image:
    case Op::Sum: return comprehension(*this, term);
    case Op::Slice:
    case Op::Store: return ternary(*this, term);
    case Op::In:
    case Op::NotIn: return term.args[1].op == Op::Range ? in_range(*this, term) : binary(*this, term);
    case Op::Choice:
    case Op::Is: return unary(*this, term);
    case Op::Not:
    case Op::Select: return unary(*this, term);
    case Op::Equal:
    case Op::NotEqual:
    case Op::Lookup: return binary(*this, term);
    case Op::Before:
    case Op::After: return observe(term);
    default:  // The cases just above are common, and so are spared this call.
      if (!is_plain_expression(term.op)) return observe(term);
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
