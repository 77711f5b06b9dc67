#include "frontend/returns.h"

#include <algorithm>
#include <utility>

#include "frontend/tokens.h"
#include "logic/syntax.h"

namespace tlcv::frontend {
namespace {

using Steps = std::vector<Step>;

bool is_plain(const Step& step) { return step.kind == Step::Kind::Plain; }

Block plain_block(Steps steps) {
  Block block;
  for (Step& step : steps) block.push_back(std::move(step.statement));
  return block;
}

std::size_t exits(const Step& step);

/// The number of places from which a run can go on to what follows.
std::size_t exits(const Steps& steps) {
  std::size_t count = 1;
  for (auto step = steps.begin(); step != steps.end() && count > 0; ++step) count = exits(*step);
  return count;
}

std::size_t exits(const Step& step) {
  if (step.kind == Step::Kind::Branch) return exits(step.then) + exits(step.otherwise);
  return is_plain(step) ? 1 : 0;
}

ExprRef made(Op op, const Type& type, std::vector<ExprRef> operands, const Span& span) {
  return make_expr({.op = op, .type = type, .args = std::move(operands), .span = span});
}

ExprRef negation(const ExprRef& condition) {
  return condition->op == Op::Not && !binds_names(condition->args[0]) ? condition->args[0]
                                                                      : made(Op::Not, {}, {condition}, condition->span);
}

/// A `return` or an empty procedure can leave a block empty, which no text has. The result has at most one statement.
Block if_statement(const ExprRef& condition, Block then, Block otherwise, const Span& span) {
  if (then.empty() && otherwise.empty()) return {};
  Block block;
  block.push_back({then.empty() ? If{negation(condition), std::move(otherwise), {}}
                                : If{condition, std::move(then), std::move(otherwise)},
                   span});
  return block;
}

void collect_variables(const ExprRef& pattern, std::vector<ExprRef>& variables) {
  if (pattern->op == Op::Var) variables.push_back(pattern);
  for (const ExprRef& part : pattern->args) collect_variables(part, variables);
}

/// Turns a branch into a row of guarded statements, and a variable that tells whether it has returned. Expressions are
/// total and have no effects, so each condition can be saved in a variable at its place in that row.
class Flattener {
 public:
  explicit Flattener(Naming& naming) : naming_(naming) {}

  /// Ends with `rest`, for the runs that have not returned.
  Block run(Step& step, Block rest) {
    branch(step, {});
    guarded({}, std::move(rest));
    return std::move(row_);
  }

 private:
  /// Holds if a run is inside a block, or has returned before its end. It reads only saved variables, and binds the
  /// block's own.
  struct Path {
    ExprRef condition;  ///< null outside the outermost branch
    std::size_t length = 0;

    Path with(const ExprRef& test) const {
      check_depth(length + 1, test->span);
      return {condition ? made(Op::And, {}, {condition, test}, test->span) : test, length + 1};
    }
  };

  ExprRef save(const std::string& name, const ExprRef& value, const Span& span) {
    ExprRef variable = naming_.variable(name, value->type, span);
    row_.push_back({Let{variable, value}, span});
    return variable;
  }

  /// Returns a test that holds if `condition` does now, and that then matches `value` as it is now.
  ExprRef save_match(const ExprRef& condition, const ExprRef& value, const ExprRef& pattern, const Span& span) {
    const Type type = Type::option(value->type);
    const ExprRef option =
        made(Op::If, type, {condition, made(Op::Some, type, {value}, span), made(Op::None, type, {}, span)}, span);
    return made(Op::Is, {}, {save("bound", option, span), made(Op::Some, type, {pattern}, span)}, span);
  }

