#include "logic/print.h"

#include <algorithm>
#include <span>

#include "logic/annotation.h"
#include "logic/notation.h"
#include "logic/syntax.h"

namespace tlcv {
namespace {

/// If `indexed`, the first argument goes in brackets after the name of the family.
std::string call_text(std::string name, std::vector<std::string> arguments, bool indexed) {
  if (const std::size_t dot = name.find('.'); indexed && dot != std::string::npos) {
    name.insert(dot, "[" + arguments.at(0) + "]");
    arguments.erase(arguments.begin());
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) name += (i == 0 ? "(" : ", ") + arguments[i];
  return arguments.empty() ? name : name + ")";
}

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

  static bool stands_for_default(const Expr& expr) {
    if (expr.op != Op::If || !expr.implicit || expr.args[0]->op != Op::Is) return false;
    const Expr& pattern = *expr.args[0]->args[1];
    return pattern.op == Op::Some && expr.args[1]->op == Op::Var && same_expr(*pattern.args[0], *expr.args[1]);
  }

  static bool is_wildcard(const ExprRef& expr) {
    return expr->op == Op::Wildcard || (expr->op == Op::Var && expr->name.starts_with('_'));
  }

  /// A quantifier and an `if` reach as far right as they can.
  static bool is_open(const Expr& expr) {
    return (expr.op == Op::If && !stands_for_default(expr)) || expr.op == Op::Forall || expr.op == Op::ForallIn ||
           expr.op == Op::ExistsIn || (expr.op == Op::Exists && !stands_for_wildcards(expr));
  }

