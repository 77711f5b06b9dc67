#include <algorithm>

#include "frontend/check_statements.h"
#include "frontend/limits.h"
#include "frontend/measure.h"
#include "frontend/returns.h"
#include "logic/syntax.h"

namespace tlcv::frontend {
namespace {

bool always_matches(const ExprRef& pattern) {
  const bool only_choice = pattern->op == Op::Construct && pattern->type.constructors().size() == 1;
  return pattern->op == Op::Var || pattern->op == Op::Wildcard ||
         ((pattern->op == Op::Tuple || only_choice) && std::ranges::all_of(pattern->args, always_matches));
}

/// `record` with one part replaced.
ExprRef with_part(const ExprRef& record, std::size_t index, const ExprRef& value, const Span& span) {
  const std::vector<Type>& parts = record->type.parts();
  Expr result{.op = Op::Construct, .type = record->type, .name = record->type.constructors()[0].name, .span = span};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    result.args.push_back(i == index ? value
                                     : make_expr({.op = Op::Select, .type = parts[i], .args = {record}, .number = i}));
  }
  return make_expr(std::move(result));
}

bool is_inside_record(const Syntax& target) {
  return target.op == Op::Select || (target.op == Op::Lookup && is_inside_record(target.args[0]));
}

/// `option is some(pattern)`
ExprRef holds_match(const ExprRef& option, const ExprRef& pattern) {
  return make_expr({.op = Op::Is,
                    .args = {option, make_expr({.op = Op::Some, .type = option->type, .args = {pattern}})},
                    .span = option->span});
}

class StatementBuilder {
 public:
  StatementBuilder(Checker& checker, Problems& problems) : checker_(checker), problems_(problems) {}

  Block body(const std::vector<StatementSyntax>& block) { return without_returns(steps(block), checker_.naming()); }

 private:
  using Kind = StatementSyntax::Kind;

  std::vector<Step> steps(const std::vector<StatementSyntax>& block) {
    std::vector<Step> result;
    for (const StatementSyntax& statement : block) add(statement, result);
    return result;
  }

  void add(const StatementSyntax& statement, std::vector<Step>& result) {
    const std::vector<Syntax>& parts = statement.parts;
    const auto plain = [&](decltype(Statement::action) action) {
      result.push_back({.statement = {std::move(action), statement.span}});
    };
    switch (statement.kind) {
      case Kind::Assign: return plain(assignment(parts[0], checker_.build(parts[1])));
      case Kind::Let: return plain(Let{total_pattern(parts[0]), checker_.build(parts[1])});
      case Kind::For: {
        const int calls = calls_;
        For loop{total_pattern(parts[0]), checker_.build(parts[1]), body(statement.body)};
        if (loop.body.empty()) return;
        if (loop.set->type.is(TypeKind::Seq)) loop = over_indices(std::move(loop), statement.span);
        if (const std::optional<LoopFault> fault = loop_fault(loop)) {
          const std::string where = " (the loop is on line " + std::to_string(statement.span.line) + ")";
          fail(fault->span, fault->message + (calls_ > calls ? where : ""));
        }
        return plain(std::move(loop));
      }
      case Kind::Choose: {
        const ExprRef set = checker_.build(parts[1]);
        const ExprRef choice = make_expr(
            {.op = Op::Choice, .type = Type::option(set->type.argument(0)), .args = {set}, .span = statement.span});
        const ExprRef pattern = total_pattern(parts[0]);
        return add_branch(result, holds_match(choice, pattern), steps(statement.body), {}, statement.span);
      }
      case Kind::Emit: return plain(emit(parts[0]));
      case Kind::If: {
        ExprRef condition = checker_.build(parts[0]);
        std::vector<Step> then = steps(statement.body);
        return add_branch(result, std::move(condition), std::move(then), steps(statement.otherwise), statement.span);
      }
      case Kind::Call: return add_call(statement, result);
      case Kind::Return: return result.push_back({Step::Kind::Return, {.span = statement.span}});
    }
  }

  /// `for i in 0..len(s): if s[i] is some(x): ...`
  For over_indices(For loop, const Span& span) {
    const Checker::Items items = checker_.items_of(loop.set, loop.set->span);
    Block body;
    body.push_back({If{holds_match(items.item, loop.pattern), std::move(loop.body), {}}, span});
    return {items.index, items.range, std::move(body)};
  }

  /// An argument is evaluated at the call, by a `let`. Where that can make no difference and would save nothing, the
  /// argument stands in its parameter's place, as the user would have written it without the procedure.
  void add_call(const StatementSyntax& statement, std::vector<Step>& result) {
    const Syntax& call = statement.parts[0];
    ++calls_;
    for (std::size_t i = 0; i < call.args.size(); ++i) {
      const int parameter = call.binders[i].variable;
      ExprRef argument = checker_.build(call.args[i]);
      measure(*argument, call.args[i].span, problems_);
      const bool may_change =
          statement.assigns && contains(*argument, [](const Expr& part) { return part.op == Op::Field; });
      if (may_change || (checker_.uses(parameter) > 1 && !argument->args.empty())) {
        const ExprRef variable = checker_.naming().variable(call.binders[i].name, argument->type, call.binders[i].span);
        result.push_back({.statement = {Let{variable, argument}, statement.span}});
        argument = variable;
      }
      checker_.substitute(parameter, argument, call.span);
    }
    Block block;
    blame(&call, [&] { block = body(statement.body); });
    measure(block, call.span, problems_);
    for (Statement& each : block) result.push_back({.statement = std::move(each)});
  }

  Assign assignment(const Syntax& target, const ExprRef& value) {
    if (target.op == Op::Field) return {static_cast<int>(target.number), {}, value};
    if (target.op == Op::Select) {
      const ExprRef record = checker_.build(target.args[0]);
      problems_.spend(kWorkPerAllocation * record->type.parts().size(), target.span);
      return assignment(target.args[0], with_part(record, target.number, value, target.span));
    }
    if (is_inside_record(target.args[0])) {
      const ExprRef map = checker_.build(target.args[0]);
      return assignment(target.args[0], make_expr({.op = Op::Store,
                                                   .type = map->type,
                                                   .args = {map, checker_.build(target.args[1]), value},
                                                   .span = target.span}));
    }
    Assign assign = assignment(target.args[0], value);
    assign.keys.push_back(checker_.build(target.args[1]));
    return assign;
  }

  ExprRef total_pattern(const Syntax& syntax) {
    ExprRef pattern = checker_.build(syntax);
    if (!always_matches(pattern))
      fail(syntax.span,
           "the pattern of a `let`, a `for` or a `choose` must always match, and this one may not; test it with `if "
           "... is`");
    return pattern;
  }

  Emit emit(const Syntax& event) {
    Emit result{event.event, {}};
    for (const Syntax& argument : event.args) result.arguments.push_back(checker_.build(argument));
    return result;
  }

  Checker& checker_;
  Problems& problems_;
  int calls_ = 0;  ///< of procedures, so far
};

}  // namespace

Block build_statements(const std::vector<StatementSyntax>& block, Checker& checker, Problems& problems) {
  return StatementBuilder(checker, problems).body(block);
}

}  // namespace tlcv::frontend
