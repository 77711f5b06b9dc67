#include <algorithm>
#include <charconv>
#include <iterator>
#include <utility>

#include "frontend/parser.h"
#include "frontend/problems.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

constexpr Notation kDefaultNotation = {Op::If, "??", Fixity::Infix, Level::Default};

/// Precedence climbing over the table of logic/notation.h.
class ExpressionParser {
 public:
  explicit ExpressionParser(Tokens& tokens) : tokens_(tokens) {}

  Syntax expression(Level loosest = Level::Arrow) {
    const Tokens::Nested nested(tokens_);
    const Span start = tokens_.peek().span;
    Syntax left = unary();
    bool compared = false;
    while (const Notation* infix = infix_ahead()) {
      if (infix->level < loosest) break;
      if (compared && infix->level == Level::Comparison)
        fail(tokens_.peek().span, "comparisons do not chain; join them with `and`");
      compared = infix->level == Level::Comparison;
      if (tokens_.take().text == "not") tokens_.take();
      wrap(left, infix->op, start);
      if (infix == &kDefaultNotation) left.form = Form::Default;
      left.args.push_back(expression(left.form == Form::Default ? Level::Default : infix->right_level()));
      finish(left);
    }
    return left;
  }

  Syntax operand() {
    const Span start = tokens_.peek().span;
    Syntax result = primary();
    while (tokens_.at(Token::Kind::Selector) || tokens_.at("[")) {
      wrap(result, Op::Lookup, start);
      if (tokens_.accept("[")) {
        subscript(result);
      } else {
        selector(result);
      }
      finish(result);
      if (tokens_.at("@") && as_member_call(result)) {
        result.op = Op::Event;
        node_of_event(result);
      }
    }
    if (tokens_.at("'")) fail(tokens_.peek().span, "a prime goes right after a field's name, as in `p.field'[k]`");
    return result;
  }

  Syntax event() {
    Syntax result = begin(Op::Call);
    result.name = tokens_.expect(Token::Kind::LowerName, "an event").text;
    if (tokens_.accept("[")) {
      result.indexed = true;
      result.args.push_back(expression());
      tokens_.expect("]");
      if (!tokens_.at(Token::Kind::Selector)) tokens_.fail_expected("`.` and an event of the family's member");
    }
    if (tokens_.at(Token::Kind::Selector)) {
      tokens_.take();
      result.qualifier = std::exchange(result.name, tokens_.expect(Token::Kind::LowerName, "an event").text);
    }
    if (tokens_.accept("(")) arguments(result);
    finish(result);
    return result;
  }

 private:
  /// After the `[` of `m[k]`, `m[k := v]` or `s[i:j]`.
  void subscript(Syntax& node) {
    node.args.push_back(expression());
    if (tokens_.at(":") || tokens_.at(":=")) {
      node.op = tokens_.take().text == ":" ? Op::Slice : Op::Store;
      node.args.push_back(expression());
    }
    tokens_.expect("]");
  }

  void arguments(Syntax& call) {
    if (call.full_name() != "sum" || tokens_.at(")")) return list(call, ")");
    call.args.push_back(expression());
    if (tokens_.at("for")) {
      call.name.clear();
      comprehension(call, Op::Sum);
    } else if (tokens_.accept(",")) {
      if (tokens_.at(")")) tokens_.fail_expected("an expression");
      return list(call, ")");
    }
    if (!tokens_.accept(")")) tokens_.fail_expected(call.op == Op::Sum ? "`)`" : "`,` or `)`");
  }

  /// At the `for` after the value, which is the node's one operand so far.
  void comprehension(Syntax& node, Op op) {
    tokens_.take();
    node.op = op;
    node.form = Form::Comprehension;
    node.args.insert(node.args.begin(), operand());
    tokens_.expect("in");
    node.args.insert(node.args.begin() + 1, expression(Level::Default));
    if (tokens_.accept("if")) node.args.push_back(expression());
    if (tokens_.at("for"))
      fail(tokens_.peek().span, "an image or a sum has one `for`; nest them, or use a set of tuples");
  }

