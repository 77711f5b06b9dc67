#include "frontend/naming.h"

namespace tlcv::frontend {
namespace {

/// Whether what the first operand binds with `is` is in scope in the second.
bool passes_on_bindings(Op op) {
  return op == Op::And || op == Op::Implies || op == Op::If || op == Op::Entails || op == Op::LeadsTo ||
         op == Op::PrecededBy;
}

}  // namespace

std::string Naming::placeholder(const std::string& wish, bool written) {
  std::string key = "#" + std::to_string(entries_.size());
  entries_.emplace(key, Entry{wish, written});
  if (written) written_.insert(wish);
  return key;
}

ExprRef Naming::variable(const std::string& wish, const Type& type, const Span& span) {
  return make_expr({.op = Op::Var, .type = type, .name = placeholder(wish, false), .span = span});
}

void Naming::bind(std::string& name) {
  Entry& entry = entries_.at(name);
  name = entry.wish;
  const auto is_free = [&] {
    return !in_scope_.contains(name) &&
           ((entry.written && name == entry.wish) || (!written_.contains(name) && !is_taken_(name)));
  };
  while (!is_free()) name = entry.wish + "_" + std::to_string(++suffixes_[entry.wish] + 1);
  entry.name = name;
  bound_.push_back(name);
  in_scope_.insert(name);
}

void Naming::leave(std::size_t mark) {
  for (; bound_.size() > mark; bound_.pop_back()) in_scope_.erase(bound_.back());
}

ExprRef Naming::pattern(const ExprRef& expr) {
  Expr copy = *expr;
  if (copy.op == Op::Var) bind(copy.name);
  for (ExprRef& part : copy.args) part = pattern(part);
  return make_expr(std::move(copy));
}

/// What it binds with `is` stays in scope.
ExprRef Naming::condition(const ExprRef& expr) {
  Expr copy = *expr;
  std::vector<ExprRef>& args = copy.args;
  const std::size_t outer = bound_.size();
  switch (copy.op) {
    case Op::Var: copy.name = entries_.at(copy.name).name; break;
    case Op::Is:
      args[0] = value(args[0]);
      args[1] = pattern(args[1]);
      break;
    case Op::Image:
    case Op::Sum:
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn:
      args[1] = value(args[1]);
      args[0] = pattern(args[0]);
      args[2] = value(args[2]);
      break;
    case Op::Call:  // A definition's body has its names already.
      for (std::size_t i = 0; i + 1 < args.size(); ++i) args[i] = value(args[i]);
      break;
    default:
      for (Binder& binder : copy.binders) bind(binder.name);
      for (std::size_t i = 0; i < args.size(); ++i) {
        if (copy.op == Op::If && i == 2) leave(outer);
        args[i] = passes_on_bindings(copy.op) ? condition(args[i]) : value(args[i]);
      }
  }
  if (copy.op != Op::Is && copy.op != Op::And) leave(outer);
  return make_expr(std::move(copy));
}

ExprRef Naming::value(const ExprRef& expr) {
  const std::size_t outer = bound_.size();
  ExprRef result = condition(expr);
  leave(outer);
  return result;
}

void Naming::visit(Block& block) {
  const std::size_t outer = bound_.size();
  for (Statement& statement : block) std::visit([this](auto& action) { this->visit(action); }, statement.action);
  leave(outer);
}

void Naming::visit(Assign& assign) {
  for (ExprRef& key : assign.keys) key = value(key);
  assign.value = value(assign.value);
}

void Naming::visit(Let& let) {
  let.value = value(let.value);
  let.pattern = pattern(let.pattern);
}

void Naming::visit(If& branch) {
  const std::size_t outer = bound_.size();
  branch.condition = condition(branch.condition);
  visit(branch.then);
  leave(outer);
  visit(branch.otherwise);
}

void Naming::visit(For& loop) {
  const std::size_t outer = bound_.size();
  loop.set = value(loop.set);
  loop.pattern = pattern(loop.pattern);
  visit(loop.body);
  leave(outer);
}

void Naming::visit(Emit& emit) {
  for (ExprRef& argument : emit.arguments) argument = value(argument);
}

ExprRef Naming::settle(std::vector<Binder>& parameters, const ExprRef& expr) {
  for (Binder& parameter : parameters) bind(parameter.name);
  return value(expr);
}

void Naming::settle(Handler& handler) {
  for (ExprRef& each : handler.patterns) each = pattern(each);
  visit(handler.body);
}

}  // namespace tlcv::frontend
