#include "tactics/progress/blockage.h"

#include <algorithm>

#include "tactics/progress/changes.h"

namespace tlcv::progress {
namespace {

/// Whether the run's input recurs, and another handler writes what is in its way only after it.
bool comes_too_early(Survey& survey, const Blockage& blockage) {
  const Occurrence& run = blockage.run;
  const auto brings_it = [&](const Way* way) {
    return way->recurring != nullptr &&
           std::ranges::any_of(way->promised, [&](const EventPattern& each) { return each.is_like(run); });
  };
  if (!run.event || blockage.last_look != run.position || std::ranges::none_of(survey.open_ways(), brings_it))
    return false;
  return std::ranges::any_of(survey.occurrences(), [&](const Occurrence& other) {
    const auto is_written = [&](std::size_t field) { return survey.may_write(other, field); };
    return survey.value(other.scalars.front()) == survey.value(run.scalars.front()) &&
           survey.time_of(other.position) > survey.time_of(run.position) &&
           !survey.may_match(other, blockage.way->triggers.front()) &&
           std::ranges::any_of(blockage.obstacles, is_written);
  });
}

Term place_of_last_look(Survey& survey, const Way& way, const Occurrence& run) {
  const bool is_late = !run.event || (run.event->port == EventRef::kOwn && survey.is_repetition(run.position));
  if (!way.is_threshold || is_late) return run.position;
  const Term horizon = survey.horizon_after(run.position == nullptr ? TermList{} : TermList{run.position});
  return horizon == nullptr ? run.position : horizon;
}

}  // namespace

Term at_last_look(Survey& survey, const Blockage& blockage, Term term) {
  Terms& terms = survey.words.terms;
  const Occurrence& run = blockage.run;
  const Term now = survey.theory.effects().now;
  Substitution actual =
      blockage.elements.empty() ? Substitution{} : pair_up(blockage.way->site->elements(), blockage.elements);
  if (run.position != nullptr) actual[now] = run.position;
  if (blockage.last_look == run.position || !run.event) return terms.substitute(term, actual);
  const TermList inputs = joined({survey.words.node(now)}, survey.words.arguments(*run.event, now));
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (run.scalars[i] != nullptr) actual[inputs[i]] = survey.nearest(survey.simplest(run.scalars[i]));
  }
  // What the run adds is there by then, and so the question is the same for all runs.
  return terms.substitute(
      survey.ways.places().moved(terms.substitute(term, blockage.way->additions), now, blockage.last_look), actual);
}

Blockage examine(Survey& survey, const Way& way, const Occurrence& run, const TermList& elements,
                 Comparison comparison) {
  Blockage blockage{&way, run, elements, place_of_last_look(survey, way, run)};
  const bool asks = blockage.last_look != run.position || !elements.empty();
  // A statement that waits for others to do as it does needs some that have.
  if (comparison != Comparison::All && may_deliver(way.promised.front(), way.triggers.front()))
    comparison = Comparison::PassedFirst;
  bool is_settled = true;
  // There is no use in counting while the guard fails for another reason.
  const bool is_counting =
      comparison == Comparison::All || std::ranges::none_of(way.tests, [&](const Way::Test& test) {
        return !test.is_threshold && survey.value(at_last_look(survey, blockage, test.formula)) == 0;
      });
  for (const Way::Test& test : way.tests) {
    const Term there = at_last_look(survey, blockage, test.formula);
    if (asks && there->free.empty())
      survey.ask(there, {run.atom == nullptr ? survey.simplest(run.scalars.front()) : run.atom});
    is_settled &= there->free.empty() ? !asks || survey.value(there) != kOpen : run.position != nullptr;
    if (survey.value(there) != 0 || (test.is_threshold && !is_counting)) continue;
    blockage.obstacles.insert(test.fields.begin(), test.fields.end());
    blockage.scalars.merge(survey.ways.places().scalars_in(test.formula));
    for (const Term size : test.sizes) find_missing_node(survey, at_last_look(survey, blockage, size), comparison);
  }
  // If no test fails, the output has other values than those wanted, or the guard has come to hold with no run to see
  // it.
  if (blockage.obstacles.empty() && is_settled) blockage.obstacles = way.fields;
  blockage.is_early = comes_too_early(survey, blockage);
  return blockage;
}

void trace_obstacles(Survey& survey, const Blockage& blockage) {
  if (is_witness(blockage.last_look, "last ")) return;
  const auto trace = [&](Term part) {
    if (!part->free.empty() || !survey.model.is_relevant(part) || is_collection(part)) return;
    if (is_membership(part) && survey.value(part) == 0) return;
    auto read = survey.ways.places().place_of(is_membership(part) ? part->args[0] : part);
    if (!read || read->second != blockage.last_look) return;
    if (is_membership(part)) read->first.keys.push_back(operands_from(part, 1));
    trace_last_change(survey, read->first, read->second, part);
  };
  for (const Way::Test& test : blockage.way->tests) {
    if (std::ranges::includes(blockage.obstacles, test.fields))
      for_each_subterm(at_last_look(survey, blockage, test.formula), trace);
  }
}

}  // namespace tlcv::progress