  Syntax begin(Op op) const { return {op, tokens_.peek().span}; }

  /// Makes the node the first operand of a new one.
  static void wrap(Syntax& node, Op op, const Span& start) {
    Syntax outer{op, start};
    outer.args.push_back(std::move(node));
    node = std::move(outer);
  }

  void finish(Syntax& node) const {
    node.span = tokens_.since(node.span);
    for (const Syntax& arg : node.args) node.depth = std::max(node.depth, arg.depth + 1);
    check_depth(node.depth, node.span);
  }

  const Notation* ahead(Fixity fixity) const {
    return tokens_.at(Token::Kind::Symbol) ? find_notation(tokens_.peek().text, fixity) : nullptr;
  }

  const Notation* infix_ahead() const {
    if (tokens_.at(kDefaultNotation.text)) return &kDefaultNotation;
    // `until` and `since` are not reserved, but no name can follow an operand.
    if (tokens_.at(Token::Kind::LowerName)) return find_notation(tokens_.peek().text, Fixity::Infix);
    return tokens_.at("not") && tokens_.at("in", 1) ? notation_of(Op::NotIn) : ahead(Fixity::Infix);
  }

  Syntax unary() {
    if (tokens_.at("forall") || tokens_.at("exists")) return quantifier();
    if (tokens_.at("if")) return conditional();
    const Notation* prefix = ahead(Fixity::Prefix);
    if (!prefix) return operand();
    Syntax result = begin(prefix->op);
    const Token& word = tokens_.take();
    if ((infix_ahead() && !tokens_.at(Token::Kind::LowerName)) || tokens_.at(")") || tokens_.at(",") ||
        tokens_.at(Token::Kind::End)) {
      fail(word.span, ticked(word.text) + " is a reserved word, and needs an operand after it");
    }
    result.args.push_back(expression(Level::Prefix));
    finish(result);
    return result;
  }

  Syntax conditional() {
    Syntax result = begin(Op::If);
    for (const std::string_view word : {"if", "then", "else"}) {
      tokens_.expect(word);
      result.args.push_back(expression());
    }
    finish(result);
    return result;
  }

  /// Tells `forall p, q. A` from `forall p, q in S. A`.
  bool binders_ahead() const {
    std::size_t last = 0;
    while (tokens_.at(Token::Kind::LowerName, last) && tokens_.at(",", last + 1)) last += 2;
    return tokens_.at(Token::Kind::LowerName, last) && !tokens_.at("in", last + 1);
  }

  Syntax quantifier() {
    Syntax result = begin(Op::Forall);
    const bool universal = tokens_.take().text == "forall";
    std::vector<Syntax> patterns;
    if (binders_ahead()) {
      result.op = universal ? Op::Forall : Op::Exists;
      result.binders = parse_binders(tokens_);
      if (tokens_.at("in"))
        fail(tokens_.peek().span, "a set gives its variables their type, so write none before `in`");
    } else {
      result.op = universal ? Op::ForallIn : Op::ExistsIn;
      do {
        patterns.push_back(operand());
      } while (tokens_.accept(","));
      tokens_.expect("in");
      result.args.push_back(expression(Level::Default));
    }
    if (!tokens_.accept(".")) tokens_.fail_expected("the quantifier's dot, with a space after it");
    result.args.push_back(expression());
    if (patterns.size() > 1) {
      result.form = Form::Several;
      result.depth = patterns.size() + result.args.back().depth;
    }
    result.args.insert(patterns.size() > 1 ? result.args.end() : result.args.begin(),
                       std::make_move_iterator(patterns.begin()), std::make_move_iterator(patterns.end()));
    finish(result);
    return result;
  }

  void selector(Syntax& node) {
    tokens_.take();
    if (tokens_.at(Token::Kind::Number)) {
      node.op = Op::Select;
      node.number = number();
    } else {
      node.name = tokens_.expect(Token::Kind::LowerName, "a field").text;
      node.op = tokens_.accept("'") ? Op::After : Op::Before;
      if (!tokens_.accept("(")) return;
      node.form = Form::Applied;
      list(node, ")");
    }
  }

