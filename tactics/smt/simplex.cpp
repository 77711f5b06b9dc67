#include "tactics/smt/simplex.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tlcv::smt {
namespace {

constexpr double kTolerance = 1e-7;
constexpr int kMostPivots = 4000;
constexpr int kMostBranches = 48;

void add_to(std::vector<Simplex::Summand>& row, int column, double factor) {
  const auto known = std::ranges::find(row, column, &Simplex::Summand::variable);
  if (known == row.end()) {
    row.push_back({column, factor});
  } else if (known->factor += factor; std::abs(known->factor) < kTolerance) {
    *known = row.back();
    row.pop_back();
  }
}

}  // namespace

Simplex::Simplex(std::vector<double> values, std::vector<Inequation> inequations)
    : values_(std::move(values)),
      inequations_(std::move(inequations)),
      rows_(values_.size()),
      owners_(values_.size(), kFree) {}

double Simplex::excess(const Inequation& inequation) const {
  double total = -inequation.limit;
  for (const auto& [variable, factor] : inequation.sum) total += factor * values_[variable];
  return total;
}

Simplex::Row Simplex::row_of(const Inequation& inequation) const {
  Row row;
  for (const auto& [variable, factor] : inequation.sum) {
    if (factor == 0) continue;
    if (rows_[variable].empty()) add_to(row, variable, factor);
    for (const Summand& part : rows_[variable]) add_to(row, part.variable, factor * part.factor);
  }
  return row;
}

/// Moves the column until the inequation is at its limit, and makes it the sum of that inequation.
void Simplex::pivot(int violated, const Row& row, Summand entering) {
  const int column = entering.variable;
  if (rows_[column].empty()) {
    rows_[column] = {{column, 1}};
    moved_.push_back(column);
  }
  const double distance = excess(inequations_[violated]);
  for (const int variable : moved_) {
    Row& own = rows_[variable];
    const auto entry = std::ranges::find(own, column, &Summand::variable);
    if (entry == own.end()) continue;
    const double rate = entry->factor /= entering.factor;
    values_[variable] -= rate * distance;
    for (const Summand& other : row) {
      if (other.variable != column) add_to(own, other.variable, -rate * other.factor);
    }
    steps_ += row.size();
  }
  owners_[column] = violated;
}

/// Bland's rule, which cannot cycle: the first inequation that is violated, and the first that can give way.
std::optional<bool> Simplex::solve_in_reals() {
  while (++pivots_ <= kMostPivots) {
    const auto found =
        std::ranges::find_if(inequations_, [&](const Inequation& each) { return excess(each) > kTolerance; });
    const int violated = static_cast<int>(found - inequations_.begin());
    steps_ += static_cast<std::size_t>(violated) / 16 + moved_.size() / 4;
    if (found == inequations_.end()) return true;
    const Row row = row_of(*found);
    // Of the free columns, one with a small factor keeps the values whole, and a new one has few bounds.
    const auto rank = [&](const Summand& part) {
      const int owner = owners_[part.variable];
      return std::tuple(owner != kFree && part.factor < 0, owner, std::abs(part.factor), -part.variable);
    };
    const auto entering = std::ranges::min_element(row, {}, rank);
    if (entering == row.end() || std::get<0>(rank(*entering))) {
      blamed_.insert(violated);
      for (const Summand& part : row) blamed_.insert(owners_[part.variable]);
      return false;
    }
    pivot(violated, row, *entering);
  }
  return std::nullopt;
}

std::optional<bool> Simplex::solve() {
  if (const std::optional<bool> in_reals = solve_in_reals(); in_reals != true) return in_reals;
  const auto broken = std::ranges::find_if(
      moved_, [&](int variable) { return std::abs(values_[variable] - std::round(values_[variable])) > kTolerance; });
  if (broken == moved_.end()) return true;
  if (++branches_ > kMostBranches) return std::nullopt;
  const int variable = *broken;
  const double below = std::floor(values_[variable]);
  const int branch = static_cast<int>(inequations_.size());
  for (const Inequation& side : {Inequation{{{{variable, -1}}}, -below - 1}, Inequation{{{{variable, 1}}}, below}}) {
    inequations_.push_back(side);
    if (const std::optional<bool> found = solve(); found != false) return found;
    inequations_.pop_back();
    std::ranges::replace(owners_, branch, kFree);
    if (blamed_.erase(branch) == 0) break;
  }
  return false;
}

}  // namespace tlcv::smt
