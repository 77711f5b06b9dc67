#include "frontend/check_text.h"

#include <algorithm>

#include "frontend/instantiate.h"
#include "frontend/parser.h"

namespace tlcv::frontend {
namespace {

bool always_matches(const ExprRef& pattern) {
  const bool only_choice = pattern->op == Op::Construct && pattern->type.constructors().size() == 1;
  return pattern->op == Op::Var || pattern->op == Op::Wildcard ||
         ((pattern->op == Op::Tuple || only_choice) && std::ranges::all_of(pattern->args, always_matches));
}

class HandlerChecker {
 public:
  HandlerChecker(const Scope& scope, const Component& component) : checker_(scope, component, Context::Handler) {}

  Handler run(const Text& head_text, const Text* body_text) {
    std::optional<Syntax> head = parse_all(head_text, parse_head);
    if (head) check_head(*head);
    std::vector<StatementSyntax> body = body_text ? parse_statements(*body_text) : std::vector<StatementSyntax>();
    check(body, false);
    checker_.finish();
    Handler handler{.body = build(body), .span = head_text.span()};
    if (head) {
      handler.event = head->event;
      handler.patterns = build_arguments(*head);
    }
    return handler;
  }

 private:
  using Kind = StatementSyntax::Kind;

  static std::optional<Syntax> parse_head(Tokens& tokens) {
    if (tokens.accept("periodic")) return std::nullopt;
    return parse_event(tokens);
  }

  void check_head(Syntax& head) {
    const EventSignature& event = checker_.event(head);
    checker_.check_direction(head, true);
    for (std::size_t i = 0; i < head.args.size(); ++i)
      checker_.pattern(head.args[i], checker_.types().known(event.parameters[i]));
  }

  void check(std::vector<StatementSyntax>& block, bool in_loop) {
    const std::size_t outer = checker_.mark();
    for (StatementSyntax& statement : block) check(statement, in_loop);
    checker_.leave(outer);
  }

  void check(StatementSyntax& statement, bool in_loop) {
    Inference& types = checker_.types();
    std::vector<Syntax>& parts = statement.parts;
    const std::size_t outer = checker_.mark();
    const Term type = types.unknown();
    switch (statement.kind) {
      case Kind::Assign:
        if (in_loop)
          fail(statement.span,
               "a loop may test, bind and emit, but not assign; compute the new value from the whole set, as with `{x "
               "in S | c}`");
        checker_.value(parts[0], type);
        check_target(parts[0]);
        return checker_.value(parts[1], type);
      case Kind::Let: checker_.value(parts[1], type); return checker_.pattern(parts[0], type);
      case Kind::If:
        checker_.condition(parts[0]);
        check(statement.body, in_loop);
        checker_.leave(outer);
        return check(statement.otherwise, in_loop);
      case Kind::For:
        checker_.value(parts[1], types.compound(TypeKind::Set, {type}));
        checker_.pattern(parts[0], type);
        check(statement.body, true);
        return checker_.leave(outer);
      case Kind::Emit: return check_emit(parts[0]);
    }
  }

  static void check_target(const Syntax& target) {
    if (target.op == Op::Lookup) return check_target(target.args[0]);
    if (target.op == Op::Var) fail(target.span, ticked(target.name) + " is a variable; only a field can be assigned");
    if (target.op != Op::Field) fail(target.span, "only a field or an entry of a map can be assigned");
  }

  void check_emit(Syntax& emit) {
    const EventSignature& event = checker_.event(emit);
    checker_.check_direction(emit, false);
    for (std::size_t i = 0; i < emit.args.size(); ++i)
      checker_.value(emit.args[i], checker_.types().known(event.parameters[i]));
  }

  Block build(const std::vector<StatementSyntax>& block) {
    Block result;
    for (const StatementSyntax& statement : block) result.push_back({build_action(statement), statement.span});
    return result;
  }

  decltype(Statement::action) build_action(const StatementSyntax& statement) {
    const std::vector<Syntax>& parts = statement.parts;
    switch (statement.kind) {
      case Kind::Assign: return build_assignment(parts[0], parts[1]);
      case Kind::Let: return Let{build_total(parts[0]), checker_.build(parts[1])};
      case Kind::If: return If{checker_.build(parts[0]), build(statement.body), build(statement.otherwise)};
      case Kind::For: return For{build_total(parts[0]), checker_.build(parts[1]), build(statement.body)};
      default: return Emit{parts[0].event, build_arguments(parts[0])};
    }
  }

  Assign build_assignment(const Syntax& target, const Syntax& value) {
    if (target.op == Op::Field) return {static_cast<int>(target.number), {}, checker_.build(value)};
    Assign assign = build_assignment(target.args[0], value);
    assign.keys.push_back(checker_.build(target.args[1]));
    return assign;
  }

  ExprRef build_total(const Syntax& syntax) {
    ExprRef pattern = checker_.build(syntax);
    if (!always_matches(pattern))
      fail(syntax.span,
           "the pattern of a `let` or a `for` must always match, and this one may not; test it with `if ... is`");
    return pattern;
  }

  std::vector<ExprRef> build_arguments(const Syntax& event) {
    std::vector<ExprRef> arguments;
    for (const Syntax& argument : event.args) arguments.push_back(checker_.build(argument));
    return arguments;
  }

  Checker checker_;
};

}  // namespace

Definition check_assertion(Syntax& syntax, std::vector<BinderSyntax> parameters, const Scope& scope,
                           const Component& component, Context context) {
  Checker checker(scope, component, context);
  checker.assertion(syntax, parameters);
  Definition result{.parameters = checker.build(parameters), .body = checker.build(syntax)};
  measure(*result.body, syntax.span, scope.problems());
  return result;
}

ExprRef check_initial_value(Syntax& syntax, const Type& type, const Scope& scope, const Component& component) {
  Checker checker(scope, component, Context::InitialValue);
  checker.value(syntax, checker.types().known(type));
  checker.finish();
  return checker.build(syntax);
}

Handler check_handler(const Text& head, const Text* body, const Scope& scope, const Component& component) {
  return HandlerChecker(scope, component).run(head, body);
}

}  // namespace tlcv::frontend
