#include "rules/cascades/shape.h"

#include <algorithm>

namespace tlcv::cascades {
namespace {

constexpr int kMostShapeParts = 64;

using Truth = std::optional<bool>;

Truth both(Truth left, Truth right) {
  if (left == false || right == false) return false;
  return left && right ? Truth(true) : std::nullopt;
}

Truth opposite(Truth truth) { return truth ? Truth(!*truth) : std::nullopt; }

bool builds_value(Op op) {
  return op == Op::BoolLiteral || op == Op::NatLiteral || op == Op::Tuple || op == Op::None || op == Op::Some ||
         op == Op::Construct;
}

/// Only literals and constructors have a number that means something.
std::uint64_t number_of(const Expr& expr) {
  return expr.op == Op::BoolLiteral || expr.op == Op::NatLiteral || expr.op == Op::Construct ? expr.number : 0;
}

Truth are_equal(const Shape& left, const Shape& right) {
  if (left.op == Op::Wildcard || right.op == Op::Wildcard) return std::nullopt;
  if (left.op != right.op || left.number != right.number) return false;
  Truth truth = true;
  for (std::size_t i = 0; i < left.parts.size(); ++i) truth = both(truth, are_equal(left.parts[i], right.part(i)));
  return truth;
}

void generalise(Shape& shape, int& room) {
  if (--room < 0) shape = {};
  for (Shape& part : shape.parts) generalise(part, room);
  const auto is_any = [](const Shape& part) { return part.op == Op::Wildcard; };
  if (shape.op == Op::Tuple && std::ranges::all_of(shape.parts, is_any)) shape = {};
}

}  // namespace

const Shape& Shape::part(std::size_t index) const { return op == Op::Wildcard ? *this : parts.at(index); }

Shape shape_of(const Expr& expr, const Shapes& variables) {
  if (expr.op == Op::Var) {
    const auto found = variables.find(expr.name);
    return found == variables.end() ? Shape{} : found->second;
  }
  if (expr.op == Op::Select) return shape_of(*expr.args[0], variables).part(expr.number);
  if (!builds_value(expr.op)) return {};
  Shape shape{expr.op, number_of(expr)};
  for (const ExprRef& operand : expr.args) shape.parts.push_back(shape_of(*operand, variables));
  return shape;
}

Shape shape_of_row(const std::vector<ExprRef>& exprs, const Shapes& variables) {
  Shape shape = shape_of({.op = Op::Tuple, .args = exprs}, variables);
  int room = kMostShapeParts;
  generalise(shape, room);
  return shape;
}

std::optional<bool> matches_row(const std::vector<ExprRef>& patterns, const Shape& shape, Shapes& variables) {
  Truth truth = true;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    truth = both(truth, matches(*patterns[i], shape.part(i), variables));
  }
  return truth;
}

std::optional<bool> matches(const Expr& pattern, const Shape& shape, Shapes& variables) {
  if (pattern.op == Op::Var) variables[pattern.name] = shape;
  if (pattern.op == Op::Var || pattern.op == Op::Wildcard) return true;
  const bool known = shape.op != Op::Wildcard;
  if (known && (shape.op != pattern.op || shape.number != number_of(pattern))) return false;
  return both(known || pattern.op == Op::Tuple ? Truth(true) : std::nullopt,
              matches_row(pattern.args, shape, variables));
}

std::optional<bool> truth_of(const Expr& condition, Shapes& variables) {
  const auto operand = [&](std::size_t index) { return shape_of(*condition.args[index], variables); };
  // What these operands bind stays inside them.
  const auto denial = [&](std::size_t index) {
    Shapes inner = variables;
    return opposite(truth_of(*condition.args[index], inner));
  };
  switch (condition.op) {
    case Op::Is: return matches(*condition.args[1], operand(0), variables);
    case Op::Equal: return are_equal(operand(0), operand(1));
    case Op::NotEqual: return opposite(are_equal(operand(0), operand(1)));
    case Op::Not: return denial(0);
    case Op::Or: return opposite(both(denial(0), denial(1)));
    case Op::And: {
      const Truth left = truth_of(*condition.args[0], variables);
      return both(left, truth_of(*condition.args[1], variables));
    }
    default: return are_equal(shape_of(condition, variables), {Op::BoolLiteral, 1});
  }
}

std::string key_of(const Shape& shape) {
  std::string key = std::to_string(static_cast<int>(shape.op)) + " " + std::to_string(shape.number) + "(";
  for (const Shape& part : shape.parts) key += key_of(part);
  return key + ")";
}

ExprRef pattern_of(const Shape& shape, const Type& type) {
  Expr pattern{.op = shape.op, .type = type, .number = shape.number};
  if (shape.op == Op::Construct) pattern.name = type.constructors().at(shape.number).name;
  const std::vector<Type>& types =
      shape.op == Op::Construct ? type.constructors()[shape.number].arguments : type.arguments();
  for (std::size_t i = 0; i < shape.parts.size(); ++i) pattern.args.push_back(pattern_of(shape.parts[i], types.at(i)));
  return make_expr(std::move(pattern));
}

}  // namespace tlcv::cascades
