// The walk from the events that a goal misses back to what the model has.
#include "tactics/progress/pursuit.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace tlcv::progress {

using Breadth = Options::Breadth;

bool Pursuit::advance(Breadth breadth) {
  walk_ = {breadth};
  has_repeated_ |= breadth >= Breadth::Repeated;
  if (!survey_.begin()) return survey_.commit();
  follows_doubtful_ |= breadth >= Breadth::Traced;
  want_denied();
  if (std::ranges::any_of(walk_.far, [&](const Way* way) { return is_outdone(*way); })) {
    walk_ = {.breadth = breadth, .near = std::move(walk_.near)};
    survey_.start_over();
    want_denied();
  }
  traces_quorums_ |= walk_.unmet && breadth >= Breadth::Traced;
  traces_changes_ |= has_repeated_;
  if (breadth >= Breadth::Repeated && survey_.model.is_relevant(survey_.theory.horizon(1)))
    counters_.adopt(walk_.awaited);
  std::ranges::copy(counters_.settle(), std::back_inserter(walk_.doubts));
  for (const Place& place : traces_changes_ ? trace_changes(survey_, counters_.rising()) : std::vector<Place>{})
    want_writers(place, {.is_urgent = false, .is_beside = true});
  if (traces_quorums_) trace_quorums(survey_);
  return (walk_.milestone && cuts_.after(*walk_.milestone)) || survey_.commit();
}

/// A quantifier that is true and promises nothing says that an event, or a state, never comes.
void Pursuit::want_denied() {
  for (const Way* way : survey_.open_ways()) {
    if (way->quantifier == nullptr || !way->promised.empty()) continue;
    for (const RelevantModel::Point& point : survey_.model.points(way->quantifier)) {
      if (point.value == 0) continue;
      for (const EventPattern& denied : way->triggers)
        want(survey_.grounded(denied, way->parameters_at(point.term)), {});
      if (way->triggers.empty()) want_state(*way, point.term);
    }
  }
}

void Pursuit::want(const EventPattern& wanted, const Demand& demand) {
  std::vector<Element> key{wanted.event ? wanted.event->port : kOpen, wanted.event ? wanted.event->index : kOpen,
                           wanted.is_emitted ? 1 : 0, demand.is_urgent ? 1 : 0};
  for (const Term scalar : wanted.scalars) key.push_back(survey_.value(scalar));
  if (!walk_.visited.insert(key).second) return;
  if (wanted.is_emitted && demand.is_urgent) trace_siblings(wanted);
  if (is_left_to_lemma(wanted, demand)) return;
  std::vector<std::pair<EventPattern, Demand>> upstream;
  bool is_served = false;
  for (const Way* way : survey_.open_ways()) {
    for (std::size_t promise = 0; promise < way->promised.size(); ++promise)
      is_served |= want_by(*way, promise, wanted, demand, upstream);
  }
  const bool is_run = !wanted.is_emitted && (!wanted.event || is_input(survey_.words.component, *wanted.event));
  if (demand.is_urgent && !is_served && is_run) walk_.unmet = wanted;
  for (auto& [trigger, further] : upstream) {
    further.is_urgent &= !is_served || walk_.breadth == Breadth::Every;
    want(trigger, further);
  }
}

/// The run that made a like output at that node may have made the wanted one too, as a loop over receivers does.
void Pursuit::trace_siblings(const EventPattern& wanted) {
  if (survey_.value(wanted.scalars.front()) == kOpen) return;
  const std::string& subject = survey_.words.kind_tag(wanted.event)->symbol->name;
  for (const Occurrence& other : survey_.occurrences()) {
    if (!is_of_kind(other, wanted) || !survey_.may_equal(other.scalars.front(), wanted.scalars.front())) continue;
    for (int kind = 0;; ++kind) {
      const Fact* source = survey_.theory.find_fact(fmt::format("Emits source {} {}", kind, subject));
      if (source == nullptr) break;
      Instance instance{source->index, other.atom->args};
      if (survey_.value(survey_.theory.instantiate(instance)) != 1) survey_.take({std::move(instance), {other.atom}});
    }
  }
}

/// Or else passed over for now. An output that waits for its like comes only from runs that the model has.
bool Pursuit::is_left_to_lemma(const EventPattern& wanted, const Demand& demand) {
  if (!is_worth_a_lemma(wanted, demand)) return false;
  if (std::ranges::any_of(sought_, [&](const EventPattern& each) { return is_of_kind(wanted, each); })) {
    if (has_repeated_) return false;
    for (const Way* way : survey_.open_ways()) {
      if (way->site != nullptr && survey_.may_match(way->promised.front(), wanted)) take_offers(*way, 0, wanted, true);
    }
    return true;
  }
  const Prospect prospect = cuts_.before(wanted);
  const bool is_passed_over = prospect == Prospect::Doubtful && !follows_doubtful_;
  walk_.doubtful += is_passed_over ? 1 : 0;
  return is_passed_over || prospect == Prospect::Promised;
}

