// Keeps equalities and order in step with the truth values.
#include "tactics/smt/ground_solver.h"

#include <algorithm>

namespace tlcv::smt {

void GroundSolver::push() { marks_.emplace_back(classes_.mark(), order_.bounds().size()); }

void GroundSolver::pop_to(std::size_t level) {
  classes_.undo_to(marks_[level].first);
  order_.undo_to(marks_[level].second);
  marks_.resize(level);
}

std::optional<bool> GroundSolver::easiest(int variable) {
  const Atom& atom = atoms_[variable];
  if (atom.kind != Atom::Kind::AtMost) return std::nullopt;
  return order_.value(atom.left) - order_.value(atom.right) <= atom.gap;
}

void GroundSolver::blame(const std::vector<Order::Bound>& bounds, Literals& reasons) {
  for (const Order::Bound& bound : bounds) {
    if (bound.reason >= 0) reasons.push_back(bound.reason);
    if (bound.reason == Order::kEqual) classes_.explain(bound.lower, bound.upper, reasons);
  }
}

bool GroundSolver::add_bound(const Order::Bound& bound, Literals& reasons) {
  std::vector<Order::Bound> cycle;
  if (order_.add(bound, cycle)) return true;
  blame(cycle, reasons);
  return false;
}

/// Draws the consequences of the merges so far.
bool GroundSolver::absorb(Literals& reasons) {
  if (!classes_.close(reasons)) return false;
  for (const int variable : classes_.woken) {
    const Atom& atom = atoms_[variable];
    const bool same = classes_.root(atom.left) == classes_.root(atom.right);
    if (!same && !(classes_.is_constant(atom.left) && classes_.is_constant(atom.right))) continue;
    const Literal implied = 2 * variable + (same ? 0 : 1);
    if (sat_.value(implied) == 0) sat_.imply(implied);
    if (sat_.value(implied) > 0) continue;
    explain(implied, reasons);
    reasons.push_back(implied ^ 1);
    return false;
  }
  for (const auto& [left, right] : classes_.joined) {
    if (!is_ordered_[left]) continue;
    if (!add_bound({left, right, 0, Order::kEqual}, reasons) || !add_bound({right, left, 0, Order::kEqual}, reasons))
      return false;
  }
  classes_.woken.clear();
  classes_.joined.clear();
  return true;
}

bool GroundSolver::assume(Literal literal, Literals& reasons) {
  const Atom& atom = atoms_[literal / 2];
  const bool holds = literal % 2 == 0;
  if (atom.kind == Atom::Kind::Plain) return true;
  if (atom.kind == Atom::Kind::AtMost) {
    return add_bound(holds ? Order::Bound{atom.left, atom.right, atom.gap, literal}
                           : Order::Bound{atom.right, atom.left, -atom.gap - 1, literal},
                     reasons);
  }
  if (!holds && atom.kind == Atom::Kind::Equal) return true;
  classes_.merge(atom.left, holds ? atom.right : false_, literal);
  return absorb(reasons);
}

void GroundSolver::explain(Literal literal, Literals& reasons) {
  const Atom& atom = atoms_[literal / 2];
  if (literal % 2 == 0) return classes_.explain(atom.left, atom.right, reasons);
  for (const int side : {atom.left, atom.right}) classes_.explain(side, classes_.root(side), reasons);
}

/// Where two classes have one value and it matters which is lower or whether they are equal, makes that a choice.
bool GroundSolver::split_ties() {
  std::vector<NodePair> ties;
  const auto note = [&](int left, int right) {
    if (order_.value(left) == order_.value(right) && classes_.root(left) != classes_.root(right))
      ties.emplace_back(left, right);
  };
  for (const Atom& atom : atoms_) {
    const bool compares = atom.kind == Atom::Kind::AtMost && (atom.gap == 0 || atom.gap == -1);
    const bool is_number = node_terms_[atom.left]->sort->kind == SortKind::Nat;
    if (is_number ? atom.kind == Atom::Kind::Equal : compares) note(atom.left, atom.right);
  }
  std::unordered_map<std::int64_t, int> by_value;
  for (const int argument : number_arguments_)
    note(argument, by_value.emplace(order_.value(argument), argument).first->second);
  by_value.clear();
  for (int node = 0; orders_positions_ && node < std::ssize(node_terms_); ++node) {
    if (node_terms_[node]->sort->kind == SortKind::Position)
      note(node, by_value.emplace(order_.value(node), node).first->second);
  }
  if (ties.empty()) return false;
  sat_.restart();
  std::ranges::sort(ties);
  ties.erase(std::unique(ties.begin(), ties.end()), ties.end());
  for (const auto& [left, right] : ties) {
    const Literal same = equal(left, right);
    sat_.add({same, at_most(left, right, -1), at_most(right, left, -1)});
    if (!is_ordered_[left]) sat_.add({same ^ 1, at_most(left, right, 0)});
    if (!is_ordered_[left]) sat_.add({same ^ 1, at_most(right, left, 0)});
  }
  return true;
}

std::optional<bool> GroundSolver::complete(Literals& reasons) {
  constexpr int kMaxRepairs = 2'000;
  if (++repairs_ > kMaxRepairs || has_passed(deadline_)) return std::nullopt;
  std::vector<Order::Bound> blamed;
  const Answer answer = sums_.settle(deadline_, blamed);
  blame(blamed, reasons);
  return answer == Answer::Unknown ? std::nullopt : std::optional(answer == Answer::Satisfiable);
}

Answer GroundSolver::check(Deadline deadline) {
  constexpr std::size_t kMaxConflicts = 30'000;
  deadline_ = deadline;
  repairs_ = 0;
  while (!has_passed(deadline)) {
    sat_.restart();
    Literals reasons;
    if (absorb(reasons)) {
      const std::optional<bool> satisfiable = sat_.solve(kMaxConflicts);
      if (satisfiable != true) return satisfiable ? Answer::Unsatisfiable : Answer::Unknown;
      if (!split_ties()) return Answer::Satisfiable;
      continue;
    }
    for (Literal& literal : reasons) literal ^= 1;
    sat_.add(reasons);
    if (std::ranges::all_of(reasons, [&](Literal literal) { return sat_.value(literal) < 0; }))
      return Answer::Unsatisfiable;
  }
  return Answer::Unknown;
}

Element GroundSolver::element(int node) const {
  const SortKind kind = node_terms_[node]->sort->kind;
  if (kind == SortKind::Bool) return classes_.root(node) == true_ ? 1 : 0;
  if (node_terms_[node]->op == TermOp::Literal) return static_cast<Element>(node_terms_[node]->number);
  return kind == SortKind::Nat ? order_.value(node) - order_.value(zero_) : classes_.root(node);
}

Model GroundSolver::model() const {
  Model result;
  result.points.reserve(node_terms_.size());
  std::vector<Element> arguments;
  for (int node = 0; node < std::ssize(node_terms_); ++node) {
    const Term term = node_terms_[node];
    const bool has_place = term->sort->kind == SortKind::Position || term->sort->kind == SortKind::Opaque;
    if (has_place && classes_.root(node) == node) result.places[node] = order_.value(node) - order_.value(start_);
    if (term->op != TermOp::Apply) continue;
    arguments.clear();
    for (const int argument : classes_.arguments(node)) arguments.push_back(element(argument));
    result.points.emplace(application_key(term->symbol->id, arguments), element(node));
  }
  return result;
}

}  // namespace tlcv::smt
