#pragma once

#include <deque>
#include <vector>

#include "simulator/fuzz/client.h"

namespace tlcv::sim {

/// Seeds for the two halves of an adversary.
struct Temper {
  std::uint64_t rates = 0;
  std::uint64_t habits = 0;  ///< of the client
};

/// Makes the choices of a run: what the client asks, what the links do and who crashes. A fault usually needs some
/// troubles in plenty and others not at all, so each adversary draws its own rates and keeps them (swarm testing).
class Adversary {
 public:
  /// The run must be at the end of a round, or at its very start.
  Adversary(Run& run, Temper temper, int max_requests, Random& random);

  /// An adversary that waits between requests needs more rounds to get as far.
  int pace() const { return rates_.episodic ? 2 : 1; }

  /// Plays the next round. Before GST it holds messages back, and so all their later copies.
  void play_round();

  /// Ends the troubles, and plays at most so many rounds until the protocol comes to rest.
  void drain(int rounds);

  /// Lets GST come, and goes on for at most `rounds` rounds until the run repeats.
  bool conclude(int rounds);

 private:
  /// Chances in percent.
  struct Rates {
    bool episodic;  ///< requests wait until the last ones have run their course, or been cut short
    int requests;   ///< in a round; may be above 100
    int early;      ///< that the round's requests come before its deliveries
    int nested;     ///< that a request joins a cascade on its node
    int repartition;
    int rough;  ///< that a round of an episode holds most messages back
    int loss;   ///< of a copy that could arrive
    int thaw;   ///< that a message which has been held back comes through
    int echo;   ///< of one more duplicate of an old message
    int crash;  ///< in a round
    int max_crashes;
    int shun;  ///< that a kind of message is mostly held back
  };

  static Rates draw_rates(std::uint64_t temper, int nodes);
  void plan_troubles();
  void plan_episode();
  void isolate(int node);
  void repartition();
  bool holds_back(const Envelope& envelope);
  std::vector<int> choose_deliveries();
  void play_steps();
  void wish();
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
  std::uint64_t temper_;
  int requests_left_;
  int victim_ = 0;     ///< of the partition, and most likely of a crash
  int hops_left_ = 0;  ///< rounds until the episode is cut short
  std::size_t activity_ = 0;
  bool crash_due_ = false;
  bool calm_ = false;  ///< links deliver what they owe and nothing else
};

}  // namespace tlcv::sim
