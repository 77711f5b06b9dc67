// Terms as nodes, atoms and clauses.
#include <algorithm>

#include "tactics/smt/ground_solver.h"

namespace tlcv::smt {
namespace {

/// Larger literals are left to Z3 as unknowns, so that sums of bounds cannot overflow.
constexpr std::uint64_t kLargeLiteral = std::uint64_t{1} << 40U;

bool is_modest(Term term) { return term->op == TermOp::Literal && term->number < kLargeLiteral; }

}  // namespace

GroundSolver::GroundSolver(Terms& terms, Encoder& encoder)
    : terms_(terms), sums_(terms, encoder, classes_, order_, zero_) {
  for (const Term term : {terms.truth(true), terms.truth(false), terms.number(0), terms.start()}) new_node(term);
  literals_[terms.truth(true)] = new_atom({});
  literals_[terms.truth(false)] = 1;
  sat_.add({0});
}

void GroundSolver::add(Term formula, int source) {
  sat_.restart();
  for (const Term part : formula->op == TermOp::And ? formula->args : TermList{formula}) {
    Literals clause;
    for (const Term disjunct : disjuncts(part)) clause.push_back(literal(disjunct));
    sat_.add(clause, source);
  }
}

void GroundSolver::mention(Term term) {
  sat_.restart();
  node(term);
}

void GroundSolver::prefer(Term formula) { sat_.prefer(literal(formula)); }

Literal GroundSolver::new_atom(const Atom& atom) {
  const int variable = sat_.new_variable();
  atoms_.push_back(atom);
  if (atom.kind == Atom::Kind::Equal || atom.kind == Atom::Kind::Truth) {
    classes_.watch(atom.left, variable);
    if (!classes_.is_constant(atom.right)) classes_.watch(atom.right, variable);
    classes_.woken.push_back(variable);
  }
  return 2 * variable;
}

Literal GroundSolver::equal(int left, int right) {
  const auto [entry, is_new] = equations_.try_emplace(std::minmax(left, right));
  if (is_new) entry->second = new_atom({Atom::Kind::Equal, left, right});
  return entry->second;
}

Literal GroundSolver::at_most(int left, int right, std::int64_t gap) {
  if (left == right) return gap >= 0 ? 0 : 1;
  if (left > right) return at_most(right, left, -gap - 1) ^ 1;
  const auto [entry, is_new] = inequations_.try_emplace({left, right, gap});
  if (is_new) entry->second = new_atom({Atom::Kind::AtMost, left, right, gap});
  return entry->second;
}

Literal GroundSolver::connective(Term formula) {
  Literals operands;
  for (const Term arg : formula->args) operands.push_back(literal(arg));
  const Literal whole = new_atom({});
  if (formula->op == TermOp::And || formula->op == TermOp::Or) {
    const int flip = formula->op == TermOp::And ? 1 : 0;
    Literals some{whole ^ 1 ^ flip};
    for (const Literal operand : operands) {
      sat_.add({whole ^ flip, operand ^ 1 ^ flip});
      some.push_back(operand ^ flip);
    }
    sat_.add(some);
    return whole;
  }
  if (formula->op == TermOp::Equal) operands.push_back(operands[1] ^ 1);
  for (const int branch : {1, 2}) {
    const Literal other_branch = operands[0] ^ (2 - branch);
    sat_.add({other_branch, operands[branch] ^ 1, whole});
    sat_.add({other_branch, operands[branch], whole ^ 1});
  }
  return whole;
}

Literal GroundSolver::literal(Term formula) {
  if (formula->op == TermOp::Not) return literal(formula->args[0]) ^ 1;
  if (const auto known = literals_.find(formula); known != literals_.end()) return known->second;
  if (formula->op == TermOp::Apply) {
    const int application = node(formula);
    return literals_[formula] = new_atom({Atom::Kind::Truth, application, true_});
  }
  if (formula->args[0]->sort->kind == SortKind::Bool) {
    const Literal whole = connective(formula);
    return literals_[formula] = whole;
  }
  const int left = node(formula->args[0]);
  const int right = node(formula->args[1]);
  return literals_[formula] = formula->op == TermOp::Equal ? equal(left, right) : at_most(left, right, -1);
}

int GroundSolver::new_node(Term term, std::vector<int> arguments) {
  const bool is_constant = term->op == TermOp::Literal || has_role(term, SymbolRole::Tag);
  const int added =
      classes_.add_node(term->op == TermOp::Apply ? term->symbol->id : 0, std::move(arguments), is_constant);
  const SortKind kind = term->sort->kind;
  node_terms_.push_back(term);
  is_ordered_.push_back(kind == SortKind::Nat || kind == SortKind::Position || term->sort->name.starts_with("type "));
  // Values start apart, so that what is equal is so for a reason.
  const int origin = kind == SortKind::Nat ? zero_ : start_;
  const auto offset =
      static_cast<std::int64_t>(kind == SortKind::Nat ? term->hash % 7 : (term->hash % 4096 + 1) * 1024);
  order_.add_node(added, added <= start_ ? 0 : order_.value(origin) + offset);
  if (kind == SortKind::Nat) sums_.add_number(added);
  return nodes_[term] = added;
}

void GroundSolver::fix(int left, int right, std::int64_t difference) {
  sat_.add({at_most(left, right, difference)});
  sat_.add({at_most(right, left, -difference)});
}

/// What is known of a number or a position from its form.
void GroundSolver::constrain(int number, Term term) {
  sat_.add({at_most(term->sort->kind == SortKind::Nat ? zero_ : start_, number, 0)});
  if (is_modest(term)) return fix(number, zero_, static_cast<std::int64_t>(term->number));
  if (has_role(term, SymbolRole::Successor)) {
    const int before = node(term->args[0]);
    fix(number, before, 1);
    sat_.add({equal(node(terms_.call("predecessor", {term}, term->sort)), before)});
  }
  if (term->op < TermOp::Add) return;
  const Term left = term->args[0];
  const Term right = term->args.back();
  if (term->op == TermOp::Add && (is_modest(left) || is_modest(right))) {
    return fix(number, node(is_modest(right) ? left : right),
               static_cast<std::int64_t>((is_modest(right) ? right : left)->number));
  }
  if (term->op == TermOp::Monus && is_modest(right)) {
    const auto taken = static_cast<std::int64_t>(right->number);
    const int from = node(left);
    sat_.add({at_most(from, number, taken)});
    sat_.add({at_most(number, zero_, 0), at_most(number, from, -taken)});
    return;
  }
  std::vector<int> operands;
  for (const Term arg : term->args) operands.push_back(node(arg));
  // What differences can say of it spares most calls on `sums_`.
  Literal is_positive = Order::kAlways;
  if (term->op == TermOp::Monus) {
    is_positive = at_most(zero_, number, -1);
    sat_.add({is_positive, at_most(operands[0], operands[1], 0)});
    sat_.add({is_positive ^ 1, at_most(operands[1], operands[0], -1)});
  }
  const bool shrinks = term->op == TermOp::Monus || term->op == TermOp::Divided;
  if (shrinks) sat_.add({at_most(number, operands[0], 0)});
  for (std::size_t i = 0; !shrinks && i < operands.size(); ++i) sat_.add({at_most(operands[i], number, 0)});
  sums_.define(number, term, std::move(operands), is_positive);
}

int GroundSolver::node(Term term) {
  if (const auto known = nodes_.find(term); known != nodes_.end()) return known->second;
  std::vector<int> arguments;
  for (std::size_t i = 0; term->op == TermOp::Apply && i < term->args.size(); ++i) {
    const Term arg = term->args[i];
    arguments.push_back(node(arg));
    if (arg->sort->kind == SortKind::Nat) number_arguments_.push_back(arguments.back());
    if (arg->sort->kind == SortKind::Bool) literal(arg);
  }
  const int added = new_node(term, std::move(arguments));
  if (term->sort->kind == SortKind::Bool) {
    if (term->op == TermOp::Apply) return added;
    const Literal meaning = literal(term);
    const Literal truth = new_atom({Atom::Kind::Truth, added, true_});
    sat_.add({meaning ^ 1, truth});
    sat_.add({meaning, truth ^ 1});
  } else if (term->op == TermOp::Ite) {
    const Literal condition = literal(term->args[0]);
    sat_.add({condition ^ 1, equal(added, node(term->args[1]))});
    sat_.add({condition, equal(added, node(term->args[2]))});
  } else if (term->sort->kind != SortKind::Opaque) {
    constrain(added, term);
  }
  return added;
}

}  // namespace tlcv::smt
