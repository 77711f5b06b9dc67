// The walk from the events that a goal misses back to what the model has.
#include "tactics/progress/pursuit.h"

#include <algorithm>

#include "tactics/instantiate/horizons.h"

namespace tlcv::progress {
namespace {

/// How many values that the model lacks an offer may read.
constexpr int kSlackOfOffer = 2;
/// What is left of the way must be at least so long to be worth a lemma.
constexpr std::size_t kStatementsAfterMilestone = 2;

}  // namespace

Pursuit::Pursuit(Saturation& saturation, Ways& ways, std::vector<const Way*> facts, std::set<std::size_t> rising,
                 Cut cut)
    : saturation_(saturation),
      theory_(saturation.plans().theory()),
      words_(theory_.words()),
      model_(saturation.model()),
      ways_(ways),
      places_(ways.places()),
      facts_(std::move(facts)),
      rising_(std::move(rising)),
      cut_(std::move(cut)) {}

/// The term in the words of where its values come from, so that all that follows from one value is shared.
Term Pursuit::simplest(Term term) {
  if (const auto known = sources_.find(term); known != sources_.end()) return known->second;
  if (term->sort->kind == SortKind::Bool && value(term) != kOpen) return words_.terms.truth(value(term) != 0);
  const auto is_node = [&](Term arg) { return arg->sort == words_.values.node_sort(); };
  if (has_role(term, SymbolRole::Witness) || term->sort->kind == SortKind::Position ||
      (term->op == TermOp::Apply && std::ranges::none_of(term->args, is_node)) || term->op == TermOp::Ite)
    return term;
  TermList args;
  for (const Term arg : term->args) args.push_back(simplest(arg));
  return args == term->args ? term : words_.terms.rebuild(term, args);
}

void Pursuit::note_values(const EventPattern& event, const Substitution& values) {
  const Term position = words_.terms.substitute(event.position, values);
  if (!position->free.empty()) return;
  TermList own{words_.node(position)};
  if (event.event && !event.is_emitted) own = joined(own, words_.arguments(*event.event, position));
  const EventPattern actual = grounded(event, values);
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (actual.scalars[i] != nullptr && own[i]->sort->kind != SortKind::Bool && !sources_.contains(own[i]))
      sources_.emplace(own[i], simplest(actual.scalars[i]));
  }
}

/// What comes of a repetition is one too.
void Pursuit::bring(const Way& way, Proposal move) {
  const Substitution values = pair_up(way.fact->variables, move.instance.arguments);
  const auto is_late = [&](Term term) { return theory_.level(term) > 0 || repetitions_.contains(term); };
  for (const EventPattern& promised : way.promised) {
    note_values(promised, values);
    if (std::ranges::any_of(move.instance.arguments, is_late))
      repetitions_.insert(words_.terms.substitute(promised.position, values));
  }
  moves_.push_back(std::move(move));
}

/// Makes the term relevant wherever the support is.
void Pursuit::ask(Term term, const TermList& support, int level) {
  Terms& terms = words_.terms;
  if (term->sort != terms.bool_sort()) term = terms.call("known " + term->sort->name, {term}, terms.bool_sort());
  moves_.push_back({{theory_.find_fact("Trans asked")->index, {term}}, support, level});
}

bool Pursuit::may_match(const EventPattern& one, const EventPattern& other) {
  return one.is_like(other) && std::ranges::equal(one.scalars, other.scalars, [&](Term left, Term right) {
           const Element own = value(left);
           return own == kOpen || value(right) == kOpen || own == value(right);
         });
}

/// The values that the scalars of a promise need in order to be as wanted.
std::optional<Substitution> Pursuit::unify(const EventPattern& promised, const EventPattern& wanted) {
  if (!may_match(promised, wanted)) return std::nullopt;
  Substitution needs;
  for (std::size_t i = 0; i < wanted.scalars.size(); ++i) {
    if (wanted.scalars[i] == nullptr || promised.scalars[i]->free.empty()) continue;
    const auto [known, is_new] = needs.emplace(promised.scalars[i], wanted.scalars[i]);
    if (!is_new && value(known->second) != value(wanted.scalars[i])) return std::nullopt;
  }
  return needs;
}

