#include "frontend/tokens.h"

#include "frontend/limits.h"
#include "frontend/problems.h"
#include "frontend/unicode.h"

namespace tlcv::frontend {

const Token& Tokens::take() {
  const Token& token = peek();
  if (token.kind != Token::Kind::End) ++index_;
  return token;
}

bool Tokens::accept(std::string_view symbol) {
  if (!at(symbol)) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expected(ticked(symbol));
}

const Token& Tokens::expect(Token::Kind kind, const std::string& what) {
  if (at(kind)) return take();
  if (kind == Token::Kind::LowerName && at(Token::Kind::UpperName))
    fail_expected(what + ", which starts with a small letter");
  if (kind == Token::Kind::UpperName && at(Token::Kind::LowerName))
    fail_expected(what + ", which starts with a capital");
  fail_expected(what);
}

void Tokens::expect_closing_angle() {
  if (!at(">=")) return expect(">");
  tokens_[index_].text = "=";
  ++tokens_[index_].span.column;
}

void Tokens::expect_end() const {
  if (!at(Token::Kind::End)) fail_expected("nothing more");
}

void Tokens::fail_expected(const std::string& what) const {
  const Token& token = peek();
  std::string found = ticked(token.text);
  if (at(Token::Kind::End)) found = "the end of the text";
  if (at(Token::Kind::NewLine)) found = "the end of the line; a line goes on only while a bracket is open";
  if (at(Token::Kind::Symbol) && is_lower(code_point_at(token.text, 0).value)) found = "the reserved word " + found;
  if (at("=")) found += "; `==` compares and `:=` assigns";
  fail(token.span, "expected " + what + ", found " + found);
}

Span Tokens::since(const Span& first) const {
  const Span& last = index_ == 0 ? first : tokens_[index_ - 1].span;
  return {first.file, first.line, first.column, last.end_line, last.end_column};
}

Tokens::Nested::Nested(Tokens& tokens) : tokens_(tokens) {
  check_depth(tokens.depth_ + 1, tokens.peek().span);
  ++tokens.depth_;
}

void check_depth(std::size_t depth, const Span& span) {
  if (depth > kMaxDepth) fail(span, "this is nested deeper than the limit of " + std::to_string(kMaxDepth));
}

}  // namespace tlcv::frontend
