#include "tactics/progress/milestones.h"

#include <algorithm>
#include <set>

#include "tactics/analysis/exprs.h"

namespace tlcv::progress {
namespace {

class PatternWriter {
 public:
  PatternWriter(Vocabulary& words, Join& join, const Goal& goal)
      : words_(words), join_(join), goal_(goal), names_(goal.variables) {
    const std::vector<Constant>& constants = words.component.interface.constants;
    for (std::size_t i = 0; i < constants.size(); ++i)
      names_.push_back({{constants[i].name, constants[i].type}, words.constant(i)});
  }

  /// `value` is null where any will do.
  ExprRef write(const Type& type, const TermList& value) {
    const auto is_same = [&](Term own, Term other) { return read(own) != kOpen && read(own) == read(other); };
    for (const auto& [binder, other] : names_) {
      if (binder.type != type || type.is(TypeKind::Bool) || !std::ranges::equal(value, other, is_same)) continue;
      named_.insert(binder.name);
      return variable_expr(binder.name, type);
    }
    const bool is_whole = std::ranges::count(value, nullptr) == 0;
    if (type.is(TypeKind::Tuple)) return typed(Op::Tuple, type, write_each(type.arguments(), value));
    if (type.is(TypeKind::Enum)) {
      TermList filled = value;
      const TermList blank = words_.values.blank(type);
      for (std::size_t i = 0; i < filled.size(); ++i)
        filled[i] = filled[i] == nullptr ? words_.terms.fresh_variable(blank[i]->sort) : filled[i];
      for (std::size_t i = 0; i < type.constructors().size(); ++i) {
        if (read(words_.values.is(type, filled, i)) == 1)
          return typed(Op::Construct, type,
                       write_each(type.constructors()[i].arguments, words_.values.arguments(type, filled, i)), i);
      }
    }
    has_lost_number_ |= is_whole && type.is(TypeKind::Nat);
    return variable_expr("_", type);
  }

  std::vector<ExprRef> write_each(const std::vector<Type>& types, const TermList& row) {
    std::vector<ExprRef> result;
    for (const TermList& part : words_.values.split(types, row)) result.push_back(write(types[result.size()], part));
    return result;
  }

  bool is_vague() const {
    return has_lost_number_ && std::ranges::any_of(goal_.variables, [&](const GoalVariable& variable) {
             return variable.binder.type.is(TypeKind::Nat) && !named_.contains(variable.binder.name);
           });
  }

 private:
  Element read(Term term) { return term == nullptr || !term->free.empty() ? kOpen : join_.evaluate(term, {}); }

  Vocabulary& words_;
  Join& join_;
  const Goal& goal_;
  std::vector<GoalVariable> names_;  ///< with the constants
  std::set<std::string> named_;
  bool has_lost_number_ = false;
};

}  // namespace

ExprRef milestone_of(Vocabulary& words, Join& join, const Goal& goal, const EventPattern& output) {
  const Component& component = words.component;
  std::vector<Type> types = signature(component, *output.event).parameters;
  types.insert(types.begin(), Type::node());
  PatternWriter writer(words, join, goal);
  const ExprRef emits = make_expr({.op = Op::Emits,
                                   .args = writer.write_each(types, output.scalars),
                                   .name = event_name(component, *output.event),
                                   .event = *output.event,
                                   .indexed = is_of_family(component, *output.event)});
  return writer.is_vague() ? nullptr : emits;
}

ExprRef claim_given(const ExprRef& claim, const ExprRef& milestone) {
  if (claim->op == Op::Forall) return with_last(*claim, claim_given(claim->args.back(), milestone));
  const ExprRef premise = connect(Op::Ever, {milestone});
  if (claim->op != Op::Implies) return connect(Op::Implies, {premise, claim});
  return connect(Op::Implies, {connect(Op::And, {claim->args[0], premise}), claim->args[1]});
}

}  // namespace tlcv::progress
