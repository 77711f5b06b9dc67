#pragma once

#include <deque>
#include <vector>

#include "simulator/client.h"

namespace tlcv::sim {

/// Makes the choices of a run: what the client asks, what the links do and who crashes. A fault usually needs some
/// troubles in plenty and others not at all, so each adversary draws its own rates and keeps them (swarm testing).
class Adversary {
 public:
  /// The run must be at the end of a round, or at its very start. `temper` seeds the rates.
  Adversary(Run& run, std::uint64_t temper, Random& random);

  /// Plays the next round. Before GST it holds messages back, and so all their later copies.
  void play_round();

  /// Lets GST come and the troubles die down, and goes on for at most `rounds` rounds until the run repeats.
  bool conclude(int rounds);

 private:
  /// Chances in percent.
  struct Rates {
    int requests;  ///< in a round; may be above 100
    int early;     ///< that the round's requests come before its deliveries
    int nested;    ///< that a request joins a cascade on its node
    int repartition;
    int loss;   ///< of a copy that could arrive
    int thaw;   ///< that a message which has been held back comes through
    int echo;   ///< of one more duplicate of an old message
    int crash;  ///< in a round
    int max_crashes;
    int max_requests;
  };

  static Rates draw_rates(std::uint64_t temper, int nodes);
  void plan_troubles();
  void repartition();
  std::vector<int> choose_deliveries();
  void play_steps();
  void wish();
  void drain(int rounds);
  void take(Step step);
  void make_request();
  void maybe_crash(int chance);
  void answer_indications();

  Run& run_;
  Random& random_;
  Rates rates_;
  Client client_;
  std::vector<bool> cut_;  ///< by sender, then receiver
  std::deque<Wish> wishes_;
  int requests_ = 0;
  bool crash_due_ = false;
  bool calm_ = false;  ///< links deliver what they owe and nothing else
};

}  // namespace tlcv::sim
