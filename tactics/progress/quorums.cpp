#include "tactics/progress/quorums.h"

#include <algorithm>

#include "tactics/progress/changes.h"

namespace tlcv::progress {
namespace {

/// That the first `larger` of the sets hold some element more often than the others do, if they are larger in sum.
Proposal counting(Survey& survey, std::size_t larger, const TermList& sets, TermList support) {
  return {{Theory::kCounting, joined({survey.words.terms.number(larger)}, sets)}, std::move(support)};
}

/// A run that is known for the sake of one member of a quorum may have a quorum of its own, and so on without end.
bool stems_from_tracing(Term position) {
  return is_witness(position, "last ") || std::ranges::any_of(position->args, stems_from_tracing);
}

/// The sizes of the sets that runs which have emitted something have weighed.
TermList passed_sizes(Survey& survey) {
  TermList result;
  for (const RelevantModel::Point& size : survey.model.points(survey.words.size(survey.words.nodes())->symbol)) {
    const auto read = survey.ways.places().place_of(size.term->args[0]);
    const auto is_there = [&](const Occurrence& output) {
      return output.is_emitted && survey.coincide(output.position, read->second);
    };
    if (read && !stems_from_tracing(read->second) && std::ranges::any_of(survey.occurrences(), is_there))
      result.push_back(size.term);
  }
  return result;
}

/// A node that counting has found in a field is there because some run put it there.
void trace_members(Survey& survey, Term set) {
  const auto read = survey.ways.places().place_of(set);
  if (!read) return;
  const Term stored = survey.ways.places().read(read->first, read->second).front();
  for (const RelevantModel::Point& member :
       survey.model.points(survey.words.holds(set, survey.words.values.blank(Type::node()))->symbol)) {
    if (member.value == 0 || survey.model.arguments(member)[0] != survey.value(stored) ||
        !is_counted(member.term->args[1]))
      continue;
    Place element = read->first;
    element.keys.push_back({member.term->args[1]});
    trace_last_change(survey, element, read->second, member.term);
  }
}

/// Of three sizes, the last perhaps null: takes an element of the first set that is in neither of the others. False if
/// there need be none, or if it is not known to be a correct node.
bool compare_sizes(Survey& survey, Term larger, Term size, Term aside) {
  RelevantModel& model = survey.model;
  if (model.value(larger) <= model.value(size) + (aside == nullptr ? 0 : model.value(aside))) return false;
  TermList sizes{larger, size};
  if (aside != nullptr) sizes.push_back(aside);
  TermList sets;
  for (const Term each : sizes) sets.push_back(each->args[0]);
  const Proposal move = counting(survey, 1, sets, sizes);
  bool may_serve = true;
  for_each_subterm(survey.theory.instantiate(move.instance), [&](Term part) {
    if (is_counted(part) && part->sort == survey.words.values.node_sort() && part->args == sets)
      may_serve = !model.is_relevant(part) || survey.value(survey.words.correct(part)) == 1;
  });
  survey.take(move);
  return may_serve;
}

/// The sizes that the model has of sets like this one which no field holds. Those that speak of `Correct` come first.
TermList fixed_sizes(Survey& survey, Term size) {
  TermList fixed;
  for (const RelevantModel::Point& other : survey.model.points(size->symbol)) {
    const Term set = other.term->args[0];
    if (set != survey.words.nodes() && survey.ways.places().fields_in(set).empty() && !is_operation(set, "empty"))
      fixed.push_back(other.term);
  }
  const Term correct = survey.words.correct_nodes();
  std::ranges::stable_sort(fixed, {}, [&](Term other) {
    return other->args[0] != correct && std::ranges::count(other->args[0]->args, correct) == 0;
  });
  return fixed;
}

}  // namespace

bool is_counted(Term term) { return term->op == TermOp::Apply && term->symbol->name.starts_with("excess "); }

void find_missing_node(Survey& survey, Term size, Comparison comparison) {
  if (!size->free.empty() || !survey.model.is_relevant(size)) return;
  Vocabulary& words = survey.words;
  const Places& places = survey.ways.places();
  const Term all = words.size(words.nodes());
  const bool knows_all = all->symbol == size->symbol && survey.model.is_relevant(all);
  const TermList fixed = fixed_sizes(survey, size);
  const auto may_be_faulty = [&](Term other) {
    return other->args[0] != words.correct_nodes() && !is_operation(other->args[0], "intersection");
  };
  const auto serves = [&](Term other) {
    return (knows_all && may_be_faulty(other) && compare_sizes(survey, all, size, other)) ||
           (!is_operation(other->args[0], "difference") && compare_sizes(survey, other, size, nullptr));
  };
  const auto own = places.place_of(size->args[0]);
  const auto faulty = std::ranges::find_if(fixed, may_be_faulty);
  const auto has_passed = [&](Term other) {
    const auto theirs = places.place_of(other->args[0]);
    if (other == size || other->symbol != size->symbol || !own || !theirs || theirs->first.field != own->first.field)
      return false;
    trace_members(survey, other->args[0]);
    return compare_sizes(survey, other, size, faulty == fixed.end() ? nullptr : *faulty);
  };
  const TermList passed = comparison == Comparison::Fixed ? TermList{} : passed_sizes(survey);
  if ((comparison == Comparison::PassedFirst && std::ranges::any_of(passed, has_passed)) ||
      std::ranges::any_of(fixed, serves) || std::ranges::any_of(passed, has_passed))
    return;
  // That some node is missing says little where others may be faulty.
  if (knows_all && (fixed.empty() || comparison == Comparison::All)) compare_sizes(survey, all, size, nullptr);
}

void find_correct_node(Survey& survey) {
  const Term size = survey.words.size(survey.words.correct_nodes());
  if (survey.model.is_relevant(size)) survey.take(counting(survey, 1, size->args, {size}));
}

void trace_quorums(Survey& survey) {
  Vocabulary& words = survey.words;
  const Term correct = words.correct_nodes();
  const Term faulty = words.combine("difference", words.nodes(), {correct});
  for (const Term size : passed_sizes(survey)) {
    const Term set = size->args[0];
    if (survey.model.is_relevant(words.size(correct))) {
      survey.take(counting(survey, 2, {set, correct, words.nodes()}, {size}));
    } else if (survey.model.is_relevant(words.size(faulty))) {
      survey.take(counting(survey, 1, {set, faulty}, {size}));
    }
    trace_members(survey, set);
  }
}

}  // namespace tlcv::progress
