// The part of the walk that goes through the state: from a guard that fails to the handlers that write what it reads.
#include <algorithm>

#include "tactics/progress/losses.h"
#include "tactics/progress/pursuit.h"

namespace tlcv::progress {
namespace {

/// The inputs that a threshold gathers have the constructors of its handler, and the values that its guard asks for.
EventPattern gathered_input(const Way& way, EventPattern run) {
  for (std::size_t i = 0; i < run.scalars.size(); ++i) {
    const Term own = way.triggers.front().scalars[i];
    if (std::ranges::count(way.equations, own, &std::pair<Term, Term>::first) == 0)
      run.scalars[i] = own->op == TermOp::Literal ? own : nullptr;
  }
  return run;
}

}  // namespace

/// Looks at the runs of a statement's handler. Returns whether one of them is blocked.
bool Pursuit::visit_runs(const Way& way, const EventPattern& trigger, const EventPattern& wanted,
                         const Demand& demand) {
  bool has_run = false;
  bool is_blocked = false;
  for (const Occurrence& run : survey_.occurrences()) {
    if (!survey_.may_match(run, trigger)) continue;
    has_run = true;
    if (survey_.value(run.scalars.front()) != kOpen) is_blocked |= visit_run(way, run, wanted, demand);
  }
  // With no run, a threshold can still say whom it lacks.
  if (has_run || !demand.is_urgent || !way.is_threshold || !trigger.event ||
      survey_.value(trigger.scalars.front()) == kOpen)
    return is_blocked;
  const Blockage unrun{&way, {trigger}, {}, survey_.theory.horizon(1)};
  const bool is_known = std::ranges::all_of(
      way.tests, [&](const Way::Test& test) { return at_last_look(survey_, unrun, test.formula)->free.empty(); });
  if (is_known || has_repeated_) add_blockage(way, {trigger}, {}, demand);
  return is_known && !has_repeated_;
}

bool Pursuit::visit_run(const Way& way, const Occurrence& run, const EventPattern& wanted, const Demand& demand) {
  const auto is_made = [&](const Occurrence& other) {
    return survey_.coincide(other.position, run.position) && survey_.may_match(other, wanted);
  };
  const auto would_make = [&](const Offer& offer) {
    return survey_.coincide(offer.proposal.instance.arguments.front(), run.position) &&
           survey_.may_match(offer.brought.front(), wanted);
  };
  const auto may_make = [&](const Offer& offer) { return !offer.is_blocked && would_make(offer); };
  // What a periodic run sends may do more good once its fields have changed.
  for (const std::size_t field : run.event ? std::set<std::size_t>{} : way.fields)
    want_changed({field, run.position}, run.scalars.front(), {.is_urgent = false}, true);
  if (!demand.is_urgent || std::ranges::any_of(survey_.occurrences(), is_made) ||
      std::ranges::any_of(survey_.offers(way), may_make))
    return false;
  bool has_elements = false;
  for (const Offer& offer : survey_.offers(way)) {
    if (!way.tests_elements || !would_make(offer)) continue;
    has_elements = true;
    const TermList& instance = offer.proposal.instance.arguments;
    add_blockage(way, run, {instance.begin() + 1, instance.end()}, demand);
  }
  if (!has_elements) add_blockage(way, run, {}, demand);
  // Any other periodic run may have come too early.
  return run.event || survey_.is_repetition(run.position);
}

/// Of the statements of one handler that would each do, the one whose guard has held is the one that will.
bool Pursuit::is_outdone(const Way& way) const {
  return walk_.breadth < Options::Breadth::Repeated && !walk_.near.contains(&way) &&
         std::ranges::any_of(walk_.near, [&](const Way* other) {
           return other->site->handler == way.site->handler && other->site->event.port == way.site->event.port &&
                  (way.site->event.port == EventRef::kOwn || is_of_kind(other->promised.front(), way.promised.front()));
         });
}

void Pursuit::add_blockage(const Way& way, const Occurrence& run, const TermList& elements, const Demand& demand) {
  std::vector<Blockage>& all = walk_.blockages;
  const auto is_known = [&](const Blockage& other) {
    return other.way == &way && other.run.position == run.position && other.run.scalars == run.scalars &&
           other.elements == elements;
  };
  if (std::ranges::any_of(all, is_known) || is_outdone(way)) return;
  const Comparison usual = has_repeated_ ? Comparison::Passed : Comparison::Fixed;
  const Blockage blockage = all.emplace_back(
      examine(survey_, way, run, elements, walk_.breadth == Options::Breadth::Every ? Comparison::All : usual));
  const std::size_t count = all.size();
  const int doubtful = walk_.doubtful;
  note_missing(blockage, demand);
  const Losses losses = trace_losses(survey_, blockage);
  std::ranges::copy(losses.conditions, std::back_inserter(walk_.doubts));
  (losses.is_near ? walk_.near : walk_.far).insert(&way);
  if (losses.has_held && walk_.breadth < Options::Breadth::Repeated) return;
  Demand further = demand;
  further.is_beside = true;
  further.gathered = way.is_threshold ? std::optional(gathered_input(way, run)) : std::nullopt;
  bool waits_for_set = way.is_threshold;
  for (const std::size_t field : blockage.obstacles) {
    waits_for_set &= survey_.words.component.fields[field].type.is_collection();
    want_changed({field, blockage.last_look}, run.scalars.front(), further,
                 !way.is_threshold || (elements.empty() && way.tests_elements));
  }
  // A guard with a threshold that fails for another reason too is no nearer to passing for what is on its way.
  const auto is_upstream = [&](const Blockage& other) { return other.way != &way || other.is_of_write; };
  all[count - 1].is_cause =
      (way.is_threshold && !waits_for_set) || std::ranges::none_of(std::span(all).subspan(count), is_upstream);
  all[count - 1].is_cause &= walk_.doubtful == doubtful;
  if (walk_.breadth >= Options::Breadth::Traced && all[count - 1].is_cause) trace_obstacles(survey_, blockage);
}

/// Of an indication, the goal says how much need be known. Any other output is known as the run would have made it, as
/// it is wanted, and by its constructor alone.
void Pursuit::note_missing(const Blockage& blockage, const Demand& demand) {
  const Way& way = *blockage.way;
  const Occurrence& run = blockage.run;
  const TermList& inputs = way.triggers.front().scalars;
  Substitution actual;
  if (run.position != nullptr) actual[way.fact->variables.front()] = run.position;
  for (std::size_t i = 0; run.position == nullptr && i < inputs.size(); ++i) {
    if (run.scalars[i] != nullptr && !inputs[i]->free.empty()) actual[inputs[i]] = run.scalars[i];
  }
  if (way.site->event.port != EventRef::kOwn) walk_.missing.push_back(survey_.grounded(way.promised.front(), actual));
  for (EventPattern output : demand.outputs) {
    walk_.missing.push_back(output);
    if (output.event && output.event->port == EventRef::kOwn) continue;
    for (Term& scalar : output.scalars)
      scalar = scalar != nullptr && scalar->sort->kind == SortKind::Bool ? scalar : nullptr;
    walk_.missing.push_back(output);
  }
}

void Pursuit::add_blocked_write(const Writer& writer, const Occurrence& run, const Demand& demand) {
  const auto is_known = [&](const Blockage& other) { return other.is_of_write && other.run.position == run.position; };
  if (demand.statements.empty() || std::ranges::any_of(walk_.blockages, is_known)) return;
  walk_.blockages.push_back({demand.statements.back(), run, {}, run.position, writer.conditions, true});
  for (const std::size_t field : writer.conditions) want_writers({field, run.scalars.front()}, demand, false);
}

/// The parts of a field that the model reads at a position, or else all of it.
void Pursuit::want_changed(const FieldAt& read, Term node, const Demand& demand, bool reads_parts) {
  walk_.awaited.push_back(read);
  const std::vector<Place> parts = survey_.ways.places().missed(survey_.model, read.field, read.position, node);
  if (parts.empty()) want_writers({read.field, node}, demand, reads_parts);
  for (const Place& part : parts) want_writers(part, demand);
}

/// The handlers that write a place are wanted, with the inputs for which they write that very part. Of a run that the
/// model has, it asks what the run has left there: also in parts, if it `reads_parts`.
void Pursuit::want_writers(const Place& place, const Demand& demand, bool reads_parts) {
  Terms& terms = survey_.words.terms;
  const Places& places = survey_.ways.places();
  const Term now = survey_.theory.effects().now;
  const TermList wanted = scalars_of(place);
  const auto covers = [&](const Writer& writer) {
    return writer.place.keys.size() >= place.keys.size() && (!place.part || writer.place.part == place.part);
  };
  const auto is_own = [&](const Writer& writer) {
    return demand.gathered && is_of_kind(writer.input, *demand.gathered) && covers(writer);
  };
  // A handler that weighs a set mostly fills it too.
  const bool is_filled = !has_repeated_ && std::ranges::any_of(survey_.ways.writers(place.field), is_own);
  for (const Writer& writer : survey_.ways.writers(place.field)) {
    if (!covers(writer) || (is_filled && !is_own(writer))) continue;
    const TermList written = scalars_of(writer.place);
    Substitution needs;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!written[i]->free.empty()) needs.emplace(written[i], survey_.simplest(wanted[i]));
    }
    EventPattern input = survey_.grounded(writer.input, needs);
    for (std::size_t i = 0; demand.gathered && is_of_kind(input, *demand.gathered) && i < input.scalars.size(); ++i) {
      if (input.scalars[i] == nullptr) input.scalars[i] = demand.gathered->scalars[i];
    }
    const bool asks = (demand.is_urgent || traces_changes_) && (reads_parts || writer.place.keys.empty());
    Demand further = demand;
    for (const Occurrence& run : survey_.occurrences()) {
      if (!survey_.may_match(run, input)) continue;
      further.is_urgent &= !input.event;
      const TermList after = places.read(place, terms.successor(run.position));
      if (demand.is_urgent && after.size() == 1 && is_membership(after.front()) && survey_.value(after.front()) == 0)
        add_blocked_write(writer, run, demand);
      for (const Term scalar : asks ? places.read(writer.place, terms.successor(now)) : TermList{}) {
        if (scalar->free.size() == 1 && !is_collection(scalar))
          survey_.ask(terms.substitute(scalar, {{now, run.position}}), {run.atom},
                      survey_.model.depths()[run.position]);
      }
    }
    want(input, further);
  }
}

/// Of a state that the goal says never comes: what writes its fields is wanted.
void Pursuit::want_state(const Way& way, Term holds) {
  for_each_subterm(survey_.words.terms.substitute(way.fact->body, way.parameters_at(holds)), [&](Term part) {
    const auto read = part->free.empty() ? std::nullopt : survey_.ways.places().place_of(part);
    if (!read || !read->first.keys.empty() || read->second->free.empty() || !read->first.node->free.empty()) return;
    const Place& place = read->first;
    traces_changes_ = true;
    want_writers(place, {});
    for (const Writer& writer : survey_.ways.writers(place.field)) {
      for (const Occurrence& run : survey_.occurrences()) {
        if (!survey_.is_repetition(run.position) || !survey_.may_match(run, writer.input)) continue;
        for (const std::size_t field : writer.conditions) {
          walk_.doubts.push_back({field, run.position});
          want_writers({field, place.node}, {.is_beside = true});
        }
      }
    }
  });
}

}  // namespace tlcv::progress
