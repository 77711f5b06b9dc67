#include "frontend/parser.h"

namespace tlcv::frontend {
namespace {

std::vector<TypeSyntax> parse_type_list(Tokens& tokens) {
  std::vector<TypeSyntax> types;
  do {
    types.push_back(parse_type(tokens));
  } while (tokens.accept(","));
  return types;
}

}  // namespace

TypeSyntax parse_type(Tokens& tokens) {
  const Tokens::Nested nested(tokens);
  TypeSyntax type{.span = tokens.peek().span};
  if (tokens.accept("(")) {
    type.arguments = parse_type_list(tokens);
    tokens.expect(")");
    if (type.arguments.size() == 1) return std::move(type.arguments[0]);
  } else {
    type.name = tokens.expect(Token::Kind::UpperName, "a type").text;
    if (tokens.accept("<")) {
      type.arguments = parse_type_list(tokens);
      tokens.expect_closing_angle();
    }
  }
  type.span = tokens.since(type.span);
  return type;
}

TypeSyntax parse_signature(Tokens& tokens, Token::Kind name, const std::string& what) {
  const Token& token = tokens.expect(name, what);
  TypeSyntax signature{token.text, {}, token.span};
  if (tokens.accept("(")) {
    if (!tokens.at(")")) signature.arguments = parse_type_list(tokens);
    tokens.expect(")");
  }
  return signature;
}

}  // namespace tlcv::frontend