/// One model need get through only one guard.
bool Pursuit::is_worth_a_lemma(const EventPattern& wanted, const Demand& demand) {
  if (walk_.breadth == Breadth::Every || !wanted.is_emitted || !demand.is_urgent || demand.statements.empty() ||
      wanted.scalars.front() == nullptr || survey_.value(survey_.words.correct(wanted.scalars.front())) != 1)
    return false;
  const auto is_guarded = [&](const Way* way) {
    return way->site != nullptr && !way->tests.empty() && survey_.may_match(way->promised.front(), wanted);
  };
  const auto is_it = [&](const Occurrence& other) { return survey_.may_match(other, wanted); };
  return std::ranges::any_of(survey_.open_ways(), is_guarded) && std::ranges::none_of(survey_.occurrences(), is_it);
}

/// Returns whether the way brings the event, or has come as far as a guard. Its triggers go `upstream`.
bool Pursuit::want_by(const Way& way, std::size_t promise, const EventPattern& wanted, const Demand& demand,
                      std::vector<std::pair<EventPattern, Demand>>& upstream) {
  // What is left of the chain must have so many statements to be worth a lemma.
  constexpr std::size_t kShortestRest = 2;
  std::optional<Substitution> needs = unify(way.promised[promise], wanted);
  if (!needs) return false;
  for (const auto& [known, equal] : way.equations) {
    if (needs->contains(known) && !equal->free.empty()) needs->emplace(equal, needs->at(known));
  }
  Demand further = demand;
  if (way.site != nullptr) {
    if (!demand.is_beside && !demand.is_counted && demand.statements.size() >= kShortestRest)
      note_milestone(way, wanted);
    // A statement that waits for others to do as it does cannot be the first to.
    further.is_urgent &= walk_.breadth >= Breadth::Repeated || std::ranges::count(demand.statements, &way) == 0;
    further.statements.push_back(&way);
    if (!std::exchange(further.is_counted, way.is_threshold)) further.outputs.push_back(wanted);
  }
  bool is_served = take_offers(way, promise, wanted, demand.is_urgent);
  for (const EventPattern& trigger : way.triggers) {
    upstream.emplace_back(survey_.grounded(trigger, *needs), further);
    if (way.site != nullptr) is_served |= visit_runs(way, upstream.back().first, wanted, further);
  }
  return is_served;
}

/// The values that the scalars of a promise need in order to be as wanted.
std::optional<Substitution> Pursuit::unify(const EventPattern& promised, const EventPattern& wanted) {
  if (!survey_.may_match(promised, wanted)) return std::nullopt;
  Substitution needs;
  for (std::size_t i = 0; i < wanted.scalars.size(); ++i) {
    if (wanted.scalars[i] == nullptr || promised.scalars[i]->free.empty()) continue;
    const auto [known, is_new] = needs.emplace(promised.scalars[i], wanted.scalars[i]);
    if (!is_new && survey_.value(known->second) != survey_.value(wanted.scalars[i])) return std::nullopt;
  }
  return needs;
}

/// Returns whether it has taken one. What comes of a repetition is always followed. Otherwise only an urgent want is
/// served, by one offer, and where any receiver will do, for one that is correct.
bool Pursuit::take_offers(const Way& way, std::size_t promise, const EventPattern& wanted, bool is_urgent) {
  const TermList& promised = way.promised[promise].scalars;
  std::optional<std::size_t> unnamed;
  for (std::size_t i = 0; i < promised.size(); ++i) {
    if (wanted.scalars[i] == nullptr && std::ranges::count(way.receivers, promised[i]) > 0) unnamed = i;
  }
  bool has_taken = false;
  const auto take = [&](const Offer& offer) {
    if (way.recurring == nullptr) survey_.bring(way, offer.proposal);
    has_taken |= way.recurring == nullptr || recur(way, offer.proposal, offer.brought[promise]);
  };
  const auto is_repeated = [&](Term argument) { return survey_.is_repetition(argument); };
  std::vector<std::pair<bool, const Offer*>> spare;  // each with whether its receiver may be faulty
  for (const Offer& offer : survey_.offers(way)) {
    const EventPattern& brought = offer.brought[promise];
    if (offer.is_blocked || !survey_.may_match(brought, wanted)) continue;
    const Term receiver = brought.scalars[unnamed.value_or(0)];
    const Element is_correct = receiver == nullptr ? kOpen : survey_.value(survey_.words.correct(receiver));
    const bool is_named = !unnamed && (wanted.scalars.front() != nullptr || is_correct == 1);
    const bool is_due = (way.recurring != nullptr && is_due_again(brought)) ||
                        std::ranges::any_of(offer.proposal.instance.arguments, is_repeated);
    if (walk_.breadth == Breadth::Every || (is_named && is_due)) {
      take(offer);
    } else if (is_urgent && is_correct != 0) {
      spare.emplace_back(is_correct != 1, &offer);
    }
  }
  std::ranges::stable_sort(spare, {}, [](const auto& each) { return std::pair(each.first, each.second->open); });
  for (auto next = spare.begin(); next != spare.end() && !has_taken; ++next) {
    if (unnamed && next->first) find_correct_node(survey_);
    take(*next->second);
  }
  return has_taken;
}

