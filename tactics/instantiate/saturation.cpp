#include "tactics/instantiate/saturation.h"

#include <algorithm>
#include <numeric>

namespace tlcv {
namespace {

constexpr std::size_t kMaxInstancesPerRound = 200;

/// Each value that an instance may lack multiplies the number of such instances, so each costs more than the last.
int cost_of_novelty(int novelty) { return novelty * (novelty + 1) / 2; }

/// Whether the one position was found by going back from the other.
bool stems_from(Term position, Term origin) {
  while (position != origin) {
    const auto next = std::ranges::find(position->args, position->sort, &TermNode::sort);
    if (next == position->args.end()) return false;
    position = *next;
  }
  return true;
}

}  // namespace

Saturation::Saturation(JoinPlans& plans, Encoder& encoder, Term negation, const Clause* goal,
                       std::vector<std::size_t> rules)
    : plans_(plans),
      theory_(plans.theory()),
      encoder_(encoder),
      negation_(negation),
      goal_(goal),
      rules_(std::move(rules)),
      known_facts_(theory_.facts().size()),
      solver_(theory_.terms(), encoder),
      model_(depths_, &theory_.words().values),
      roots_{theory_.terms().start()} {
  if (goal != nullptr) {
    const TermList least = theory_.counterexample(*goal);
    for (const Clause::Position& position : goal->positions) goal_positions_.push_back(least[position.variable]);
  }
  solver_.order_positions();
  for (const Term position : goal_positions_) solver_.mention(position);
  restrict(negation);
  add_witnesses(negation, 0);
}

void Saturation::restrict(Term formula) {
  depths_.assign(formula, 0);
  roots_.push_back(formula);
  solver_.add(formula, -1);
  solved_ = false;
}

void Saturation::add(const Proposal& proposal) {
  if (added_.contains(proposal.instance)) return;
  const Fact& fact = theory_.facts()[proposal.instance.fact];
  const Term formula = is_hypothesis(fact, proposal.instance) ? theory_.hypothesis(proposal.instance, *goal_)
                                                              : theory_.instantiate(proposal.instance);
  depths_.assign(formula, proposal.level);
  solver_.add(formula, static_cast<int>(added_.size()));
  // A set of all nodes calls for all that is known of each of them.
  if (fact.name == "Size full") solver_.prefer(disjuncts(formula)[0]);
  solved_ = false;
  added_.add(proposal.instance, formula, proposal.support);
  const TermList parts = disjuncts(formula);
  for (std::size_t i = fact.rule == "Forall" ? 1 : 0; i < parts.size(); ++i) add_witnesses(parts[i], proposal.level);
}

/// With no induction, the witness that a lemma gives at one position mostly serves at the others too.
void Saturation::add_each(const std::vector<Proposal>& proposals) {
  std::set<std::size_t> asked;
  for (const Proposal& proposal : proposals) {
    if (is_inductive() || !proposal.asks || asked.insert(proposal.instance.fact).second) add(proposal);
  }
}

bool Saturation::offer(const Proposal& proposal) {
  if (!added_.contains(proposal.instance)) {
    add(proposal);
    return true;
  }
  if (added_.renew(proposal.instance, proposal.support) || !solved_) return false;
  added_.spread_relevance(model_);
  return added_.renew(proposal.instance, proposal.support);
}

/// A quantifier that the formula may need to be false gets its witness at once, which saves a round.
void Saturation::add_witnesses(Term formula, int level) {
  if (formula->op == TermOp::And || formula->op == TermOp::Or) {
    for (const Term part : formula->args) add_witnesses(part, level);
  } else if (formula->op == TermOp::Not && has_role(formula->args[0], SymbolRole::Defined)) {
    const Term defined = formula->args[0];
    add({{theory_.find_fact("Exists " + defined->symbol->name)->index, defined->args}, {defined}, level});
  }
}

TermList Saturation::implicant() const {
  RelevantModel core(depths_, &theory_.words().values);
  core.reset(model_.model());
  for (const Term root : roots_) core.justify(root);
  using Added = AddedInstances::Entry;
  std::vector<const Added*> waiting;
  for (const Added& added : added_.entries()) {
    const Fact& fact = theory_.facts()[added.instance.fact];
    const auto asks = [&](Term literal) {
      return literal->op == TermOp::Not && has_role(literal->args[0], SymbolRole::Defined) &&
             model_.is_relevant(literal);
    };
    if (added.active && fact.rule != "Types" &&
        (fact.conjunct == nullptr || std::ranges::any_of(disjuncts(added.formula), asks)))
      waiting.push_back(&added);
  }
  const auto take = [&](const Added* added) {
    const auto is_present = [&](const TermList& support) {
      // A term that called for an instance may have been matched as the equal of one that is needed, or as
      // another scalar of the same value.
      return std::ranges::all_of(support, [&](Term term) {
        if (term->op == TermOp::Literal || core.is_relevant(term)) return true;
        std::vector<Element> arguments;
        for (const Term arg : term->args) arguments.push_back(core.value(arg));
        return term->op == TermOp::Apply && core.is_read(theory_.words().values.head(term->symbol), arguments);
      });
    };
    if (std::ranges::none_of(added->supports, is_present)) return false;
    core.justify(added->formula);
    return true;
  };
  while (std::erase_if(waiting, take) > 0) continue;
  TermList literals;
  for (const Term atom : core.atoms()) literals.push_back(core.value(atom) != 0 ? atom : theory_.terms().negate(atom));
  // A value that was read through an equal position or node is still the same value.
  for (const Term atom : model_.atoms()) {
    if (atom->op == TermOp::Equal && core.value(atom) != 0 && atom->args[0]->sort->kind == SortKind::Position &&
        core.is_relevant(atom->args[0]) && core.is_relevant(atom->args[1]))
      literals.push_back(atom);
  }
  return literals;
}

void Saturation::propose(Round& round, Proposal proposal, int weight) {
  for (const Term term : proposal.support) proposal.level = std::max(proposal.level, depths_[term]);
  proposal.level += weight;
  if (weight > 0 && proposal.level > round.level) return;
  if (added_.contains(proposal.instance)) {
    round.complete &= added_.renew(proposal.instance, std::move(proposal.support));
  } else {
    if (round.wants_nearest) round.level = std::min(round.level, proposal.level);
    round.proposals.push_back(std::move(proposal));
  }
}

std::optional<Descent> Saturation::descent(const TermList& positions, const std::vector<Clause::Phase>& phases,
                                           bool may_tie) {
  const std::size_t count = goal_positions_.size();
  if (count == 0) return std::nullopt;
  const auto place = [&](Term position) {
    return std::pair(model_.model().place(position->sort, model_.value(position)), model_.value(position));
  };
  std::vector<std::vector<std::strong_ordering>> orders(positions.size());
  std::vector<std::vector<int>> scores(positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      orders[i].push_back(std::pair(place(positions[i]), phases[i]) <=>
                          std::pair(place(goal_positions_[j]), goal_->positions[j].phase));
      const bool is_same = model_.value(positions[i]) == model_.value(goal_positions_[j]);
      scores[i].push_back((is_same ? 3 : 0) + (stems_from(positions[i], goal_positions_[j]) ? 2 : 0));
    }
  }
  // Of the ways that the model allows, one in which each position stems from its bound holds in other models too.
  std::optional<Descent> best;
  int best_score = -1;
  Descent tried;
  std::vector<int> loads(count);  // 1 for each that is lower, and more than all of those for one that is equal
  const int equal = static_cast<int>(positions.size()) + 1;
  const std::function<void(int)> extend = [&](int score) {
    const std::size_t i = tried.size();
    if (i == positions.size()) {
      if (score <= best_score || (!may_tie && std::ranges::all_of(loads, [&](int load) { return load == equal; })))
        return;
      best_score = score;
      best = tried;
      return;
    }
    for (std::size_t j = 0; j < count; ++j) {
      const int load = orders[i][j] == std::strong_ordering::equal ? equal : 1;
      if (orders[i][j] == std::strong_ordering::greater || loads[j] + load > equal) continue;
      loads[j] += load;
      tried.push_back(j);
      extend(score + scores[i][j]);
      tried.pop_back();
      loads[j] -= load;
    }
  };
  extend(0);
  return best;
}

