#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tactics/instantiate/saturation.h"
#include "tactics/progress/places.h"
#include "tactics/progress/ways.h"

namespace tlcv::progress {

/// An event in a model.
struct Occurrence : EventPattern {
  Term atom = nullptr;  ///< the relevant term that says so
};

/// A handler run that does not make an output which is wanted of it.
struct Blockage {
  const Way* way = nullptr;
  Occurrence run;                        ///< with no position, if the handler has not run at all
  TermList elements = {};                ///< of the loops around the statement, if it is some that fail
  Term last_look = nullptr;              ///< where its guard was last read: at the run, or at a horizon
  std::set<std::size_t> obstacles = {};  ///< the fields that make it fail there
  bool is_cause = true;                  ///< what it waits for is not blocked in turn
  bool is_of_write = false;  ///< the run is of another handler, and fails to write what the statement waits for
  bool is_early = false;     ///< its input will come again, when the obstacle may be gone
};

/// A model in which nothing more happens, cut down to what a reader needs.
struct Halt {
  Model model;
  std::size_t clause = 0;                 ///< of the claim
  TermList terms = {};                    ///< the events, and the tests that fail
  std::optional<Blockage> blockage = {};  ///< the first cause, if it is a guard
  std::optional<EventPattern> unmet;      ///< or else the furthest back of the wanted events, which nothing brings
};

/// Leads the model of an obligation forward, to the events that its goal says never happen.
///
/// Those events are *wanted*, and so are the triggers of the ways to them. Where a handler runs and its guard fails, so
/// are the handlers that write what the guard reads. Only instances that bring a wanted event are taken, so the model
/// has one chain of messages for each node that something waits for, and not one for each pair of nodes.
class Pursuit {
 public:
  /// How much it takes in. Each does all that those before it do.
  enum class Breadth {
    Needed,    ///< one way to each event that is missing
    Traced,    ///< also the runs that made the obstacles which block the first causes
    Repeated,  ///< what recurs is taken again after all else at its node
    Every,     ///< all ways to all that is wanted
  };

  /// Is offered an output on which all the rest hangs. Returns whether it has dealt with that.
  using Cut = std::function<bool(const EventPattern&)>;

  Pursuit(Saturation& saturation, Ways& ways, std::vector<const Way*> facts, std::set<std::size_t> rising, Cut cut);

  /// After `Saturated`: adds instances. False if there are none at this breadth.
  bool advance(Breadth breadth);

  // Of the model that it last looked at.
  const std::vector<Blockage>& blockages() const { return blockages_; }
  /// The outputs that the blocked runs would have made, or led to.
  const std::vector<EventPattern>& missing() const { return missing_; }
  /// Further fields and positions where it does not get on, though no statement is blocked there.
  const std::vector<std::pair<std::size_t, Term>>& doubts() const { return doubts_; }
  Halt halt();
  std::size_t events() const { return occurrences_.size(); }
  bool has_repeated() const { return has_repeated_; }
  std::size_t work() const { return work_; }

 private:
  /// An instance of a way that the model does not satisfy.
  struct Offer {
    Proposal proposal;
    std::vector<EventPattern> brought;  ///< for each that the way promises
    int open = 0;                       ///< how many of its literals the model does not settle
    bool is_blocked = false;            ///< or else: it is of a statement, whose guard fails
  };
  /// What a step of the walk knows of how it got there.
  struct Demand {
    bool is_urgent = true;  ///< nothing in the model stands for the wanted event, or for anything that it leads to
    std::vector<const Way*> statements = {};  ///< on the way
    std::vector<EventPattern> outputs = {};   ///< likewise, but for those that are one of many which a threshold needs
    bool is_counted = false;                  ///< the last of the statements has a threshold
    bool is_beside = false;                   ///< a guard waits for it, so that it does not suffice alone
  };

  /// What a field, or an entry of a map, holds at a position.
  struct Reading {
    std::size_t field = 0;
    std::string view;  ///< as its facts name it
    Term position = nullptr;
    TermList place;  ///< the node, and any keys
    TermList value = {};
    TermList support = {};
  };

