#include "simulator/indexed/rewrite.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "simulator/semantics/evaluator.h"

namespace tlcv::sim::indexed {
namespace {

using Conjuncts = std::vector<Goal>;

/// Splitting a scan copies its body, which may hold scans that were split.
constexpr std::size_t kLargestCopiedGoal = 400;

bool is_free(const Goal& goal, int slot) { return std::ranges::binary_search(goal.free, slot); }

SlotSet united(const SlotSet& left, const SlotSet& right) {
  SlotSet both;
  std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(both));
  return both;
}

SlotSet common(const SlotSet& left, const SlotSet& right) {
  SlotSet both;
  std::set_intersection(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(both));
  return both;
}

std::size_t goal_size(const Goal& goal) {
  std::size_t size = 1;
  for (const Goal& part : goal.parts) size += goal_size(part);
  return size;
}

Conjuncts conjuncts(const Goal& goal, Conjuncts others = {}) {
  if (goal.kind != Goal::Kind::All) {
    others.push_back(goal);
  } else {
    for (const Goal& part : goal.parts) others = conjuncts(part, std::move(others));
  }
  return others;
}

Conjuncts without(Conjuncts goals, std::size_t index) {
  goals.erase(goals.begin() + static_cast<std::ptrdiff_t>(index));
  return goals;
}

Goal conjunction(Conjuncts parts) {
  Goal all{.kind = Goal::Kind::All, .parts = std::move(parts)};
  for (const Goal& part : all.parts) all.free = united(all.free, part.free);
  return all;
}

/// The variables of `body` that are not `outer` belong to the result.
Goal move_to(const Motion& motion, Conjuncts body, const SlotSet& outer) {
  Goal move{.kind = Goal::Kind::Move, .parts = {conjunction(std::move(body))}, .motion = motion};
  move.free = common(move.parts[0].free, outer);
  std::erase(move.free, motion.slot);
  move.free = united(move.free, {motion.anchor});
  if (motion.limit >= 0) move.free = united(move.free, {motion.limit});
  return move;
}

bool needs_event(const Goal& goal) {
  return goal.kind == Goal::Kind::Happen ||
         (goal.kind == Goal::Kind::All && std::ranges::any_of(goal.parts, needs_event));
}

bool seeks_event(const Goal& goal) {
  return goal.kind == Goal::Kind::Move && goal.motion.limit < 0 && !is_single(goal.motion.reach) &&
         needs_event(goal.parts[0]);
}

/// `once ((a or b) and C)` becomes `once (a and C) or once (b and C)`, where `a` and `b` need events.
void split_scans(Goal& goal) {
  for (Goal& part : goal.parts) split_scans(part);
  if (goal.kind != Goal::Kind::Move || is_single(goal.motion.reach) || seeks_event(goal)) return;
  const Conjuncts body = conjuncts(goal.parts[0]);
  const auto choice = std::ranges::find_if(body, [](const Goal& each) {
    return each.kind == Goal::Kind::Any && std::ranges::all_of(each.parts, needs_event);
  });
  if (choice == body.end() || goal_size(goal) > kLargestCopiedGoal) return;
  Goal any{.kind = Goal::Kind::Any, .free = goal.free};
  for (const Goal& way : choice->parts) {
    any.parts.push_back(move_to(goal.motion, conjuncts(way, without(body, choice - body.begin())), goal.free));
  }
  goal = std::move(any);
}

/// `ever A`, where `A` needs an event.
bool seeks_anywhere(const Goal& goal) {
  return seeks_event(goal) && goal.motion.anchor == kStartSlot && goal.motion.reach == Reach::From;
}

/// The variables of the event that the goal seeks.
SlotSet event_slots(const Goal& move) {
  SlotSet slots;
  for (const Goal& each : conjuncts(move.parts[0])) {
    if (each.kind == Goal::Kind::Happen) slots = united(slots, each.free);
  }
  return slots;
}

/// Whether `inner` is `later B` or `earlier B` inside `move`, and `B` is no mere test on the values of its event.
bool can_turn(const Goal& move, const Goal& inner) {
  return seeks_event(inner) && inner.motion.anchor == move.motion.slot && !is_free(inner.parts[0], move.motion.slot) &&
         common(inner.free, event_slots(move)) != inner.free;
}

Reach opposite(Reach reach) {
  switch (reach) {
    case Reach::After: return Reach::Before;
    case Reach::Before: return Reach::After;
    case Reach::From: return Reach::UpTo;
    default: return Reach::From;
  }
}

/// `ever (A and later B)` becomes `ever (B and earlier A)`, or the other way round, for a `B` that is `wanted`.
/// Says whether there is one.
template <typename Wanted>
bool turn(Goal& goal, const Wanted& wanted) {
  const Conjuncts body = conjuncts(goal.parts[0]);
  const auto inner = std::ranges::find_if(body, [&](const Goal& each) { return can_turn(goal, each) && wanted(each); });
  if (inner == body.end()) return false;
  Motion back = goal.motion;
  back.anchor = inner->motion.slot;
  back.reach = opposite(inner->motion.reach);
  Motion anywhere = inner->motion;
  anywhere.anchor = kStartSlot;
  anywhere.reach = Reach::From;
  Conjuncts turned = conjuncts(inner->parts[0]);
  turned.push_back(move_to(back, without(body, inner - body.begin()), united(goal.free, inner->free)));
  goal = move_to(anywhere, std::move(turned), goal.free);
  return true;
}

void start_from_last_event(Goal& goal) {
  if (goal.kind == Goal::Kind::All || goal.kind == Goal::Kind::Any) {
    for (Goal& part : goal.parts) start_from_last_event(part);
  }
  if (seeks_anywhere(goal) && turn(goal, [](const Goal& inner) { return !is_past(inner.motion.reach); }))
    start_from_last_event(goal);
}

/// Appends the goal, with `once (A and ever B)` as `once A` and `ever B`. `outer` are the variables of the whole.
void add_with_evers_apart(const Goal& goal, const SlotSet& outer, Conjuncts& goals) {
  if (!seeks_event(goal)) return goals.push_back(goal);
  Conjuncts inner;
  for (const Goal& each : conjuncts(goal.parts[0])) add_with_evers_apart(each, outer, inner);
  const auto apart = std::stable_partition(inner.begin(), inner.end(), [&](const Goal& each) {
    return !seeks_anywhere(each) || common(each.free, outer) != each.free;
  });
  goals.push_back(move_to(goal.motion, {inner.begin(), apart}, goal.free));
  goals.insert(goals.end(), apart, inner.end());
}

bool is_denied_something(const Goal& goal, int slot) {
  if (goal.kind == Goal::Kind::Not) return is_free(goal, slot);
  return std::ranges::any_of(goal.parts, [&](const Goal& part) { return is_denied_something(part, slot); });
}

void add_supplied(const Goal& goal, std::set<int>& supplied) {
  if (goal.kind == Goal::Kind::Not || goal.kind == Goal::Kind::Test) return;
  if (goal.parts.empty()) supplied.insert(goal.free.begin(), goal.free.end());
  for (const Goal& part : goal.parts) add_supplied(part, supplied);
}

/// Orders a search for several events that may lie anywhere, so that it need not try all pairs. The first starts from
/// its last event, and each other from one that shares a value with those before it. Where there is none, it takes one
/// node at a time, so that what is denied of that node is checked before its events are tried. So it does with a node
/// that no event supplies.
void join_events(Goal& whole, const std::vector<Type>& slot_types) {
  if (whole.kind == Goal::Kind::Any) {
    for (Goal& way : whole.parts) join_events(way, slot_types);
    return;
  }
  const auto is_node = [&](int slot) { return slot_types[slot].is(TypeKind::Node); };
  std::set<int> supplied;
  add_supplied(whole, supplied);
  Conjuncts goals;
  for (const Goal& each : conjuncts(whole)) add_with_evers_apart(each, whole.free, goals);
  Goal* first = nullptr;
  SlotSet known;
  const auto is_keyed = [&](const Goal& move) {
    return !std::ranges::all_of(common(event_slots(move), known), is_node);
  };
  for (Goal& goal : goals) {
    if (!seeks_anywhere(goal) || !(is_keyed(goal) || turn(goal, is_keyed))) start_from_last_event(goal);
    if (!seeks_anywhere(goal)) continue;
    const bool is_loose = first != nullptr && !is_keyed(goal);
    SlotSet wanted = is_loose ? common(event_slots(goal), whole.free) : SlotSet();
    if (first == nullptr) {
      first = &goal;
      std::ranges::copy_if(whole.free, std::back_inserter(wanted), [&](int slot) { return !supplied.contains(slot); });
    }
    Conjuncts body = conjuncts(first->parts[0]);
    for (const int slot : wanted) {
      if (is_node(slot) && !std::ranges::binary_search(known, slot) && is_denied_something(whole, slot))
        body.push_back(atom(Goal::Kind::Member, {variable(slot), {.op = Op::Nodes}}));
    }
    known = united(known, event_slots(goal));
    // What shares a value only with an earlier event of the first waits for that one.
    std::set<int> inside;
    add_supplied(*first, inside);
    const auto is_inside = [&](int slot) { return inside.contains(slot) && !is_node(slot); };
    if (is_loose && std::ranges::any_of(event_slots(goal), is_inside)) body.push_back(std::exchange(goal, {}));
    *first = move_to(first->motion, std::move(body), whole.free);
  }
  whole = conjunction(std::move(goals));
}

/// Gives a copy of a goal variables of its own.
class Renaming {
 public:
  Renaming(SlotSet kept, std::vector<Type>& slot_types) : kept_(std::move(kept)), slot_types_(slot_types) {}