void Saturation::match_lemma(Round& round, const Lemma& lemma, int slack, bool at_any_level) {
  const Fact& fact = theory_.facts()[lemma.clause->fact];
  Terms& terms = theory_.terms();
  const auto is_too_far = [&](const JoinResult& match, int weight) {
    return weight > 0 && !at_any_level &&
           std::ranges::any_of(match.support, [&](Term term) { return depths_[term] + weight > round.level; });
  };
  const auto is_lost = [&](const JoinResult& match) { return is_too_far(match, cost_of_novelty(match.novelty)); };
  const auto take = [&](const JoinResult& match) {
    if (lemma.only_conflicts && match.open > 0) return;
    // An instance that leaves several literals open settles none of them.
    const int doubt = lemma.slack > 1 && !at_any_level ? std::max(match.open - 1, 0) : 0;
    int weight = (match.asks ? 1 : 0) + cost_of_novelty(match.novelty) + doubt;
    if (is_too_far(match, weight)) return;
    Instance instance{fact.index, match.arguments};
    if (lemma.inductive) {
      TermList positions;
      std::vector<Clause::Phase> phases;
      for (const Clause::Position& position : lemma.clause->positions) {
        positions.push_back(match.arguments[position.variable]);
        phases.push_back(position.phase);
      }
      bool may_tie = lemma.may_tie && !lemma.is_written;
      std::optional<Descent> bounds = descent(positions, phases, may_tie);
      if (!bounds && may_tie != lemma.may_tie) bounds = descent(positions, phases, may_tie = true);
      if (!bounds && !lemma.outright) return;
      // Used outright, the lemma could not lean on the goal in turn.
      if (!bounds && lemma.is_written) ++weight;
      for (const std::size_t bound : bounds.value_or(Descent{})) instance.arguments.push_back(terms.number(bound));
      if (bounds) instance.arguments.push_back(terms.truth(may_tie));
    }
    const int outer = round.level;
    if (at_any_level) round.level = std::numeric_limits<int>::max();
    propose(round, {std::move(instance), match.support, 0, match.open == 0, match.asks},
            at_any_level ? std::min(weight, 1) : weight);
    if (at_any_level) round.level = outer;
  };
  for (const JoinPlan& plan : plans_.of(fact)) round.join.run(plan, slack, take, is_lost);
}

