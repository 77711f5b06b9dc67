#include "tactics/smt/sums.h"

#include <algorithm>
#include <span>
#include <utility>

#include "tactics/smt/calculate.h"

namespace tlcv::smt {

void Sums::define(int node, Term operation, std::vector<int> operands) {
  definitions_.push_back({node, operation, std::move(operands)});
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
    return bound.lower != zero_ && bound.upper != zero_ && numbers_.contains(bound.lower);
  });
  for (std::size_t before = 0; before != result.size();) {
    before = result.size();
    for (const Order::Bound& bound : ties) {
      if (result.contains(bound.lower) || result.contains(bound.upper)) result.insert({bound.lower, bound.upper});
    }
  }
  return result;
}

/// Looks for small values by raising each number from zero for as long as something needs it higher. A sum that is too
/// low gets the rest from the operand at index `operand`.
bool Sums::climb(const std::set<int>& nodes, const std::vector<Order::Bound>& bounds, std::size_t operand) {
  constexpr int kMaxPasses = 24;
  constexpr std::int64_t kMaxValue = std::int64_t{1} << 30;
  std::vector<std::int64_t> values(std::max(zero_, nodes.empty() ? 0 : *nodes.rbegin()) + 1);
  bool rose = true;
  bool overshot = false;
  const auto raise = [&](int node, std::int64_t least) {
    if (values[node] >= least) return;
    overshot |= node == zero_ || least > kMaxValue;
    values[node] = std::min(least, kMaxValue);
    rose = true;
  };
  for (int pass = 0; pass < kMaxPasses && !overshot && std::exchange(rose, false); ++pass) {
    steps_ += bounds.size() + definitions_.size();
    for (const Order::Bound& bound : bounds) raise(bound.upper, values[bound.lower] - bound.gap);
    for (const auto& [node, operation, operands] : definitions_) {
      if (operation->number > kMaxValue) return false;
      const auto factor = static_cast<std::int64_t>(operation->number);
      const std::int64_t result = calculate({}, operation, values[operands.front()], values[operands.back()]);
      const std::int64_t wanted = values[node];
      if (result >= wanted) {
        raise(node, result);
      } else if (operation->op == TermOp::Add) {
        raise(operands[operand], values[operands[operand]] + wanted - result);
      } else if (operation->op == TermOp::Monus) {
        raise(operands[0], wanted + values[operands[1]]);
      } else if (operation->op == TermOp::Divided) {
        raise(operands[0], wanted * factor);
      } else if (factor > 0) {
        raise(operands[0], (wanted + factor - 1) / factor);
      } else {
        return false;
      }
    }
  }
  if (rose) return false;
  for (const int node : nodes) order_.set_value(node, order_.value(zero_) + values[node]);
  return true;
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

Answer Sums::settle(Deadline deadline, std::vector<Order::Bound>& blamed) {
  const auto holds = [&](const Definition& definition) {
    return value(definition.node) ==
           calculate({}, definition.operation, value(definition.operands[0]), value(definition.operands.back()));
  };
  if (std::ranges::all_of(definitions_, holds)) return Answer::Satisfiable;
  const std::set<int> nodes = entangled();
  std::vector<Order::Bound> bounds;
  std::ranges::copy_if(order_.bounds(), std::back_inserter(bounds), [&](const Order::Bound& bound) {
    return nodes.contains(bound.lower) || nodes.contains(bound.upper);
  });
  if (climb(nodes, bounds, 0) || climb(nodes, bounds, 1)) return Answer::Satisfiable;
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
