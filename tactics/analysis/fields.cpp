#include "tactics/analysis/fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "logic/syntax.h"

namespace tlcv {
namespace {

/// A field, or the innermost entries of a map.
struct View {
  std::string keys;  ///< as `[k1][k2]`
  const Type* type;
  const Expr* initial;
};

View view_of(const Field& field) {
  View view{"", &field.type, field.initial.get()};
  for (int depth = 1; view.type->is(TypeKind::Map); ++depth) {
    view.keys += fmt::format("[k{}]", depth);
    view.type = &view.type->argument(1);
    if (view.initial->op == Op::ConstMap) view.initial = view.initial->args[0].get();
  }
  return view;
}

/// Whether the value is the least of its type (-1), the greatest (1), or neither.
int extremity(const Expr& value) {
  if (value.op == Op::BoolLiteral) return value.number != 0 ? 1 : -1;
  const bool empty = value.op == Op::SetLiteral && value.args.empty();
  return value.op == Op::None || empty || (value.op == Op::NatLiteral && value.number == 0) ? -1 : 0;
}

}  // namespace

std::vector<std::string> counter_conjectures(const Component& component) {
  const auto counts = [](const Statement* statement) {
    const Expr& value = *std::get<Assign>(statement->action).value;
    return value.op == Op::Add && value.args[1]->op == Op::NatLiteral;
  };
  std::vector<std::string> result;
  for (int index = 0; index < std::ssize(component.fields); ++index) {
    const auto is_counter = [&](const Handler& handler) {
      return std::ranges::any_of(assignments(handler, index), counts);
    };
    if (std::ranges::none_of(component.handlers, is_counter)) continue;
    const View view = view_of(component.fields[index]);
    if (view.initial->op != Op::NatLiteral) continue;
    const std::string floor = view.initial->number == 0 ? "" : fmt::format("n >= {} and ", view.initial->number);
    result.push_back(fmt::format("{0}p.{1}{2} > n => earlier (p.{1}{2} <= n and p.{1}'{2} > n)", floor,
                                 component.fields[index].name, view.keys));
  }
  return result;
}

std::vector<FieldConjecture> monotonicity_conjectures(const Component& component) {
  std::vector<FieldConjecture> result;
  for (int index = 0; index < std::ssize(component.fields); ++index) {
    const Field& field = component.fields[index];
    const auto [keys, type, initial] = view_of(field);
    const std::string view = "p." + field.name + keys;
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
