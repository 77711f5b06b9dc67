#pragma once

#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "tactics/options.h"
#include "tactics/progress/blockage.h"
#include "tactics/progress/counters.h"

namespace tlcv::progress {

/// A model in which nothing more happens, cut down to what a reader needs.
struct Halt {
  Model model;
  std::size_t clause = 0;                  ///< of the claim
  TermList terms = {};                     ///< the events, and the tests that fail
  std::optional<Blockage> blockage = {};   ///< the first cause, if it is a guard
  std::optional<EventPattern> unmet = {};  ///< or else a wanted input that nothing brings
};

/// Leads the model of an obligation forward, to the events that its goal says never happen.
///
/// Those events are *wanted*, and so are the triggers of the ways to them. Where a handler runs and its guard fails, so
/// are the handlers that write what the guard reads. Only instances that bring a wanted event are taken, so the model
/// has one chain of messages for each node that something waits for, and not one for each pair of nodes.
class Pursuit {
 public:
  /// What is known of a wanted output.
  enum class Prospect {
    Promised,  ///< by a lemma, whose instance has been taken
    Doubtful,  ///< it does not come in some run that meets the claim's premises
    Unknown,
  };
  /// Where the chain is cut into lemmas.
  struct Cuts {
    /// Is offered an output of the model on which all the rest hangs. Returns whether it has dealt with that.
    std::function<bool(const EventPattern&)> after;
    /// Is offered an output that is wanted of a correct node, and that has a guard to pass.
    std::function<Prospect(const EventPattern&)> before;
  };

  /// `sought` are the outputs that the goal, and the goals that it serves, wait for.
  Pursuit(Survey& survey, std::set<std::size_t> rising, std::vector<EventPattern> sought, Cuts cuts)
      : survey_(survey), counters_(survey, std::move(rising)), sought_(std::move(sought)), cuts_(std::move(cuts)) {}

  /// After `Saturated`: adds instances. False if there are none at this breadth.
  bool advance(Options::Breadth breadth);
  bool has_repeated() const { return has_repeated_; }

  // Of the model that it last looked at.
  const std::vector<Blockage>& blockages() const { return walk_.blockages; }
  /// The outputs that the blocked runs would have made, or led to.
  const std::vector<EventPattern>& missing() const { return walk_.missing; }
  /// Where else it does not get on, though no statement is blocked there.
  const std::vector<FieldAt>& doubts() const { return walk_.doubts; }
  Halt halt();

 private:
  /// What a step of the walk knows of how it got there.
  struct Demand {
    bool is_urgent = true;  ///< nothing in the model stands for the wanted event, or for anything that it leads to
    std::vector<const Way*> statements = {};  ///< on the way
    std::vector<EventPattern> outputs = {};   ///< likewise, but for those that are one of many which a threshold needs
    bool is_counted = false;                  ///< the last of the statements has a threshold
    bool is_beside = false;                   ///< a guard waits for it, so that it does not suffice alone
    std::optional<EventPattern> gathered = {};  ///< by that guard, if it has a threshold
  };
  /// From the goal back, through one model.
  struct Walk {
    Options::Breadth breadth = Options::Breadth::Needed;
    std::set<std::vector<Element>> visited = {};
    std::vector<FieldAt> awaited = {};  ///< fields whose writers are wanted, and where they are read
    std::vector<Blockage> blockages = {};
    std::vector<EventPattern> missing = {};
    std::vector<FieldAt> doubts = {};
    std::optional<EventPattern> milestone = {};
    std::optional<EventPattern> unmet = {};
    std::set<const Way*> near = {};  ///< the blocked statements whose guards, but for thresholds, hold or have held
    std::set<const Way*> far = {};   ///< the others
    int doubtful = 0;                ///< how many outputs it has passed over as unlikely to come
  };

  // pursuit.cpp
  void want_denied();
  void want(const EventPattern& wanted, const Demand& demand);
  void trace_siblings(const EventPattern& wanted);
  bool is_left_to_lemma(const EventPattern& wanted, const Demand& demand);
  bool is_worth_a_lemma(const EventPattern& wanted, const Demand& demand);
  bool want_by(const Way& way, std::size_t promise, const EventPattern& wanted, const Demand& demand,
               std::vector<std::pair<EventPattern, Demand>>& upstream);
  std::optional<Substitution> unify(const EventPattern& promised, const EventPattern& wanted);
  bool take_offers(const Way& way, std::size_t promise, const EventPattern& wanted, bool is_urgent);
  bool is_due_again(const EventPattern& event);
  bool recur(const Way& way, Proposal move, const EventPattern& brought);
  void note_milestone(const Way& way, const EventPattern& wanted);

  // waiting.cpp
  bool visit_runs(const Way& way, const EventPattern& trigger, const EventPattern& wanted, const Demand& demand);
  bool visit_run(const Way& way, const Occurrence& run, const EventPattern& wanted, const Demand& demand);
  bool is_outdone(const Way& way) const;
  void add_blockage(const Way& way, const Occurrence& run, const TermList& elements, const Demand& demand);
  void note_missing(const Blockage& blockage, const Demand& demand);
  void add_blocked_write(const Writer& writer, const Occurrence& run, const Demand& demand);
  void want_changed(const FieldAt& read, Term node, const Demand& demand, bool reads_parts);
  void want_writers(const Place& place, const Demand& demand, bool reads_parts = true);
  void want_state(const Way& way, Term holds);

  Survey& survey_;
  Counters counters_;
  std::vector<EventPattern> sought_;
  Cuts cuts_;
  Walk walk_;
  // What a wider walk has begun, narrower ones go on with.
  bool has_repeated_ = false;
  bool follows_doubtful_ = false;
  bool traces_changes_ = false;
  bool traces_quorums_ = false;
};

}  // namespace tlcv::progress