/// What is left with variables stands for any value.
EventPattern Pursuit::grounded(const EventPattern& pattern, const Substitution& values) {
  EventPattern result{pattern.event, pattern.is_emitted, words_.terms.substitute(pattern.scalars, values)};
  for (Term& scalar : result.scalars) scalar = scalar->free.empty() ? scalar : nullptr;
  return result;
}

void Pursuit::survey() {
  const Term start = words_.terms.start();
  occurrences_.clear();
  for (const RelevantModel::Point& point : model_.points(words_.kind(start)->symbol)) {
    const Term at = point.term->args[0];
    if (at->symbol == words_.issuer(start)->symbol)
      sources_.emplace(words_.node(at), simplest(words_.node(at->args[0])));
    if (value(words_.kind_tag(std::nullopt)) == point.value)
      occurrences_.push_back({{std::nullopt, false, {words_.node(at)}, at}, point.term});
    for (const EventRef event : words_.events()) {
      if (value(words_.kind_tag(event)) == point.value)
        occurrences_.push_back(
            {{event, false, joined({words_.node(at)}, words_.arguments(event, at)), at}, point.term});
    }
  }
  for (const EventRef event : words_.events()) {
    if (is_input(words_.component, event)) continue;
    for (const RelevantModel::Point& point :
         model_.points(words_.emits(event, start, words_.arguments(event, start))->symbol)) {
      const Term at = point.term->args[0];
      if (point.value != 0)
        occurrences_.push_back(
            {{event, true, joined({words_.node(at)}, operands_from(point.term, 1)), at}, point.term});
    }
  }
  open_ways_ = facts_;
  for (std::size_t i = 0; i < words_.definitions.quantifiers().size(); ++i) {
    const Abstraction& definition = words_.definitions.quantifiers()[i];
    const SymbolRef symbol = definition.symbol;
    for (const RelevantModel::Point& point : model_.points(symbol)) {
      if (point.value != 0) continue;
      TermList arguments = point.term->args;
      for (const Term variable : definition.bound)
        arguments.push_back(
            witness_of(words_.terms, point.term, arguments.size() - point.term->args.size(), variable->sort));
      const Way& way = ways_.of(symbol);
      for (const EventPattern& event : way.triggers) note_values(event, pair_up(way.fact->variables, arguments));
    }
    if (std::ranges::count(model_.points(symbol), 1, &RelevantModel::Point::value) > 0)
      open_ways_.push_back(&ways_.of(symbol));
  }
}

const std::vector<Pursuit::Offer>& Pursuit::offers(const Way& way) {
  const auto [entry, is_new] = offers_.try_emplace(&way);
  std::vector<Offer>& found = entry->second;
  if (!is_new) return found;
  std::set<std::vector<Element>> seen;
  for (const JoinPlan& plan : way.plans) {
    join_->run(plan, way.site == nullptr ? 0 : kSlackOfOffer, [&](const JoinResult& match) {
      Offer offer{{{way.fact->index, match.arguments}, match.support}, {}, match.open};
      if (!seen.insert(match.values).second) return;
      for (const Term literal : way.site == nullptr ? TermList{} : disjuncts(way.fact->body)) {
        const Element holds = join_->evaluate(literal, match.values);
        if (holds == 1 && (literal == disjuncts(way.fact->body).back() ||
                           (literal->free.size() > 1 && places_.fields_in(literal).empty())))
          return;
        offer.is_blocked |= holds == 1;
        offer.open += holds == kOpen ? 1 : 0;
      }
      TermList& arguments = offer.proposal.instance.arguments;
      for (std::size_t i = 0; i < arguments.size(); ++i) {
        const SortRef sort = way.fact->variables[i]->sort;
        if ((plan.used >> i & 1U) == 0 || way.fact->variables[i] == way.recurring)
          arguments[i] = words_.terms.call("blank " + sort->name, {}, sort);
        if (sort != words_.terms.position_sort()) arguments[i] = simplest(arguments[i]);
      }
      for (const EventPattern& promised : way.promised)
        offer.brought.push_back(grounded(promised, pair_up(way.fact->variables, arguments)));
      found.push_back(std::move(offer));
    });
  }
  return found;
}

