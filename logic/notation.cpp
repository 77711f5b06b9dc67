#include "logic/notation.h"

namespace tlcv {
namespace {

constexpr Notation kNotations[] = {
    {Op::Implies, "->", Fixity::Infix, Level::Arrow},
    {Op::Iff, "<->", Fixity::Infix, Level::Arrow},
    {Op::Entails, "=>", Fixity::Infix, Level::Arrow},
    {Op::LeadsTo, "~>", Fixity::Infix, Level::Arrow},
    {Op::PrecededBy, "<~", Fixity::Infix, Level::Arrow},
    {Op::Until, "until", Fixity::Infix, Level::Until},
    {Op::Since, "since", Fixity::Infix, Level::Until},
    {Op::Or, "or", Fixity::Infix, Level::Or},
    {Op::And, "and", Fixity::Infix, Level::And},
    {Op::Not, "not", Fixity::Prefix, Level::Prefix},
    {Op::Always, "always", Fixity::Prefix, Level::Prefix},
    {Op::Eventually, "eventually", Fixity::Prefix, Level::Prefix},
    {Op::Historically, "historically", Fixity::Prefix, Level::Prefix},
    {Op::Once, "once", Fixity::Prefix, Level::Prefix},
    {Op::AlwaysLater, "always_later", Fixity::Prefix, Level::Prefix},
    {Op::Later, "later", Fixity::Prefix, Level::Prefix},
    {Op::AlwaysEarlier, "always_earlier", Fixity::Prefix, Level::Prefix},
    {Op::Earlier, "earlier", Fixity::Prefix, Level::Prefix},
    {Op::Ever, "ever", Fixity::Prefix, Level::Prefix},
    {Op::Next, "next", Fixity::Prefix, Level::Prefix},
    {Op::OnSelf, "on_self", Fixity::Prefix, Level::Prefix},
    {Op::Equal, "==", Fixity::Infix, Level::Comparison},
    {Op::NotEqual, "!=", Fixity::Infix, Level::Comparison},
    {Op::Less, "<", Fixity::Infix, Level::Comparison},
    {Op::LessEqual, "<=", Fixity::Infix, Level::Comparison},
    {Op::Greater, ">", Fixity::Infix, Level::Comparison},
    {Op::GreaterEqual, ">=", Fixity::Infix, Level::Comparison},
    {Op::In, "in", Fixity::Infix, Level::Comparison},
    {Op::NotIn, "not in", Fixity::Infix, Level::Comparison},
    {Op::Is, "is", Fixity::Infix, Level::Comparison},
    {Op::Range, "..", Fixity::Infix, Level::Range},
    {Op::Add, "+", Fixity::Infix, Level::Sum},
    {Op::Subtract, "-", Fixity::Infix, Level::Sum},
    {Op::Union, "+", Fixity::Infix, Level::Sum},
    {Op::Difference, "-", Fixity::Infix, Level::Sum},
    {Op::Concat, "+", Fixity::Infix, Level::Sum},
    {Op::Multiply, "*", Fixity::Infix, Level::Product},
    {Op::Divide, "/", Fixity::Infix, Level::Product},
    {Op::Modulo, "%", Fixity::Infix, Level::Product},
    {Op::Intersection, "&", Fixity::Infix, Level::Product},
    {Op::Some, "some", Fixity::Function},
    {Op::Max, "max", Fixity::Function},
    {Op::Min, "min", Fixity::Function},
    {Op::SetMax, "max", Fixity::Function},
    {Op::SetMin, "min", Fixity::Function},
    {Op::Size, "size", Fixity::Function},
    {Op::Subset, "subset", Fixity::Function},
    {Op::Majority, "majority", Fixity::Function},
    {Op::ConstMap, "const", Fixity::Function},
    {Op::Rank, "rank", Fixity::Function},
    {Op::IsCorrect, "correct", Fixity::Function},
    {Op::Length, "len", Fixity::FreeFunction},
    {Op::Prefix, "prefix", Fixity::FreeFunction},
    {Op::IsHonest, "honest", Fixity::FreeFunction},
    {Op::Up, "up", Fixity::FreeFunction},
    {Op::Wildcard, "_", Fixity::Constant},
    {Op::None, "none", Fixity::Constant},
    {Op::Me, "me", Fixity::Constant},
    {Op::Nodes, "Nodes", Fixity::Constant},
    {Op::CorrectSet, "Correct", Fixity::Constant},
    {Op::Round, "Round", Fixity::Constant},
    {Op::Gst, "GST", Fixity::Constant},
};

}  // namespace

std::span<const Notation> notations() { return kNotations; }

const Notation* notation_of(Op op) {
  for (const Notation& notation : kNotations) {
    if (notation.op == op) return &notation;
  }
  return nullptr;
}

const Notation* find_notation(std::string_view text, Fixity fixity) {
  for (const Notation& notation : kNotations) {
    if (notation.fixity == fixity && notation.text == text) return &notation;
  }
  return nullptr;
}

}  // namespace tlcv
