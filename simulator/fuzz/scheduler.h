#pragma once

#include <deque>
#include <vector>

#include "simulator/fuzz/liars.h"
#include "simulator/fuzz/reboots.h"
#include "simulator/fuzz/workload.h"

namespace tlcv::sim {

/// Seeds for the two halves of a scheduler.
struct Seeds {
  std::uint64_t rates = 0;
  std::uint64_t habits = 0;  ///< of the workload
};

/// How a scheduler spaces requests and troubles.
enum class Pacing {
  Free,      ///< they come at any time
  Episodes,  ///< requests wait until the last ones have run their course, or been cut short
  /// A few requests that do something, then their consequences among a chosen majority. Nobody crashes for good and
  /// nothing arrives twice by chance, so all the luck goes into who hears what, and when.
  Bursts,
  Steady,  ///< no troubles, and only the requests that it is given
};

/// What the client does once a run's troubles are over.
struct Fairness {
  std::vector<RequestPattern> requests;  ///< that a claim wants to come for ever
  int percent = 0;                       ///< of the loops that have several requests, those among them
};

/// Makes the choices of a run: what the client asks, what the links do, who crashes and what liars say. A fault
/// usually needs some troubles in plenty and others not at all, so each scheduler draws its own rates and keeps them
/// (swarm testing).
class Scheduler {
 public:
  /// The run must be at the end of a round, or at its very start.
  Scheduler(Run& run, Seeds seeds, int max_requests, Random& random);
  /// For `Bursts` or `Steady`.
  Scheduler(Run& run, Pacing pacing, std::uint64_t habits, Random& random);

  /// A scheduler that waits between requests needs more rounds to get as far.
  int pace() const { return rates_.pacing == Pacing::Episodes ? 2 : 1; }

  /// Plays the next round. Before GST it holds messages back, and so all their later copies.
  void play_round();
  /// Makes the request now, between two rounds.
  void request(const RequestPattern& pattern, int node);
  /// From now on makes such requests in each round, where they do something.
  void keep_making(const std::vector<RequestPattern>& patterns) { recurring_ = workload_.recur(patterns); }
  /// How many bursts have run their course.
  int bursts() const { return bursts_; }

  /// Ends the troubles, and plays at most so many rounds until the protocol comes to rest.
  void drain(int rounds);

  /// Lets GST come, and goes on for at most `rounds` rounds until the run repeats.
  bool conclude(int rounds, const Fairness& fairness);

 private:
  /// Chances in percent.
  struct Rates {
    Pacing pacing;
    int requests;  ///< in a round; may be above 100
    int early;     ///< that the round's requests come before its deliveries
    int nested;    ///< that a request joins a cascade on its node
    int repartition;
    int rough;      ///< that a round of an episode holds most messages back
    int loss;       ///< of a copy that could arrive
    int release;    ///< that a message which has been held back comes through
    int duplicate;  ///< of one more duplicate of an old message
    int crash;      ///< in a round
    int max_crashes;
    int delay_kind;       ///< that a kind of message is mostly held back
    int deaf_to_resends;  ///< that what a subcomponent sends again of its own accord is lost
  };

  static Rates draw_rates(std::uint64_t seed, int nodes);
  void plan_troubles();
  void plan_episode();
  void plan_burst();
  void start_burst();
  void draw_troubles(int focus);
  void choose_quorum(int member);
  bool has_settled(int first_position);
  void isolate(int node);
  void repartition();
  bool holds_back(const Envelope& envelope);
  std::vector<int> choose_deliveries();
  void play_steps();
  void deliver();
  void invent_requests();
  void take(Step step);
  void make_request();
  void maybe_crash(int chance);
  void answer_indications();

  Run& run_;
  Random& random_;
  Rates rates_;
  Workload workload_;
  std::vector<bool> cut_;  ///< by sender, then receiver
  std::deque<PlacedRequest> waiting_;
  std::vector<PlacedRequest> recurring_;
  std::uint64_t seed_;
  Reboots reboots_;
  Liars liars_;
  std::vector<Step> standing_lies_;  ///< that come in every round of a loop
  int requests_left_;
  int victim_ = 0;     ///< of the partition, and most likely of a crash
  int hops_left_ = 0;  ///< rounds until the episode or burst is cut short
  std::size_t activity_ = 0;
  int bursts_ = 0;
  int steady_loss_ = 0;             ///< in the rounds of a burst that are not rough
  std::uint64_t last_outputs_ = 0;  ///< a hash of those of the last round
  bool crash_due_ = false;
  bool is_draining_ = false;  ///< liars think of nothing new
  bool calm_ = false;         ///< links deliver what they owe and nothing else
};

}  // namespace tlcv::sim
