// What comes with time: events that recur, and sets that grow until they pass a threshold.
#include <algorithm>

#include "tactics/instantiate/horizons.h"
#include "tactics/progress/pursuit.h"

namespace tlcv::progress {
namespace {

/// Whether it is an element that the rule Counting has found.
bool is_counted(Term term) { return term->op == TermOp::Apply && term->symbol->name.starts_with("excess "); }

}  // namespace

/// There is one if the goal says how many there are.
void Pursuit::find_correct_node() {
  const Term size = words_.size(words_.correct_nodes());
  if (model_.is_relevant(size))
    moves_.push_back({{Theory::kCounting, {words_.terms.number(1), size->args[0]}}, {size}});
}

/// Null if the positions are beyond the last.
Term Pursuit::horizon_after(const TermList& positions) {
  std::size_t level = 1;
  for (const Term position : positions) level = std::max(level, horizon_over(theory_, model_, position));
  return level <= Theory::kHorizons ? theory_.horizon(level) : nullptr;
}

/// Takes an event that comes again and again: first as it comes, and then after all else that runs at its node.
/// Returns whether the instance is a new one.
bool Pursuit::recur(const Way& way, Proposal move, const EventPattern& brought) {
  TermList& arguments = move.instance.arguments;
  Term& position = arguments[way.recurring->number];
  const auto is_cause = [&](const Term& other) { return &other != &position && other->sort == position->sort; };
  const auto cause = std::ranges::find_if(arguments, is_cause);
  const auto holds_at = [&](Term tried) {
    position = tried;
    return value(theory_.instantiate(move.instance)) == 1;
  };
  const Term first = cause == arguments.end() ? theory_.horizon(1) : *cause;
  const auto is_too_early = [&](const Blockage& blockage) {
    return blockage.is_early && may_match(blockage.run, brought);
  };
  const bool has_come = holds_at(first);
  if (breadth_ < Breadth::Repeated && has_come && std::ranges::none_of(blockages_, is_too_early)) return false;
  TermList others;
  std::ranges::copy_if(rests_, std::back_inserter(others), [&](Term rest) { return model_.is_relevant(rest); });
  for (const Occurrence& run : occurrences_) {
    const bool is_there = value(run.scalars.front()) == value(brought.scalars.front());
    const bool is_run = !run.event || is_input(words_.component, *run.event);
    if (is_there && is_run && !may_match(run, brought)) others.push_back(run.position);
  }
  if (cause != arguments.end()) others.push_back(*cause);
  if (has_come || cause == arguments.end()) {
    const Term horizon = horizon_after(others);
    if (horizon == nullptr || holds_at(horizon)) return false;
  }
  bring(way, std::move(move));
  return true;
}

/// Whether the run's input recurs, and another handler writes what is in its way only after it.
bool Pursuit::comes_too_early(const Blockage& blockage) {
  const Occurrence& run = blockage.run;
  const auto brings_it = [&](const Way* way) {
    return way->recurring != nullptr &&
           std::ranges::any_of(way->promised, [&](const EventPattern& each) { return each.is_like(run); });
  };
  if (!run.event || blockage.last_look != run.position || std::ranges::none_of(open_ways_, brings_it)) return false;
  return std::ranges::any_of(occurrences_, [&](const Occurrence& other) {
    const auto is_writer = [&](std::size_t field) {
      return std::ranges::any_of(ways_.writers(field),
                                 [&](const Writer& writer) { return may_match(other, writer.input); });
    };
    return value(other.scalars.front()) == value(run.scalars.front()) &&
           time_of(other.position) > time_of(run.position) && !may_match(other, blockage.way->triggers.front()) &&
           std::ranges::any_of(blockage.obstacles, is_writer);
  });
}

/// A term of a blocked statement, where its guard is last read.
Term Pursuit::reading(const Blockage& blockage, Term term) {
  Terms& terms = words_.terms;
  const Occurrence& run = blockage.run;
  const Term now = theory_.effects().now;
  Substitution actual =
      blockage.elements.empty() ? Substitution{} : pair_up(blockage.way->site->elements(), blockage.elements);
  if (run.position != nullptr) actual[now] = run.position;
  if (blockage.last_look == run.position) return terms.substitute(term, actual);
  const TermList inputs = joined({words_.node(now)}, words_.arguments(*run.event, now));
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (run.scalars[i] != nullptr) actual[inputs[i]] = simplest(run.scalars[i]);
  }
  // What the run adds is there by then, and so the question is the same for all runs.
  return terms.substitute(places_.moved(terms.substitute(term, blockage.way->additions), now, blockage.last_look),
                          actual);
}

