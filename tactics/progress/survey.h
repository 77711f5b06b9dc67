#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tactics/analysis/fields.h"
#include "tactics/instantiate/saturation.h"
#include "tactics/progress/ways.h"

namespace tlcv::progress {

/// An event in a model.
struct Occurrence : EventPattern {
  Term atom = nullptr;  ///< the relevant term that says so
};

/// An instance of a way that the model does not satisfy.
struct Offer {
  Proposal proposal;
  std::vector<EventPattern> brought;  ///< for each that the way promises
  int open = 0;                       ///< how many of its literals the model does not settle
  bool is_blocked = false;            ///< or else: it is of a statement, whose guard fails
};

/// The model of an obligation, read as events, and the instances that are to be added to it next.
class Survey {
 public:
  /// `facts` are the ways that it has besides those of the quantifiers which the model makes true. `named` are
  /// the values of the claim's variables.
  Survey(Saturation& searched, Ways& known, std::vector<const Way*> facts, TermList named);

  Theory& theory;
  Vocabulary& words;
  RelevantModel& model;
  Ways& ways;

  /// After `Saturated`. False if the model is not worth reading, for what has been taken already.
  bool begin();
  /// Forgets what has been taken since.
  void start_over() { moves_.clear(); }
  /// Adds what has been taken. False if none of it is new.
  bool commit();
  std::size_t work() const { return work_; }

  // The model.
  const std::vector<Occurrence>& occurrences() const { return occurrences_; }
  const std::vector<const Way*>& open_ways() const { return open_ways_; }
  const std::vector<Offer>& offers(const Way& way);
  /// `kOpen` also of null, and of a term with variables.
  Element value(Term term) { return term == nullptr || !term->free.empty() ? kOpen : join_->evaluate(term, {}); }
  std::int64_t time_of(Term position) { return model.model().place(position->sort, model.value(position)); }
  bool coincide(Term one, Term other) { return model.value(one) == model.value(other); }
  bool may_equal(Term one, Term other);
  bool may_match(const EventPattern& one, const EventPattern& other);
  /// Whether it may be a run of a handler that writes the field.
  bool may_write(const Occurrence& run, std::size_t field);
  /// What is left with variables stands for any value.
  EventPattern grounded(const EventPattern& pattern, const Substitution& values);
  /// The term in the words of where its values come from, so that all that follows from one value is shared.
  Term simplest(Term term);
  /// A term with the same value in this model, by choice that of one of the claim's variables.
  Term nearest(Term term);
  /// The first that the positions lie within, or can be put within. Null if they are beyond the last.
  Term horizon_after(const TermList& positions);
  /// Whether the position comes of an event that recurs after a horizon. What follows from one is always followed.
  bool is_repetition(Term position) const { return repetitions_.contains(position); }
  void mark_repetition(Term position) { repetitions_.insert(position); }

  // What is to be added. Each counts only in the models that have its support.
  void take(Proposal move) { moves_.push_back(std::move(move)); }
  /// Does nothing if the theory has no such fact.
  void take(const std::string& fact, const TermList& arguments, const TermList& support);
  void bring(const Way& way, Proposal move);
  /// Makes the term relevant.
  void ask(Term term, const TermList& support, int level = 0);

 private:
  void find_events();
  void find_quantifiers();
  void note_values(const EventPattern& event, const Substitution& values);
  std::optional<Offer> offer_of(const Way& way, const JoinPlan& plan, const JoinResult& match);

  Saturation& saturation_;
  std::vector<const Way*> facts_;
  TermList named_;
  std::set<Term> repetitions_;
  Substitution sources_;  ///< for the node and the arguments of an event, the terms that gave them
  std::size_t work_ = 0;

  // Of one model.
  std::optional<Join> join_;
  std::vector<Occurrence> occurrences_;
  std::vector<const Way*> open_ways_;
  std::map<const Way*, std::vector<Offer>> offers_;
  std::vector<Proposal> moves_;
};

}  // namespace tlcv::progress