  void apply(Goal& goal) {
    for (int* slot : {&goal.motion.slot, &goal.motion.anchor, &goal.motion.limit, &goal.happening.slot}) apply(*slot);
    for (int& slot : goal.free) apply(slot);
    std::ranges::sort(goal.free);
    for (Term& term : goal.terms) apply(term);
    for (Goal& part : goal.parts) apply(part);
  }

 private:
  void apply(Term& term) {
    apply(term.slot);
    for (Term& operand : term.args) apply(operand);
  }

  void apply(int& slot) {
    if (slot <= kStartSlot || std::ranges::binary_search(kept_, slot)) return;
    const auto [entry, is_new] = fresh_.emplace(slot, static_cast<int>(slot_types_.size()));
    if (is_new) slot_types_.push_back(Type(slot_types_[slot]));
    slot = entry->second;
  }

  SlotSet kept_;
  std::vector<Type>& slot_types_;
  std::map<int, int> fresh_;
};

/// Whether matching the term needs no variables but those that are `known`.
bool is_pattern(const Term& term, const SlotSet& known) {
  if (term.op == Op::Var || std::ranges::includes(known, free_slots(term))) return true;
  return is_structure(term.op) &&
         std::ranges::all_of(term.args, [&](const Term& part) { return is_pattern(part, known); });
}

/// A semi-join. With only `n` known, `ever (open(k) and later use(k, n))` would try every `open`. So it becomes
/// `ever (use(k, n) and ever (open(k) and later use(k, n)))`. A prefix must refute the one just if it does the other.
std::optional<Goal> from_known_event(const Goal& pair, const SlotSet& known, std::vector<Type>& slot_types) {
  const auto is_keyed = [&](const Goal& move) {
    return std::ranges::any_of(common(event_slots(move), known),
                               [&](int slot) { return !slot_types[slot].is(TypeKind::Node); });
  };
  if (!seeks_event(pair) || is_keyed(pair)) return std::nullopt;
  const Conjuncts body = conjuncts(pair.parts[0]);
  const auto second = std::ranges::find_if(body, [&](const Goal& each) {
    return seeks_event(each) && each.motion.anchor == pair.motion.slot && is_keyed(each) &&
           !std::ranges::includes(known, common(event_slots(each), event_slots(pair)));
  });
  if (second == body.end()) return std::nullopt;
  const Conjuncts second_body = conjuncts(second->parts[0]);
  const Goal& event = *std::ranges::find(second_body, Goal::Kind::Happen, &Goal::kind);
  if (!std::ranges::all_of(event.terms, [&](const Term& term) { return is_pattern(term, known); })) return std::nullopt;

  Motion motion = pair.motion;
  motion.slot = second->motion.slot;
  Conjuncts goals;
  if (!is_past(pair.motion.reach) || !is_past(second->motion.reach)) {
    if (motion.in_premise) return std::nullopt;
    motion.anchor = kStartSlot;
    motion.reach = Reach::From;
  }
  if (is_past(pair.motion.reach) && !is_past(second->motion.reach)) {
    // A prefix refutes this pair just if it refutes its first half.
    const Conjuncts half = without(body, second - body.begin());
    if (!std::ranges::includes(united(known, event_slots(pair)), conjunction(half).free)) return std::nullopt;
    Renaming(known, slot_types).apply(goals.emplace_back(move_to(pair.motion, half, known)));
  }
  const SlotSet shared = common(event.free, event_slots(pair));
  Goal lead = move_to(motion, {event}, united(known, shared));
  Renaming(united(known, shared), slot_types).apply(lead);
  const Goal keyed = move_to(pair.motion, body, united(pair.free, shared));
  goals.push_back(move_to(lead.motion, conjuncts(lead.parts[0], {keyed}), pair.free));
  return conjunction(std::move(goals));
}

void start_denials_from_known_events(Goal& goal, std::vector<Type>& slot_types) {
  for (Goal& part : goal.parts) start_denials_from_known_events(part, slot_types);
  if (goal.kind != Goal::Kind::Not) return;
  Conjuncts denied = conjuncts(goal.parts[0]);
  for (Goal& each : denied) {
    if (std::optional<Goal> joined = from_known_event(each, goal.free, slot_types)) {
      each = std::move(*joined);
      goal.parts[0] = conjunction(denied);
    }
  }
}

/// `A => B` entails `not ever A or ever (A and B)`. That is worth adding if the events of `B` supply a variable which
/// nothing else does, as they supply `a` in `send(b) => earlier send(a)`.
std::optional<Goal> instance_of(const Goal& rule, const std::set<int>& supplied, std::vector<Type>& slot_types) {
  if (rule.kind != Goal::Kind::Not || !seeks_event(rule.parts[0])) return std::nullopt;
  const Goal& move = rule.parts[0];
  const Conjuncts body = conjuncts(move.parts[0]);
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i].kind != Goal::Kind::Not) continue;
    const Conjuncts trigger = without(body, i);
    const Goal triggered = move_to(move.motion, trigger, move.free);
    std::set<int> gained;
    add_supplied(body[i].parts[0], gained);
    const auto is_wanted = [&](int slot) {
      return gained.contains(slot) && !supplied.contains(slot) && !is_free(triggered, slot) &&
             !slot_types[slot].is(TypeKind::Node);
    };
    if (std::ranges::none_of(rule.free, is_wanted)) continue;
    const Goal never{.kind = Goal::Kind::Not, .parts = {triggered}, .free = common(triggered.free, rule.free)};
    const Goal met = move_to(move.motion, conjuncts(body[i].parts[0], trigger), rule.free);
    Goal instance{.kind = Goal::Kind::Any, .parts = {never, met}, .free = rule.free};
    Renaming(rule.free, slot_types).apply(instance);
    return instance;
  }
  return std::nullopt;
}

