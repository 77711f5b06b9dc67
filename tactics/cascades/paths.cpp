#include "tactics/cascades/paths.h"

#include <algorithm>
#include <set>
#include <string>

#include "logic/syntax.h"

namespace tlcv::cascades {
namespace {

using Names = std::set<std::string>;

void add_names(const Expr& pattern, Names& names) {
  if (pattern.op == Op::Var) names.insert(pattern.name);
  for (const ExprRef& part : pattern.args) add_names(*part, names);
}

/// Leaves in `scope` what the expression binds for what follows it.
void find_free(const Expr& expr, Names& scope, std::vector<Binder>& found) {
  if (expr.op == Op::Var && !scope.contains(expr.name) && std::ranges::count(found, expr.name, &Binder::name) == 0) {
    found.push_back({expr.name, expr.type});
  }
  if (expr.op == Op::Is) {
    find_free(*expr.args[0], scope, found);
    return add_names(*expr.args[1], scope);
  }
  Names inner = scope;
  const bool has_pattern = binds_elements(expr.op);
  if (has_pattern) {
    find_free(*expr.args[1], inner, found);
    add_names(*expr.args[0], inner);
    return find_free(*expr.args[2], inner, found);
  }
  for (const ExprRef& operand : expr.args) find_free(*operand, expr.op == Op::And ? scope : inner, found);
}

ExprRef lowest(const Type& type) {
  if (type.is(TypeKind::Set)) return typed(Op::SetLiteral, type, {});
  return type.is(TypeKind::Nat) ? numeral(0) : type.is(TypeKind::Bool) ? truth_expr(false) : nullptr;
}

ExprRef highest_of(const ExprRef& left, const ExprRef& right) {
  const Type& type = left->type;
  return typed(type.is(TypeKind::Set) ? Op::Union : type.is(TypeKind::Bool) ? Op::Or : Op::Max, type, {left, right});
}

ExprRef only_if(const std::vector<ExprRef>& conditions, const ExprRef& value) {
  if (conditions.empty()) return value;
  const ExprRef otherwise = lowest(value->type);
  return otherwise ? typed(Op::If, value->type, {all_of(conditions), value, otherwise}) : nullptr;
}

ExprRef as_assigned(const ExprRef& expr, const Path& path) {
  return rewritten(expr, [&](Expr& part) {
    // A rank cannot read a choice. As for a loop, the largest element stands for any.
    if (part.op == Op::Choice) part.op = Op::SetMax;
    const auto found = part.op == Op::Field ? path.assigned.find(static_cast<int>(part.number)) : path.assigned.end();
    if (found != path.assigned.end()) part = *found->second;
  });
}

ExprRef row_of(const std::vector<ExprRef>& parts) {
  std::vector<Type> types;
  for (const ExprRef& part : parts) types.push_back(part->type);
  return parts.size() == 1 ? parts[0] : typed(Op::Tuple, Type::tuple(types), parts);
}

std::vector<ExprRef> arguments_of(const std::vector<Type>& types) {
  std::vector<ExprRef> variables;
  for (const Type& type : types) variables.push_back(variable(argument(variables.size(), type)));
  return variables;
}

bool can_fail(const Expr& pattern) {
  return contains(
      pattern, [](const Expr& part) { return part.op != Op::Var && part.op != Op::Wildcard && part.op != Op::Tuple; });
}

void add_literals(const ExprRef& test, bool positive, std::vector<Literal>& literals) {
  if (test->op == Op::Not) return add_literals(test->args[0], !positive, literals);
  if (test->op == Op::And || test->op == Op::Or || test->op == Op::Implies) {
    add_literals(test->args[0], test->op == Op::Implies ? !positive : positive, literals);
    return add_literals(test->args[1], positive, literals);
  }
  if (test->op != Op::Is || can_fail(*test->args[1])) literals.push_back({test, positive});
}

}  // namespace

ExprRef typed(Op op, const Type& type, std::vector<ExprRef> operands) {
  return make_expr({.op = op, .type = type, .args = std::move(operands)});
}

ExprRef numeral(std::uint64_t number) {
  return make_expr({.op = Op::NatLiteral, .type = Type::nat(), .number = number});
}

ExprRef field_of(const std::vector<Field>& fields, int index) {
  return make_expr({.op = Op::Field,
                    .type = fields.at(index).type,
                    .name = fields[index].name,
                    .number = static_cast<std::uint64_t>(index)});
}

ExprRef Literal::formula() const { return positive ? atom : connect(Op::Not, {atom}); }

std::vector<Binder> free_variables(const ExprRef& expr) {
  Names scope;
  std::vector<Binder> found;
  find_free(*expr, scope, found);
  return found;
}

bool passes_on_arguments(const Path& path) {
  for (std::size_t i = 0; i < path.outputs.size(); ++i) {
    const auto binds_it = [&](const ExprRef& condition) {
      return condition->op == Op::Is && same_expr(*condition->args[1], *path.outputs[i]) &&
             same_expr(*condition->args[0], *variable(argument(i, path.outputs[i]->type)));
    };
    if (path.outputs[i]->op != Op::Var || std::ranges::none_of(path.conditions, binds_it)) return false;
  }
  return true;
}

std::vector<Literal> literals_of(const Path& path) {
  std::vector<Literal> literals;
  for (const ExprRef& condition : path.conditions) add_literals(condition, true, literals);
  return literals;
}

ExprRef bound(const Path& path, const ExprRef& value) {
  Names needed;
  for (const Binder& binder : free_variables(value)) needed.insert(binder.name);
  std::vector<ExprRef> bindings;
  for (auto condition = path.conditions.rbegin(); condition != path.conditions.rend(); ++condition) {
    Names given;
    if ((*condition)->op == Op::Is) add_names(*(*condition)->args[1], given);
    if (std::erase_if(needed, [&](const std::string& name) { return given.contains(name); }) == 0) continue;
    bindings.insert(bindings.begin(), *condition);
    for (const Binder& binder : free_variables(*condition)) needed.insert(binder.name);
  }
  // A name that is bound inside a test that failed is of no use outside it.
  if (!std::ranges::all_of(needed, [](const std::string& name) { return name.starts_with('_'); })) return nullptr;
  return only_if(bindings, value);
}

const std::vector<Path>& Paths::find(int vertex, bool with_assignments) {
  const auto [entry, is_new] = paths_.try_emplace({vertex, with_assignments});
  if (!is_new) return entry->second;
  const Event event = graph_.vertices()[vertex].event;
  const std::vector<ExprRef> arguments = arguments_of(graph_.stack().parameters(event));
  for (const Handler& handler : graph_.stack().code(event)) {
    Path path;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      path.conditions.push_back(connect(Op::Is, {arguments[i], handler.patterns[i]}));
    }
    walk(vertex, handler.body, path, with_assignments, entry->second);
  }
  return entry->second;
}

