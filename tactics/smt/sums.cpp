#include "tactics/smt/sums.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "tactics/smt/calculate.h"

namespace tlcv::smt {

void Sums::add_number(int node) {
  variables_.resize(node + 1, -1);
  variables_[node] = static_cast<int>(numbers_.size());
  numbers_.push_back(node);
}

void Sums::define(int node, Term operation, std::vector<int> operands, Literal is_positive) {
  definitions_.push_back({node, operation, std::move(operands), is_positive});
}

Answer Sums::settle(Deadline deadline, std::vector<Order::Bound>& blamed) {
  const auto holds = [&](const Definition& definition) {
    return value(definition.node) ==
           calculate({}, definition.operation, value(definition.operands[0]), value(definition.operands.back()));
  };
  if (std::ranges::all_of(definitions_, holds)) return Answer::Satisfiable;
  const std::optional<bool> is_settled = settle_by_simplex(blamed);
  if (is_settled == false) return Answer::Unsatisfiable;
  return is_settled && std::ranges::all_of(definitions_, holds) ? Answer::Satisfiable : settle_by_z3(deadline, blamed);
}

std::optional<bool> Sums::settle_by_simplex(std::vector<Order::Bound>& blamed) {
  // Beyond this, rounding could break a bound unnoticed.
  constexpr double kLargest = 1LL << 50;
  std::vector<Simplex::Inequation> inequations;
  std::vector<Cause> causes;
  for (const Definition& definition : definitions_) {
    const auto& [node, operation, operands, is_positive] = definition;
    // The node, less what it is made of, is zero; or for a quotient, the remainder is small.
    const auto factor = static_cast<double>(operation->number);
    Simplex::Inequation upper{{summand(node, 1), summand(operands[0], -1)}};
    if (operands.size() == 2) upper.sum[2] = summand(operands[1], operation->op == TermOp::Add ? -1 : 1);
    if (operation->op == TermOp::Times) upper.sum[1].factor *= factor;
    if (operation->op == TermOp::Divided) upper.sum[0].factor *= factor;
    Simplex::Inequation lower{upper.sum, operation->op == TermOp::Divided ? factor - 1 : 0};
    for (Simplex::Summand& part : lower.sum) part.factor = -part.factor;
    inequations.push_back(lower);
    causes.push_back({{zero_, node, 0, Order::kAlways}, &definition});
    if (operation->op == TermOp::Monus && value(node) == 0) continue;
    inequations.push_back(upper);
    causes.push_back({{zero_, node, -1, is_positive}, &definition});
  }
  for (const Order::Bound& bound : order_.bounds()) {
    if (!is_number(bound.lower) || variable(bound.lower) == variable(bound.upper)) continue;
    inequations.push_back({{summand(bound.lower, 1), summand(bound.upper, -1)}, static_cast<double>(bound.gap)});
    causes.push_back({bound});
  }
  std::vector<double> values;
  values.reserve(numbers_.size());
  for (const int node : numbers_) values.push_back(static_cast<double>(value(node)));
  const auto is_large = [&](double number) { return std::abs(number) > kLargest; };
  if (std::ranges::any_of(values, is_large)) return std::nullopt;

  Simplex simplex(values, std::move(inequations));
  const std::optional<bool> answer = simplex.solve();
  steps_ += causes.size() / 4 + simplex.steps();
  if (answer == false) blame(causes, simplex.blamed(), blamed);
  if (answer != true) return answer;
  for (const int node : numbers_) values[variables_[node]] = simplex.value(variable(node));
  if (std::ranges::any_of(values, is_large)) return std::nullopt;
  for (const int node : numbers_) order_.set_value(node, order_.value(zero_) + std::llround(values[variables_[node]]));
  return true;
}

/// The chosen bounds, and the equations that made one variable of the numbers in them.
void Sums::blame(const std::vector<Cause>& causes, const std::set<int>& chosen,
                 std::vector<Order::Bound>& blamed) const {
  std::map<int, int> firsts{{variable(zero_), zero_}};
  const auto join = [&](int node) {
    const int first = firsts.try_emplace(variable(node), node).first->second;
    if (first != node) blamed.push_back({first, node, 0, Order::kEqual});
  };
  for (const int index : chosen) {
    const auto& [bound, definition] = causes[index];
    blamed.push_back(bound);
    join(bound.lower);
    join(bound.upper);
    if (definition != nullptr) std::ranges::for_each(definition->operands, join);
  }
}

Term Sums::unknown(int node) {
  return node == zero_ ? terms_.number(0) : terms_.call("number " + std::to_string(node), {}, terms_.nat_sort());
}

std::size_t Sums::optional_bound(const Order::Bound& bound) {
  const auto [entry, is_new] = bounds_.try_emplace({bound.lower, bound.upper, bound.gap});
  if (is_new) {
    const auto plus = [&](int node, std::int64_t more) {
      return terms_.add(unknown(node), terms_.number(std::max<std::int64_t>(more, 0)));
    };
    entry->second = solver_->add_optional(terms_.at_most(plus(bound.lower, -bound.gap), plus(bound.upper, bound.gap)));
  }
  return entry->second;
}

/// The numbers that bounds tie to a definition, other than by way of zero.
std::set<int> Sums::entangled() const {
  std::set<int> result;
  for (const Definition& definition : definitions_) {
    result.insert(definition.node);
    result.insert(definition.operands.begin(), definition.operands.end());
  }
  result.erase(zero_);
  std::vector<Order::Bound> ties;
  std::ranges::copy_if(order_.bounds(), std::back_inserter(ties), [&](const Order::Bound& bound) {
    return bound.lower != zero_ && bound.upper != zero_ && is_number(bound.lower);
  });
  for (std::size_t before = 0; before != result.size();) {
    before = result.size();
    for (const Order::Bound& bound : ties) {
      if (result.contains(bound.lower) || result.contains(bound.upper)) result.insert({bound.lower, bound.upper});
    }
  }
  return result;
}

void Sums::state(const Definition& definition) {
  constexpr std::uint64_t kMostRemainders = 64;
  TermList operands;
  for (const int operand : definition.operands) operands.push_back(unknown(operand));
  const Term result = unknown(definition.node);
  const std::uint64_t factor = definition.operation->number;
  if (definition.operation->op != TermOp::Divided || factor > kMostRemainders)
    return solver_->add(terms_.equal(result, terms_.compose(definition.operation->op, operands, factor)));
  // A hasty solver makes no cuts, so it finds that an even number is not odd only once each remainder is fixed.
  TermList remainders;
  for (std::uint64_t rest = 0; rest < factor; ++rest) {
    const Term multiple = terms_.compose(TermOp::Times, {result}, factor);
    remainders.push_back(terms_.equal(operands[0], terms_.add(multiple, terms_.number(rest))));
  }
  solver_->add(terms_.any(remainders));
  // Likewise, that two numbers with one remainder are not close, only once it has compared their quotients.
  for (const Definition& other : std::span(definitions_).first(stated_)) {
    if (other.operation->op != TermOp::Divided || other.operation->number != factor) continue;
    const Term quotient = unknown(other.node);
    for (const auto& [low, high] : {std::pair(result, quotient), std::pair(quotient, result)}) {
      for (const std::uint64_t gap : {0, 1}) {
        const Term shifted = terms_.add(low, terms_.number(gap));
        solver_->add(terms_.any({terms_.less(shifted, high), terms_.equal(shifted, high), terms_.less(high, shifted)}));
      }
    }
  }
}

Answer Sums::settle_by_z3(Deadline deadline, std::vector<Order::Bound>& blamed) {
  const std::set<int> nodes = entangled();
  std::vector<Order::Bound> bounds;
  std::ranges::copy_if(order_.bounds(), std::back_inserter(bounds), [&](const Order::Bound& bound) {
    return nodes.contains(bound.lower) || nodes.contains(bound.upper);
  });
  if (!solver_) solver_ = std::make_unique<Solver>(encoder_, true);
  for (; stated_ < definitions_.size(); ++stated_) state(definitions_[stated_]);
  std::map<std::size_t, Order::Bound> selected;
  for (const Order::Bound& bound : bounds) selected.emplace(optional_bound(bound), bound);
  std::vector<std::size_t> numbers;
  for (const auto& entry : selected) numbers.push_back(entry.first);
  steps_ += 2000 + 10 * bounds_.size();
  const Answer answer = solver_->check(deadline, numbers);
  if (answer == Answer::Unsatisfiable) {
    for (const std::size_t number : solver_->core()) blamed.push_back(selected.at(number));
  } else if (answer == Answer::Satisfiable) {
    const Model model = solver_->model();
    for (const int node : nodes) order_.set_value(node, order_.value(zero_) + model.apply(unknown(node)->symbol, {}));
  }
  return answer;
}

}  // namespace tlcv::smt
