#include "rules/cascades/steps.h"

#include <array>
#include <stdexcept>
#include <utility>

#include "logic/syntax.h"

namespace tlcv::cascades {

Binder running_node() { return {"p", Type::node()}; }

Binder argument(std::size_t index, const Type& type) { return {"_" + std::to_string(index), type}; }

Binder renamed(Binder binder, Subject subject) {
  constexpr std::array<const char*, 3> kPrefixes{"any_", "this_", "that_"};
  binder.name.insert(0, kPrefixes.at(static_cast<std::size_t>(subject)));
  return binder;
}

ExprRef read_at(const ExprRef& expr, Subject subject, Moment moment) {
  return rewritten(expr, [&](Expr& part) {
    if (!is_plain_expression(part.op)) throw std::invalid_argument("not an expression of a handler");
    if (part.op == Op::Var) part.name = renamed({part.name}, subject).name;
    if (part.op == Op::Me) part = *variable(running_node());
    if (part.op != Op::Field) return;
    part.op = moment == Moment::Before ? Op::Before : Op::After;
    part.args = {variable(running_node())};
  });
}

ExprRef all_of(const std::vector<ExprRef>& parts) {
  ExprRef whole;
  for (const ExprRef& part : parts) whole = whole ? connect(Op::And, {whole, part}) : part;
  return whole ? whole : truth_expr(true);
}

std::vector<Binder> Steps::arguments(int vertex, Subject subject) const {
  std::vector<Binder> binders;
  for (const Type& type : graph_.stack().parameters(graph_.vertices().at(vertex).event)) {
    binders.push_back(renamed(argument(binders.size(), type), subject));
  }
  return binders;
}

ExprRef Steps::atom(Op op, int vertex, Subject subject) const {
  const Vertex& source = graph_.vertices().at(vertex);
  Expr event{.op = op, .args = {variable(running_node())}, .event = {source.event.unit, source.event.index}};
  std::vector<ExprRef> parts;
  for (const Binder& binder : arguments(vertex, subject)) {
    const Shape& shape = source.arguments.part(event.args.size() - 1);
    event.args.push_back(variable(binder));
    if (shape.op != Op::Wildcard) parts.push_back(connect(Op::Is, {variable(binder), pattern_of(shape, binder.type)}));
  }
  parts.insert(parts.begin(), make_expr(std::move(event)));
  return all_of(parts);
}

bool Steps::may_change(int vertex, const ExprRef& expr) {
  const Event event = graph_.vertices().at(vertex).event;
  const auto [entry, is_new] = assigned_.try_emplace(event);
  std::set<std::uint64_t>& fields = entry->second;
  for (const Handler& handler : is_new ? graph_.stack().code(event) : std::vector<Handler>()) {
    for (const Statement* statement : statements(handler.body)) {
      if (const auto* assign = std::get_if<Assign>(&statement->action)) fields.insert(assign->field);
    }
  }
  return contains(*expr, [&](const Expr& part) { return part.op == Op::Field && fields.contains(part.number); });
}

bool Steps::holds(const StepClaim& claim) {
  if (graph_.stack().has_family()) return false;
  std::vector<Binder> binders = arguments(claim.vertex, Subject::Handled);
  binders.push_back(running_node());
  binders.insert(binders.end(), claim.variables.begin(), claim.variables.end());
  if (claim.other) {
    for (Binder& binder : arguments(*claim.other, Subject::Other)) binders.push_back(std::move(binder));
  }
  const ExprRef premise = all_of({atom(Op::Event, claim.vertex, Subject::Handled), all_of(claim.premises)});
  const ExprRef formula = make_expr(
      {.op = Op::Forall, .args = {connect(Op::Entails, {premise, claim.conclusion})}, .binders = std::move(binders)});

  const Event event = graph_.vertices()[claim.vertex].event;
  if (!alone_.contains(event)) alone_.emplace(event, Flattening::alone(graph_.stack(), event));
  if (is_proved(alone_.at(event), formula, "InvL")) return true;
  if (!invariants_) return false;
  if (!whole_) {
    std::set<Event> events;
    for (const Vertex& vertex : graph_.vertices()) events.insert(vertex.event);
    whole_ = Flattening::whole(graph_.stack(), events);
  }
  return is_proved(*whole_, formula, std::nullopt);
}

bool Steps::is_proved(const Flattening& flattening, const ExprRef& formula, std::optional<std::string> rule) const {
  const Claim claim{
      .name = "step", .kind = ClaimKind::Lemma, .formula = flattening.translated(formula), .by = std::move(rule)};
  const std::optional<Theorem> theorem = prove_(flattening.component(), claim);
  return theorem && same_expr(*theorem->formula(), *claim.formula);
}

}  // namespace tlcv::cascades
