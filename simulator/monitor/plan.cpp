#include "simulator/monitor/plan.h"

#include <algorithm>
#include <deque>
#include <tuple>

#include "simulator/monitor/domain.h"
#include "simulator/semantics/evaluator.h"

namespace tlcv::sim {
namespace {

using Goals = std::vector<const Goal*>;

/// Planning each branch of a disjunction with all that follows it can double the plan, so it is done only so often.
constexpr int kMaxSplits = 200;

bool has_slot(const SlotSet& slots, int slot) { return std::binary_search(slots.begin(), slots.end(), slot); }
bool has_slots(const SlotSet& slots, const SlotSet& some) {
  return std::includes(slots.begin(), slots.end(), some.begin(), some.end());
}
void add_slot(SlotSet& slots, int slot) { slots.insert(std::upper_bound(slots.begin(), slots.end(), slot), slot); }

void add_conjuncts(const Goal& goal, Goals& goals) {
  if (goal.kind != Goal::Kind::All) return goals.push_back(&goal);
  for (const Goal& part : goal.parts) add_conjuncts(part, goals);
}

/// Whether matching the term against a value would set a variable that `wanted` accepts.
template <typename Wanted>
bool exposes(const Term& term, const Wanted& wanted) {
  if (term.op == Op::Var) return wanted(term.slot);
  return is_structure(term.op) &&
         std::any_of(term.args.begin(), term.args.end(), [&](const Term& part) { return exposes(part, wanted); });
}

/// An event that must happen at the position that `move` looks for. Null if there is none.
const Goal* driver_of(const Goal& move) {
  Goals body;
  add_conjuncts(move.parts[0], body);
  const auto found =
      std::find_if(body.begin(), body.end(), [](auto* goal) { return goal->kind == Goal::Kind::Happen; });
  return found == body.end() ? nullptr : *found;
}

/// Lets the scan pass quickly over the events that differ from the driver in what is known already.
void steer(Probe& scan, const Goal& driver, const SlotSet& bound) {
  scan.happening = driver.happening;
  const auto add_key = [&](int key, const Term& term) {
    if (term.op != Op::Var || !has_slot(bound, term.slot)) return;
    scan.keys.push_back(key);
    scan.terms.push_back(term);
  };
  add_key(-1, driver.terms[0]);
  const std::vector<Term>& arguments = driver.terms[1].args;
  for (std::size_t i = 0; i < arguments.size() && driver.happening.op == Op::Event; ++i) {
    add_key(static_cast<int>(i), arguments[i]);
  }
}

bool reads_only_state(const Term& term, int position) {
  if (term.slot == position && term.op != Op::Before && term.op != Op::After) return false;
  return std::all_of(term.args.begin(), term.args.end(), [&](const Term& t) { return reads_only_state(t, position); });
}

/// Whether the goal, if it is as wanted at some position, is so at an earlier one with the same states too.
bool favours_earlier(const Goal& goal, int position, bool wanted) {
  if (!has_slot(goal.free, position)) return true;
  if (goal.kind == Goal::Kind::Happen && goal.happening.slot == position) return false;
  if (goal.kind == Goal::Kind::Move && goal.motion.limit >= 0) return false;
  if (goal.kind == Goal::Kind::Move && goal.motion.anchor == position &&
      (is_single(goal.motion.reach) || is_past(goal.motion.reach) == wanted)) {
    return false;
  }
  const bool inside = wanted != (goal.kind == Goal::Kind::Not);
  return std::all_of(goal.terms.begin(), goal.terms.end(), [&](auto& t) { return reads_only_state(t, position); }) &&
         std::all_of(goal.parts.begin(), goal.parts.end(),
                     [&](auto& g) { return favours_earlier(g, position, inside); });
}

void add_fields_read(const Term& term, int position, std::vector<int>& fields) {
  const auto field = static_cast<int>(term.number);
  if (term.slot == position && std::ranges::count(fields, field) == 0) fields.push_back(field);
  for (const Term& operand : term.args) add_fields_read(operand, position, fields);
}

/// Of a goal that reads nothing but fields at the position.
void add_fields_read(const Goal& goal, int position, std::vector<int>& fields) {
  for (const Term& term : goal.terms) add_fields_read(term, position, fields);
  for (const Goal& part : goal.parts) add_fields_read(part, position, fields);
}

/// Whether the goal is `always A` for an `A` that does not depend on the position from which that is said.
bool favours_later(const Goal& goal, int position) {
  if (goal.kind != Goal::Kind::Not || goal.parts[0].kind != Goal::Kind::Move) return false;
  const Goal& move = goal.parts[0];
  return move.motion.anchor == position && move.motion.limit < 0 && !is_past(move.motion.reach) &&
         !is_single(move.motion.reach) && !has_slot(move.parts[0].free, position);
}

class Planner {
 public:
  explicit Planner(std::vector<Type>& slot_types) : slot_types_(slot_types), is_position_(slot_types.size()) {
    is_position_[kStartSlot] = true;
  }