/// Returns whether it has taken one. An event that is under way to a correct node is always followed. Of the receivers
/// of a broadcast, only those that are waited for are, and where any will do, one.
bool Pursuit::take_offers(const Way& way, std::size_t promise, const EventPattern& wanted, bool is_urgent) {
  const EventPattern& promised = way.promised[promise];
  std::optional<std::size_t> unnamed;
  for (std::size_t i = 0; i < promised.scalars.size(); ++i) {
    if (wanted.scalars[i] == nullptr && std::ranges::count(way.receivers, promised.scalars[i]) > 0) unnamed = i;
  }
  bool has_taken = false;
  const auto take = [&](const Offer& offer) {
    if (way.recurring == nullptr) bring(way, offer.proposal);
    has_taken |= way.recurring == nullptr || recur(way, offer.proposal, offer.brought[promise]);
  };
  std::vector<std::pair<std::pair<bool, int>, const Offer*>> candidates;
  for (const Offer& offer : offers(way)) {
    const EventPattern& brought = offer.brought[promise];
    if (offer.is_blocked || !may_match(brought, wanted)) continue;
    const Term receiver = brought.scalars[unnamed.value_or(0)];
    const Element is_correct = receiver == nullptr ? kOpen : value(words_.correct(receiver));
    const bool is_named = !unnamed && (wanted.scalars.front() != nullptr || is_correct == 1);
    const auto is_repeated = [&](Term argument) { return repetitions_.contains(argument); };
    const auto is_too_early = [&](const Blockage& blockage) {
      return blockage.is_early && may_match(blockage.run, brought);
    };
    const bool recurs =
        way.recurring != nullptr && (breadth_ >= Breadth::Repeated || std::ranges::any_of(blockages_, is_too_early));
    const bool is_due = recurs || std::ranges::any_of(offer.proposal.instance.arguments, is_repeated);
    if (breadth_ == Breadth::Every || (is_named && is_due)) {
      take(offer);
    } else if (is_urgent && is_correct != 0) {
      candidates.push_back({{is_correct != 1, offer.open}, &offer});
    }
  }
  std::ranges::stable_sort(candidates, {}, [](const auto& candidate) { return candidate.first; });
  for (auto next = candidates.begin(); next != candidates.end() && !has_taken; ++next) {
    if (unnamed && next->first.first) find_correct_node();
    take(*next->second);
  }
  return has_taken;
}

/// The handlers that write a place are wanted, with the inputs for which they write that very part.
void Pursuit::want_writers(const Place& place, const Demand& demand, bool reads_parts) {
  const Term now = theory_.effects().now;
  for (const Writer& writer : ways_.writers(place.field)) {
    const Place& written = writer.place;
    if (written.keys.size() < place.keys.size()) continue;
    Substitution needs{{written.node, simplest(place.node)}};
    for (std::size_t depth = 0; depth < place.keys.size(); ++depth) {
      for (std::size_t i = 0; i < place.keys[depth].size(); ++i) {
        if (!written.keys[depth][i]->free.empty())
          needs.emplace(written.keys[depth][i], simplest(place.keys[depth][i]));
      }
    }
    const EventPattern input = grounded(writer.input, needs);
    Demand further = demand;
    for (const Occurrence& run : occurrences_) {
      if (!may_match(run, input)) continue;
      further.is_urgent &= !input.event;
      const TermList after = places_.read(place, words_.terms.successor(run.position));
      const bool is_element =
          !place.keys.empty() && after.size() == 1 && after.front()->symbol->name.starts_with("in ");
      if (demand.is_urgent && !demand.statements.empty() && is_element && value(after.front()) == 0)
        add_blocked_write(writer, run, demand);
      if ((!demand.is_urgent && !traces_changes_) || (!reads_parts && !written.keys.empty())) continue;
      for (const Term scalar : places_.read(written, words_.terms.successor(now))) {
        if (scalar->free.size() == 1 && !scalar->sort->name.ends_with('>'))
          ask(words_.terms.substitute(scalar, {{now, run.position}}), {run.atom}, model_.depths()[run.position]);
      }
    }
    want(input, further);
  }
}

