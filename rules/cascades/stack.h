#pragma once

#include <compare>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv::cascades {

/// An event of the interface of one unit of a stack, or that unit's periodic event, or its recovery.
struct Event {
  static constexpr int kPeriodic = -1;
  static constexpr int kRecovery = -2;
  int unit = 0;
  int index = kPeriodic;
  bool is_of_interface() const { return index >= 0; }
  friend auto operator<=>(const Event&, const Event&) = default;
};

/// A component with the code of all that is below it. The top is unit 0, and each unit is followed by those below it.
class Stack {
 public:
  explicit Stack(std::shared_ptr<const Component> top);

  const std::shared_ptr<const Component>& top() const { return top_; }
  /// The path of a subcomponent whose code is missing, or is more than a stack may hold. Nothing else is then of use.
  const std::optional<std::string>& unknown() const { return unknown_; }

  /// Whether some unit is a family. It stands for all its members, so `parameters`, `fields` and `code` are of no use.
  bool has_family() const;
  /// Whether the event crosses the interface of a family: its user sees the member's index as a first argument.
  bool is_of_family(Event event) const { return units_[event.unit].is_family && event.is_of_interface(); }
  bool is_request(Event event) const;

  /// The client's requests and the periodic events; recoveries, and the deliveries of links, if the faults allow.
  std::vector<Event> spontaneous_events() const;
  bool is_spontaneous(Event event) const;
  /// For a basic link's `send`, its `deliver`.
  std::optional<Event> delivery_of(Event event) const;
  bool is_delivery(Event event) const { return units_[event.unit].is_link && event.index == kDeliver; }
  /// `pl.sl.send`
  std::string name(Event event) const;
  /// The unit at a path such as `pl.sl`, which must exist.
  int unit_at(const std::string& path) const;

  /// The handlers of an event, as they are written, of which the first that matches runs.
  std::vector<const Handler*> handlers(Event event) const;
  /// The event that an `emit` in one of them issues.
  Event output(Event handled, EventRef emitted) const;

  // These have the types of the top component. The fields of all units are numbered in a row, and an `Emit` names its
  // event by unit and index.
  std::vector<Type> parameters(Event event) const;
  std::vector<Field> fields() const;
  std::vector<Handler> code(Event event) const;

 private:
  static constexpr int kSend = 0;
  static constexpr int kDeliver = 1;

  struct Unit {
    const Component* component = nullptr;  ///< null for a basic link
    const Interface* interface = nullptr;  ///< in the types of the parent
    bool is_link = false;
    std::string path;
    int parent = -1;
    int port = EventRef::kOwn;
    bool is_family = false;
    int first_field = 0;
    std::vector<int> children;
  };

  void add_children(int unit, int& fields);
  /// The constants of a unit, in terms of those of the top component.
  std::vector<ExprRef> constants_of(int unit) const;
  /// The unit whose code handles the event; -1 for the client.
  int handler_of(Event event) const;
  TypeSubstitution types_of(int unit) const;

  std::shared_ptr<const Component> top_;
  std::vector<Unit> units_;
  std::optional<std::string> unknown_;
};

/// A copy of the tree with `change` applied to each node, after its operands.
template <typename Change>
ExprRef rewritten(const ExprRef& expr, const Change& change) {
  Expr copy = *expr;
  for (ExprRef& operand : copy.args) operand = rewritten(operand, change);
  change(copy);
  return make_expr(std::move(copy));
}

/// Calls `visit` on each statement of the block and of the blocks inside it.
template <typename Visit>
void for_each_statement(Block& block, const Visit& visit) {
  for (Statement& statement : block) {
    visit(statement);
    if (auto* branch = std::get_if<If>(&statement.action)) {
      for_each_statement(branch->then, visit);
      for_each_statement(branch->otherwise, visit);
    }
    if (auto* loop = std::get_if<For>(&statement.action)) for_each_statement(loop->body, visit);
  }
}

}  // namespace tlcv::cascades
