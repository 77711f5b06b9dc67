#include "frontend/check_text.h"

#include "frontend/check_statements.h"
#include "frontend/parser.h"

#include <algorithm>

namespace tlcv::frontend {
namespace {

std::optional<Syntax> parse_handler_head(Tokens& tokens) {
  if (tokens.accept("periodic")) return std::nullopt;
  return parse_event(tokens);
}

}  // namespace

Definition check_assertion(Syntax& syntax, std::vector<BinderSyntax> parameters, const Scope& scope,
                           const Component& component, Context context) {
  Checker checker(scope, component, context);
  checker.assertion(syntax, parameters);
  Definition result{.parameters = checker.build(parameters)};
  result.body = checker.complete(result.parameters, checker.build(syntax), syntax.span);
  return result;
}

ExprRef check_value(Syntax& syntax, const Type& type, const Scope& scope, const Component& component, Context context) {
  Checker checker(scope, component, context);
  checker.value(syntax, checker.types().known(type));
  checker.finish();
  std::vector<Binder> no_parameters;
  return checker.complete(no_parameters, checker.build(syntax), syntax.span);
}

ExprRef check_rank(Syntax& syntax, const std::vector<Binder>& variables, const Scope& scope,
                   const Component& component) {
  Checker checker(scope, component, Context::Lemma);
  const std::vector<BinderSyntax> given = checker.value_over(syntax, variables);
  std::vector<Binder> parameters = checker.build(given);
  return checker.complete(parameters, checker.build(syntax), syntax.span);
}

bool names_recovery(const Text& head, const Component& component) {
  const auto hides = [](const EventSignature& event) {
    return event.name == "recover" && event.direction == Direction::Request;
  };
  if (std::ranges::any_of(component.interface.events, hides)) return false;
  const std::optional<Syntax> event = parse_all(head, parse_handler_head);
  if (!event || event->full_name() != "recover") return false;
  if (!event->args.empty()) fail(event->span, "`recover` takes no arguments");
  return true;
}

Handler check_handler(const Text& head, const Text* body, const Scope& scope, const Component& component) {
  Checker checker(scope, component, Context::Handler);
  std::optional<Syntax> event = names_recovery(head, component) ? std::nullopt : parse_all(head, parse_handler_head);
  if (event) {
    const EventSignature& signature = checker.event(*event);
    checker.check_direction(*event, true);
    for (std::size_t i = 0; i < event->args.size(); ++i)
      checker.pattern(event->args[i], checker.types().known(signature.parameters[i]));
  }
  std::vector<StatementSyntax> statements = body ? parse_statements(*body) : std::vector<StatementSyntax>();
  check_statements(statements, checker, scope, component);
  checker.finish();
  Handler handler{.body = build_statements(statements, checker, scope.problems()), .span = head.span()};
  if (event) {
    handler.event = event->event;
    for (const Syntax& pattern : event->args) handler.patterns.push_back(checker.build(pattern));
  }
  checker.complete(handler);
  return handler;
}

void check_routine(const Routine& routine, const Scope& scope, const Component& component) {
  Checker checker(scope, component, Context::Handler);
  RoutineSyntax copy = *routine.syntax;
  checker.routine_alone(routine, [&] {
    if (routine.kind == Routine::Kind::Procedure) return check_statements(copy.statements, checker, scope, component);
    checker.value(copy.expression, checker.types().unknown());
  });
}

}  // namespace tlcv::frontend
