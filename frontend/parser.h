#pragma once

#include "frontend/syntax.h"
#include "frontend/tokens.h"

namespace tlcv::frontend {

/// An expression or an assertion. A pattern is read as an expression too.
Syntax parse_expression(Tokens& tokens);
/// A pattern, or the target of an assignment: an expression with no operator between its operands.
Syntax parse_operand(Tokens& tokens);
/// `name`, `name(args)`, `sub.name(args)` or `family[index].name(args)`, as a `Call`.
Syntax parse_event(Tokens& tokens);
/// An expression reads `c[k].name(args)` as a function at the node `c[k]`. This makes that a `Call` of the family's
/// member, and says whether the node had that form.
bool as_member_call(Syntax& node);
/// `p, q: Node`
std::vector<BinderSyntax> parse_binders(Tokens& tokens);

/// The key of a definition, a function or a procedure: `name` or `name(p, k: Nat)`.
struct HeadSyntax {
  Token name;
  std::vector<BinderSyntax> parameters = {};
};
HeadSyntax parse_head(const Text& text, const std::string& what);

/// An entry of `uses`: `Window<M>` or `Window<M>(size = 3)`.
struct UseSyntax {
  TypeSyntax interface;
  std::vector<LabelSyntax> constants = {};
  std::vector<Syntax> values = {};  ///< one for each of those
};
UseSyntax parse_use(Tokens& tokens);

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