bool Pursuit::is_due_again(const EventPattern& event) {
  return walk_.breadth >= Breadth::Repeated || std::ranges::any_of(walk_.blockages, [&](const Blockage& blockage) {
           return blockage.is_early && survey_.may_match(blockage.run, event);
         });
}

/// Takes an event that comes again and again: first as it comes, and then after all else that runs at its node.
/// Returns whether the instance is a new one.
bool Pursuit::recur(const Way& way, Proposal move, const EventPattern& brought) {
  TermList& arguments = move.instance.arguments;
  Term& position = arguments[way.recurring->number];
  const auto cause = std::ranges::find_if(
      arguments, [&](const Term& other) { return &other != &position && other->sort == position->sort; });
  const auto holds_at = [&](Term tried) {
    position = tried;
    return survey_.value(survey_.theory.instantiate(move.instance)) == 1;
  };
  const bool has_come = holds_at(cause == arguments.end() ? survey_.theory.horizon(1) : *cause);
  if (has_come && !is_due_again(brought)) return false;
  TermList others;
  std::ranges::copy_if(counters_.rests(), std::back_inserter(others),
                       [&](Term rest) { return survey_.model.is_relevant(rest); });
  for (const Occurrence& run : survey_.occurrences()) {
    const bool is_there = survey_.value(run.scalars.front()) == survey_.value(brought.scalars.front());
    const bool is_run = !run.event || is_input(survey_.words.component, *run.event);
    if (is_there && is_run && !survey_.may_match(run, brought)) others.push_back(run.position);
  }
  if (cause != arguments.end()) others.push_back(*cause);
  if (has_come || cause == arguments.end()) {
    const Term horizon = survey_.horizon_after(others);
    if (horizon == nullptr || holds_at(horizon)) return false;
  }
  survey_.bring(way, std::move(move));
  return true;
}

/// An output that a statement with a guard has made may have come about in many ways. It suffices for the rest, unless
/// it is one of many that a threshold counts.
void Pursuit::note_milestone(const Way& way, const EventPattern& wanted) {
  const EventPattern& output = way.promised.front();
  const auto counts_it = [&](const Way* other) {
    return other->is_threshold && may_deliver(output, other->triggers.front());
  };
  if (walk_.milestone || way.tests.empty() || !way.triggers.front().event ||
      std::ranges::any_of(survey_.open_ways(), counts_it))
    return;
  const auto made = std::ranges::find_if(survey_.occurrences(), [&](const Occurrence& other) {
    return survey_.may_match(other, wanted) && survey_.may_match(other, output);
  });
  if (made == survey_.occurrences().end()) return;
  EventPattern& milestone = walk_.milestone.emplace(EventPattern{made->event, true, made->scalars});
  for (std::size_t i = 0; i < output.scalars.size(); ++i) {
    if (std::ranges::count(way.receivers, output.scalars[i]) > 0) milestone.scalars[i] = nullptr;
  }
}

Halt Pursuit::halt() {
  Halt result{.model = survey_.model.model(), .unmet = walk_.unmet};
  for (const Occurrence& event : survey_.occurrences()) {
    if (!event.is_emitted)
      result.terms =
          joined(result.terms, joined({event.atom, survey_.words.correct(event.scalars.front())}, event.scalars));
  }
  if (const auto cause = std::ranges::find_if(walk_.blockages, &Blockage::is_cause); cause != walk_.blockages.end()) {
    result.blockage = *cause;
    for (const Way::Test& test : cause->way->tests) {
      if (!cause->is_of_write) result.terms.push_back(at_last_look(survey_, *cause, test.formula));
    }
  }
  std::erase_if(result.terms, [&](Term term) { return survey_.value(term) == kOpen; });
  return result;
}

}  // namespace tlcv::progress