std::vector<Proposal> Saturation::choose(int level) {
  const auto gather = [&](Round& round) {
    match_rules(round);
    for (const Lemma& lemma : lemmas_) {
      int slack = lemma.slack;
      while (slack > 0 && cost_of_novelty(slack) > round.level) --slack;
      match_lemma(round, lemma, slack, false);
    }
    work_ += round.join.steps() / 4 + rules_.size() / 16;
  };
  while (true) {
    for (const Term root : roots_) model_.justify(root);
    added_.spread_relevance(model_);
    find_watched_events();
    Round round{{plans_, model_, !traces_fields_}, -1};
    gather(round);
    if (!round.complete) continue;
    if (std::ranges::any_of(round.proposals, &Proposal::conflict)) return std::move(round.proposals);
    // What merely spells out the model comes in together with the steps that are due anyway.
    const bool is_quiet = round.proposals.empty();
    Round further{{plans_, model_, !traces_fields_}, is_quiet ? level : reached_, is_quiet};
    if (further.level <= 0) return std::move(round.proposals);
    gather(further);
    if (!further.complete) continue;
    if (is_quiet && !further.proposals.empty()) {
      const int nearest = std::ranges::min(further.proposals, {}, &Proposal::level).level;
      std::erase_if(further.proposals, [&](const Proposal& proposal) { return proposal.level > nearest; });
      reached_ = std::max(reached_, std::min(nearest, 1));
    }
    return std::move(further.proposals);
  }
}

