#include "tactics/analysis/guards.h"

#include <algorithm>
#include <map>

#include "logic/syntax.h"
#include "tactics/analysis/exprs.h"

namespace tlcv {
namespace {

constexpr std::size_t kMaxGuardSize = 120;

bool weighs_a_set(const Expr& part) {
  const bool compares_sets = part.op == Op::Equal && part.args[0]->type.is(TypeKind::Set);
  return compares_sets || part.op == Op::Size || part.op == Op::Majority || part.op == Op::Subset ||
         part.op == Op::ForallIn;
}

template <class Action>
bool has_action(const Block& block) {
  return std::ranges::any_of(statements(block),
                             [](const Statement* each) { return std::holds_alternative<Action>(each->action); });
}

/// What a handler has done on the way to a statement.
class Path {
 public:
  void walk(const Block& block, std::vector<ExprRef>& guards) {
    for (const Statement& statement : block) {
      if (const auto* assign = std::get_if<Assign>(&statement.action)) {
        store(*assign);
      } else if (const auto* let = std::get_if<Let>(&statement.action)) {
        bind(*let);
      } else {
        if (const auto* branch = std::get_if<If>(&statement.action)) enter(*branch, guards);
        forget(statement);
      }
    }
  }

 private:
  /// A field's last assignment; with no value if that is not known.
  struct Stored {
    std::vector<ExprRef> keys;
    ExprRef value;
  };

  /// Null if it reads what is not known.
  ExprRef written_out(const ExprRef& expr) const {
    bool is_known = true;
    const ExprRef result = rewritten(expr, [&](const ExprRef& part) -> ExprRef {
      is_known &= part->op != Op::Choice;
      if (part->op == Op::Var && lets_.contains(part->name)) {
        is_known &= lets_.at(part->name) != nullptr;
        return lets_.at(part->name);
      }
      std::vector<ExprRef> keys;
      const Expr* root = part.get();
      for (; root->op == Op::Lookup; root = root->args[0].get()) keys.insert(keys.begin(), root->args[1]);
      const auto stored = root->op == Op::Field ? stored_.find(static_cast<int>(root->number)) : stored_.end();
      if (stored == stored_.end() || keys.size() > stored->second.keys.size()) return nullptr;
      const auto is_same = [&](const ExprRef& key, const ExprRef& used) {
        const ExprRef plain = written_out(key);
        return plain && used && same_expr(*plain, *used);
      };
      is_known &= stored->second.value && std::ranges::equal(keys, stored->second.keys, is_same);
      return is_known ? stored->second.value : part;
    });
    std::size_t size = 0;
    return is_known && !contains(*result, [&](const Expr&) { return ++size > kMaxGuardSize; }) ? result : nullptr;
  }

  void store(const Assign& assign) {
    Stored stored{{}, written_out(assign.value)};
    for (const ExprRef& key : assign.keys) stored.keys.push_back(written_out(key));
    stored_[assign.field] = std::move(stored);
  }

  void bind(const Let& let) {
    const ExprRef value = let.pattern->op == Op::Var ? written_out(let.value) : nullptr;
    contains(*let.pattern, [&](const Expr& part) {
      if (part.op == Op::Var) lets_[part.name] = value;
      return false;
    });
  }

  void forget(const Statement& statement) {
    const Block alone{statement};
    for (const Statement* inner : statements(alone)) {
      if (const auto* assign = std::get_if<Assign>(&inner->action)) stored_[assign->field] = {};
    }
  }

  void enter(const If& branch, std::vector<ExprRef>& guards) const {
    const ExprRef condition = written_out(branch.condition);
    if (!condition) return;
    for (const Block* block : {&branch.then, &branch.otherwise}) {
      Path inside = *this;
      inside.conditions_.push_back(block == &branch.then ? condition : negation_of(condition));
      if (contains(*condition, weighs_a_set) && has_action<Assign>(*block) && !has_action<Emit>(*block))
        guards.push_back(conjoined(inside.conditions_));
      inside.walk(*block, guards);
    }
  }

  std::map<std::string, ExprRef> lets_;
  std::map<int, Stored> stored_;
  std::vector<ExprRef> conditions_;
};

}  // namespace

std::vector<ExprRef> storing_guards(const Handler& handler) {
  std::vector<ExprRef> guards;
  Path().walk(handler.body, guards);
  return guards;
}

}  // namespace tlcv
