#pragma once

#include <map>
#include <string>
#include <utility>

#include "obligations/values.h"

namespace tlcv {

/// The symbols for sequences. A sequence is known by its length and its items, and two of them by the length of the
/// longest prefix that they have in common. `rules/` gives the symbols their meaning.
///
/// `length`, `item` and `common` spell their result out where a sequence is an operation on others. The `_symbol`
/// forms do not.
class Sequences {
 public:
  Sequences(Terms& terms, Values& values) : terms_(terms), values_(values) {}

  Term nil(const Type& type);
  Term push(Term sequence, const TermList& element) { return operation("push", sequence, element); }
  Term concat(Term first, Term second) { return operation("concat", first, {second}); }
  /// The first `count` items, or all; and all but those.
  Term take(Term sequence, Term count) { return operation("take", sequence, {count}); }
  Term drop(Term sequence, Term count) { return is_false(count) ? sequence : operation("drop", sequence, {count}); }

  Term length_symbol(Term sequence);
  Term length(Term sequence);
  /// Nothing is said of an index past the end.
  TermList item_symbol(const Type& type, Term sequence, Term index);
  TermList item(const Type& type, Term sequence, Term index);
  Term common_symbol(Term first, Term second);
  Term common(const Type& type, Term first, Term second);

  Term is_prefix(const Type& type, Term first, Term second);
  Term equal(const Type& type, Term first, Term second);
  Term least(Term left, Term right) { return terms_.ite(terms_.less(left, right), left, right); }

 private:
  Term operation(const std::string& name, Term first, const TermList& rest);
  Term spell_length(Term sequence);
  TermList spell_item(const Type& type, Term sequence, Term index);
  /// Null if `made` is no operation that can be spelt out.
  Term spell_common(const Type& type, Term made, Term other);

  Terms& terms_;
  Values& values_;
  // The two arms of an `if` share what they start from, so without these the work would double with each.
  std::map<Term, Term> lengths_;
  std::map<std::pair<Term, Term>, TermList> items_;
  std::map<std::pair<Term, Term>, Term> commons_;
};

/// Whether the term applies the operation of this name on its own sort, such as `union` or `take`.
inline bool is_operation(Term term, const std::string& operation) {
  return term->op == TermOp::Apply && term->symbol->name == operation + " " + term->sort->name;
}

inline TermList operands_from(Term term, std::size_t first) { return {term->args.begin() + first, term->args.end()}; }

}  // namespace tlcv
