#include "tactics/progress/losses.h"

#include <algorithm>

namespace tlcv::progress {
namespace {

/// Formulas about the state of one node that are needed at a position.
class LossTracer {
 public:
  LossTracer(Survey& survey, Term node, Term late)
      : survey_(survey), terms_(survey.words.terms), places_(survey.ways.places()), node_(node), late_(late) {}

  /// False if the model has no run after which the formula holds, or may hold.
  bool trace(Term formula) {
    bool has_held = false;
    std::int64_t lost_at = -1;
    for (const Occurrence* run : writes_of(formula)) {
      if (survey_.time_of(run->position) < lost_at || survey_.time_of(run->position) >= survey_.time_of(late_))
        continue;
      const Term early = terms_.successor(run->position);
      const Term then = places_.moved(formula, late_, early);
      if (survey_.value(then) == 0) continue;
      has_held = true;
      is_sure |= survey_.value(then) == 1;
      if (survey_.value(then) == kOpen) survey_.ask(then, {run->atom});
      const Term loss = survey_.value(then) == kOpen ? nullptr : first_loss(formula, early, {run->atom, late_});
      if (loss == nullptr) break;
      note_conditions(formula, loss);
      lost_at = survey_.time_of(loss);
    }
    return has_held;
  }

  std::vector<FieldAt> conditions;
  bool is_sure = false;  ///< that one of the formulas has held

 private:
  /// The runs at the node that may write what the formula reads, in order.
  std::vector<const Occurrence*> writes_of(Term formula) {
    std::vector<const Occurrence*> runs;
    const std::set<std::size_t> fields = places_.fields_in(formula);
    for (const Occurrence& run : survey_.occurrences()) {
      const auto writes = [&](std::size_t field) { return survey_.may_write(run, field); };
      if (survey_.value(run.scalars.front()) == survey_.value(node_) && std::ranges::any_of(fields, writes))
        runs.push_back(&run);
    }
    std::ranges::stable_sort(runs, {}, [&](const Occurrence* run) { return survey_.time_of(run->position); });
    return runs;
  }

  /// The position of the first run since `early` that makes the formula false. Null until the model has it.
  Term first_loss(Term formula, Term early, const TermList& support) {
    const Term any = terms_.fresh_variable(late_->sort);
    const Term lasts = survey_.theory.name(
        terms_.forall({any}, terms_.implies(terms_.at_most(early, any), places_.moved(formula, late_, any))));
    if (!has_role(lasts, SymbolRole::Defined)) return nullptr;
    const Term after = witness_of(terms_, lasts, 0, late_->sort);
    const Term loss = survey_.theory.previous(after);
    const std::string& name = lasts->symbol->name;
    survey_.take("Forall " + name, joined(lasts->args, {late_}), support);
    survey_.ask(lasts, support);
    survey_.take("Exists " + name, lasts->args, {lasts});
    if (survey_.value(lasts) == 1) return nullptr;
    survey_.take("PostPre ", {after}, {after});
    for (const Term position : {loss, late_}) survey_.take("Least " + name, joined(lasts->args, {position}), {after});
    return survey_.model.is_relevant(loss) ? loss : nullptr;
  }

  void note_conditions(Term formula, Term loss) {
    for (const Occurrence& run : survey_.occurrences()) {
      if (!survey_.coincide(run.position, loss)) continue;
      for (const std::size_t field : places_.fields_in(formula)) {
        for (const Writer& writer : survey_.ways.writers(field)) {
          if (writer.scalars.empty() || !survey_.may_match(run, writer.input)) continue;
          for (const std::size_t condition : writer.conditions) conditions.push_back({condition, loss, writer.scalars});
        }
      }
    }
  }

  Survey& survey_;
  Terms& terms_;
  const Places& places_;
  Term node_;
  Term late_;
};

/// That a set which the formula weighs has an element that the model says it lacks.
TermList lacking_members(Survey& survey, Term formula) {
  TermList members;
  for_each_subterm(formula, [&](Term set) {
    const Term any = survey.words.values.blank(Type::node()).front();
    if (set->sort != survey.words.nodes()->sort || !survey.ways.places().place_of(set)) return;
    for (const RelevantModel::Point& point : survey.model.points(survey.words.holds(set, {any})->symbol)) {
      if (point.value == 0 && survey.model.arguments(point)[0] == survey.value(set))
        members.push_back(survey.words.holds(set, {point.term->args[1]}));
    }
  });
  return members;
}

}  // namespace

Losses trace_losses(Survey& survey, const Blockage& blockage) {
  Terms& terms = survey.words.terms;
  TermList plain;
  TermList thresholds;
  for (const Way::Test& test : blockage.way->tests) {
    const Term there = at_last_look(survey, blockage, test.formula);
    if (there->free.empty()) (test.is_threshold ? thresholds : plain).push_back(there);
  }
  LossTracer tracer(survey, blockage.run.scalars.front(), blockage.last_look);
  const bool is_open = survey.value(terms.all(plain)) != 0;
  const auto has_held = [&](Term test) { return survey.value(test) != 0 || tracer.trace(test); };
  // What a set has gathered depends on the guard at each of those runs, and not only now.
  const bool has_all_held = !plain.empty() && (!is_open || !thresholds.empty()) && tracer.trace(terms.all(plain));
  const bool is_near = tracer.is_sure || survey.value(terms.all(plain)) == 1;
  const bool is_lost = !is_open && (has_all_held || std::ranges::all_of(plain, has_held));
  for (const Term test : is_open ? thresholds : TermList{}) {
    for (const Term member : survey.value(test) == 0 ? lacking_members(survey, test) : TermList{})
      tracer.trace(terms.all(joined(plain, {member})));
  }
  return {is_lost, is_near, std::move(tracer.conditions)};
}

}  // namespace tlcv::progress
