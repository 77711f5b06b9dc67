#include "frontend/check_statements.h"

#include <algorithm>

#include "frontend/tokens.h"

namespace tlcv::frontend {
namespace {

class StatementChecker {
 public:
  StatementChecker(Checker& checker, const Scope& scope, const Component& component)
      : checker_(checker), scope_(scope), component_(component) {}

  struct Place {
    bool in_loop = false;  ///< of this handler or procedure
    std::size_t depth = 0;
  };

  void check(std::vector<StatementSyntax>& block, Place place) {
    const std::size_t outer = checker_.mark();
    ++place.depth;
    for (StatementSyntax& statement : block) check(statement, place);
    checker_.leave(outer);
  }

 private:
  using Kind = StatementSyntax::Kind;

  void check(StatementSyntax& statement, const Place& place) {
    check_depth(place.depth, statement.span);
    Inference& types = checker_.types();
    std::vector<Syntax>& parts = statement.parts;
    const std::size_t outer = checker_.mark();
    const Term type = types.unknown();
    switch (statement.kind) {
      case Kind::Assign:
        ++assignments_;
        checker_.value(parts[0], type);
        check_target(parts[0]);
        return checker_.value(parts[1], type);
      case Kind::Let: checker_.value(parts[1], type); return checker_.pattern(parts[0], type);
      case Kind::If:
        checker_.condition(parts[0]);
        check(statement.body, place);
        checker_.leave(outer);
        return check(statement.otherwise, place);
      case Kind::For:
        checker_.elements(parts[1], type);
        checker_.pattern(parts[0], type);
        check(statement.body, {true, place.depth});
        return checker_.leave(outer);
      case Kind::Choose:
        checker_.value(parts[1], types.compound(TypeKind::Set, {type}));
        checker_.pattern(parts[0], type);
        check(statement.body, place);
        return checker_.leave(outer);
      case Kind::Emit: return check_emit(parts[0]);
      case Kind::Call: return check_call(statement, place);
      case Kind::Return:
        if (place.in_loop) fail(statement.span, "a loop cannot `return`; filter its set, or test with `exists`");
        return checker_.note_rewriting();
    }
  }

  void check_target(const Syntax& target) {
    if (target.form == Form::Function)
      fail(target.span, ticked(target.name) + " is a function; only a field can be assigned");
    if (target.form == Form::Part) checker_.note_rewriting();
    if (target.op == Op::Index || target.op == Op::Slice)
      fail(
          target.span,
          "an element of a sequence cannot be assigned; assign the whole, as in `s := s[0:i] + [e] + s[i + 1:len(s)]`");
    if (target.op == Op::Constant)
      fail(target.span, ticked(target.name) + " is a constant; only a field can be assigned");
    if (target.op == Op::Lookup || target.form == Form::Part) return check_target(target.args[0]);
    if (target.op == Op::Var) fail(target.span, ticked(target.name) + " is a variable; only a field can be assigned");
    if (target.op != Op::Field)
      fail(target.span, "only a field, an entry of a map or a part of a record can be assigned");
  }

  void check_emit(Syntax& emit) {
    const EventSignature& event = checker_.event(emit);
    checker_.check_direction(emit, false);
    for (std::size_t i = 0; i < emit.args.size(); ++i)
      checker_.value(emit.args[i], checker_.types().known(event.parameters[i]));
  }

  void check_call(StatementSyntax& statement, const Place& place) {
    Syntax& call = statement.parts[0];
    const std::optional<Callee> callee = call.qualifier.empty() ? checker_.callee(call) : std::nullopt;
    if (!callee) {
      if (!call.qualifier.empty() || find_named(component_.interface.events, call.name) >= 0)
        fail(statement.span, "expected a statement; to issue an event, write `emit` before it");
      scope_.problems().unknown(call.span, "procedure", call.name, scope_.routine_names(true));
    }
    if (callee->routine->kind != Routine::Kind::Procedure)
      fail(call.span, ticked(call.name) + " is a function, so this would do nothing; only a procedure is a statement");
    const std::size_t before = assignments_;
    checker_.call_routine(call, *callee, [&] {
      statement.body = callee->routine->syntax->statements;
      check(statement.body, {false, place.depth});
    });
    statement.assigns = assignments_ > before;
  }

  Checker& checker_;
  const Scope& scope_;
  const Component& component_;
  std::size_t assignments_ = 0;  ///< seen so far
};

}  // namespace

void check_statements(std::vector<StatementSyntax>& block, Checker& checker, const Scope& scope,
                      const Component& component) {
  StatementChecker(checker, scope, component).check(block, {});
}

}  // namespace tlcv::frontend
