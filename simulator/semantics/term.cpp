#include "simulator/semantics/term.h"

#include <stdexcept>

namespace tlcv::sim {

void add_literals(const Expr& expr, std::vector<std::uint64_t>& literals) {
  if (expr.op == Op::NatLiteral) literals.push_back(expr.number);
  for (const ExprRef& operand : expr.args) add_literals(*operand, literals);
}

int TermCompiler::new_slot(const Type& type) {
  slot_types_.push_back(type);
  return static_cast<int>(slot_types_.size()) - 1;
}

Term TermCompiler::meaning(const std::string& name) const {
  for (auto entry = scope_.rbegin(); entry != scope_.rend(); ++entry) {
    if (entry->first == name) return entry->second;
  }
  throw std::logic_error("the variable `" + name + "` is not bound");
}

Term TermCompiler::pattern(const Expr& expr) {
  Term term{.op = expr.op, .number = expr.number};
  if (expr.op == Op::Var || expr.op == Op::Wildcard) {
    term = variable(new_slot(expr.type));
    if (expr.op == Op::Var) name(expr.name, term);
    term.binds = true;
  }
  for (const ExprRef& part : expr.args) term.args.push_back(pattern(*part));
  return term;
}

Term TermCompiler::value(const Expr& expr) {
  const std::size_t mark = scope_mark();
  Term term = condition(expr);
  leave_scope(mark);
  return term;
}

Term TermCompiler::condition(const Expr& expr) {
  if (extension_) {
    if (std::optional<Term> term = extension_(expr)) return std::move(*term);
  }
  const std::size_t mark = scope_mark();
  Term term{.op = expr.op, .number = expr.number};
  if (expr.op == Op::Constant) term.number += first_constant_;
  if (expr.op == Op::Store) term.key_type = std::make_shared<const Type>(substitute(expr.type.argument(0), types_));
  switch (expr.op) {
    case Op::Var: return meaning(expr.name);
    case Op::Is:
      term.args.push_back(value(*expr.args[0]));
      term.args.push_back(pattern(*expr.args[1]));
      break;
    case Op::And:
      for (const ExprRef& operand : expr.args) term.args.push_back(condition(*operand));
      break;
    case Op::Implies:
    case Op::If:
      term.args.push_back(condition(*expr.args[0]));
      term.args.push_back(value(*expr.args[1]));
      leave_scope(mark);
      if (expr.op == Op::If) term.args.push_back(value(*expr.args[2]));
      break;
    case Op::Image:
    case Op::Sum:
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn:
      term.args.resize(3);
      term.args[1] = value(*expr.args[1]);
      term.args[0] = pattern(*expr.args[0]);
      term.args[2] = value(*expr.args[2]);
      leave_scope(mark);
      break;
    default:
      for (const ExprRef& operand : expr.args) term.args.push_back(value(*operand));
  }
  return term;
}

}  // namespace tlcv::sim