  Plan plan(const Goal& goal, SlotSet bound, Goals pending = {}) {
    add_conjuncts(goal, pending);
    Work work{.pending = std::move(pending), .bound = std::move(bound)};
    while (!work.pending.empty()) {
      const auto urgency = [&](const Goal* each) { return urgency_of(*each, work.bound); };
      const auto next = std::min_element(work.pending.begin(), work.pending.end(),
                                         [&](const Goal* a, const Goal* b) { return urgency(a) < urgency(b); });
      if (urgency(*next) == Urgency::Blocked) {
        enumerate(work);
        continue;
      }
      const Goal& chosen = **next;
      work.pending.erase(next);
      has_slots(work.bound, chosen.free) ? check(chosen, work) : generate(chosen, work);
    }
    return std::move(work.plan);
  }

 private:
  struct Work {
    Goals pending;
    SlotSet bound;
    Plan plan;
  };

  enum class Urgency { Cheap, Determined, Search, Elements, Events, Split, Positions, Blocked };

  static bool can_match(const Term& pattern, const Term& value, const SlotSet& bound) {
    return has_slots(bound, free_slots(value)) && exposes(pattern, [&](int slot) { return !has_slot(bound, slot); });
  }

  Urgency urgency_of(const Goal& goal, const SlotSet& bound) const {
    if (has_slots(bound, goal.free)) return goal.parts.empty() ? Urgency::Cheap : Urgency::Search;
    const std::vector<Term>& terms = goal.terms;
    switch (goal.kind) {
      case Goal::Kind::Happen: return Urgency::Determined;
      case Goal::Kind::Equal:
        return can_match(terms[0], terms[1], bound) || can_match(terms[1], terms[0], bound) ? Urgency::Determined
                                                                                            : Urgency::Blocked;
      case Goal::Kind::Member: return can_match(terms[0], terms[1], bound) ? Urgency::Elements : Urgency::Blocked;
      case Goal::Kind::Move: return driver_of(goal) != nullptr ? Urgency::Events : Urgency::Positions;
      case Goal::Kind::Any: return splits_ < kMaxSplits ? Urgency::Split : Urgency::Blocked;
      default: return Urgency::Blocked;
    }
  }

  /// All the goal's free variables are set.
  void check(const Goal& goal, Work& work) {
    Probe probe;
    switch (goal.kind) {
      case Goal::Kind::Happen: return generate(goal, work);
      case Goal::Kind::Test: probe.terms = goal.terms; break;
      case Goal::Kind::Equal: probe.terms = {{.op = Op::Equal, .args = goal.terms}}; break;
      case Goal::Kind::Member: probe.terms = {{.op = Op::In, .args = goal.terms}}; break;
      case Goal::Kind::Move: {
        Work inside{.bound = goal.free};
        probe.kind = Probe::Kind::Some;
        probe.plans.push_back(scan_alone(goal, inside));
        break;
      }
      default:
        probe.kind = goal.kind == Goal::Kind::Not ? Probe::Kind::None : Probe::Kind::Some;
        for (const Goal& part : goal.parts) probe.plans.push_back(plan(part, goal.free));
    }
    work.plan.push_back(std::move(probe));
  }

  Plan scan_alone(const Goal& move, Work& work) {
    scan(move, work);
    Plan rest = plan(move.parts[0], work.bound);
    std::move(rest.begin(), rest.end(), std::back_inserter(work.plan));
    return std::move(work.plan);
  }

  void scan(const Goal& move, Work& work) {
    const Motion& motion = move.motion;
    work.plan.push_back({.kind = Probe::Kind::Scan, .motion = motion});
    if (!is_single(motion.reach)) {
      if (const Goal* driver = driver_of(move)) steer(work.plan.back(), *driver, work.bound);
      work.plan.back().changes_only = favours_earlier(move.parts[0], motion.slot, true);
      if (work.plan.back().changes_only) add_fields_read(move.parts[0], motion.slot, work.plan.back().fields);
      work.plan.back().favours_later = motion.limit < 0 && !motion.subtrace.self &&
                                       motion.subtrace.use == EventRef::kOwn &&
                                       favours_later(move.parts[0], motion.slot);
    }
    add_slot(work.bound, motion.slot);
    is_position_[motion.slot] = true;
  }

