#pragma once

#include <cstdint>
#include <vector>

#include "simulator/semantics/machine.h"
#include "simulator/values/random.h"

namespace tlcv::sim {

/// Plays the Byzantine nodes. They hear all that honest nodes send, and have a few habits: to keep silent, to tell each
/// node what that node has said itself, to replay what others have said, and to tell two sides different things, alone
/// or all together. Where no node is Byzantine it draws no random number.
class Liars {
 public:
  Liars(const Machine& machine, std::uint64_t habits, Random& random);

  /// The forged deliveries for this round.
  std::vector<Step> forge();

 private:
  /// A message for one side of the honest nodes, and its twin or nothing for the other.
  void equivocate(int link, const Value& message, std::vector<Step>& steps);
  Value invent(const Type& type);
  /// With one part changed.
  Value alter(const Value& value, const Type& type);
  /// With another constructor, and as many of the same arguments as fit.
  Value recast(const Value& value, const Type& type);

  const Machine& machine_;
  Random& random_;
  std::vector<int> liars_;
  std::vector<int> links_;  ///< units
  std::size_t heard_ = 0;   ///< entries of the network
  std::uint64_t side_ = 0;  ///< a bit for each node
  // Chances in percent.
  int agreeing_ = 0;   ///< that a liar returns a message to its sender
  int replaying_ = 0;  ///< that a message is passed on to others, perhaps altered
  int inventing_ = 0;  ///< of one more message in a round that nothing prompts
  int colluding_ = 0;  ///< that all liars send it
};

}  // namespace tlcv::sim
