// Runs the handlers symbolically.
#include <algorithm>
#include <stdexcept>

#include "logic/syntax.h"
#include "obligations/translator.h"

namespace tlcv {
namespace {

/// Whether one conjunction has the negation of a part of the other.
bool contradict(Term first, Term second) {
  if (first->op != TermOp::And || second->op != TermOp::And) return false;
  const auto denies_part_of = [](Term whole) {
    return [whole](Term part) {
      return part->op == TermOp::Not && std::ranges::find(whole->args, part->args[0]) != whole->args.end();
    };
  };
  return std::ranges::any_of(first->args, denies_part_of(second)) ||
         std::ranges::any_of(second->args, denies_part_of(first));
}

}  // namespace

TermList EmitSite::elements() const {
  TermList result;
  for (const Loop& loop : loops) result = joined(result, loop.element);
  return result;
}

Translator::Translator(Vocabulary& vocabulary)
    : words_(vocabulary), terms_(vocabulary.terms), values_(vocabulary.values) {
  effects_.now = words_.position_variable();
  for (std::size_t i = 0; i < words_.component.handlers.size(); ++i) run_handler(i);
}

TermList Translator::initial_value(std::size_t field, Term node) {
  return value(*words_.component.fields.at(field).initial, Scope{.me = node});
}

void Translator::run_handler(std::size_t index) {
  const Component& component = words_.component;
  const std::optional<EventRef> event = component.handlers[index].event;
  Scope scope{.me = words_.node(effects_.now), .occasion = {effects_.now}};
  for (std::size_t i = 0; i < component.fields.size(); ++i)
    scope.fields.push_back(words_.field(i, effects_.now, scope.me));
  const std::vector<TermList> before = scope.fields;

  std::vector<TermList> arguments;
  if (event) arguments = values_.split(signature(component, *event).parameters, words_.arguments(*event, effects_.now));
  const auto matches = [&](std::size_t handler, Scope& bound) {
    TermList parts;
    for (std::size_t k = 0; k < arguments.size(); ++k)
      parts.push_back(match(*component.handlers[handler].patterns.at(k), arguments[k], bound));
    return terms_.all(parts);
  };
  TermList conditions{words_.happens(event, effects_.now)};
  const Term own = matches(index, scope);
  const Term fits = terms_.all({conditions[0], own});
  // The first handler that matches runs. An earlier one that cannot run on what this one matches needs no mention.
  for (std::size_t i = 0; i < index; ++i) {
    if (component.handlers[i].event != event || contradict(fits, effects_.handlers[i].runs)) continue;
    Scope unused;
    conditions.push_back(terms_.negate(matches(i, unused)));
  }
  conditions.push_back(own);

  HandlerEffect effect{terms_.all(conditions), {}};
  run_block(component.handlers[index].body, scope, EmitSite{index, nullptr, {}, {}, effect.runs, {}});
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (scope.fields[i] != before[i]) effect.after[i] = scope.fields[i];
  }
  effects_.handlers.push_back(std::move(effect));
}

TermList Translator::assigned(const Type& type, const TermList& old, const Assign& assign, std::size_t depth,
                              const Scope& scope) {
  if (depth == assign.keys.size()) return value(*assign.value, scope);
  const TermList key = value(*assign.keys[depth], scope);
  const TermList inner = assigned(type.argument(1), words_.lookup(type, old[0], key), assign, depth + 1, scope);
  return {words_.combine("store", old[0], joined(key, inner))};
}

TermList Translator::choose(const Expr& expr, const Scope& scope) {
  if (scope.occasion.empty()) throw std::invalid_argument("only a handler can choose");
  const Type& type = expr.type.argument(0);
  const Term set = formula(*expr.args[0], scope);
  const auto is_member = [&](const TermList& element) {
    return terms_.all({values_.well_formed(type, element), words_.member(set, element)});
  };
  const TermList choice = values_.call("choice " + std::to_string(effects_.choices.size()), scope.occasion, type);
  const TermList element = values_.variables(type);
  const Term can_choose =
      is_operation(set, "range") ? terms_.less(set->args[0], set->args[1]) : terms_.exists(element, is_member(element));
  effects_.choices.push_back({expr.span, scope.occasion, choice, can_choose, is_member(choice)});
  return terms_.ite(is_member(choice), values_.construct(expr.type, 1, choice), values_.construct(expr.type, 0, {}));
}

/// No turn reads what another assigns, so the body is run once, for any element, from the state before the loop.
void Translator::run_loop(const Statement& statement, Scope& scope, const EmitSite& path) {
  const For& loop = std::get<For>(statement.action);
  if (const std::optional<LoopFault> fault = loop_fault(loop)) throw std::invalid_argument(fault->message);
  const Type& type = loop.set->type.argument(0);
  const TermList element = values_.variables(type);
  const Term inside = words_.member(formula(*loop.set, scope), element);
  Scope body = scope;
  body.occasion = joined(scope.occasion, element);
  match(*loop.pattern, element, body);
  EmitSite inner_path = path;
  inner_path.loops.push_back({&statement, type, element});
  inner_path.guard = terms_.all({path.guard, values_.well_formed(type, element), inside});
  run_block(loop.body, body, inner_path);
  for (std::size_t i = 0; i < scope.fields.size(); ++i) {
    if (body.fields[i] == scope.fields[i]) continue;
    const Type& map = words_.component.fields[i].type;
    const TermList entry = terms_.ite(inside, words_.lookup(map, body.fields[i][0], element),
                                      words_.lookup(map, scope.fields[i][0], element));
    scope.fields[i] = values_.call("after loop " + std::to_string(effects_.loop_results.size()), {effects_.now}, map);
    effects_.loop_results.push_back({statement.span, path.guard, map, scope.fields[i][0], element, entry});
  }
}

/// `path` holds the handler, the loops and the guard under which the block runs.
void Translator::run_block(const Block& block, Scope& scope, const EmitSite& path) {
  for (const Statement& statement : block) {
    EmitSite inner_path = path;
    if (const auto* assign = std::get_if<Assign>(&statement.action)) {
      const Type& type = words_.component.fields.at(assign->field).type;
      scope.fields[assign->field] = assigned(type, scope.fields[assign->field], *assign, 0, scope);
    } else if (const auto* let = std::get_if<Let>(&statement.action)) {
      match(*let->pattern, value(*let->value, scope), scope);
    } else if (const auto* branch = std::get_if<If>(&statement.action)) {
      Scope then = scope;
      Scope otherwise = scope;
      const Term test = condition(*branch->condition, then);
      inner_path.guard = terms_.all({path.guard, test});
      run_block(branch->then, then, inner_path);
      inner_path.guard = terms_.all({path.guard, terms_.negate(test)});
      run_block(branch->otherwise, otherwise, inner_path);
      for (std::size_t i = 0; i < scope.fields.size(); ++i)
        scope.fields[i] = terms_.ite(test, then.fields[i], otherwise.fields[i]);
    } else if (std::holds_alternative<For>(statement.action)) {
      run_loop(statement, scope, path);
    } else {
      const Emit& emit = std::get<Emit>(statement.action);
      inner_path.statement = &statement;
      inner_path.event = emit.event;
      inner_path.arguments = row(emit.arguments, 0, scope);
      effects_.sites.push_back(std::move(inner_path));
    }
  }
}

}  // namespace tlcv
