#pragma once

#include "frontend/syntax.h"
#include "frontend/tokens.h"

namespace tlcv::frontend {

/// An expression or an assertion. A pattern is read as an expression too.
Syntax parse_expression(Tokens& tokens);
/// A pattern, or the target of an assignment: an expression with no operator between its operands.
Syntax parse_operand(Tokens& tokens);
/// `name`, `name(args)` or `sub.name(args)`, as a `Call`.
Syntax parse_event(Tokens& tokens);
/// `p, q: Node`
std::vector<BinderSyntax> parse_binders(Tokens& tokens);

/// The key of a definition, a function or a procedure: `name` or `name(p, k: Nat)`.
struct HeadSyntax {
  Token name;
  std::vector<BinderSyntax> parameters = {};
};
HeadSyntax parse_head(const Text& text, const std::string& what);

TypeSyntax parse_type(Tokens& tokens);
/// An event's or a constructor's: `name` or `name(A, B)`.
TypeSyntax parse_signature(Tokens& tokens, Token::Kind name, const std::string& what);

std::vector<StatementSyntax> parse_statements(const Text& text);

/// Parses all of a text with one of the above.
template <typename Parse>
auto parse_all(const Text& text, Parse parse) {
  Tokens tokens(text);
  auto result = parse(tokens);
  tokens.expect_end();
  return result;
}

}  // namespace tlcv::frontend