/// A guard that weighs a set may pass once more has come in, so it is read again at a horizon, unless its handler
/// has itself run after one.
Blockage Pursuit::examine(const Way& way, const Occurrence& run, const TermList& elements) {
  const bool is_late = !run.event || (run.event->port == EventRef::kOwn && repetitions_.contains(run.position));
  const Term horizon = way.is_threshold && !is_late
                           ? horizon_after(run.position == nullptr ? TermList{} : TermList{run.position})
                           : nullptr;
  Blockage blockage{&way, run, elements, horizon == nullptr ? run.position : horizon};
  const auto read = [&](Term term) { return reading(blockage, term); };
  const bool is_relay = may_deliver(way.promised.front(), way.triggers.front());
  bool is_known = true;
  bool asks_all = true;
  for (const auto& [test, fields] : way.tests) {
    const Term there = read(test);
    if (horizon == nullptr && !there->free.empty()) continue;
    asks_all &= there->free.empty();
    if (!there->free.empty()) continue;
    if (horizon != nullptr || !elements.empty())
      ask(there, {run.atom == nullptr ? simplest(run.scalars.front()) : run.atom});
    is_known &= (horizon == nullptr && elements.empty()) || value(there) != kOpen;
    if (value(there) == 0) blockage.obstacles.insert(fields.begin(), fields.end());
  }
  if (blockage.obstacles.empty() && is_known && (run.position != nullptr || asks_all)) blockage.obstacles = way.fields;
  for (const Term size : way.sizes) {
    const auto is_short = [&](const auto& test) {
      bool has_size = false;
      for_each_subterm(test.first, [&](Term part) { has_size |= part == size; });
      return has_size && value(read(test.first)) == 0;
    };
    if (std::ranges::any_of(way.tests, is_short)) count(read(size), is_relay);
  }
  blockage.is_early = comes_too_early(blockage);
  return blockage;
}

/// The sizes of the sets that runs which have emitted something have weighed.
TermList Pursuit::large_sets() {
  TermList result;
  for (const RelevantModel::Point& size : model_.points(words_.size(words_.nodes())->symbol)) {
    const auto read = places_.place_of(size.term->args[0]);
    const auto is_there = [&](const Occurrence& output) {
      return output.is_emitted && model_.value(output.position) == model_.value(read->second);
    };
    if (read && std::ranges::any_of(occurrences_, is_there)) result.push_back(size.term);
  }
  return result;
}

/// Where nothing brings what is wanted, a correct node in some quorum may have started it.
void Pursuit::trace_quorums() {
  const Term correct = words_.correct_nodes();
  const Term faulty = words_.combine("difference", words_.nodes(), {correct});
  for (const Term size : large_sets()) {
    const Term set = size->args[0];
    if (model_.is_relevant(words_.size(correct))) {
      moves_.push_back({{Theory::kCounting, {words_.terms.number(2), set, correct, words_.nodes()}}, {size}});
    } else if (model_.is_relevant(words_.size(faulty))) {
      moves_.push_back({{Theory::kCounting, {words_.terms.number(1), set, faulty}}, {size}});
    }
    trace_members(set);
  }
}

/// Asks for the run that last changed a place before a position.
void Pursuit::trace(const Place& place, Term position, Term support) {
  std::string name = "InvSA " + words_.component.fields[place.field].name;
  TermList arguments{position, simplest(place.node)};
  for (const TermList& key : place.keys) {
    name += " at";
    arguments = joined(arguments, key);
  }
  if (const Fact* fact = theory_.find_fact(name + " change"))
    moves_.push_back({{fact->index, joined(arguments, {position})}, {support}});
}