void add_instances(Translation& translation) {
  std::set<int> supplied;
  add_supplied(translation.counterexample, supplied);
  Conjuncts goals = conjuncts(translation.counterexample);
  for (const Goal& rule : Conjuncts(goals)) {
    if (std::optional<Goal> instance = instance_of(rule, supplied, translation.slot_types)) {
      add_supplied(*instance, supplied);
      goals.push_back(std::move(*instance));
    }
  }
  translation.counterexample = conjunction(std::move(goals));
}

/// If the test is `a == slot + b` for known `a` and `b`, the only value that can pass it.
std::optional<Term> solution(const Probe& test, int slot, const SlotSet& known) {
  if (test.kind != Probe::Kind::Test || test.terms[0].op != Op::Equal) return std::nullopt;
  for (const std::size_t side : {0, 1}) {
    const Term& sum = test.terms[0].args[side];
    for (std::size_t operand = 0; sum.op == Op::Add && operand < 2; ++operand) {
      if (sum.args[operand].op != Op::Var || sum.args[operand].slot != slot) continue;
      Term difference{.op = Op::Subtract, .args = {test.terms[0].args[1 - side], sum.args[1 - operand]}};
      if (std::ranges::includes(known, free_slots(difference))) return difference;
    }
  }
  return std::nullopt;
}