  std::uint64_t number() {
    const Token& token = tokens_.take();
    std::uint64_t value = 0;
    const auto parsed = std::from_chars(token.text.data(), token.text.data() + token.text.size(), value);
    if (parsed.ec != std::errc())
      fail(token.span, "this number is larger than the limit for a literal, " + std::to_string(UINT64_MAX));
    return value;
  }

  Syntax primary() {
    if (tokens_.at(Token::Kind::LowerName) && event_ahead()) return event_or_call();
    if (tokens_.at("emits")) return emits();
    if (tokens_.at("(")) return parenthesized();
    Syntax result = begin(Op::Var);
    if (tokens_.accept("{")) {
      set(result);
    } else if (tokens_.accept("[")) {
      result.op = Op::SeqLiteral;
      list(result, "]");
    } else {
      atom(result);
    }
    finish(result);
    return result;
  }

  void atom(Syntax& node) {
    if (tokens_.at(Token::Kind::LowerName)) {
      node.name = tokens_.take().text;
    } else if (tokens_.at(Token::Kind::Number)) {
      node.op = Op::NatLiteral;
      node.number = number();
    } else if (tokens_.at("true") || tokens_.at("false")) {
      node.op = Op::BoolLiteral;
      node.number = tokens_.take().text == "true" ? 1 : 0;
    } else if (const Notation* constant = find_notation(tokens_.peek().text, Fixity::Constant);
               constant && !tokens_.at("(", 1)) {
      node.op = constant->op;
      tokens_.take();
    } else if (tokens_.at(Token::Kind::UpperName)) {
      node.op = Op::Construct;
      node.name = tokens_.take().text;
      if (tokens_.accept("(")) constructor_arguments(node);
    } else if (tokens_.accept("some")) {
      node.op = Op::Some;
      tokens_.expect("(");
      list(node, ")");
      if (node.args.size() != 1)
        fail(tokens_.since(node.span), "`some` takes 1 argument; a tuple needs parentheses of its own");
    } else if (tokens_.at("self") || tokens_.at("periodic")) {
      node.op = tokens_.take().text == "self" ? Op::Self : Op::Periodic;
      node_of_event(node);
    } else if (tokens_.accept("under")) {
      node.op = Op::Under;
      node.name = tokens_.expect(Token::Kind::LowerName, "the name of a subcomponent").text;
      if (!tokens_.accept("[")) return;
      node.args.push_back(expression());
      tokens_.expect("]");
    } else {
      tokens_.fail_expected("an expression");
    }
  }

  void constructor_arguments(Syntax& node) {
    if (tokens_.accept(")")) return;
    do {
      const bool named = tokens_.at(Token::Kind::LowerName) && tokens_.at("=", 1);
      if (!node.args.empty() && named == node.labels.empty())
        fail(tokens_.peek().span, "give the parts of " + ticked(node.name) + " either all in order or all by name");
      if (named) {
        const Token& label = tokens_.take();
        node.labels.push_back({label.text, label.span});
        tokens_.take();
      }
      node.args.push_back(expression());
    } while (tokens_.accept(","));
    if (!tokens_.accept(")")) tokens_.fail_expected("`,` or `)`");
  }

  /// Tells `sl.tick@p` and `ec.final(l)` from `p.field`.
  bool event_ahead() const {
    const std::size_t after = tokens_.at(Token::Kind::Selector, 1) && tokens_.at(Token::Kind::LowerName, 2) ? 3 : 1;
    return tokens_.at("(", after) || tokens_.at("@", after);
  }

  Syntax event_or_call() {
    Syntax result = event();
    if (!tokens_.at("@")) return result;
    result.op = Op::Event;
    node_of_event(result);
    return result;
  }

