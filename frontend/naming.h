#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv::frontend {

/// Keeps writing out from capturing a variable. While a tree is put together, each variable goes by a placeholder of
/// its own. `settle` then gives it a name that no other variable in scope has, so the tree also prints as legal text.
class Naming {
 public:
  /// `is_taken` tells the names of fields and the like.
  explicit Naming(std::function<bool(const std::string&)> is_taken) : is_taken_(std::move(is_taken)) {}

  /// A variable that is `written` in the text itself has first claim to its name.
  std::string placeholder(const std::string& wish, bool written);
  /// A new variable, for a pattern and for its uses.
  ExprRef variable(const std::string& wish, const Type& type, const Span& span);

  /// The parameters are in scope in the expression.
  ExprRef settle(std::vector<Binder>& parameters, const ExprRef& expr);
  void settle(Handler& handler);

 private:
  struct Entry {
    std::string wish;
    bool written = false;
    std::string name = {};  ///< at its latest binding: an argument that is used twice binds twice
  };

  void bind(std::string& name);
  void leave(std::size_t mark);
  ExprRef pattern(const ExprRef& expr);
  ExprRef condition(const ExprRef& expr);
  ExprRef value(const ExprRef& expr);
  void visit(Block& block);
  void visit(Assign& assign);
  void visit(Let& let);
  void visit(If& branch);
  void visit(For& loop);
  void visit(Emit& emit);

  std::function<bool(const std::string&)> is_taken_;
  std::map<std::string, Entry> entries_;  ///< by placeholder
  std::set<std::string> written_;
  std::map<std::string, std::size_t> suffixes_;  ///< the last one tried for each wish
  std::vector<std::string> bound_;               ///< the innermost last
  std::set<std::string> in_scope_;               ///< the same names
};

}  // namespace tlcv::frontend
