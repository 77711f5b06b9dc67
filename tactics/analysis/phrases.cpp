#include "tactics/analysis/phrases.h"

#include <algorithm>

#include "tactics/analysis/exprs.h"

namespace tlcv {
namespace {

constexpr std::size_t kMaxPhraseSize = 60;

void add_once(std::vector<Type>& types, const Type& type) {
  if (std::ranges::count(types, type) == 0) types.push_back(type);
}

bool is_small(const Expr& expr) {
  std::size_t size = 0;
  return !contains(expr, [&](const Expr&) { return ++size > kMaxPhraseSize; });
}

/// Whether it is more than a comparison of values, or a value one step from another, which candidates have anyway.
bool is_worth_naming(const Expr& expr) {
  const auto weighs = [](const Expr& part) {
    return part.op == Op::Size || part.op == Op::Majority || part.op == Op::Rank || part.op == Op::Modulo;
  };
  switch (expr.op) {
    case Op::Majority:
    case Op::Size:
    case Op::SetMax:
    case Op::SetMin:
    case Op::Subset:
    case Op::ForallIn:
    case Op::ExistsIn:
    case Op::Modulo:
    case Op::Divide:
    case Op::Rank:
    case Op::Sum:
    case Op::Prefix:
    case Op::Index:
    case Op::Lookup: return true;
    case Op::Multiply: return !contains(expr, weighs);
    case Op::Add:
    case Op::Subtract:
      return std::ranges::all_of(expr.args, [](const ExprRef& operand) {
        return contains(*operand, [](const Expr& part) { return part.op == Op::Field || part.op == Op::Constant; });
      });
    case Op::Equal:
    case Op::NotEqual:
      if (expr.args[0]->type.is(TypeKind::Set)) return true;
      return contains(expr, weighs);
    default:
      return (is_ordering(expr.op) || expr.op == Op::If) && expr.type.is(TypeKind::Bool) && contains(expr, weighs);
  }
}

/// A threshold has one form, which says that it is reached.
ExprRef as_reached(const ExprRef& expr) {
  if (expr->op == Op::NotEqual) return negation_of(expr);
  if (!is_ordering(expr->op)) return expr;
  const auto varies = [](const Expr& part) { return part.op == Op::Field || part.op == Op::Var; };
  const bool is_below = expr->op == Op::Less || expr->op == Op::LessEqual;
  return is_below == contains(*expr->args[0], varies) ? negation_of(expr) : expr;
}

class PhraseReader {
 public:
  PhraseReader(Phrasebook& book, const Kinds& kinds) : book_(book), kinds_(kinds) {}

  void read(const Block& block, std::map<std::string, ExprRef> lets) {
    for (const Statement& statement : block) {
      if (const auto* assign = std::get_if<Assign>(&statement.action)) {
        for (const ExprRef& key : assign->keys) read(key, lets);
        read(assign->value, lets);
      } else if (const auto* let = std::get_if<Let>(&statement.action)) {
        read(let->value, lets);
        const ExprRef value = with_variables(let->value, lets);
        if (let->pattern->op == Op::Var && is_small(*value)) lets[let->pattern->name] = value;
      } else if (const auto* branch = std::get_if<If>(&statement.action)) {
        read(branch->condition, lets);
        read(branch->then, lets);
        read(branch->otherwise, lets);
      } else if (const auto* loop = std::get_if<For>(&statement.action)) {
        read(loop->set, lets);
        read(loop->body, lets);
      } else {
        for (const ExprRef& argument : std::get<Emit>(statement.action).arguments) read(argument, lets);
      }
    }
  }

  void read(const ExprRef& expr, const std::map<std::string, ExprRef>& lets) {
    for (const ExprRef& operand : expr->args) read(operand, lets);
    if (expr->op == Op::NatLiteral) book_.numbers.insert(expr->number);
    if (is_ordering(expr->op) || expr->op == Op::Max || expr->op == Op::Min) order(kinds_.of(*expr->args[0]));
    const bool is_extreme = expr->op == Op::SetMax || expr->op == Op::SetMin;
    if (is_extreme && expr->args[0]->op != Op::Nodes) order(kinds_.of(*expr));
    if (expr->op == Op::Tuple) made_.push_back(kinds_.of(*expr));
    if (expr->op == Op::Lookup) add_once(book_.indices, kinds_.of(*expr->args[1]));
    if (expr->op == Op::Lookup || expr->op == Op::In || expr->op == Op::NotIn)
      add_once(keys_, kinds_.of(*expr->args[expr->op == Op::Lookup ? 1 : 0]));
    if (expr->type.is(TypeKind::Set)) add_once(keys_, kinds_.of(*expr).argument(0));
    if (is_worth_naming(*expr)) name(as_reached(with_variables(expr, lets)), kinds_.of(*expr));
  }

  void finish() {
    for (const Type& tuple : made_) {
      if (book_.is_ordered(tuple) || std::ranges::count(keys_, tuple) > 0) add_once(book_.assembled, tuple);
    }
  }

 private:
  void order(const Type& kind) {
    add_once(book_.ordered, kind);
    if (kind.is(TypeKind::Option) || kind.is(TypeKind::Tuple)) order(kind.argument(0));
    if (kind.is_record()) order(kind.parts().at(0));
  }

  void name(const ExprRef& value, const Type& kind) {
    const auto is_foreign = [](const Expr& part) { return !is_plain_expression(part.op); };
    if (!is_small(*value) || contains(*value, is_foreign)) return;
    Phrase phrase{value, kind, {}, contains(*value, [](const Expr& part) { return part.op == Op::Field; })};
    for (const ExprRef& variable : free_variables(value))
      phrase.variables.push_back({variable->name, kinds_.of(*variable)});
    const auto is_same = [&](const Phrase& other) { return same_expr(*other.value, *value); };
    if (std::ranges::none_of(book_.phrases, is_same)) book_.phrases.push_back(std::move(phrase));
  }

  Phrasebook& book_;
  const Kinds& kinds_;
  std::vector<Type> made_;
  std::vector<Type> keys_;
};

}  // namespace

Phrasebook::Phrasebook(const Component& component, const std::vector<ExprRef>& claims, const Kinds& kinds) {
  PhraseReader reader(*this, kinds);
  for (const Field& field : component.fields) reader.read(field.initial, {});
  for (const Handler& handler : component.handlers) reader.read(handler.body, {});
  for (const ExprRef& claim : claims) reader.read(claim, {});
  reader.finish();
}

bool Phrasebook::names_instances(const Type& kind) const {
  return std::ranges::count(indices, kind) > 0 && std::ranges::count(ordered, kind) == 0;
}

bool Phrasebook::is_cargo(const Type& kind) const {
  return kind.is(TypeKind::Parameter) && !names_instances(kind) && !is_ordered(kind);
}

bool Phrasebook::is_ordered(const Type& kind) const {
  return kind.is(TypeKind::Nat) || std::ranges::count(ordered, kind) > 0;
}

}  // namespace tlcv