/// The parts of a field that the model reads at a position, or else all of it.
void Pursuit::want_changed(std::size_t field, Term node, Term position, const Demand& demand, bool reads_parts) {
  awaited_.emplace_back(field, position);
  const std::vector<Place> parts = places_.missed(model_, field, position, node);
  if (parts.empty()) want_writers({field, node}, demand, reads_parts);
  for (const Place& part : parts) want_writers(part, demand);
}

void Pursuit::add_blocked_write(const Writer& writer, const Occurrence& run, const Demand& demand) {
  const auto is_known = [&](const Blockage& other) { return other.is_of_write && other.run.position == run.position; };
  if (std::ranges::any_of(blockages_, is_known)) return;
  blockages_.push_back({demand.statements.back(), run, {}, run.position, writer.conditions, true, true});
  for (const std::size_t field : writer.conditions) want_writers({field, run.scalars.front()}, demand, false);
}

void Pursuit::add_blockage(const Way& way, const Occurrence& run, const TermList& elements, const Demand& demand) {
  const auto is_known = [&](const Blockage& other) {
    return other.way == &way && other.run.position == run.position && other.run.scalars == run.scalars &&
           other.elements == elements;
  };
  if (std::ranges::any_of(blockages_, is_known)) return;
  const Blockage blockage = blockages_.emplace_back(examine(way, run, elements));
  const std::size_t count = blockages_.size();
  Substitution actual;
  if (run.position != nullptr) actual[way.fact->variables.front()] = run.position;
  for (std::size_t i = 0; run.position == nullptr && i < run.scalars.size(); ++i) {
    if (run.scalars[i] != nullptr && !way.triggers.front().scalars[i]->free.empty())
      actual[way.triggers.front().scalars[i]] = run.scalars[i];
  }
  // Of an indication, the goal says how much need be known.
  if (way.site->event.port != EventRef::kOwn) missing_.push_back(grounded(way.promised.front(), actual));
  for (EventPattern output : demand.outputs) {
    missing_.push_back(output);
    if (output.event->port == EventRef::kOwn) continue;
    // A lemma may know it by its constructor alone.
    for (Term& scalar : output.scalars)
      scalar = scalar != nullptr && scalar->sort->kind == SortKind::Bool ? scalar : nullptr;
    missing_.push_back(output);
  }
  const Term node = run.scalars.front();
  Demand further = demand;
  further.is_beside = true;
  for (const std::size_t field : blockage.obstacles)
    want_changed(field, node, blockage.last_look, further,
                 !way.is_threshold || (elements.empty() && way.tests_elements));
  const auto is_upstream = [&](const Blockage& other) { return other.way != &way || other.is_of_write; };
  blockages_[count - 1].is_cause = std::ranges::none_of(std::span(blockages_).subspan(count), is_upstream);
  if (breadth_ >= Breadth::Traced && blockages_[count - 1].is_cause) trace_obstacles(blockage);
}