/// Finds `i` in `deliver(i + 1)` by subtraction, and not by trying all numbers.
void solve_sums(Plan& plan) {
  for (auto probe = plan.begin(); probe != plan.end(); ++probe) {
    for (Plan& inner : probe->plans) solve_sums(inner);
    for (auto test = probe + 1; test != plan.end() && probe->kind == Probe::Kind::Enumerate; ++test) {
      if (const std::optional<Term> value = solution(*test, probe->slot, probe->bound)) {
        *probe = {.kind = Probe::Kind::Match, .terms = {{.op = Op::Var, .slot = probe->slot, .binds = true}, *value}};
      }
    }
  }
}

/// A choice at the end of a plan hides all but the first of its counterexamples, so each way gets a query.
void add_ways(Query query, std::vector<Query>& queries) {
  if (query.plan.empty() || query.plan.back().kind != Probe::Kind::Some || query.plan.back().plans.size() < 2) {
    queries.push_back(std::move(query));
    return;
  }
  const std::vector<Plan> ways = std::move(query.plan.back().plans);
  query.plan.pop_back();
  for (const Plan& way : ways) {
    Query longer = query;
    longer.plan.insert(longer.plan.end(), way.begin(), way.end());
    add_ways(std::move(longer), queries);
  }
}

}  // namespace

std::vector<Query> plan_by_events(Translation translation) {
  split_scans(translation.counterexample);
  join_events(translation.counterexample, translation.slot_types);
  add_instances(translation);
  start_denials_from_known_events(translation.counterexample, translation.slot_types);
  Query query = plan_query(std::move(translation));
  solve_sums(query.plan);
  std::vector<Query> queries;
  add_ways(std::move(query), queries);
  return queries;
}

}  // namespace tlcv::sim::indexed