  void branch(Step& step, const Path& path) {
    const Span& span = step.statement.span;
    const ExprRef& condition = std::get<If>(step.statement.action).condition;
    std::vector<ExprRef> variables;
    for (const ExprRef& operand : and_operands(condition)) {
      if (operand->op == Op::Is) collect_variables(operand->args[1], variables);
    }
    ExprRef taken = path.with(condition).condition;
    if (variables.empty()) {
      taken = save("taken", taken, span);
    } else {
      std::vector<Type> types;
      for (const ExprRef& variable : variables) types.push_back(variable->type);
      const ExprRef all = variables.size() == 1 ? variables[0] : made(Op::Tuple, Type::tuple(types), variables, span);
      taken = save_match(taken, all, all, span);
    }
    block(step.then, path.with(taken));
    block(step.otherwise, path.with(negation(taken)));
  }

  void block(Steps& steps, Path path) {
    const auto last_run = std::find_if_not(steps.rbegin(), steps.rend(), is_plain).base();
    Block run;
    for (auto step = steps.begin(); step != steps.end(); ++step) {
      const Span& span = step->statement.span;
      const Let* let = std::get_if<Let>(&step->statement.action);
      if (is_plain(*step) && (!let || step >= last_run)) {
        run.push_back(std::move(step->statement));
        continue;
      }
      guarded(path, std::exchange(run, {}));
      if (let) {
        path = path.with(save_match(path.condition, let->value, let->pattern, span));
      } else if (step->kind == Step::Kind::Branch) {
        branch(*step, path);
      } else {
        returned_ =
            save("returned", returned_ ? made(Op::Or, {}, {returned_, path.condition}, span) : path.condition, span);
      }
    }
    guarded(path, std::move(run));
  }

  void guarded(const Path& path, Block run) {
    if (run.empty()) return;
    const Span span = run[0].span;
    row_.push_back({If{(returned_ ? path.with(negation(returned_)) : path).condition, std::move(run), {}}, span});
  }

  Naming& naming_;
  Block row_;
  ExprRef returned_;  ///< null until there is a `return`
};

class ReturnRemover {
 public:
  explicit ReturnRemover(Naming& naming) : naming_(naming) {}

  /// The steps, and then `rest` unless they return.
  Block run(Steps& steps, Block rest) {
    std::ranges::reverse(rest);
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      if (is_plain(*step)) {
        rest.push_back(std::move(step->statement));
        continue;
      }
      std::ranges::reverse(rest);
      rest = step->kind == Step::Kind::Return ? Block() : branch(*step, std::move(rest));
      std::ranges::reverse(rest);
    }
    std::ranges::reverse(rest);
    return rest;
  }

 private:
  /// Where a branch has one exit, the rest moves there: `if c: return` becomes `if not c:` around the rest.
  Block branch(Step& step, Block rest) {
    if (!rest.empty()) {
      check_depth(++nested_, step.statement.span);
      if (exits(step) > 1) return Flattener(naming_).run(step, std::move(rest));
    }
    Block after_then;
    Block after_otherwise;
    if (!rest.empty()) (exits(step.then) > 0 ? after_then : after_otherwise) = std::move(rest);
    Block then = run(step.then, std::move(after_then));
    Block otherwise = run(step.otherwise, std::move(after_otherwise));
    return if_statement(std::get<If>(step.statement.action).condition, std::move(then), std::move(otherwise),
                        step.statement.span);
  }

  Naming& naming_;
  std::size_t nested_ = 0;  ///< how often a rest has moved inside an `if`
};

}  // namespace

void add_branch(Steps& steps, ExprRef condition, Steps then, Steps otherwise, const Span& span) {
  if (!std::ranges::all_of(then, is_plain) || !std::ranges::all_of(otherwise, is_plain)) {
    steps.push_back(
        {Step::Kind::Branch, {If{std::move(condition), {}, {}}, span}, std::move(then), std::move(otherwise)});
    return;
  }
  for (Statement& statement :
       if_statement(condition, plain_block(std::move(then)), plain_block(std::move(otherwise)), span))
    steps.push_back({.statement = std::move(statement)});
}

Block without_returns(Steps steps, Naming& naming) { return ReturnRemover(naming).run(steps, {}); }

}  // namespace tlcv::frontend