/// Looks at the runs of a statement's handler. Returns whether one of them is blocked.
bool Pursuit::visit_runs(const Way& way, const EventPattern& trigger, const EventPattern& wanted,
                         const Demand& demand) {
  bool is_any_blocked = false;
  for (const Occurrence& run : occurrences_) {
    const Term node = run.scalars.front();
    if (!may_match(run, trigger) || value(node) == kOpen) continue;
    const auto is_here = [&](Term position) { return model_.value(position) == model_.value(run.position); };
    const auto is_made = [&](const Occurrence& other) { return is_here(other.position) && may_match(other, wanted); };
    const auto may_make = [&](const Offer& offer) {
      return is_here(offer.proposal.instance.arguments.front()) && may_match(offer.brought.front(), wanted);
    };
    const auto is_open = [&](const Offer& offer) { return !offer.is_blocked && may_make(offer); };
    const bool is_blocked = std::ranges::none_of(occurrences_, is_made) && std::ranges::none_of(offers(way), is_open);
    // What a periodic run sends may do more good once its fields have changed.
    for (const std::size_t field : run.event ? std::set<std::size_t>{} : way.fields)
      want_changed(field, node, run.position, {false}, true);
    if (!is_blocked || !demand.is_urgent) continue;
    // A periodic run may have come too early.
    is_any_blocked |= run.event || repetitions_.contains(run.position);
    bool has_elements = false;
    for (const Offer& offer : offers(way)) {
      const TermList& instance = offer.proposal.instance.arguments;
      if (!may_make(offer) || !way.tests_elements) continue;
      has_elements = true;
      add_blockage(way, run, {instance.begin() + 1, instance.end()}, demand);
    }
    if (!has_elements) add_blockage(way, run, {}, demand);
  }
  const bool has_run =
      std::ranges::any_of(occurrences_, [&](const Occurrence& run) { return may_match(run, trigger); });
  if (has_repeated_ && !has_run && demand.is_urgent && way.is_threshold && trigger.event &&
      value(trigger.scalars.front()) != kOpen)
    add_blockage(way, {trigger}, {}, demand);
  return is_any_blocked;
}

/// An output that a statement with a guard has made may have come about in many ways.
void Pursuit::note_milestone(const Way& way, const EventPattern& wanted) {
  const auto counts_it = [&](const Way* other) {
    return other->is_threshold && may_deliver(way.promised.front(), other->triggers.front());
  };
  if (milestone_ || way.tests.empty() || !way.triggers.front().event || std::ranges::any_of(facts_, counts_it)) return;
  const auto made = std::ranges::find_if(occurrences_, [&](const Occurrence& output) {
    return may_match(output, wanted) && may_match(output, way.promised.front());
  });
  if (made == occurrences_.end()) return;
  milestone_ = *made;
  for (std::size_t i = 0; i < made->scalars.size(); ++i) {
    if (std::ranges::count(way.receivers, way.promised.front().scalars[i]) > 0) milestone_->scalars[i] = nullptr;
  }
}

Halt Pursuit::halt() {
  Halt result{.model = model_.model(), .unmet = unmet_};
  for (const Occurrence& event : occurrences_) {
    if (!event.is_emitted)
      result.terms = joined(result.terms, joined({event.atom, words_.correct(event.scalars.front())}, event.scalars));
  }
  const auto cause = std::ranges::find_if(blockages_, &Blockage::is_cause);
  if (cause != blockages_.end()) {
    result.blockage = *cause;
    for (const auto& [test, fields] : cause->way->tests) {
      if (!cause->is_of_write) result.terms.push_back(reading(*cause, test));
    }
  }
  std::erase_if(result.terms, [&](Term term) { return value(term) == kOpen; });
  return result;
}

void Pursuit::want(const EventPattern& wanted, const Demand& demand) {
  std::vector<Element> key{wanted.event ? wanted.event->port : kOpen, wanted.event ? wanted.event->index : kOpen,
                           wanted.is_emitted ? 1 : 0, demand.is_urgent ? 1 : 0};
  for (const Term scalar : wanted.scalars) key.push_back(value(scalar));
  if (!visited_.insert(key).second) return;
  ++work_;
  std::vector<std::pair<EventPattern, Demand>> upstream;
  bool is_served = false;
  for (const Way* way : open_ways_) {
    for (std::size_t promise = 0; promise < way->promised.size(); ++promise) {
      const std::optional<Substitution> needs = unify(way->promised[promise], wanted);
      if (!needs) continue;
      Demand further = demand;
      if (way->site != nullptr) {
        if (!demand.is_beside && !demand.is_counted && demand.statements.size() >= kStatementsAfterMilestone)
          note_milestone(*way, wanted);
        // A statement that waits for others to do as it does cannot be the first to.
        further.is_urgent &= breadth_ >= Breadth::Repeated || std::ranges::count(demand.statements, way) == 0;
        further.statements.push_back(way);
        if (!std::exchange(further.is_counted, way->is_threshold)) further.outputs.push_back(wanted);
      }
      is_served |= take_offers(*way, promise, wanted, demand.is_urgent);
      for (const EventPattern& trigger : way->triggers) {
        upstream.emplace_back(grounded(trigger, *needs), further);
        if (way->site != nullptr) is_served |= visit_runs(*way, upstream.back().first, wanted, further);
      }
    }
  }
  if (demand.is_urgent && !is_served && !wanted.is_emitted &&
      (!wanted.event || is_input(words_.component, *wanted.event)))
    unmet_ = wanted;
  for (auto& [trigger, further] : upstream) {
    further.is_urgent &= !is_served || breadth_ == Breadth::Every;
    want(trigger, further);
  }
}

