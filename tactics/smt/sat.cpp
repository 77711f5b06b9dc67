#include "tactics/smt/sat.h"

#include <algorithm>
#include <set>
#include <utility>

namespace tlcv::smt {

int Sat::new_variable() {
  const int variable = static_cast<int>(variables_.size());
  variables_.push_back({.before = last_, .stamp = last_ < 0 ? 0 : variables_[last_].stamp - 1});
  (last_ < 0 ? first_ : variables_[last_].after) = variable;
  last_ = variable;
  next_ = first_;
  values_.resize(values_.size() + 2);
  watches_.resize(values_.size());
  return variable;
}

void Sat::prefer(Literal literal) {
  if (std::ranges::count(preferred_, literal) == 0) preferred_.push_back(literal);
}

void Sat::assign(Literal literal, int reason) {
  values_[literal] = 1;
  values_[literal ^ 1] = -1;
  Variable& variable = variables_[literal / 2];
  variable.level = static_cast<int>(levels_.size());
  variable.reason = reason;
  variable.phase = literal % 2 == 0;
  trail_.push_back(literal);
  ++steps_;
}

void Sat::backtrack(std::size_t level) {
  if (levels_.size() <= level) return;
  for (; trail_.size() > levels_[level]; trail_.pop_back()) {
    const int variable = trail_.back() / 2;
    values_[trail_.back()] = values_[trail_.back() ^ 1] = 0;
    if (next_ < 0 || variables_[variable].stamp > variables_[next_].stamp) next_ = variable;
  }
  levels_.resize(level);
  next_preferred_ = 0;
  propagated_ = assumed_ = trail_.size();
  meaning_.pop_to(level);
}

int Sat::store(Clause clause) {
  const int index = static_cast<int>(clauses_.size());
  const Literals& literals = clauses_.emplace_back(std::move(clause)).literals;
  for (std::size_t i = 0; i < 2 && literals.size() > 1; ++i) watches_[literals[i]].push_back({index, literals[1 - i]});
  return index;
}

void Sat::add(const Literals& literals, int source) {
  if (refutation_ || std::ranges::any_of(literals, [&](Literal literal) { return value(literal) > 0; })) return;
  Clause clause{{}, source};
  for (const Literal literal : literals) {
    if (value(literal) < 0) {
      clause.parents.push_back(~(literal / 2));
    } else if (std::ranges::count(clause.literals, literal) == 0) {
      clause.literals.push_back(literal);
    }
  }
  const int index = store(clause);
  if (clause.literals.empty()) refutation_ = Clause{{}, -1, {index}};
  if (clause.literals.size() == 1) assign(clause.literals[0], index);
}

bool Sat::propagate_clauses(Literal falsified, Clause& conflict) {
  std::vector<Watch>& watches = watches_[falsified];
  for (std::size_t i = 0; i < watches.size();) {
    Watch& watch = watches[i++];
    if (value(watch.other) > 0) continue;
    Literals& literals = clauses_[watch.clause].literals;
    if (literals[0] == falsified) std::swap(literals[0], literals[1]);
    watch.other = literals[0];
    if (value(literals[0]) > 0) continue;
    const auto spare =
        std::find_if(literals.begin() + 2, literals.end(), [&](Literal literal) { return value(literal) >= 0; });
    if (spare != literals.end()) {
      std::swap(literals[1], *spare);
      watches_[literals[1]].push_back(watch);
      watches[--i] = watches.back();
      watches.pop_back();
    } else if (value(literals[0]) == 0) {
      assign(literals[0], watch.clause);
    } else {
      conflict = {literals, -1, {watch.clause}};
      return false;
    }
  }
  return true;
}

bool Sat::propagate(Clause& conflict) {
  while (assumed_ < trail_.size()) {
    if (propagated_ < trail_.size()) {
      if (!propagate_clauses(trail_[propagated_++] ^ 1, conflict)) return false;
    } else if (!meaning_.assume(trail_[assumed_++], conflict.literals)) {
      for (Literal& literal : conflict.literals) literal ^= 1;
      return false;
    }
  }
  return true;
}

/// The false literals that forced the variable.
void Sat::reason_of(int variable, Literals& literals, std::vector<int>& parents) {
  const int reason = variables_[variable].reason;
  literals.clear();
  if (reason >= 0) {
    parents.push_back(reason);
    std::ranges::copy_if(clauses_[reason].literals, std::back_inserter(literals),
                         [&](Literal other) { return other / 2 != variable; });
    return;
  }
  meaning_.explain(2 * variable + (value(2 * variable) > 0 ? 0 : 1), literals);
  for (Literal& literal : literals) literal ^= 1;
}

void Sat::promote(int variable) {
  Variable& moved = variables_[variable];
  if (variable == first_) return;
  variables_[moved.before].after = moved.after;
  (moved.after < 0 ? last_ : variables_[moved.after].before) = moved.before;
  if (next_ == variable) next_ = moved.before;
  moved.stamp = variables_[first_].stamp + 1;
  moved.before = -1;
  moved.after = first_;
  variables_[first_].before = variable;
  first_ = variable;
}

/// Resolves the conflict down to its first unique implication point. False if no decision is to blame.
bool Sat::learn(Clause conflict) {
  int level = 0;
  for (const Literal literal : conflict.literals) level = std::max(level, variables_[literal / 2].level);
  if (level == 0) {
    for (const Literal literal : conflict.literals) conflict.parents.push_back(~(literal / 2));
    refutation_ = std::move(conflict);
    return false;
  }
  Clause learnt{{0}, -1, std::move(conflict.parents)};
  std::vector<int> seen;
  Literals literals = std::move(conflict.literals);
  std::size_t place = trail_.size();
  for (int open = 0;;) {
    for (const Literal literal : literals) {
      Variable& variable = variables_[literal / 2];
      if (std::exchange(variable.seen, true)) continue;
      seen.push_back(literal / 2);
      if (variable.level == level) ++open;
      if (variable.level == 0) learnt.parents.push_back(~(literal / 2));
      if (variable.level > 0 && variable.level < level) learnt.literals.push_back(literal);
    }
    steps_ += literals.size();
    for (--place; !variables_[trail_[place] / 2].seen;) --place;
    if (--open == 0) break;
    reason_of(trail_[place] / 2, literals, learnt.parents);
  }
  learnt.literals[0] = trail_[place] ^ 1;
  std::ranges::sort(seen, {}, [&](int variable) { return variables_[variable].stamp; });
  for (const int variable : seen) {
    variables_[variable].seen = false;
    promote(variable);
  }
  const auto level_of = [&](Literal literal) { return variables_[literal / 2].level; };
  const auto second = std::ranges::max_element(learnt.literals.begin() + 1, learnt.literals.end(), {}, level_of);
  if (second != learnt.literals.end()) std::swap(learnt.literals[1], *second);
  // After a long jump nearly all that was undone would be decided again as it was, so then go back just one level.
  constexpr int kLongJump = 20;
  const int target = learnt.literals.size() > 1 ? level_of(learnt.literals[1]) : 0;
  backtrack(learnt.literals.size() > 1 && level - target > kLongJump ? level - 1 : target);
  const Literal forced = learnt.literals[0];
  assign(forced, store(std::move(learnt)));
  return true;
}

bool Sat::decide() {
  while (next_ >= 0 && value(2 * next_) != 0) next_ = variables_[next_].after;
  if (next_ < 0) return false;
  levels_.push_back(trail_.size());
  meaning_.push();
  while (next_preferred_ < preferred_.size() && value(preferred_[next_preferred_]) != 0) ++next_preferred_;
  if (next_preferred_ < preferred_.size()) {
    assign(preferred_[next_preferred_], kDecided);
    return true;
  }
  assign(2 * next_ + (meaning_.easiest(next_).value_or(variables_[next_].phase) ? 0 : 1), kDecided);
  return true;
}

std::optional<bool> Sat::solve(std::size_t effort) {
  constexpr std::size_t kRestartEvery = 200;
  for (std::size_t conflicts = 0; !refutation_;) {
    Clause conflict;
    if (propagate(conflict)) {
      if (decide()) continue;
      if (const std::optional<bool> holds = meaning_.complete(conflict.literals); holds != false) return holds;
      for (Literal& literal : conflict.literals) literal ^= 1;
    }
    if (!learn(std::move(conflict))) break;
    if (++conflicts > effort) return std::nullopt;
    if (conflicts % kRestartEvery == 0) restart();
  }
  return false;
}

std::vector<int> Sat::core() {
  std::set<int> sources;
  std::set<int> seen;
  std::vector<int> pending = refutation_->parents;
  Literals literals;
  while (!pending.empty()) {
    const int item = pending.back();
    pending.pop_back();
    if (!seen.insert(item).second) continue;
    if (item >= 0) {
      if (clauses_[item].source >= 0) sources.insert(clauses_[item].source);
      pending.insert(pending.end(), clauses_[item].parents.begin(), clauses_[item].parents.end());
      continue;
    }
    reason_of(~item, literals, pending);
    for (const Literal literal : literals) pending.push_back(~(literal / 2));
  }
  return {sources.begin(), sources.end()};
}

}  // namespace tlcv::smt