  void generate(const Goal& goal, Work& work) {
    const std::vector<Term>& terms = goal.terms;
    Probe probe;
    switch (goal.kind) {
      case Goal::Kind::Move: scan(goal, work); return add_conjuncts(goal.parts[0], work.pending);
      case Goal::Kind::Any:
        splits_ += static_cast<int>(goal.parts.size());
        probe.kind = Probe::Kind::Some;
        for (const Goal& part : goal.parts) probe.plans.push_back(plan(part, work.bound, work.pending));
        work.pending.clear();
        break;
      case Goal::Kind::Happen:
        probe = {.kind = Probe::Kind::Happen, .happening = goal.happening};
        for (const Term& term : terms) probe.terms.push_back(as_pattern(term, work));
        break;
      default: {
        const std::size_t side = can_match(terms[0], terms[1], work.bound) ? 0 : 1;
        probe.kind = goal.kind == Goal::Kind::Member ? Probe::Kind::Member : Probe::Kind::Match;
        probe.terms = {as_pattern(terms[side], work), terms[1 - side]};
      }
    }
    work.plan.push_back(std::move(probe));
  }

  /// A part that can be neither matched nor evaluated yet, as `n + 1`, is kept in a new slot and compared later.
  Term as_pattern(Term term, Work& work) {
    if (has_slots(work.bound, free_slots(term))) return term;
    if (is_structure(term.op)) {
      for (Term& part : term.args) part = as_pattern(std::move(part), work);
      return term;
    }
    if (term.op != Op::Var) {
      const Term kept = variable(static_cast<int>(slot_types_.size()));
      slot_types_.emplace_back();
      is_position_.push_back(false);
      work.pending.push_back(&deferred_.emplace_back(atom(Goal::Kind::Equal, {kept, std::move(term)})));
      term = kept;
    }
    add_slot(work.bound, term.slot);
    term.binds = true;
    return term;
  }

  /// Picks a variable that nothing else will set, of the smallest type.
  void enumerate(Work& work) {
    const auto cost = [&](int slot) {
      const bool may_be_matched = std::any_of(work.pending.begin(), work.pending.end(), [&](const Goal* goal) {
        const auto is_it = [&](int other) { return other == slot; };
        return (goal->kind == Goal::Kind::Member && exposes(goal->terms[0], is_it)) ||
               (goal->kind == Goal::Kind::Equal && (exposes(goal->terms[0], is_it) || exposes(goal->terms[1], is_it)));
      });
      const Type& type = slot_types_[slot];
      return std::tuple(!type.is(TypeKind::Node), may_be_matched, holds_collection(type), count_numbers(type), slot);
    };
    int best = -1;
    for (const Goal* goal : work.pending) {
      for (const int slot : goal->free) {
        if (!has_slot(work.bound, slot) && (best < 0 || cost(slot) < cost(best))) best = slot;
      }
    }
    work.plan.push_back({.kind = Probe::Kind::Enumerate, .slot = best, .bound = work.bound});
    std::erase_if(work.plan.back().bound, [&](int slot) { return is_position_[slot]; });
    add_slot(work.bound, best);
  }

  std::vector<Type>& slot_types_;
  std::vector<bool> is_position_;
  std::deque<Goal> deferred_;
  int splits_ = 0;
};

/// Fills in `Probe::numbers`, and returns the plan's own.
int count_chosen_numbers(Plan& plan, const std::vector<Type>& slot_types) {
  int numbers = 0;
  for (auto probe = plan.rbegin(); probe != plan.rend(); ++probe) {
    for (Plan& inner : probe->plans) numbers = std::max(numbers, count_chosen_numbers(inner, slot_types));
    if (probe->kind == Probe::Kind::Enumerate) probe->numbers = numbers += count_numbers(slot_types[probe->slot]);
  }
  return numbers;
}

void note_reads(const Term& term, std::vector<bool>& is_read) {
  if (term.slot >= 0 && !term.binds) is_read[term.slot] = true;
  for (const Term& operand : term.args) note_reads(operand, is_read);
}

void note_reads(const Plan& plan, Query& query) {
  for (const Probe& probe : plan) {
    for (const Term& term : probe.terms) {
      note_reads(term, query.is_read);
      if (probe.kind != Probe::Kind::Test) note_reads(term, query.is_matched);
    }
    for (const Plan& inner : probe.plans) note_reads(inner, query);
  }
}

}  // namespace

Query plan_query(Translation translation) {
  Query query{.slot_types = std::move(translation.slot_types),
              .outer_variables = std::move(translation.outer_variables),
              .literals = std::move(translation.literals),
              .given = translation.given,
              .counts_positions = translation.counts_positions};
  add_slot(translation.given, kStartSlot);
  query.plan = Planner(query.slot_types).plan(translation.counterexample, translation.given);
  count_chosen_numbers(query.plan, query.slot_types);
  query.is_read.resize(query.slot_types.size());
  query.is_matched.resize(query.slot_types.size());
  note_reads(query.plan, query);
  return query;
}

}  // namespace tlcv::sim
