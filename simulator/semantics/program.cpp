#include "simulator/semantics/program.h"

#include <algorithm>

#include "logic/syntax.h"
#include "simulator/values/collections.h"
#include "simulator/values/symbolic.h"

namespace tlcv::sim {
namespace {

class BlockCompiler {
 public:
  /// For the handler whose branch is the last of `branches`.
  BlockCompiler(const Component& component, const TypeSubstitution& types, TermCompiler& terms,
                std::vector<Program::Branch>& branches)
      : component_(component), types_(types), terms_(terms), branches_(branches), handler_(branches.back().handler) {}

  std::vector<Instruction> compile(const Block& block, int branch) {
    const std::size_t mark = terms_.scope_mark();
    std::vector<Instruction> instructions;
    for (const Statement& statement : block) {
      statement_ = &statement;
      branch_ = branch;
      instructions.push_back(std::visit(*this, statement.action));
    }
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
    made.branch = add_branch(Program::Branch::Kind::Then);
    add_branch(Program::Branch::Kind::Else);
    made.body = compile(branch.then, made.branch);
    terms_.leave_scope(mark);
    made.otherwise = compile(branch.otherwise, made.branch + 1);
    return made;
  }

  Instruction operator()(const For& loop) {
    const std::size_t mark = terms_.scope_mark();
    Instruction made = binding(Instruction::Kind::For, *loop.pattern, *loop.set);
    made.branch = add_branch(Program::Branch::Kind::Loop);
    made.body = compile(loop.body, made.branch);
    terms_.leave_scope(mark);
    return made;
  }

  Instruction operator()(const Emit& emit) {
    const bool on_link = emit.event.port != EventRef::kOwn && component_.uses.at(emit.event.port).interface.basic_link;
    return {.kind = Instruction::Kind::Emit, .terms = values(emit.arguments), .event = emit.event, .on_link = on_link};
  }

 private:
  int add_branch(Program::Branch::Kind kind) {
    branches_.push_back({kind, handler_, statement_, branch_});
    return static_cast<int>(branches_.size()) - 1;
  }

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
  std::vector<Program::Branch>& branches_;
  int handler_;
  const Statement* statement_ = nullptr;  ///< the one being compiled
  int branch_ = 0;                        ///< that it lies in
};

bool emits_only_on_links(const Instruction& instruction) {
  return instruction.kind != Instruction::Kind::Assign &&
         (instruction.kind != Instruction::Kind::Emit || instruction.on_link) &&
         std::ranges::all_of(instruction.body, emits_only_on_links) &&
         std::ranges::all_of(instruction.otherwise, emits_only_on_links);
}

struct Interpreter {
  void tick(int branch) {
    if (!evaluator.branches_taken.empty()) evaluator.branches_taken[branch] = 1;
  }

  /// `target` with the entry under the keys from `depth` on replaced by the instruction's value.
  Value assigned(const Instruction& instruction, const Value& target, const Type& type, std::size_t depth) {
    Value next = evaluator.evaluate(instruction.terms[depth]);
    if (depth + 1 == instruction.terms.size()) return next;
    if (evaluator.symbolic.on && !is_plain(next)) throw Unclear();
    const Value entry = assigned(instruction, lookup(target, next), type.argument(1), depth + 1);
    const Value map = assign(target, next, entry, type.argument(0), universe);
    evaluator.fuel -= static_cast<std::int64_t>(map.size());
    return evaluator.symbolic.on ? marked_map(map) : map;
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
        tick(instruction.branch + (holds ? 0 : 1));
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
    if (evaluator.symbolic.on && !is_plain(set)) return symbolic_loop(instruction, set);
    const std::uint64_t outer = path;
    std::uint64_t ways = 0;
    for (const Value& element : set.parts()) {
      if (!evaluator.spend()) break;
      evaluator.match(instruction.terms[0], element);
      tick(instruction.branch);
      path = 0;
      run(instruction.body);
      ways |= std::uint64_t{1} << (path % 64);
    }
    path = mix_hash(outer, ways);
  }

  /// The order and the number of the elements change with the turn. That does not show if the loop only sends on links
  /// inside a subcomponent, and sends something in every turn.
  void symbolic_loop(const Instruction& instruction, const Value& set) {
    SymbolicScope& scope = evaluator.symbolic;
    if (!scope.unseen || scope.old || !emits_only_on_links(instruction)) throw Unclear();
    const std::size_t first = outputs.size();
    bool always_sends = false;
    for (const Value& element : elements_of(set)) {
      const bool old = scope.old = mentions_old(element);
      std::size_t next = outputs.size();
      evaluator.match(instruction.terms[0], element);
      run(instruction.body);
      for (; next < outputs.size(); ++next) {
        // Only the message tells the machine whether it stands for one copy or for one of each earlier turn.
        if (mentions_old(outputs[next].arguments) != old) throw Unclear();
        always_sends = always_sends || !old;
      }
    }
    scope.old = false;
    if (outputs.size() > first && !always_sends) throw Unclear();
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

Program compile_program(const Component& component, const TypeSubstitution& types, std::size_t first_constant) {
  Program program{.chooses = tlcv::contains(component, [](const Expr& part) { return part.op == Op::Choice; })};
  TermCompiler terms;
  terms.instantiate(types, first_constant);
  for (const Field& field : component.fields) program.initial.push_back(terms.value(*field.initial));
  for (const Handler& handler : component.handlers) {
    Term pattern{.op = Op::Tuple};
    for (const ExprRef& part : handler.patterns) pattern.args.push_back(terms.pattern(*part));
    const int branch = static_cast<int>(program.branches.size());
    program.branches.push_back({.handler = static_cast<int>(program.handlers.size())});
    BlockCompiler blocks(component, types, terms, program.branches);
    program.handlers.push_back({handler.event, std::move(pattern), blocks.compile(handler.body, branch), branch});
    terms.leave_scope(0);
  }
  program.slots = terms.slot_types().size();
  return program;
}

std::uint64_t run_handler(const Program& program, std::optional<EventRef> event, const Value& arguments,
                          const Universe& universe, Evaluator& evaluator, std::vector<Output>& outputs) {
  evaluator.universe = &universe;
  for (std::size_t i = 0; i < program.handlers.size(); ++i) {
    const Program::Handler& handler = program.handlers[i];
    if (handler.event != event || !evaluator.match(handler.pattern, arguments)) continue;
    Interpreter interpreter{universe, evaluator, outputs, i + 1};
    interpreter.tick(handler.branch);
    interpreter.run(handler.body);
    return interpreter.path;
  }
  return 0;
}

}  // namespace tlcv::sim
