#include "logic/print.h"

#include <span>

#include "logic/annotation.h"
#include "logic/notation.h"

namespace tlcv {
namespace {

class Printer {
 public:
  explicit Printer(const Expr& root) : annotated_(binders_to_annotate(root)) {}

  /// Only the outermost `forall` can be left out: that is where a reader puts it back.
  std::string whole(const Expr& expr) {
    if (expr.op != Op::Forall || !expr.implicit) return print(expr);
    const std::string typed = binders(expr, true);
    return (typed.empty() ? "" : "forall " + typed + ". ") + print(*expr.args[0]);
  }

 private:
  static bool stands_for_wildcards(const Expr& expr) {
    return expr.op == Op::Exists && expr.implicit && level_of(*expr.args[0]) == Level::Prefix &&
           !notation_of(expr.args[0]->op);
  }

  /// A quantifier and an `if` reach as far right as they can.
  static bool is_open(const Expr& expr) {
    return expr.op == Op::If || expr.op == Op::Forall || expr.op == Op::ForallIn || expr.op == Op::ExistsIn ||
           (expr.op == Op::Exists && !stands_for_wildcards(expr));
  }

  static Level level_of(const Expr& expr) {
    const Notation* notation = notation_of(expr.op);
    const bool at_node = expr.op == Op::Event || expr.op == Op::Emits || expr.op == Op::Periodic || expr.op == Op::Self;
    return notation ? notation->level : at_node ? Level::Prefix : Level::Atom;
  }

  /// `last` tells that no operator follows.
  std::string print(const Expr& expr, Level loosest = Level::Arrow, bool last = true) {
    const bool bare = is_open(expr) ? last && loosest <= Level::Prefix : level_of(expr) >= loosest;
    return bare ? form(expr, last) : "(" + form(expr, true) + ")";
  }

  std::string list(std::span<const ExprRef> items) {
    std::string text;
    for (const ExprRef& item : items) text += (text.empty() ? "" : ", ") + print(*item);
    return text;
  }

  std::string applied(std::string_view name, std::span<const ExprRef> arguments) {
    return std::string(name) + (arguments.empty() ? "" : "(" + list(arguments) + ")");
  }

  std::string binders(const Expr& quantifier, bool only_typed) const {
    std::string text;
    for (const Binder& binder : quantifier.binders) {
      const bool typed = annotated_.contains(&binder);
      if (typed || !only_typed)
        text += (text.empty() ? "" : ", ") + binder.name + (typed ? ": " + to_string(binder.type) : "");
    }
    return text;
  }

  std::string atom(const ExprRef& expr) { return print(*expr, Level::Atom); }
  std::string membership(const Expr& expr) { return print(*expr.args[0]) + " in " + print(*expr.args[1], Level::Sum); }

  std::string notated(const Expr& expr, const Notation& notation, bool last) {
    const std::string word(notation.text);
    if (notation.fixity == Fixity::Prefix) return word + " " + print(*expr.args[0], Level::Prefix, last);
    if (notation.fixity != Fixity::Infix) return applied(word, expr.args);
    return print(*expr.args[0], notation.left_level(), false) + " " + word + " " +
           print(*expr.args[1], notation.right_level(), last);
  }