void Paths::walk(int vertex, const Block& block, Path path, bool with_assignments, std::vector<Path>& paths) {
  const auto descend = [&](const Block& inner, const ExprRef& condition) {
    Path longer = path;
    for (const ExprRef& part : and_operands(as_assigned(condition, path))) longer.conditions.push_back(part);
    walk(vertex, inner, std::move(longer), with_assignments, paths);
  };
  for (const Statement& statement : block) {
    if (const auto* let = std::get_if<Let>(&statement.action)) {
      path.conditions.push_back(connect(Op::Is, {as_assigned(let->value, path), let->pattern}));
    } else if (const auto* assign = std::get_if<Assign>(&statement.action)) {
      if (!with_assignments || !assign->keys.empty()) continue;
      const ExprRef holder = variable({"new'" + std::to_string(++assignments_), assign->value->type});
      path.conditions.push_back(connect(Op::Is, {as_assigned(assign->value, path), holder}));
      path.assigned[assign->field] = holder;
    } else if (const auto* branch = std::get_if<If>(&statement.action)) {
      descend(branch->then, branch->condition);
      descend(branch->otherwise, connect(Op::Not, {branch->condition}));
    } else if (const auto* loop = std::get_if<For>(&statement.action)) {
      const Type element = Type::option(loop->set->type.argument(0));
      descend(loop->body,
              connect(Op::Is, {typed(Op::SetMax, element, {loop->set}), typed(Op::Some, element, {loop->pattern})}));
    } else if (const auto* emit = std::get_if<Emit>(&statement.action)) {
      const auto is_here = [&](const Span& site) {
        return site.line == statement.span.line && site.column == statement.span.column;
      };
      for (const int edge : graph_.vertices()[vertex].edges) {
        const Edge& ends = graph_.edges()[edge];
        if (graph_.vertices()[ends.to].event != Event{emit->event.port, emit->event.index}) continue;
        if (std::ranges::none_of(ends.sites, is_here)) continue;
        Path& whole = paths.emplace_back(path);
        whole.edge = edge;
        for (const ExprRef& output : emit->arguments) whole.outputs.push_back(as_assigned(output, path));
      }
    }
  }
}

ChainRank Paths::carried_back(int vertex, const ExprRef& value, const Termination& termination, bool guarded) {
  // Each step back nests the expression more deeply, and each branch copies it.
  constexpr int kMostParts = 2000;
  ChainRank rank{{vertex, value}};
  for (bool grown = true; std::exchange(grown, false);) {
    ChainRank layer;
    for (int source = 0; source < std::ssize(graph_.vertices()); ++source) {
      if (termination.cycle_of(source) != termination.cycle_of(vertex) || rank.contains(source)) continue;
      for (Path path : from(source)) {
        const int target = graph_.edges()[path.edge].to;
        if (!termination.is_on_cycle(path.edge) || !rank.contains(target)) continue;
        ExprRef there = as_assigned(rank.at(target), path);
        if (!free_variables(rank.at(target)).empty() && !passes_on_arguments(path)) {
          const std::vector<Type> types = graph_.stack().parameters(graph_.vertices()[target].event);
          path.conditions.push_back(connect(Op::Is, {row_of(path.outputs), row_of(arguments_of(types))}));
        }
        there = guarded ? only_if(path.conditions, there) : bound(path, there);
        int parts = 0;
        if (!there || contains(*there, [&](const Expr& /*part*/) { return ++parts > kMostParts; })) return {};
        layer[source] = layer.contains(source) ? highest_of(layer[source], there) : there;
        grown = true;
      }
    }
    rank.merge(layer);
  }
  return rank;
}

}  // namespace tlcv::cascades
