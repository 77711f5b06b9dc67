#include <algorithm>

#include "frontend/parser.h"
#include "frontend/problems.h"

namespace tlcv::frontend {
namespace {

using Statements = std::vector<StatementSyntax>;

class StatementParser {
 public:
  explicit StatementParser(const Text& text) : tokens_(text, Layout::Lines) {}

  Statements all() {
    Statements statements = block(tokens_.peek().text);
    if (!tokens_.at(Token::Kind::End)) fail_indentation();
    return statements;
  }

 private:
  bool at_line(const std::string& indent) const {
    return tokens_.at(Token::Kind::NewLine) && tokens_.peek().text == indent;
  }

  [[noreturn]] void fail_indentation() const {
    fail(tokens_.peek(1).span, "this line's indentation matches no open block above it");
  }

  Statements block(const std::string& indent) {
    const Tokens::Nested nested(tokens_);
    Statements statements;
    while (at_line(indent)) {
      tokens_.take();
      if (!statements.empty() && statements.back().kind == StatementSyntax::Kind::Return)
        fail(tokens_.peek().span, "this follows a `return`, so it can never run");
      statements.push_back(tokens_.at("if")                   ? branch(indent)
                           : tokens_.at("for") || at_choice() ? loop(indent)
                                                              : simple());
    }
    if (tokens_.at(Token::Kind::NewLine) && !indent.starts_with(tokens_.peek().text)) fail_indentation();
    return statements;
  }

  /// What follows the head of an `if` or a `for`: one statement on the same line, or a deeper block.
  Statements body(const std::string& indent) {
    tokens_.expect(":");
    const Token& next = tokens_.peek();
    if (next.kind != Token::Kind::NewLine && next.kind != Token::Kind::End) return {simple()};
    if (next.text.size() <= indent.size() || !next.text.starts_with(indent))
      fail(next.span, "expected an indented block below this line");
    return block(next.text);
  }

  StatementSyntax branch(const std::string& indent) {
    const Tokens::Nested nested(tokens_);
    StatementSyntax statement{.kind = StatementSyntax::Kind::If, .span = tokens_.take().span};
    statement.parts.push_back(parse_expression(tokens_));
    statement.span = tokens_.since(statement.span);
    statement.body = body(indent);
    if (!at_line(indent) || !(tokens_.at("elif", 1) || tokens_.at("else", 1))) return statement;
    tokens_.take();
    if (tokens_.accept("else")) {
      if (tokens_.at("if")) fail(tokens_.peek().span, "write `elif` for `else if`");
      statement.otherwise = body(indent);
    } else {
      statement.otherwise.push_back(branch(indent));
    }
    return statement;
  }

  /// `choose` is no reserved word, so it may also start an assignment or a call.
  bool at_choice() const {
    if (!tokens_.at(Token::Kind::LowerName) || tokens_.peek().text != "choose") return false;
    if (!tokens_.at("(", 1))
      return tokens_.at(Token::Kind::LowerName, 1) || tokens_.at(Token::Kind::UpperName, 1) || tokens_.at("_", 1) ||
             tokens_.at("some", 1);
    std::size_t ahead = 2;
    for (int open = 1; open > 0 && !tokens_.at(Token::Kind::End, ahead); ++ahead)
      open += (tokens_.at("(", ahead) ? 1 : 0) - (tokens_.at(")", ahead) ? 1 : 0);
    return tokens_.at("in", ahead);
  }

  /// A `for` or a `choose`.
  StatementSyntax loop(const std::string& indent) {
    const auto kind = tokens_.at("for") ? StatementSyntax::Kind::For : StatementSyntax::Kind::Choose;
    StatementSyntax statement{.kind = kind, .span = tokens_.take().span};
    two_parts(statement, "in");
    statement.span = tokens_.since(statement.span);
    statement.body = body(indent);
    return statement;
  }

  StatementSyntax simple() {
    StatementSyntax statement{.span = tokens_.peek().span};
    if (tokens_.accept("emit")) {
      statement.kind = StatementSyntax::Kind::Emit;
      statement.parts.push_back(parse_event(tokens_));
    } else if (tokens_.accept("let")) {
      statement.kind = StatementSyntax::Kind::Let;
      two_parts(statement, "=");
    } else if (tokens_.at(Token::Kind::LowerName) && !at_choice()) {
      assignment_or_call(statement);
    } else if (tokens_.at("elif") || tokens_.at("else")) {
      fail(statement.span, "this " + ticked(tokens_.peek().text) + " has no `if` above it at the same indentation");
    } else {
      tokens_.fail_expected("a statement");
    }
    statement.span = tokens_.since(statement.span);
    end_of_line(statement.span);
    return statement;
  }

  void two_parts(StatementSyntax& statement, std::string_view separator) {
    statement.parts.push_back(parse_operand(tokens_));
    tokens_.expect(separator);
    statement.parts.push_back(parse_expression(tokens_));
  }

  /// `return` is no reserved word, so a field may have that name.
  void assignment_or_call(StatementSyntax& statement) {
    Syntax target = parse_operand(tokens_);
    if (target.op == Op::Before && target.form == Form::Applied && target.args[0].op == Op::Lookup &&
        (tokens_.at(Token::Kind::NewLine) || tokens_.at(Token::Kind::End)))
      as_member_call(target);
    const bool assigns = tokens_.at(":=") || tokens_.at("+=") || tokens_.at("-=") || tokens_.at("=");
    const bool ends = tokens_.at(Token::Kind::NewLine) || tokens_.at(Token::Kind::End);
    const bool is_name = target.op == Op::Call || target.op == Op::Var;
    if (is_name && !assigns && target.full_name() == "return") {
      if (!ends || target.op == Op::Call) fail(target.span, "`return` takes no value, and ends its line");
      statement.kind = StatementSyntax::Kind::Return;
    } else if (is_name && !assigns && (ends || target.op == Op::Call)) {
      statement.kind = StatementSyntax::Kind::Call;
      statement.parts.push_back(std::move(target));
    } else {
      Syntax value = assigned_value(target);
      statement.parts.push_back(std::move(target));
      statement.parts.push_back(std::move(value));
    }
  }

  /// `x += e` is `x := x + e`.
  Syntax assigned_value(const Syntax& target) {
    if (!tokens_.at("+=") && !tokens_.at("-=")) {
      tokens_.expect(":=");
      return parse_expression(tokens_);
    }
    Syntax sum{.op = tokens_.take().text == "+=" ? Op::Add : Op::Subtract, .args = {target}};
    sum.args.push_back(parse_expression(tokens_));
    sum.span = tokens_.since(target.span);
    sum.depth = std::max(target.depth, sum.args[1].depth) + 1;
    check_depth(sum.depth, sum.span);
    return sum;
  }

  void end_of_line(const Span& statement) const {
    if (tokens_.at(Token::Kind::NewLine) || tokens_.at(Token::Kind::End)) return;
    if (tokens_.peek().span.line > statement.end_line) {
      fail(tokens_.peek().span, "YAML joins this line to the one above; write `|` after the handler's key");
    }
    tokens_.fail_expected("the end of the line");
  }

  Tokens tokens_;
};

}  // namespace

std::vector<StatementSyntax> parse_statements(const Text& text) { return StatementParser(text).all(); }

}  // namespace tlcv::frontend