/// Of a state that the goal says never comes: what writes its fields is wanted.
void Pursuit::want_state(const Way& way, Term holds) {
  const TermList& variables = way.fact->variables;
  const Substitution actual = pair_up({variables.begin(), variables.begin() + std::ssize(holds->args)}, holds->args);
  for_each_subterm(words_.terms.substitute(way.fact->body, actual), [&](Term part) {
    const auto read = part->free.empty() ? std::nullopt : places_.place_of(part);
    if (!read || !read->first.keys.empty() || read->second->free.empty() || !read->first.node->free.empty()) return;
    const Place& place = read->first;
    traces_changes_ = true;
    want_writers(place, {});
    for (const Writer& writer : ways_.writers(place.field)) {
      for (const Occurrence& run : occurrences_) {
        if (!repetitions_.contains(run.position) || !may_match(run, writer.input)) continue;
        for (const std::size_t field : writer.conditions) {
          doubts_.emplace_back(field, run.position);
          want_writers({field, place.node}, {.is_beside = true});
        }
      }
    }
  });
}

void Pursuit::want_denied() {
  for (const Way* way : open_ways_) {
    if (way->quantifier == nullptr || !way->promised.empty()) continue;
    for (const RelevantModel::Point& point : model_.points(way->quantifier)) {
      if (point.value == 0) continue;
      const TermList parameters(way->fact->variables.begin(),
                                way->fact->variables.begin() + std::ssize(point.term->args));
      for (const EventPattern& denied : way->triggers)
        want(grounded(denied, pair_up(parameters, point.term->args)), {});
      if (way->triggers.empty()) want_state(*way, point.term);
    }
  }
}

bool Pursuit::advance(Breadth breadth) {
  breadth_ = breadth;
  has_repeated_ |= breadth >= Breadth::Repeated;
  join_.emplace(saturation_.plans(), model_);
  offers_.clear();
  visited_.clear();
  blockages_.clear();
  awaited_.clear();
  missing_.clear();
  doubts_.clear();
  moves_.clear();
  milestone_.reset();
  unmet_.reset();
  for (Instance& bound : unbounded_terms(theory_, model_)) {
    const TermList support{bound.arguments[0], bound.arguments[1]};
    moves_.push_back({std::move(bound), support});
  }
  if (model_.members(words_.values.node_sort()).empty()) ask(words_.correct(words_.node(words_.terms.start())), {});
  if (moves_.empty()) {
    survey();
    want_denied();
    traces_quorums_ |= unmet_ && breadth >= Breadth::Traced;
    traces_changes_ |= breadth >= Breadth::Repeated;
    settle_counters();
    if (traces_changes_) trace_changes();
    if (traces_quorums_) trace_quorums();
  }
  work_ += join_->steps() / 4 + visited_.size() * occurrences_.size() / 2;
  if (milestone_ && cut_(*milestone_)) return true;
  bool has_moved = false;
  for (const Proposal& move : moves_) {
    const bool is_new = saturation_.offer(move);
    has_moved |= is_new;
  }
  return has_moved;
}

}  // namespace tlcv::progress
