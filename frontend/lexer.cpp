#include "frontend/lexer.h"

#include <algorithm>

#include "frontend/problems.h"
#include "frontend/unicode.h"

namespace tlcv::frontend {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// clang-format off
constexpr std::string_view kReserved[] = {
    "and", "or", "not", "if", "then", "elif", "else", "forall", "exists", "in", "is", "let", "for", "emit", "emits",
    "always", "eventually", "historically", "once", "always_later", "later", "always_earlier", "earlier", "ever",
    "next", "on_self", "under", "me", "self", "periodic", "some", "none", "true", "false", "_"};

/// Each comes before those that it starts with.
constexpr std::string_view kPunctuation[] = {
    "<->", "->", "=>", "~>", "<~", "==", "!=", "<=", ">=", ":=", "+=", "-=", "??", "..", "<", ">", "=", ":", "+", "-",
    "*", "/", "%", "&", "|", "(", ")", "[", "]", "{", "}", ",", ".", "@", "'"};

constexpr Spelling kPaperSymbols[] = {
    {"□", "always"}, {"◻", "always"}, {"◇", "eventually"}, {"◊", "eventually"}, {"⋄", "eventually"},
    {"⊟", "historically"}, {"○", "next"}, {"◯", "next"}, {"Ⓢ", "on_self"}, {"⇒", "=>"}, {"⇝", "~>"}, {"⇜", "<~"},
    {"→", "->"}, {"↔", "<->"}, {"∀", "forall"}, {"∃", "exists"}, {"∧", "and"}, {"∨", "or"}, {"¬", "not"}, {"∈", "in"},
    {"∉", "not in"}, {"≠", "!="}, {"≤", "<="}, {"≥", ">="}, {"∪", "+"}, {"∩", "&"}, {"′", "'"}, {"’", "'"},
    {"−", "-"}};

/// Habits from other languages, and what to write here.
constexpr Spelling kForeignSymbols[] = {
    {"&&", "and"}, {"||", "or"}, {"/\\", "and"}, {"\\/", "or"}, {"==>", "->"}, {"<=>", "<->"}, {"//", "#"},
    {"*=", "x := x * ..."}, {"–", "-"}};
// clang-format on

constexpr Spelling kWithBar[] = {{"always", "historically"}, {"eventually", "once"}};
constexpr Spelling kWithHat[] = {
    {"always", "always_later"}, {"eventually", "later"}, {"historically", "always_earlier"}, {"once", "earlier"}};

class Lexer {
 public:
  Lexer(const Text& text, Layout layout) : text_(text), layout_(layout) {}

  std::vector<Token> run() {
    while (at_ < text_.value.size()) step();
    if (!brackets_.empty())
      fail(tokens_[brackets_.back()].span, "this " + ticked(tokens_[brackets_.back()].text) + " is never closed");
    tokens_.push_back({Token::Kind::End, "", after_last_token()});
    return std::move(tokens_);
  }

 private:
  CodePoint point() const { return code_point_at(text_.value, at_); }
  bool take(std::string_view spelling) {
    if (text_.value.compare(at_, spelling.size(), spelling) != 0) return false;
    at_ += spelling.size();
    return true;
  }

  void step() {
    const CodePoint first = point();
    start_ = at_;
    if (first.value == '\n' && brackets_.empty()) line_start_ = at_ + 1;
    if (is_space(first.value)) {
      at_ += first.bytes;
    } else if (first.value == '#') {
      skip_comment();
    } else if (is_name_part(first.value)) {
      read_word();
    } else {
      read_symbol();
    }
  }

  void skip_comment() {
    at_ = std::min(text_.value.find('\n', at_), text_.value.size());
    const bool spans_lines = text_.positions[at_ - 1].line != text_.positions[start_].line;
    if (spans_lines && (text_.folded || at_ == text_.value.size())) {
      fail(text_.span(start_, start_ + 1),
           "YAML joins these lines, so this comment would hide the next one; write the text as a `|` block");
    }
  }

