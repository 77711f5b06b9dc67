#include <fmt/format.h>

#include <set>

#include "logic/syntax.h"
#include "tactics/mining/conjectures.h"

namespace tlcv {
namespace {

/// Whether the value is the least of its type (-1), the greatest (1), or neither.
int extremity(const Expr& value) {
  if (value.op == Op::BoolLiteral) return value.number != 0 ? 1 : -1;
  const bool empty = value.op == Op::SetLiteral && value.args.empty();
  return value.op == Op::None || empty || (value.op == Op::NatLiteral && value.number == 0) ? -1 : 0;
}

}  // namespace

std::vector<FieldConjecture> monotonicity_conjectures(const Component& component) {
  std::vector<FieldConjecture> result;
  for (int index = 0; index < std::ssize(component.fields); ++index) {
    const Field& field = component.fields[index];
    std::string view = "p." + field.name;
    const Type* type = &field.type;
    const Expr* initial = field.initial.get();
    for (int depth = 1; type->is(TypeKind::Map); ++depth) {
      view += fmt::format("[k{}]", depth);
      type = &type->argument(1);
      if (initial->op == Op::ConstMap) initial = initial->args[0].get();
    }
    // A field cannot move away from an end that a handler sets it to, nor towards the end where it starts.
    std::set<int> ruled_out{extremity(*initial)};
    bool assigned = false;
    for (const Handler& handler : component.handlers) {
      for (const Statement* statement : assignments(handler, index)) {
        assigned = true;
        ruled_out.insert(-extremity(*std::get<Assign>(statement->action).value));
      }
    }
    for (const int direction : {1, -1}) {
      if (!assigned || ruled_out.contains(direction)) continue;
      if (type->is(TypeKind::Set)) {
        result.push_back(
            {index, direction > 0, fmt::format("once x {0} {1} => x {0} {1}", direction > 0 ? "in" : "not in", view)});
      } else if (type->is(TypeKind::Bool)) {
        result.push_back(
            {index, direction > 0, fmt::format("once {0}{1} => {0}{1}", direction > 0 ? "" : "not ", view)});
      } else {
        result.push_back(
            {index, direction > 0, fmt::format("once {0} == x => {0} {1} x", view, direction > 0 ? ">=" : "<=")});
      }
    }
  }
  return result;
}

}  // namespace tlcv
