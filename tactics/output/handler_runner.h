#pragma once

#include <optional>
#include <string>
#include <vector>

#include "simulator/semantics/program.h"
#include "tactics/outcome.h"

namespace tlcv {

/// Runs single handlers with the simulator.
class HandlerRunner {
 public:
  HandlerRunner(const sim::Program& program, Universe universe);

  /// The tuple of a node's fields.
  Value initial(int node);
  /// Fills in the state after the input and its outputs. False if the simulator cannot work them out.
  bool run(Position& input);
  /// The index of the handler that takes the input, or -1.
  int handler_of(const Position& input);

  /// Decides each `choose` from now on.
  void set_luck(std::uint64_t luck) { evaluator_.choices = {.luck = luck}; }
  bool chooses() const { return program_.chooses; }

 private:
  void prepare(int node);

  const sim::Program& program_;
  Universe universe_;
  sim::Evaluator evaluator_;
};

/// `sl.send(n2, m1)`
std::string output_text(const Component& component, const Output& output);
/// The node and the event of a position.
ScenarioEvent event_at(const Component& component, const Position& position);
NamedValue field_value(const Component& component, std::size_t field, const Value& value);

}  // namespace tlcv
