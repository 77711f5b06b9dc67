#include "simulator/indexed/rewrite.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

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

/// `ever (A and later B)` becomes `ever (B and earlier A)`, unless `B` is a mere test on the values of `A`.
void start_from_last_event(Goal& goal) {
  if (goal.kind == Goal::Kind::All || goal.kind == Goal::Kind::Any) {
    for (Goal& part : goal.parts) start_from_last_event(part);
  }
  if (!seeks_event(goal) || goal.motion.anchor != kStartSlot || goal.motion.reach != Reach::From) return;
  const Conjuncts body = conjuncts(goal.parts[0]);
  SlotSet supplied;
  for (const Goal& each : body) {
    if (each.kind == Goal::Kind::Happen) supplied = united(supplied, each.free);
  }
  const auto later = std::ranges::find_if(body, [&](const Goal& each) {
    return seeks_event(each) && each.motion.anchor == goal.motion.slot && !is_past(each.motion.reach) &&
           !is_free(each.parts[0], goal.motion.slot) && common(each.free, supplied) != each.free;
  });
  if (later == body.end()) return;
  Motion back = goal.motion;
  back.anchor = later->motion.slot;
  back.reach = later->motion.reach == Reach::After ? Reach::Before : Reach::UpTo;
  Motion anywhere = later->motion;
  anywhere.anchor = kStartSlot;
  anywhere.reach = Reach::From;
  Conjuncts turned = conjuncts(later->parts[0]);
  turned.push_back(move_to(back, without(body, later - body.begin()), united(goal.free, later->free)));
  goal = move_to(anywhere, std::move(turned), goal.free);
  start_from_last_event(goal);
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

void add_supplied(const Goal& goal, std::set<int>& supplied) {
  if (goal.kind == Goal::Kind::Not || goal.kind == Goal::Kind::Test) return;
  if (goal.parts.empty()) supplied.insert(goal.free.begin(), goal.free.end());
  for (const Goal& part : goal.parts) add_supplied(part, supplied);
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
  start_from_last_event(translation.counterexample);
  add_instances(translation);
  Query query = plan_query(std::move(translation));
  solve_sums(query.plan);
  std::vector<Query> queries;
  add_ways(std::move(query), queries);
  return queries;
}

}  // namespace tlcv::sim::indexed