/// A value that is in a handler's way was put there by some run, which may have done the handler's work.
void Pursuit::trace_obstacles(const Blockage& blockage) {
  const Term at = blockage.last_look;
  if (has_role(at, SymbolRole::Witness) && at->symbol->name.starts_with("last ")) return;
  for (const auto& [test, fields] : blockage.way->tests) {
    if (!std::ranges::includes(blockage.obstacles, fields)) continue;
    for_each_subterm(reading(blockage, test), [&](Term part) {
      auto read = part->free.empty() && model_.is_relevant(part) ? places_.place_of(part) : std::nullopt;
      const bool is_member = part->op == TermOp::Apply && part->symbol->name.starts_with("in ");
      if (is_member && part->free.empty() && model_.is_relevant(part) && value(part) != 0)
        read = places_.place_of(part->args[0]);
      if (!read || read->second != at || part->sort->name.ends_with('>')) return;
      if (is_member) read->first.keys.push_back(operands_from(part, 1));
      trace(read->first, at, part);
    });
  }
}

/// An element that counting has found in a field is there because some run put it there.
void Pursuit::trace_members(Term set) {
  const auto [place, position] = *places_.place_of(set);
  const Term base = places_.read(place, position).front();
  for (const RelevantModel::Point& member : model_.points(words_.terms.find_symbol("in " + set->sort->name))) {
    if (member.value == 0 || model_.arguments(member)[0] != value(base) || !is_counted(member.term->args[1])) continue;
    Place element = place;
    element.keys.push_back(operands_from(member.term, 1));
    trace(element, position, member.term);
  }
}

/// Whether counting gives an element of one set that is in neither of two others, and that is not known to be of no
/// use.
bool Pursuit::compare_sizes(Term larger, Term size, Term aside) {
  if (model_.value(larger) <= model_.value(size) + (aside == nullptr ? 0 : model_.value(aside))) return false;
  Proposal move{{Theory::kCounting, {words_.terms.number(1), larger->args[0], size->args[0]}}, {larger, size}};
  if (aside != nullptr) move.instance.arguments.push_back(aside->args[0]);
  if (aside != nullptr) move.support.push_back(aside);
  bool may_serve = true;
  for_each_subterm(theory_.instantiate(move.instance), [&](Term part) {
    if (is_counted(part) && part->sort == words_.values.node_sort() &&
        std::ranges::equal(part->args, std::span(move.instance.arguments).subspan(1)))
      may_serve = !model_.is_relevant(part) || value(words_.correct(part)) == 1;
  });
  moves_.push_back(std::move(move));
  return may_serve;
}

/// A set that is still too small lacks an element of any larger one, also with the faulty nodes set aside.
void Pursuit::count(Term size, bool is_relay) {
  if (!size->free.empty() || !model_.is_relevant(size)) return;
  TermList fixed;
  Term all = nullptr;
  for (const RelevantModel::Point& other : model_.points(size->symbol)) {
    const Term set = other.term->args[0];
    if (set == words_.nodes()) all = other.term;
    if (set != words_.nodes() && places_.fields_in(set).empty() && !is_operation(set, "empty"))
      fixed.push_back(other.term);
  }
  const Term correct = words_.correct_nodes();
  std::ranges::stable_sort(fixed, {}, [&](Term other) {
    return other->args[0] != correct && std::ranges::count(other->args[0]->args, correct) == 0;
  });
  TermList aside;
  std::ranges::copy_if(fixed, std::back_inserter(aside), [&](Term other) {
    return other->args[0] != correct && !is_operation(other->args[0], "intersection");
  });
  const auto serves = [&](Term other) {
    const bool is_aside = all != nullptr && std::ranges::count(aside, other) > 0;
    return (is_aside && compare_sizes(all, size, other)) ||
           (!is_operation(other->args[0], "difference") && compare_sizes(other, size, nullptr));
  };
  // A statement that waits for others to do as it does needs some that have.
  TermList large = has_repeated_ ? large_sets() : TermList{};
  const auto own = places_.place_of(size->args[0]);
  std::erase_if(large, [&](Term other) {
    return other == size || !own || places_.place_of(other->args[0])->first.field != own->first.field;
  });
  const auto has_passed = [&](Term other) {
    trace_members(other->args[0]);
    return compare_sizes(other, size, aside.empty() ? nullptr : aside.front());
  };
  if ((is_relay && std::ranges::any_of(large, has_passed)) || std::ranges::any_of(fixed, serves) ||
      std::ranges::any_of(large, has_passed))
    return;
  // That some node is missing says little where others may be faulty.
  if (all != nullptr && (fixed.empty() || breadth_ == Breadth::Every)) compare_sizes(all, size, nullptr);
}

}  // namespace tlcv::progress