  void read_word() {
    const char32_t first = point().value;
    while (is_name_part(point().value)) at_ += point().bytes;
    const std::string word = text_.value.substr(start_, at_ - start_);
    if (std::find(std::begin(kReserved), std::end(kReserved), word) != std::end(kReserved))
      return push(Token::Kind::Symbol, word);
    if (word.find_first_not_of("0123456789") == std::string::npos) return push(Token::Kind::Number, word);
    if (is_lower(first)) return push(Token::Kind::LowerName, word);
    if (is_upper(first)) return push(Token::Kind::UpperName, word);
    fail(text_.span(start_, at_),
         ticked(word) + " is not a name or a number; a name starts with a small or a capital letter");
  }

  void read_symbol() {
    for (const auto& [symbol, ours] : kForeignSymbols) {
      if (take(symbol)) fail(text_.span(start_, at_), ticked(symbol) + " is not an operator; write " + ticked(ours));
    }
    for (const std::string_view symbol : kPunctuation) {
      if (!take(symbol)) continue;
      push(symbol == "." && is_name_part(point().value) ? Token::Kind::Selector : Token::Kind::Symbol, symbol);
      return match_brackets(symbol[0]);
    }
    for (const auto& [symbol, word] : kPaperSymbols) {
      if (take(symbol)) return push(Token::Kind::Symbol, with_accents(word));
    }
    const std::string character = text_.value.substr(at_, point().bytes);
    const char* advice = character == "!" || character == "~" ? "; for a negation, write `not`"
                         : character == ";"                   ? "; each statement has a line of its own"
                                                              : "";
    fail(text_.span(at_, at_ + 1), "unexpected character " + ticked(character) + advice);
  }

  /// The paper turns an operator to the past with a bar, and excludes the present with a hat.
  std::string_view with_accents(std::string_view word) {
    bool hat = take("\u0302");
    const bool bar = take("\u0304") || take("\u0305");
    hat = hat || take("\u0302");
    const auto accented = [&](std::span<const Spelling> table) {
      for (const auto& [plain, changed] : table) {
        if (plain == word) return changed;
      }
      fail(text_.span(start_, at_), "this accent has no meaning on " + ticked(word));
    };
    if (bar) word = accented(kWithBar);
    return hat ? accented(kWithHat) : word;
  }

  void match_brackets(char symbol) {
    constexpr std::string_view kOpening = "([{";
    const std::size_t kind = std::string_view(")]}").find(symbol);
    if (kOpening.find(symbol) != std::string_view::npos) brackets_.push_back(tokens_.size() - 1);
    if (kind == std::string_view::npos) return;
    const Token& closing = tokens_.back();
    if (brackets_.empty()) fail(closing.span, "this " + ticked(closing.text) + " closes nothing");
    const Token& opening = tokens_[brackets_.back()];
    if (opening.text[0] != kOpening[kind])
      fail(closing.span, "this " + ticked(closing.text) + " does not match the open " + ticked(opening.text));
    brackets_.pop_back();
  }

  void push(Token::Kind kind, std::string_view text) {
    if (layout_ == Layout::Lines && line_start_) {
      tokens_.push_back(
          {Token::Kind::NewLine, text_.value.substr(*line_start_, start_ - *line_start_), after_last_token()});
    }
    line_start_.reset();
    tokens_.push_back({kind, std::string(text), text_.span(start_, at_)});
  }

  Span after_last_token() const {
    if (tokens_.empty()) return text_.span(0, 0);
    const Span& last = tokens_.back().span;
    return {last.file, last.end_line, last.end_column, last.end_line, last.end_column + 1};
  }

  const Text& text_;
  Layout layout_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;                      ///< of the token in hand
  std::optional<std::size_t> line_start_ = 0;  ///< until the line has a token
  std::vector<std::size_t> brackets_;          ///< the open ones, as indices of tokens
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokenize(const Text& text, Layout layout) { return Lexer(text, layout).run(); }

std::span<const std::string_view> reserved_words() { return kReserved; }

}  // namespace tlcv::frontend
