#pragma once

#include <span>
#include <string>
#include <vector>

#include "frontend/source.h"

namespace tlcv::frontend {

struct Token {
  enum class Kind {
    LowerName,
    UpperName,
    Number,
    Symbol,    ///< punctuation or a reserved word; one of the paper's symbols has the text of its word
    Selector,  ///< the dot of `x.0` or `p.field`
    NewLine,   ///< before each line of statements; its text is the line's indentation
    End,
  };
  Kind kind = Kind::End;
  std::string text;
  Span span;
};

enum class Layout { Free, Lines };

/// Ends with an `End` token.
std::vector<Token> tokenize(const Text& text, Layout layout);

std::span<const std::string_view> reserved_words();

}  // namespace tlcv::frontend
