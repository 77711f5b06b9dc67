#include "tactics/progress/milestones.h"

#include <algorithm>
#include <set>

#include "tactics/analysis/exprs.h"
#include "tactics/progress/quorums.h"

namespace tlcv::progress {
namespace {

/// Writes an output of a model as an assertion.
class PatternWriter {
 public:
  PatternWriter(Survey& survey, const std::vector<GoalVariable>& names)
      : survey_(survey), words_(survey.words), names_(names), given_(names.size()) {
    const std::vector<Constant>& constants = words_.component.interface.constants;
    for (std::size_t i = 0; i < constants.size(); ++i)
      names_.push_back({{constants[i].name, constants[i].type}, words_.constant(i)});
  }

  ExprRef write(const EventPattern& output) {
    const Component& component = words_.component;
    std::vector<Type> types = signature(component, *output.event).parameters;
    types.insert(types.begin(), Type::node());
    return make_expr({.op = Op::Emits,
                      .args = write_each(types, output.scalars),
                      .name = event_name(component, *output.event),
                      .event = *output.event,
                      .indexed = is_of_family(component, *output.event)});
  }

  const std::vector<GoalVariable>& added() const { return added_; }

  /// Whether it has added a number, and left one of the given ones out.
  bool is_vague() const {
    const auto is_number = [](const GoalVariable& variable) { return variable.binder.type.is(TypeKind::Nat); };
    const auto is_left_out = [&](const GoalVariable& variable) {
      return is_number(variable) && !used_.contains(variable.binder.name);
    };
    return std::ranges::any_of(added_, is_number) && std::ranges::any_of(std::span(names_).first(given_), is_left_out);
  }

 private:
  /// `value` is null where any will do.
  ExprRef write(const Type& type, const TermList& value) {
    const auto is_same = [&](Term own, Term other) {
      return survey_.value(own) != kOpen && survey_.value(own) == survey_.value(other);
    };
    // That a node which counting has found has a name is chance.
    const bool is_general = type.is(TypeKind::Node) && value.front() != nullptr && is_counted(value.front());
    for (const auto& [binder, other] : names_) {
      if (is_general || binder.type != type || type.is(TypeKind::Bool) || !std::ranges::equal(value, other, is_same))
        continue;
      used_.insert(binder.name);
      return variable_expr(binder.name, type);
    }
    if (type.is(TypeKind::Tuple)) return typed(Op::Tuple, type, write_each(type.arguments(), value));
    if (ExprRef constructed = type.is(TypeKind::Enum) ? write_constructor(type, value) : nullptr) return constructed;
    const bool is_plain = type.is(TypeKind::Nat) || type.is(TypeKind::Node) || type.is(TypeKind::Parameter);
    if (!is_plain || value.front() == nullptr || !value.front()->free.empty()) return variable_expr("_", type);
    added_.push_back({{new_name(type), type}, value});
    return variable_expr(added_.back().binder.name, type);
  }

  /// Null if the model does not say which it is.
  ExprRef write_constructor(const Type& type, TermList value) {
    const TermList blank = words_.values.blank(type);
    for (std::size_t i = 0; i < value.size(); ++i)
      value[i] = value[i] == nullptr ? words_.terms.fresh_variable(blank[i]->sort) : value[i];
    for (std::size_t i = 0; i < type.constructors().size(); ++i) {
      if (survey_.value(words_.values.is(type, value, i)) != 1) continue;
      return typed(Op::Construct, type,
                   write_each(type.constructors()[i].arguments, words_.values.arguments(type, value, i)), i);
    }
    return nullptr;
  }

  std::vector<ExprRef> write_each(const std::vector<Type>& types, const TermList& row) {
    std::vector<ExprRef> result;
    for (const TermList& part : words_.values.split(types, row)) result.push_back(write(types[result.size()], part));
    return result;
  }

  std::string new_name(const Type& type) const {
    const std::string stem = type.is(TypeKind::Node) ? "p" : (type.is(TypeKind::Nat) ? "n" : "v");
    for (int number = 1;; ++number) {
      std::string name = stem + std::to_string(number);
      const auto has_it = [&](const GoalVariable& other) { return other.binder.name == name; };
      if (std::ranges::none_of(names_, has_it) && std::ranges::none_of(added_, has_it)) return name;
    }
  }

  Survey& survey_;
  Vocabulary& words_;
  std::vector<GoalVariable> names_;  ///< with the constants
  std::size_t given_;                ///< how many come before those
  std::vector<GoalVariable> added_;
  std::set<std::string> used_;
};

/// Whether the claim's conclusion lies in its last operand.
bool has_inner(const Expr& claim) {
  return claim.op == Op::Forall || claim.op == Op::Implies || claim.op == Op::Entails;
}

bool leads_to(const Expr& claim) {
  return has_inner(claim) ? leads_to(*claim.args.back()) : claim.op == Op::LeadsTo || claim.op == Op::Later;
}

ExprRef with_premise(const ExprRef& claim, const ExprRef& premise) {
  if (claim->op == Op::Forall) return with_last(*claim, with_premise(claim->args.back(), premise));
  if (claim->op != Op::Implies) return connect(Op::Implies, {premise, claim});
  return connect(Op::Implies, {connect(Op::And, {claim->args[0], premise}), claim->args[1]});
}

ExprRef with_conclusion(const ExprRef& claim, const ExprRef& conclusion) {
  if (claim->op == Op::LeadsTo) return connect(Op::Entails, {claim->args[0], conclusion});
  return has_inner(*claim) ? with_last(*claim, with_conclusion(claim->args.back(), conclusion)) : conclusion;
}

}  // namespace

std::optional<Milestone> reached(Survey& survey, const std::vector<GoalVariable>& names, const EventPattern& output) {
  PatternWriter writer(survey, names);
  const ExprRef emits = writer.write(output);
  if (writer.is_vague()) return std::nullopt;
  return Milestone{emits, writer.added()};
}

std::optional<Milestone> missed(Survey& survey, const std::vector<GoalVariable>& names, const EventPattern& output,
                                const Expr& claim) {
  PatternWriter writer(survey, names);
  const ExprRef emits = writer.write(output);
  const auto is_correct_node = [&](const GoalVariable& variable) {
    return variable.binder.type.is(TypeKind::Node) && survey.value(survey.words.correct(variable.value.front())) == 1;
  };
  if (!std::ranges::all_of(writer.added(), is_correct_node)) return std::nullopt;
  // An output that served an earlier request is of no use to this one, and only a number tells the two apart.
  const auto is_number = [](const Expr& part) {
    return part.op == Op::Var && part.name != "_" && part.type.is(TypeKind::Nat);
  };
  if (leads_to(claim) && !contains(*emits, is_number)) return std::nullopt;
  return Milestone{emits, writer.added()};
}

ExprRef claim_from(const ExprRef& claim, const Milestone& milestone) {
  return with_premise(claim, connect(Op::Ever, {milestone.output}));
}

ExprRef claim_up_to(const ExprRef& claim, const Milestone& milestone) {
  ExprRef result = with_conclusion(claim, connect(Op::Ever, {milestone.output}));
  for (const auto& [binder, value] : milestone.variables)
    result = with_premise(result, connect(Op::IsCorrect, {variable_expr(binder.name, binder.type)}));
  return result;
}

}  // namespace tlcv::progress
