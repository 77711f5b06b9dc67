#pragma once

#include "frontend/lexer.h"

namespace tlcv::frontend {

/// A parser's place in a text.
class Tokens {
 public:
  explicit Tokens(const Text& text, Layout layout = Layout::Free) : tokens_(tokenize(text, layout)) {}

  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(index_ + ahead, tokens_.size() - 1)]; }
  const Token& take();
  bool at(Token::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool at(std::string_view symbol, std::size_t ahead = 0) const {
    return at(Token::Kind::Symbol, ahead) && peek(ahead).text == symbol;
  }
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  const Token& expect(Token::Kind kind, const std::string& what);
  /// Also takes the first half of the `>=` in `Set<Node>= {}`.
  void expect_closing_angle();
  void expect_end() const;
  [[noreturn]] void fail_expected(const std::string& what) const;

  /// From the start of `first` to the end of the last token taken.
  Span since(const Span& first) const;

  /// Guards a parser's recursion.
  class Nested {
   public:
    explicit Nested(Tokens& tokens);
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { --tokens_.depth_; }

   private:
    Tokens& tokens_;
  };

 private:
  std::vector<Token> tokens_;
  std::size_t index_ = 0;
  std::size_t depth_ = 0;
};

/// Fails if `depth` is past `kMaxDepth`.
void check_depth(std::size_t depth, const Span& span);

}  // namespace tlcv::frontend