Saturation::End Saturation::saturate(int level, std::size_t budget, Deadline deadline) {
  while (true) {
    if (!solved_) {
      const Answer answer = solver_.check(deadline);
      if (answer != Answer::Satisfiable) return answer == Answer::Unsatisfiable ? End::Refuted : End::Unknown;
      model_.reset(solver_.model());
      work_ += 20 + model_.model().points.size() / 2 + (solver_.steps() - solver_steps_) / 8;
      solver_steps_ = solver_.steps();
      added_.deactivate();
      solved_ = true;
      ++rounds_;
    }
    std::vector<Proposal> chosen = choose(level);
    if (chosen.empty()) return End::Saturated;
    if (work_ > budget) return End::Exhausted;
    std::ranges::stable_sort(chosen, {}, &Proposal::level);
    if (chosen.size() > kMaxInstancesPerRound) chosen.resize(kMaxInstancesPerRound);
    add_each(chosen);
  }
}

bool Saturation::refute_with(const Lemma& lemma, int slack) {
  constexpr std::size_t kMaxInstances = 4;
  Round round{{plans_, model_}, 0};
  for (int novelty = 0; novelty <= slack && round.proposals.empty(); ++novelty)
    match_lemma(round, lemma, novelty, true);
  work_ += round.join.steps() / 4;
  if (round.proposals.empty()) return false;
  std::ranges::stable_sort(round.proposals, {}, &Proposal::level);
  round.proposals.resize(std::min(round.proposals.size(), kMaxInstances));
  add_each(round.proposals);
  const auto is_same = [&](const Lemma& other) {
    return other.clause == lemma.clause && other.outright >= lemma.outright;
  };
  if (std::ranges::none_of(lemmas_, is_same)) add_lemma(lemma);
  return true;
}

bool Saturation::is_refuted_exactly(Deadline deadline) {
  constexpr std::uint64_t kLarge = std::uint64_t{1} << 30U;
  const auto is_large = [](Term term) {
    return term->number >= kLarge || std::ranges::any_of(term->args, [](Term arg) {
             return arg->op == TermOp::Literal && arg->number >= kLarge;
           });
  };
  if (solved_ && std::ranges::none_of(model_.constraints(), is_large)) return false;
  if (added_.size() > kMaxInstancesPerRound) return false;
  Solver solver(encoder_, true);
  solver.add(negation_);
  for (const AddedInstances::Entry& added : added_.entries()) solver.add(added.formula);
  return solver.check(deadline) == Answer::Unsatisfiable;
}

Derivation Saturation::derivation(const std::function<int(const Instance&)>& group, Deadline deadline) {
  // Each try with all the instances costs about as much as the last round did.
  constexpr std::size_t kLeastPatience = 30'000;
  const auto core_of = [&](const std::vector<int>& chosen) -> std::optional<std::vector<int>> {
    smt::GroundSolver solver(theory_.terms(), encoder_);
    solver.add(negation_, -1);
    for (const int number : chosen) solver.add(added_[number].formula, number);
    const Answer answer = solver.check(deadline);
    work_ += chosen.size() * 4 + solver.steps() / 8;
    return answer == Answer::Unsatisfiable ? std::optional(solver.core()) : std::nullopt;
  };
  std::vector<int> available(added_.size());
  std::iota(available.begin(), available.end(), 0);
  std::vector<int> core = solver_.core();
  // What is known of a term from its form is no clause of any one instance, so a core can lack the term.
  if (const auto confirmed = core_of(core)) {
    core = *confirmed;
  } else {
    core = available;
  }
  const auto group_of = [&](int number) { return group(added_[number].instance); };
  std::set<int> tried;
  const std::size_t patience = work_ + std::max(work_ / 2, kLeastPatience);
  while (true) {
    int next = -1;
    for (const int number : core) next = tried.contains(group_of(number)) ? next : std::max(next, group_of(number));
    if (next < 0) break;
    tried.insert(next);
    // It may turn to any instance that costs nothing, but to no group that it has not yet leaned on.
    std::set<int> groups;
    for (const int number : core) groups.insert(group_of(number));
    std::vector<int> rest = work_ < patience ? available : core;
    std::erase_if(rest, [&](int number) {
      return group_of(number) == next || (group_of(number) >= 0 && !groups.contains(group_of(number)));
    });
    if (const auto smaller = core_of(rest)) core = core_of(*smaller).value_or(rest);
  }
  Derivation result;
  for (const int number : core) result.push_back(added_[number].instance);
  return result;
}

}  // namespace tlcv
