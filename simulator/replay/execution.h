#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "simulator/semantics/model.h"
#include "simulator/values/universe.h"

namespace tlcv {

/// Every choice that was made in a run of a stack. Names and values are text, as `to_string` writes them.
struct Execution {
  static constexpr int kFormat = 1;

  struct Request {
    std::string name;
    std::vector<std::string> arguments;
    int after = 0;  ///< it joins the node's queue when this many events of the step have run
    friend bool operator==(const Request&, const Request&) = default;
  };

  struct Step {
    StepKind kind = StepKind::Round;
    std::string node;
    bool bottom_up = false;  ///< of `Periodic`: subcomponents go first
    std::string link;        ///< of `Deliver`: the path of `uses` names, as `pl.sl.link`
    std::string from;
    std::string message;
    std::vector<Request> requests;  ///< at least one in a `Request`; others may have some inside their cascade
    std::vector<int> choices = {};  ///< for each `choose` that finds an element, which: 0 for the least of its set
    friend bool operator==(const Step&, const Step&) = default;
  };

  std::string component;
  std::string claim;  ///< the one that it refutes; empty where it shows a cascade that does not end
  Universe universe;  ///< without its constants and Byzantine nodes
  Dispatch dispatch = Dispatch::Fifo;
  int gst = 0;
  std::vector<Step> steps;
  /// The steps from here on repeat for ever. Without it, they are followed by no request, crash or recovery.
  std::optional<int> loop_start;
  /// They repeat with ever higher numbers, and with the deliveries of ever more old messages.
  bool drifts = false;
  std::map<std::string, std::string> constants = {};
  std::vector<std::string> byzantine = {};

  friend bool operator==(const Execution&, const Execution&) = default;
};

/// A JSON object, on one line.
std::string to_json(const Execution& execution);

/// Throws `SimulationError` on anything but what `to_json` writes, white space and the order of keys aside.
Execution execution_from_json(std::string_view text);

}  // namespace tlcv
