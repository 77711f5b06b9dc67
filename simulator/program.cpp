#include "simulator/program.h"

#include "simulator/collections.h"

namespace tlcv::sim {
namespace {

class BlockCompiler {
 public:
  BlockCompiler(const Component& component, const TypeSubstitution& types, TermCompiler& terms)
      : component_(component), types_(types), terms_(terms) {}

  std::vector<Instruction> compile(const Block& block) {
    const std::size_t mark = terms_.scope_mark();
    std::vector<Instruction> instructions;
    for (const Statement& statement : block) instructions.push_back(std::visit(*this, statement.action));
    terms_.leave_scope(mark);
    return instructions;
  }

  Instruction operator()(const Assign& assign) {
    Instruction made{.kind = Instruction::Kind::Assign, .terms = values(assign.keys), .field = assign.field};
    made.terms.push_back(terms_.value(*assign.value));
    made.field_type = substitute(component_.fields.at(assign.field).type, types_);
    return made;
  }

  Instruction operator()(const Let& let) { return binding(Instruction::Kind::Let, *let.pattern, *let.value); }

  Instruction operator()(const If& branch) {
    const std::size_t mark = terms_.scope_mark();
    Instruction made{.kind = Instruction::Kind::If, .terms = {terms_.condition(*branch.condition)}};
    made.body = compile(branch.then);
    terms_.leave_scope(mark);
    made.otherwise = compile(branch.otherwise);
    return made;
  }

  Instruction operator()(const For& loop) {
    const std::size_t mark = terms_.scope_mark();
    Instruction made = binding(Instruction::Kind::For, *loop.pattern, *loop.set);
    made.body = compile(loop.body);
    terms_.leave_scope(mark);
    return made;
  }

  Instruction operator()(const Emit& emit) {
    return {.kind = Instruction::Kind::Emit, .terms = values(emit.arguments), .event = emit.event};
  }

 private:
  std::vector<Term> values(const std::vector<ExprRef>& exprs) {
    std::vector<Term> terms;
    for (const ExprRef& expr : exprs) terms.push_back(terms_.value(*expr));
    return terms;
  }

  Instruction binding(Instruction::Kind kind, const Expr& pattern, const Expr& source) {
    Term value = terms_.value(source);
    return {.kind = kind, .terms = {terms_.pattern(pattern), std::move(value)}};
  }

  const Component& component_;
  const TypeSubstitution& types_;
  TermCompiler& terms_;
};

struct Interpreter {
  /// `target` with the entry under the keys from `depth` on replaced by the instruction's value.
  Value assigned(const Instruction& instruction, const Value& target, const Type& type, std::size_t depth) {
    Value next = evaluator.evaluate(instruction.terms[depth]);
    if (depth + 1 == instruction.terms.size()) return next;
    const Value entry = assigned(instruction, lookup(target, next), type.argument(1), depth + 1);
    return assign(target, next, entry, type.argument(0), universe);
  }

  void run(const Instruction& instruction) {
    const std::vector<Term>& terms = instruction.terms;
    switch (instruction.kind) {
      case Instruction::Kind::Assign: {
        const Value& old = evaluator.fields[instruction.field];
        const Value value = assigned(instruction, old, instruction.field_type, 0);
        if (value != old) evaluator.fields = evaluator.fields.with(instruction.field, value);
        break;
      }
      case Instruction::Kind::Let: evaluator.match(terms[0], evaluator.evaluate(terms[1])); break;
      case Instruction::Kind::If: {
        const bool holds = evaluator.test(terms[0]);
        path = mix_hash(path, holds ? 1 : 0);
        run(holds ? instruction.body : instruction.otherwise);
        break;
      }
      case Instruction::Kind::For: return loop(instruction);
      case Instruction::Kind::Emit: outputs.push_back({instruction.event, evaluator.tuple(0, terms)});
    }
  }

  /// The path notes which ways through the body were taken, but not how often.
  void loop(const Instruction& instruction) {
    const Value set = evaluator.evaluate(instruction.terms[1]);
    const std::uint64_t outer = path;
    std::uint64_t ways = 0;
    for (const Value& element : set.parts()) {
      if (!evaluator.spend()) break;
      evaluator.match(instruction.terms[0], element);
      path = 0;
      run(instruction.body);
      ways |= std::uint64_t{1} << (path % 64);
    }
    path = mix_hash(outer, ways);
  }

  void run(const std::vector<Instruction>& block) {
    for (const Instruction& instruction : block) run(instruction);
  }

  const Universe& universe;
  Evaluator& evaluator;
  std::vector<Output>& outputs;
  std::uint64_t path;
};

}  // namespace

Program compile_program(const Component& component, const TypeSubstitution& types) {
  Program program;
  TermCompiler terms;
  for (const Field& field : component.fields) program.initial.push_back(terms.value(*field.initial));
  for (const Handler& handler : component.handlers) {
    Term pattern{.op = Op::Tuple};
    for (const ExprRef& part : handler.patterns) pattern.args.push_back(terms.pattern(*part));
    program.handlers.push_back(
        {handler.event, std::move(pattern), BlockCompiler(component, types, terms).compile(handler.body)});
    terms.leave_scope(0);
  }
  program.slots = terms.slot_types().size();
  return program;
}

std::uint64_t run_handler(const Program& program, std::optional<EventRef> event, const Value& arguments,
                          const Universe& universe, Evaluator& evaluator, std::vector<Output>& outputs) {
  for (std::size_t i = 0; i < program.handlers.size(); ++i) {
    const Program::Handler& handler = program.handlers[i];
    if (handler.event != event || !evaluator.match(handler.pattern, arguments)) continue;
    Interpreter interpreter{universe, evaluator, outputs, i + 1};
    interpreter.run(handler.body);
    return interpreter.path;
  }
  return 0;
}

}  // namespace tlcv::sim
