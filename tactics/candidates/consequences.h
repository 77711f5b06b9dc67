#pragma once

#include <map>
#include <optional>
#include <vector>

#include "tactics/samples/tables.h"

namespace tlcv::infer {

/// An input that runs only after some event, with values from that event.
struct Consequence {
  const Relation* input = nullptr;
  std::vector<std::pair<int, int>> columns;  ///< the input's, each with the event's that it equals
};

/// Which inputs each event leads to, as the samples show it. That one of them has not run says that a message, or the
/// answer to one, is still under way.
class Consequences {
 public:
  Consequences(Relations& relations, Tables& tables) : relations_(relations), tables_(tables) {}

  /// None unless the relation is one input or one output.
  const std::vector<Consequence>& of(const Relation& event);

 private:
  std::vector<const Relation*> indications();
  std::optional<Consequence> between(const Relation& event, const Relation& input);

  Relations& relations_;
  Tables& tables_;
  std::map<int, std::vector<Consequence>> known_;  ///< by relation
};

}  // namespace tlcv::infer
