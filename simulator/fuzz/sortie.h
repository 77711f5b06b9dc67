#pragma once

#include <optional>

#include "simulator/fuzz/client.h"

namespace tlcv::sim {

/// A plain adversary for a few rounds before GST. Its client is orderly, nobody crashes and nothing arrives twice by
/// chance, so all its luck goes into who hears what, and when.
class Sortie {
 public:
  /// The run must be at the end of a round, or at its very start, and its GST undecided.
  Sortie(Run& run, Random& random);

  /// Plays the next round. False if that ends the sortie.
  bool play_round();

 private:
  void make_requests();
  std::vector<int> choose_deliveries();

  Run& run_;
  Random& random_;
  std::optional<Client> client_;
  int loss_;      ///< the chance that a new message is held back
  int thaw_;      ///< the chance that one which has been comes through
  int isolated_;  ///< a node, or -1
  bool resends_;  ///< a message that is sent again arrives again, as heartbeats need
  bool asks_;     ///< in the next round
  int lulls_left_;
  int rounds_left_;
};

}  // namespace tlcv::sim