  // counters.cpp
  std::vector<Reading> readings();
  const Fact* fact_of(const std::string& rule, const Reading& reading, const std::string& more = "") const;
  void come_to_rest(const Reading& counter);
  void trace_changes();
  void find_crossing(const Reading& counter, const Reading& mark);
  void settle_counters();

  // pursuit.cpp
  void survey();
  void want(const EventPattern& wanted, const Demand& demand);
  bool take_offers(const Way& way, std::size_t promise, const EventPattern& wanted, bool is_urgent);
  bool visit_runs(const Way& way, const EventPattern& trigger, const EventPattern& wanted, const Demand& demand);
  void want_state(const Way& way, Term holds);
  void want_denied();
  void note_milestone(const Way& way, const EventPattern& wanted);
  void add_blocked_write(const Writer& writer, const Occurrence& run, const Demand& demand);
  void add_blockage(const Way& way, const Occurrence& run, const TermList& elements, const Demand& demand);
  void want_changed(std::size_t field, Term node, Term position, const Demand& demand, bool reads_parts);
  void want_writers(const Place& place, const Demand& demand, bool reads_parts = true);
  const std::vector<Offer>& offers(const Way& way);
  std::optional<Substitution> unify(const EventPattern& promised, const EventPattern& wanted);
  bool may_match(const EventPattern& one, const EventPattern& other);
  EventPattern grounded(const EventPattern& pattern, const Substitution& values);
  Element value(Term term) { return term == nullptr || !term->free.empty() ? kOpen : join_->evaluate(term, {}); }
  std::int64_t time_of(Term position) { return model_.model().place(position->sort, model_.value(position)); }
  Term simplest(Term term);
  void note_values(const EventPattern& event, const Substitution& values);
  void bring(const Way& way, Proposal move);
  void ask(Term term, const TermList& support, int level = 0);

  // waiting.cpp
  void trace(const Place& place, Term position, Term support);
  void trace_obstacles(const Blockage& blockage);
  void trace_members(Term set);
  TermList large_sets();
  void trace_quorums();
  void find_correct_node();
  Term horizon_after(const TermList& positions);
  bool recur(const Way& way, Proposal move, const EventPattern& brought);
  bool comes_too_early(const Blockage& blockage);
  Term reading(const Blockage& blockage, Term term);
  Blockage examine(const Way& way, const Occurrence& run, const TermList& elements);
  bool compare_sizes(Term larger, Term size, Term aside);
  void count(Term size, bool is_relay);

  Saturation& saturation_;
  Theory& theory_;
  Vocabulary& words_;
  RelevantModel& model_;
  Ways& ways_;
  const Places& places_;
  std::vector<const Way*> facts_;
  std::set<std::size_t> rising_;  ///< the fields that are proved never to fall
  Cut cut_;
  std::size_t work_ = 0;
  std::set<std::pair<std::string, TermList>> ranked_;  ///< the views and places of the counters that serve as ranks
  std::set<Term> repetitions_;                         ///< positions that come of an event which recurs after a horizon
  Substitution sources_;  ///< for the node and the arguments of an event, the terms that gave them
  TermList rests_;        ///< where counters that do not only rise come to rest
  bool traces_changes_ = false;
  bool traces_quorums_ = false;
  bool has_repeated_ = false;

  // For one walk.
  Breadth breadth_ = Breadth::Needed;
  std::optional<Join> join_;
  std::vector<const Way*> open_ways_;
  std::vector<Occurrence> occurrences_;
  std::map<const Way*, std::vector<Offer>> offers_;
  std::set<std::vector<Element>> visited_;
  std::vector<std::pair<std::size_t, Term>> awaited_;  ///< fields whose writers are wanted, and where they are read
  std::vector<Blockage> blockages_;
  std::vector<EventPattern> missing_;
  std::vector<std::pair<std::size_t, Term>> doubts_;
  std::vector<Proposal> moves_;
  std::optional<EventPattern> milestone_;
  std::optional<EventPattern> unmet_;
};

}  // namespace tlcv::progress
