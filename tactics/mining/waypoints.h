#pragma once

#include <map>
#include <string>
#include <vector>

#include "simulator/monitor/monitor.h"
#include "tactics/mining/circumstances.h"
#include "tactics/mining/relations.h"

namespace tlcv {

/// For judging a guess on one short trace.
inline constexpr std::int64_t kSurveyPatience = 20'000;

/// What stands for a variable of an atom: an index into the variables, or this for some value.
inline constexpr int kSomeValue = -1;
/// The first variables range over all correct nodes.
inline constexpr int kRanging = 2;

/// A relation's atom with something put for each of its variables.
struct Waypoint {
  const Relation* relation = nullptr;
  std::vector<int> slots;       ///< by column
  bool exceeds = false;         ///< of a number: it passes its variable, and does not just reach it
  bool lasts = false;           ///< it holds in the end, and that is more than that it comes about
  std::vector<int> times = {};  ///< by trace: by when it has come about for all that it ranges over
};

struct Survey {
  Circumstances terms;
  std::vector<Relation> relations;
  std::vector<Circumstances::Variable> variables = {};
  std::vector<Waypoint> waypoints = {};  ///< the strongest, earliest first

  std::vector<std::vector<Value>> values = {};  ///< by trace and variable: one case of the premises
  std::vector<std::vector<bool>> crashed = {};  ///< by trace and node

  /// `given` names for some of the columns that have no variable.
  std::string atom_text(const Waypoint& point, const std::map<std::size_t, std::string>& given = {}) const;
};

/// What comes about in every one of the traces. Each violates `never`, which says that the circumstances never arise.
Survey survey(const Component& component, const std::vector<Trace>& traces, Circumstances terms,
              const Assertion& never);

/// Lemmas that a value never passes a variable of the premises, and which node it goes with where it is that high.
std::vector<std::string> bounds_under_premises(const Survey& surveyed);

}  // namespace tlcv
