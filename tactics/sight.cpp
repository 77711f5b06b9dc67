#include "tactics/sight.h"

#include <algorithm>

#include "logic/syntax.h"

namespace tlcv {
namespace {

Topic topic_at(const Component& component, EventRef event, const std::vector<ExprRef>& arguments) {
  if (event.port == EventRef::kOwn) return {event.port, signature(component, event).name};
  const auto message = std::ranges::find(arguments, Op::Construct, &Expr::op);
  if (message == arguments.end()) return {event.port, ""};
  return {event.port, (*message)->type.constructors()[(*message)->number].name};
}

bool is_field_atom(const Expr& expr) { return expr.op == Op::Before || expr.op == Op::After; }

}  // namespace

Topic topic_of(const Component& component, const Emit& emit) { return topic_at(component, emit.event, emit.arguments); }

void Sight::take_in(const Expr& assertion) {
  if (is_event_atom(assertion)) topics_.insert(topic_at(*component_, assertion.event, assertion.args));
  if (assertion.op == Op::Periodic) topics_.insert(Topic::periodic());
  if (is_field_atom(assertion)) fields_.insert(static_cast<int>(assertion.number));
  for (const ExprRef& arg : assertion.args) take_in(*arg);
}

void Sight::take_in_oracles(const Expr& assertion) {
  const int port = assertion.event.port;
  if (is_event_atom(assertion) && port != EventRef::kOwn && is_input(*component_, {port, 0}))
    topics_.insert({port, ""});
  for (const ExprRef& arg : assertion.args) take_in_oracles(*arg);
}

void Sight::take_for_granted(const Expr& assertion, bool granted) {
  // An indication is what the component is for, and other things hang on why it came.
  const bool is_indication =
      assertion.op == Op::Event && assertion.event.port == EventRef::kOwn && !is_input(*component_, assertion.event);
  if (granted && is_event_atom(assertion) && !is_indication)
    granted_.insert(topic_at(*component_, assertion.event, assertion.args));
  for (std::size_t i = 0; i < assertion.args.size(); ++i) {
    const bool is_premise = i == 0 && (assertion.op == Op::Implies || is_temporal_arrow(assertion.op));
    take_for_granted(*assertion.args[i], granted || is_premise);
  }
}

bool Sight::trace_back(const Block& block, std::set<int>& fields) const {
  const auto read = [&](const ExprRef& expr) {
    contains(*expr, [&](const Expr& part) {
      if (part.op == Op::Field) fields.insert(static_cast<int>(part.number));
      return false;
    });
    return true;
  };
  bool matters = false;
  for (auto statement = block.rbegin(); statement != block.rend(); ++statement) {
    if (const auto* assign = std::get_if<Assign>(&statement->action)) {
      matters |= has_field(assign->field) && read(assign->value);
    } else if (const auto* emit = std::get_if<Emit>(&statement->action)) {
      const Topic topic = topic_of(*component_, *emit);
      if (!has(topic) || granted_.contains(topic)) continue;
      matters = true;
      if (granted_.empty()) std::ranges::for_each(emit->arguments, read);
    } else if (const auto* branch = std::get_if<If>(&statement->action)) {
      const bool in_then = trace_back(branch->then, fields);
      matters |= (trace_back(branch->otherwise, fields) || in_then) && read(branch->condition);
    } else if (const auto* loop = std::get_if<For>(&statement->action)) {
      matters |= trace_back(loop->body, fields) && read(loop->set);
    } else if (matters) {
      read(std::get<Let>(statement->action).value);
    }
  }
  return matters;
}

void Sight::widen(const std::function<bool()>& wanted) {
  std::set<int> fields;
  std::set<Topic> topics;
  for (const Handler& handler : component_->handlers) {
    if (!trace_back(handler.body, fields)) continue;
    topics.insert(handler.event ? topic_at(*component_, *handler.event, handler.patterns) : Topic::periodic());
  }
  std::ranges::copy_if(fields, std::inserter(fields_, fields_.end()), [&](int) { return wanted(); });
  topics_.insert(topics.begin(), topics.end());
}

bool Sight::has_sets() const {
  return std::ranges::any_of(fields_, [&](int field) {
    const Type* type = &component_->fields[field].type;
    while (type->is(TypeKind::Map)) type = &type->argument(1);
    return type->is(TypeKind::Set);
  });
}

bool Sight::has_port(int port) const { return has({port, ""}); }

bool Sight::has(const Topic& topic) const {
  return std::ranges::any_of(topics_, [&](const Topic& seen) {
    return seen.port == topic.port && (seen.kind == topic.kind || seen.kind.empty() || topic.kind.empty());
  });
}

bool Sight::covers(const Expr& assertion) const {
  return !contains(assertion, [&](const Expr& part) {
    if (is_field_atom(part)) return !has_field(static_cast<int>(part.number));
    return is_event_atom(part) && part.event.port != EventRef::kOwn &&
           !has(topic_at(*component_, part.event, part.args));
  });
}

bool Sight::shares_field(const Expr& assertion) const {
  return contains(assertion,
                  [&](const Expr& part) { return is_field_atom(part) && has_field(static_cast<int>(part.number)); });
}

bool Sight::touches(const Expr& assertion) const {
  return contains(assertion, [&](const Expr& part) {
    if (is_field_atom(part)) return has_field(static_cast<int>(part.number));
    if (!is_event_atom(part) || (part.event.port == EventRef::kOwn && is_input(*component_, part.event))) return false;
    return has(topic_at(*component_, part.event, part.args));
  });
}

}  // namespace tlcv
