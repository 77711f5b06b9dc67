#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulator/monitor/monitor.h"
#include "simulator/values/random.h"

namespace tlcv::sim {

/// What the interface of a component `requires` of an execution. Copies are cheap.
class Conditions {
 public:
  explicit Conditions(std::shared_ptr<const Component> component);

  /// A condition that is false, or cannot be judged, where just these nodes are not correct. Null if there is none.
  const Claim* unmet(const Universe& universe, const std::vector<bool>& crashed) const;

 private:
  std::shared_ptr<const Component> component_;
  std::vector<Assertion> assertions_;
};

/// Values for constants by name, as `to_string` writes them.
using GivenConstants = std::map<std::string, std::string>;

/// A random value. Its numbers are small, or near one of the literals.
Value draw_value(const Type& type, const Universe& universe, const std::vector<std::uint64_t>& literals, Random& random,
                 int depth = 0);

/// Finds constants and Byzantine nodes that meet the conditions, by drawing them at random.
class ConstantSource {
 public:
  /// A universe with its constants, and the nodes that are Byzantine or have to crash for it to be legal.
  struct World {
    Universe universe;
    std::vector<bool> crashed;
  };

  explicit ConstantSource(const std::shared_ptr<const Component>& component, GivenConstants given = {});

  /// Keeps the sizes of the types, and the number of nodes too if `is_fixed` or if it can. Empty if it finds none.
  /// Without constants, conditions and Byzantine nodes it draws no random number.
  std::optional<World> draw(const Universe& universe, Random& random, bool is_fixed = false);
  /// For a caller that needs values of the right types, legal or not.
  Universe furnished(const Universe& universe, Random& random);

 private:
  struct Pool {
    std::vector<World> worlds;
    int misses = 0;  ///< searches that found nothing
  };

  std::optional<World> draw_exactly(const Universe& universe, Random& random);
  std::optional<World> search(const Universe& universe, Random& random) const;

  std::shared_ptr<const Component> component_;
  Conditions conditions_;
  GivenConstants given_;
  std::vector<std::uint64_t> literals_;  ///< of the conditions
  std::map<std::pair<int, std::map<std::string, int>>, Pool> pools_;
};

/// Why no execution can be made: a given constant is no constant or has no value of its type, or no values were found
/// that meet the conditions.
std::optional<std::string> why_no_constants(const std::shared_ptr<const Component>& component,
                                            const GivenConstants& given = {}, std::optional<int> nodes = {});

}  // namespace tlcv::sim
