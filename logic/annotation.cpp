#include "logic/annotation.h"

#include <algorithm>
#include <cstdint>

namespace tlcv {
namespace {

/// Spreads "this type is known" through a tree, from its context down and from its leaves up, until nothing changes.
class Spreader {
 public:
  std::set<const Binder*> run(const Expr& root) {
    for (std::size_t before = SIZE_MAX; before != known_.size();) {
      before = known_.size();
      visit(root, false);
    }
    std::erase_if(binders_, [&](const Binder* binder) { return known_.contains(binder); });
    return binders_;
  }

 private:
  /// Returns whether the type is known, given whether the context tells it.
  bool visit(const Expr& expr, bool told) {
    const std::size_t outer = scope_.size();
    const bool known = dispatch(expr, told) || told;
    if (expr.op != Op::Is && expr.op != Op::And) scope_.resize(outer);
    if (known) known_.insert(&expr);
    return known;
  }

  bool was_known(const ExprRef& expr) const { return known_.contains(expr.get()); }

  /// For operands whose types follow from one another.
  bool visit_alike(const Expr& expr, std::size_t first, bool told) {
    told = told ||
           std::any_of(expr.args.begin() + first, expr.args.end(), [&](const ExprRef& arg) { return was_known(arg); });
    for (std::size_t i = first; i < expr.args.size(); ++i) told = visit(*expr.args[i], told);
    return told;
  }

  bool visit_each(const Expr& expr, bool told) {
    bool all = true;
    for (std::size_t i = 0; i < expr.args.size() - (expr.op == Op::Call ? 1 : 0); ++i) {
      const std::size_t outer = scope_.size();
      all = visit(*expr.args[i], told) && all;
      if (expr.op == Op::Or || expr.op == Op::Iff) scope_.resize(outer);
    }
    return all;
  }

  void bind(const Expr& pattern, bool known) {
    if (pattern.op == Op::Var) scope_.emplace_back(pattern.name, &pattern);
    if (known) known_.insert(&pattern);
    for (const ExprRef& part : pattern.args) bind(*part, known);
  }

  bool variable(const Expr& expr, bool told) {
    const auto found =
        std::find_if(scope_.rbegin(), scope_.rend(), [&](const auto& entry) { return entry.first == expr.name; });
    if (found == scope_.rend()) return true;
    if (told) known_.insert(found->second);
    return known_.contains(found->second);
  }

  bool dispatch(const Expr& expr, bool told) {
    switch (expr.op) {
      case Op::Var: return variable(expr, told);
      case Op::None: return false;
      // A constructor's name alone may be ambiguous.
      case Op::Construct:
      case Op::ConstMap: visit_each(expr, told); return false;
      case Op::Tuple:
      case Op::Some:
      case Op::SetMax:
      case Op::SetMin: return visit_each(expr, told);
      case Op::Length:
      case Op::Size: visit_each(expr, false); return true;
      case Op::Select: return visit_each(expr, false);
      case Op::Store:
        told = visit(*expr.args[0], told);
        for (const std::size_t i : {1, 2}) visit(*expr.args[i], told);
        return told;
      case Op::Slice:
        for (const std::size_t i : {1, 2}) visit(*expr.args[i], true);
        return visit(*expr.args[0], told);
      case Op::Index:
      case Op::Lookup: return visit(*expr.args[0], false) ? visit(*expr.args[1], true) : false;
      case Op::Equal:
      case Op::NotEqual:
      case Op::Less:
      case Op::LessEqual:
      case Op::Greater:
      case Op::GreaterEqual:
      case Op::In:
      case Op::NotIn:
      case Op::Prefix:
      case Op::Subset: visit_alike(expr, 0, false); return true;
      case Op::Add:
      case Op::Subtract:
      case Op::Max:
      case Op::Min:
      case Op::SetLiteral:
      case Op::SeqLiteral:
      case Op::Concat:
      case Op::Union:
      case Op::Difference:
      case Op::Intersection: return visit_alike(expr, 0, told);
      case Op::If: {
        const std::size_t outer = scope_.size();
        visit(*expr.args[0], true);
        told = visit(*expr.args[1], told || was_known(expr.args[2]));
        scope_.resize(outer);
        return visit(*expr.args[2], told);
      }
      case Op::Is: bind(*expr.args[1], visit(*expr.args[0], false)); return true;
      case Op::Image:
      case Op::Sum:
        bind(*expr.args[0], visit(*expr.args[1], was_known(expr.args[0])));
        return visit(*expr.args[2], told || expr.op == Op::Sum);
      case Op::Filter:
      case Op::ForallIn:
      case Op::ExistsIn: {
        const bool known = visit(*expr.args[1], was_known(expr.args[0]) || (told && expr.op == Op::Filter));
        bind(*expr.args[0], known);
        visit(*expr.args[2], true);
        return known;
      }
      case Op::Forall:
      case Op::Exists:
        for (const Binder& binder : expr.binders) {
          binders_.insert(&binder);
          scope_.emplace_back(binder.name, &binder);
        }
        [[fallthrough]];
      default: visit_each(expr, true); return true;
    }
  }

  std::vector<std::pair<std::string, const void*>> scope_;  ///< each name with its binder or its pattern
  std::set<const void*> known_;                             ///< binders and expressions
  std::set<const Binder*> binders_;
};

}  // namespace

std::set<const Binder*> binders_to_annotate(const Expr& assertion) { return Spreader().run(assertion); }

}  // namespace tlcv
