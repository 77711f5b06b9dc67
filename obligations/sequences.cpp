#include "obligations/sequences.h"

namespace tlcv {

Term Sequences::operation(const std::string& name, Term first, const TermList& rest) {
  return terms_.call(name + " " + first->sort->name, joined({first}, rest), first->sort);
}

Term Sequences::nil(const Type& type) {
  const SortRef sort = values_.layout(type)[0];
  return terms_.call("nil " + sort->name, {}, sort);
}

Term Sequences::length_symbol(Term sequence) {
  return terms_.call("length " + sequence->sort->name, {sequence}, terms_.nat_sort());
}

Term Sequences::length(Term sequence) {
  Term& known = lengths_[sequence];
  if (known == nullptr) known = spell_length(sequence);
  return known;
}

Term Sequences::spell_length(Term sequence) {
  const TermList& args = sequence->args;
  if (sequence->op == TermOp::Ite) return terms_.ite(args[0], length(args[1]), length(args[2]));
  if (is_operation(sequence, "nil")) return terms_.number(0);
  if (is_operation(sequence, "push")) return terms_.add(length(args[0]), terms_.number(1));
  if (is_operation(sequence, "concat")) return terms_.add(length(args[0]), length(args[1]));
  if (is_operation(sequence, "take")) return least(args[1], length(args[0]));
  if (is_operation(sequence, "drop")) return terms_.monus(length(args[0]), args[1]);
  return length_symbol(sequence);
}

TermList Sequences::item_symbol(const Type& type, Term sequence, Term index) {
  return values_.call("item " + sequence->sort->name, {sequence, index}, type.argument(0));
}

TermList Sequences::item(const Type& type, Term sequence, Term index) {
  TermList& known = items_[{sequence, index}];
  if (known.empty()) known = spell_item(type, sequence, index);
  return known;
}

TermList Sequences::spell_item(const Type& type, Term sequence, Term index) {
  const TermList& args = sequence->args;
  if (sequence->op == TermOp::Ite) return terms_.ite(args[0], item(type, args[1], index), item(type, args[2], index));
  if (is_operation(sequence, "take")) return item(type, args[0], index);
  if (is_operation(sequence, "drop")) return item(type, args[0], terms_.add(index, args[1]));
  const bool pushes = is_operation(sequence, "push");
  if (!pushes && !is_operation(sequence, "concat")) return item_symbol(type, sequence, index);
  const Term before = length(args[0]);
  return terms_.ite(terms_.less(index, before), item(type, args[0], index),
                    pushes ? operands_from(sequence, 1) : item(type, args[1], terms_.monus(index, before)));
}

Term Sequences::common_symbol(Term first, Term second) {
  return terms_.call("common " + first->sort->name, {first, second}, terms_.nat_sort());
}

Term Sequences::common(const Type& type, Term first, Term second) {
  if (first == second) return length(first);
  Term& known = commons_[{first, second}];
  if (known == nullptr) known = spell_common(type, first, second);
  if (known == nullptr) known = spell_common(type, second, first);
  if (known == nullptr) known = common_symbol(first, second);
  return known;
}

Term Sequences::spell_common(const Type& type, Term made, Term other) {
  const TermList& args = made->args;
  if (made->op == TermOp::Ite) return terms_.ite(args[0], common(type, args[1], other), common(type, args[2], other));
  if (is_operation(made, "nil")) return terms_.number(0);
  if (is_operation(made, "take")) return least(args[1], common(type, args[0], other));
  if (!is_operation(made, "push")) return nullptr;
  const Term shared = common(type, args[0], other);
  const Term end = length(args[0]);
  const Term goes_on = terms_.all({terms_.at_most(end, shared), terms_.less(end, length(other)),
                                   terms_.equal(item(type, other, end), operands_from(made, 1))});
  return terms_.ite(goes_on, terms_.add(end, terms_.number(1)), shared);
}

Term Sequences::is_prefix(const Type& type, Term first, Term second) {
  return terms_.at_most(length(first), common(type, first, second));
}

/// Two prefixes are compared where they stand, so that neither becomes a term.
Term Sequences::equal(const Type& type, Term first, Term second) {
  if (!is_operation(first, "take") || !is_operation(second, "take")) return terms_.equal(first, second);
  const Term shared = common(type, first, second);
  return terms_.all({terms_.at_most(length(first), shared), terms_.at_most(length(second), shared)});
}

}  // namespace tlcv