  Syntax emits() {
    const Span start = tokens_.take().span;
    Syntax result = event();
    result.op = Op::Emits;
    result.span = start;
    node_of_event(result);
    return result;
  }

  void node_of_event(Syntax& node) {
    const Tokens::Nested nested(tokens_);
    if (!tokens_.accept("@")) tokens_.fail_expected("`@` and the node where this happens");
    node.args.insert(node.args.begin(), operand());
    finish(node);
  }

  Syntax parenthesized() {
    Syntax result = begin(Op::Tuple);
    tokens_.take();
    if (tokens_.at(")")) tokens_.fail_expected("an expression");
    list(result, ")");
    if (result.args.size() == 1) return std::move(result.args[0]);
    finish(result);
    return result;
  }

  void set(Syntax& node) {
    node.op = Op::SetLiteral;
    if (tokens_.accept("}")) return;
    node.args.push_back(expression());
    if (tokens_.at("for")) {
      comprehension(node, Op::Image);
    } else if (tokens_.at("|")) {
      if (node.args[0].op != Op::In) fail(node.args[0].span, "a filter has the form `{PATTERN in SET | CONDITION}`");
      tokens_.take();
      node.op = Op::Filter;
      node.args = std::vector<Syntax>(std::move(node.args[0].args));
      node.args.push_back(expression());
    } else if (tokens_.accept(",")) {
      return list(node, "}");
    }
    tokens_.expect("}");
  }

  void list(Syntax& node, std::string_view closing) {
    if (tokens_.accept(closing)) return;
    do {
      node.args.push_back(expression());
    } while (tokens_.accept(","));
    if (!tokens_.accept(closing)) tokens_.fail_expected("`,` or " + ticked(closing));
  }

  Tokens& tokens_;
};

}  // namespace

bool as_member_call(Syntax& node) {
  if (node.op != Op::Before || node.args[0].op != Op::Lookup || node.args[0].args[0].op != Op::Var) return false;
  Syntax owner = std::move(node.args[0]);
  node.qualifier = owner.args[0].name;
  node.args[0] = std::move(owner.args[1]);
  node.op = Op::Call;
  node.form = Form::Core;
  node.indexed = true;
  return true;
}

Syntax parse_expression(Tokens& tokens) { return ExpressionParser(tokens).expression(); }
Syntax parse_operand(Tokens& tokens) { return ExpressionParser(tokens).operand(); }
Syntax parse_event(Tokens& tokens) { return ExpressionParser(tokens).event(); }

std::vector<BinderSyntax> parse_binders(Tokens& tokens) {
  std::vector<BinderSyntax> binders;
  std::set<std::string> names;
  do {
    const Token& name = tokens.expect(Token::Kind::LowerName, "a variable");
    if (!names.insert(name.text).second) fail(name.span, ticked(name.text) + " is declared twice");
    binders.push_back({name.text, std::nullopt, name.span});
    if (tokens.accept(":")) binders.back().annotation = parse_type(tokens);
  } while (tokens.accept(","));
  return binders;
}

UseSyntax parse_use(Tokens& tokens) {
  UseSyntax use{parse_type(tokens)};
  if (!tokens.accept("(") || tokens.accept(")")) return use;
  do {
    const Token& name = tokens.expect(Token::Kind::LowerName, "the name of a constant");
    use.constants.push_back({name.text, name.span});
    if (!tokens.accept("=")) tokens.fail_expected("`=` and the constant's value");
    use.values.push_back(parse_expression(tokens));
  } while (tokens.accept(","));
  if (!tokens.accept(")")) tokens.fail_expected("`,` or `)`");
  return use;
}

HeadSyntax parse_head(const Text& text, const std::string& what) {
  return parse_all(text, [&](Tokens& tokens) {
    HeadSyntax head{tokens.expect(Token::Kind::LowerName, "the name of " + what)};
    if (tokens.accept("(")) {
      if (!tokens.at(")")) head.parameters = parse_binders(tokens);
      tokens.expect(")");
    }
    return head;
  });
}

}  // namespace tlcv::frontend