  std::string form(const Expr& expr, bool last) {
    if (const Notation* notation = notation_of(expr.op)) return notated(expr, *notation, last);
    const std::span<const ExprRef> args = expr.args;
    switch (expr.op) {
      case Op::BoolLiteral: return expr.number ? "true" : "false";
      case Op::NatLiteral: return std::to_string(expr.number);
      case Op::Var: return expr.name.starts_with('_') ? "_" : expr.name;
      case Op::Tuple: return "(" + list(args) + ")";
      case Op::Construct: return applied(expr.type.constructors().at(expr.number).name, args);
      case Op::If: return "if " + print(*args[0]) + " then " + print(*args[1]) + " else " + print(*args[2]);
      case Op::SetLiteral: return "{" + list(args) + "}";
      case Op::Filter: return "{" + membership(expr) + " | " + print(*args[2]) + "}";
      case Op::ForallIn: return "forall " + membership(expr) + ". " + print(*args[2]);
      case Op::ExistsIn: return "exists " + membership(expr) + ". " + print(*args[2]);
      case Op::Select: return atom(args[0]) + "." + std::to_string(expr.number);
      case Op::Lookup: return atom(args[0]) + "[" + print(*args[1]) + "]";
      case Op::Forall: return "forall " + binders(expr, false) + ". " + print(*args[0]);
      case Op::Exists:
        return (stands_for_wildcards(expr) ? "" : "exists " + binders(expr, false) + ". ") + print(*args[0]);
      case Op::Call: return applied(expr.name, args.first(args.size() - 1));
      case Op::Event: return applied(expr.name, args.subspan(1)) + "@" + atom(args[0]);
      case Op::Emits: return "emits " + applied(expr.name, args.subspan(1)) + "@" + atom(args[0]);
      case Op::Periodic: return "periodic@" + atom(args[0]);
      case Op::Self: return "self@" + atom(args[0]);
      case Op::Before: return atom(args[0]) + "." + expr.name;
      case Op::After: return atom(args[0]) + "." + expr.name + "'";
      case Op::Under: return "under " + expr.name;
      default: return expr.name;
    }
  }

  std::set<const Binder*> annotated_;
};

std::string event_text(const Component& component, EventRef event, const std::vector<ExprRef>& arguments) {
  std::string text;
  for (const ExprRef& argument : arguments) text += (text.empty() ? "(" : ", ") + to_string(argument);
  return event_name(component, event) + (text.empty() ? "" : text + ")");
}

std::string statement_text(const Component& component, const Statement& statement, int indent, const char* prefix) {
  const std::string margin(indent, ' ');
  std::string text = margin + prefix + statement_head(component, statement) + "\n";
  if (const For* loop = std::get_if<For>(&statement.action)) return text + to_string(component, loop->body, indent + 2);
  const If* branch = std::get_if<If>(&statement.action);
  if (!branch) return text;
  text += to_string(component, branch->then, indent + 2);
  const Block& otherwise = branch->otherwise;
  if (otherwise.size() == 1 && std::holds_alternative<If>(otherwise[0].action))
    return text + statement_text(component, otherwise[0], indent, "el");
  return otherwise.empty() ? text : text + margin + "else:\n" + to_string(component, otherwise, indent + 2);
}

}  // namespace

std::string to_string(const ExprRef& expr) { return Printer(*expr).whole(*expr); }

std::string handler_head(const Component& component, const Handler& handler) {
  return handler.event ? event_text(component, *handler.event, handler.patterns) : "periodic";
}

std::string statement_head(const Component& component, const Statement& statement) {
  const auto& action = statement.action;
  if (const Let* let = std::get_if<Let>(&action))
    return "let " + to_string(let->pattern) + " = " + to_string(let->value);
  if (const If* branch = std::get_if<If>(&action)) return "if " + to_string(branch->condition) + ":";
  if (const For* loop = std::get_if<For>(&action))
    return "for " + to_string(loop->pattern) + " in " + to_string(loop->set) + ":";
  if (const Emit* emit = std::get_if<Emit>(&action))
    return "emit " + event_text(component, emit->event, emit->arguments);
  const auto& assign = std::get<Assign>(action);
  std::string target = component.fields.at(assign.field).name;
  for (const ExprRef& key : assign.keys) target += "[" + to_string(key) + "]";
  return target + " := " + to_string(assign.value);
}

std::string to_string(const Component& component, const Block& block, int indent) {
  std::string text;
  for (const Statement& statement : block) text += statement_text(component, statement, indent, "");
  return text;
}

}  // namespace tlcv
