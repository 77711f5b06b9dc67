#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "logic/expr.h"

namespace tlcv::sim {

/// An expression or a pattern whose variables are numbered slots.
struct Term {
  Op op = Op::BoolLiteral;
  std::uint64_t number = 0;
  int slot = -1;       ///< of a variable; of what depends on the position, the slot that holds the position
  bool binds = false;  ///< a variable that matching sets
  std::vector<Term> args;
  std::shared_ptr<const Type> key_type = nullptr;  ///< of a `Store`
};

inline Term variable(int slot) { return {.op = Op::Var, .slot = slot}; }

/// Appends the numbers that are written in the expression.
void add_literals(const Expr& expr, std::vector<std::uint64_t>& literals);

/// Turns expressions into terms, and keeps the names in scope.
class TermCompiler {
 public:
  /// Gets the first look at each expression, for what only assertions can say.
  using Extension = std::function<std::optional<Term>(const Expr&)>;

  explicit TermCompiler(Extension extension = {}) : extension_(std::move(extension)) {}

  /// For the code of a subcomponent: its type parameters in terms of the top's, and where its constants start.
  void instantiate(TypeSubstitution types, std::size_t first_constant) {
    types_ = std::move(types);
    first_constant_ = first_constant;
  }

  /// What the expression binds with `is` stays in scope.
  Term condition(const Expr& expr);
  Term value(const Expr& expr);
  /// Brings the pattern's variables into scope.
  Term pattern(const Expr& expr);

  int new_slot(const Type& type);
  void name(const std::string& name, Term meaning) { scope_.emplace_back(name, std::move(meaning)); }
  std::size_t scope_mark() const { return scope_.size(); }
  void leave_scope(std::size_t mark) { scope_.resize(mark); }

  const std::vector<Type>& slot_types() const { return slot_types_; }

 private:
  Term meaning(const std::string& name) const;

  Extension extension_;
  TypeSubstitution types_;
  std::size_t first_constant_ = 0;
  std::vector<std::pair<std::string, Term>> scope_;
  std::vector<Type> slot_types_;
};

}  // namespace tlcv::sim