  static Level level_of(const Expr& expr) {
    if (stands_for_default(expr)) return Level::Default;
    const Notation* notation = notation_of(expr.op);
    return notation ? notation->level : is_happening(expr.op) ? Level::Prefix : Level::Atom;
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

  std::string call(const Expr& expr, std::span<const ExprRef> arguments) {
    std::vector<std::string> texts;
    for (const ExprRef& argument : arguments) texts.push_back(print(*argument));
    return call_text(expr.name, std::move(texts), expr.indexed);
  }

  /// The body of an image is an option, and that of a sum a number. Either has an `if` for the condition.
  std::string comprehension(const Expr& expr) {
    const Expr& body = *expr.args[2];
    const bool is_guarded = body.op == Op::If && body.implicit && !stands_for_default(body) &&
                            (body.args[2]->op == Op::None || body.args[2]->op == Op::NatLiteral) &&
                            body.args[2]->number == 0;
    const Expr& value = is_guarded ? *body.args[1] : body;
    return print(expr.op == Op::Image && value.op == Op::Some ? *value.args[0] : value) + " for " + membership(expr) +
           (is_guarded ? " if " + print(*body.args[0]) : "");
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
  std::string membership(const Expr& expr) {
    return print(*expr.args[0]) + " in " + print(*expr.args[1], Level::Default);
  }

  /// By name where that lets some arguments be left out.
  std::string construction(const Expr& expr) {
    const Constructor& constructor = expr.type.constructors().at(expr.number);
    const std::size_t open = std::ranges::count_if(expr.args, is_wildcard);
    if (constructor.labels.empty() || open == 0 || open == expr.args.size())
      return applied(constructor.name, expr.args);
    std::string text;
    for (std::size_t i = 0; i < expr.args.size(); ++i) {
      if (!is_wildcard(expr.args[i]))
        text += (text.empty() ? "" : ", ") + constructor.labels[i] + " = " + print(*expr.args[i]);
    }
    return constructor.name + "(" + text + ")";
  }

  std::string selection(const Expr& expr) {
    const Type& whole = expr.args[0]->type;
    return atom(expr.args[0]) + "." +
           (whole.is_record() ? whole.constructors()[0].labels.at(expr.number) : std::to_string(expr.number));
  }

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
    if (stands_for_default(expr))
      return print(*args[0]->args[0], Level::Range, false) + " ?? " + print(*args[2], Level::Default, last);
    switch (expr.op) {
      case Op::BoolLiteral: return expr.number ? "true" : "false";
      case Op::NatLiteral: return std::to_string(expr.number);
      case Op::Var: return expr.name.starts_with('_') ? "_" : expr.name;
      case Op::Tuple: return "(" + list(args) + ")";
      case Op::Construct: return construction(expr);
      case Op::If: return "if " + print(*args[0]) + " then " + print(*args[1]) + " else " + print(*args[2]);
      case Op::SetLiteral: return "{" + list(args) + "}";
      case Op::Filter: return "{" + membership(expr) + " | " + print(*args[2]) + "}";
      case Op::ForallIn: return "forall " + membership(expr) + ". " + print(*args[2]);
      case Op::ExistsIn: return "exists " + membership(expr) + ". " + print(*args[2]);
      case Op::Select: return selection(expr);
      case Op::Image: return "{" + comprehension(expr) + "}";
      case Op::Sum: return "sum(" + comprehension(expr) + ")";
      case Op::Choice: return applied("choose", args);
      case Op::SeqLiteral: return "[" + list(args) + "]";
      case Op::Slice: return atom(args[0]) + "[" + print(*args[1]) + ":" + print(*args[2]) + "]";
      case Op::Store: return atom(args[0]) + "[" + print(*args[1]) + " := " + print(*args[2]) + "]";
      case Op::Index:
      case Op::Lookup: return atom(args[0]) + "[" + print(*args[1]) + "]";
      case Op::Forall: return "forall " + binders(expr, false) + ". " + print(*args[0]);
      case Op::Exists:
        return (stands_for_wildcards(expr) ? "" : "exists " + binders(expr, false) + ". ") + print(*args[0]);
      case Op::Call: return call(expr, args.first(args.size() - 1));
      case Op::Event: return call(expr, args.subspan(1)) + "@" + atom(args[0]);
      case Op::Emits: return "emits " + call(expr, args.subspan(1)) + "@" + atom(args[0]);
      case Op::Periodic: return "periodic@" + atom(args[0]);
      case Op::Recovers: return "recovers@" + atom(args[0]);
      case Op::ByzantineSet: return "Byzantine";
      case Op::Self: return "self@" + atom(args[0]);
      case Op::Before: return atom(args[0]) + "." + expr.name;
      case Op::After: return atom(args[0]) + "." + expr.name + "'";
      case Op::Under: return "under " + expr.name + (args.empty() ? "" : "[" + print(*args[0]) + "]");
      default: return expr.name;
    }
  }

  std::set<const Binder*> annotated_;
};

std::string event_text(const Component& component, EventRef event, const std::vector<ExprRef>& arguments) {
  std::vector<std::string> texts;
  for (const ExprRef& argument : arguments) texts.push_back(to_string(argument));
  return tlcv::event_text(component, event, std::move(texts));
}

std::string branch_head(const If& branch) {
  const Expr& test = *branch.condition;
  if (test.op != Op::Is || test.args[0]->op != Op::Choice || !branch.otherwise.empty())
    return "if " + to_string(branch.condition) + ":";
  return "choose " + to_string(test.args[1]->args.at(0)) + " in " + to_string(test.args[0]->args[0]) + ":";
}

std::string statement_text(const Component& component, const Statement& statement, int indent, const char* prefix) {
  const std::string margin(indent, ' ');
  std::string text = margin + prefix + statement_head(component, statement) + "\n";
  if (const For* loop = std::get_if<For>(&statement.action)) return text + to_string(component, loop->body, indent + 2);
  const If* branch = std::get_if<If>(&statement.action);
  if (!branch) return text;
  text += to_string(component, branch->then, indent + 2);
  const Block& otherwise = branch->otherwise;
  const If* next = otherwise.size() == 1 ? std::get_if<If>(&otherwise[0].action) : nullptr;
  if (next != nullptr && branch_head(*next).starts_with("if "))
    return text + statement_text(component, otherwise[0], indent, "el");
  return otherwise.empty() ? text : text + margin + "else:\n" + to_string(component, otherwise, indent + 2);
}

}  // namespace

std::string to_string(const ExprRef& expr) { return Printer(*expr).whole(*expr); }

std::string to_string(Faults faults) {
  if (faults.recovery && faults.byzantine) return "[recovery, byzantine]";
  return faults.recovery ? "recovery" : faults.byzantine ? "byzantine" : "crash";
}

std::string event_text(const Component& component, EventRef event, std::vector<std::string> arguments) {
  return call_text(event_name(component, event), std::move(arguments), is_of_family(component, event));
}

std::string handler_head(const Component& component, const Handler& handler) {
  return handler.event ? event_text(component, *handler.event, handler.patterns) : "periodic";
}

std::string statement_head(const Component& component, const Statement& statement) {
  const auto& action = statement.action;
  if (const Let* let = std::get_if<Let>(&action))
    return "let " + to_string(let->pattern) + " = " + to_string(let->value);
  if (const If* branch = std::get_if<If>(&action)) return branch_head(*branch);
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
