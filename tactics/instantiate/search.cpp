#include "tactics/instantiate/search.h"

#include <algorithm>
#include <map>

#include "tactics/instantiate/added_instances.h"
#include "tactics/instantiate/appraiser.h"
#include "tactics/instantiate/horizons.h"
#include "tactics/instantiate/pruning.h"
#include "tactics/smt/ground_solver.h"

namespace tlcv {
namespace {

constexpr std::size_t kMaxPerRound = 300;
constexpr int kLevelsPerHorizon = 5;
/// How many scenes in a row may get free instances alone.
constexpr int kMaxStall = 3;
/// From this level on, a search may be stuck on two positions that share a place.
constexpr int kTieLevel = 15;
constexpr int kAnyLevel = 99;

class Search {
 public:
  Search(Planner& planner, Encoder& encoder, const Problem& problem)
      : planner_(planner), theory_(planner.theory()), problem_(problem), solver_(theory_.terms(), encoder) {}

  SearchResult run(Deadline deadline, const std::function<void(RelevantModel&, SearchEnd)>& inspect) {
    add_root(problem_.goal, 0);
    solver_.add(problem_.goal, -1);
    add_root(theory_.terms().start(), 0);
    for (const Term value : problem_.values) add_root(value, 0);
    add_witnesses(problem_.goal, 0);
    for (const Instance& seed : problem_.seeds) add({seed});
    SearchResult result;
    result.end = loop(deadline);
    result.work = work_;
    result.derivation = added_.instances();
    if (result.end == SearchEnd::Refuted) {
      for (const int source : solver_.core()) result.core.push_back(added_[source].instance);
    }
    if (result.end != SearchEnd::Refuted && inspect && rounds_ > 0) inspect(scene_, result.end);
    return result;
  }

 private:
  SearchEnd loop(Deadline deadline) {
    while (true) {
      const Answer answer = solver_.check(deadline);
      if (answer == Answer::Unsatisfiable) return SearchEnd::Refuted;
      if (answer == Answer::Unknown) return has_passed(deadline) ? SearchEnd::TimedOut : SearchEnd::Unknown;
      ++rounds_;
      scene_.reset(solver_.model());
      work_ += 50 + scene_.model().points.size() + (solver_.steps() - solver_steps_) / 8;
      solver_steps_ = solver_.steps();
      added_.deactivate();
      const std::vector<Candidate> chosen = choose();
      if (chosen.empty()) return SearchEnd::Saturated;
      if (work_ > problem_.budget) return SearchEnd::Exhausted;
      for (const Candidate& candidate : chosen) add(candidate);
    }
  }

  void add_root(Term term, int depth) {
    depths_.assign(term, depth);
    roots_.push_back(term);
    if (term->sort->kind != SortKind::Bool) solver_.mention(term);
  }

  void add(const Candidate& candidate) {
    if (added_.contains(candidate.instance)) return;
    const Term formula = theory_.instantiate(candidate.instance);
    Lineage lineage;
    for (const Term term : candidate.support) lineage |= depths_.lineage(term);
    if (!candidate.is_free) lineage.set(candidate.instance.fact % lineage.size());
    // What the fact names outright owes nothing to this instance's arguments.
    depths_.assign(theory_.facts()[candidate.instance.fact].body, candidate.depth + candidate.delay * kStep);
    depths_.assign(formula, candidate.depth + candidate.delay * kStep, lineage);
    solver_.add(formula, static_cast<int>(added_.size()));
    added_.add(candidate.instance, formula, candidate.support);
    const Fact& fact = theory_.facts()[candidate.instance.fact];
    // An instance of a quantifier is wanted where that quantifier holds.
    const bool is_guarded = fact.rule == "Forall" && formula->op == TermOp::Or && !candidate.support.empty();
    for (const Term part : disjuncts(formula)) {
      if (!is_guarded || part->op != TermOp::Not || part->args[0]->symbol != candidate.support[0]->symbol)
        add_witnesses(part, candidate.depth);
    }
  }

  /// A quantifier that the formula needs to be false gets its witness at once, which saves a round.
  void add_witnesses(Term formula, int depth) {
    if (formula->op == TermOp::And || formula->op == TermOp::Or) {
      for (const Term part : formula->args) add_witnesses(part, depth);
    } else if (formula->op == TermOp::Not && has_role(formula->args[0], SymbolRole::Defined)) {
      const Term defined = formula->args[0];
      add({{planner_.refutation(defined->symbol).witness_fact, defined->args}, {defined}, depth});
    }
  }

  /// Returns false if the solver has the instance but the scene has left it out, so that the scene must grow first.
  bool consider(Candidate candidate, std::vector<Candidate>& candidates) {
    if (added_.contains(candidate.instance)) return added_.renew(candidate.instance, std::move(candidate.support));
    candidates.push_back(std::move(candidate));
    return true;
  }

  /// The violated instances of plans that are free or of those that are not, up to the nearest level that has one.
  bool gather(Matcher& matcher, bool free, std::vector<Candidate>& candidates, int nearest = kAnyLevel) {
    Appraiser appraiser(theory_, scene_, depths_, matcher, problem_.wariness);
    bool complete = true;
    nearest = std::min(nearest, problem_.max_level);
    for (const Premise& premise : problem_.premises) {
      const Fact& fact = theory_.facts()[premise.fact];
      const std::size_t first = candidates.size();
      for (const Plan& plan : planner_.plans(fact)) {
        const int weight = plan.weight + premise.reluctance;
        if ((free && weight > 0) || weight > nearest) continue;
        const auto take = [&](const Match& match) {
          std::optional<Candidate> found = appraiser.appraise(premise, plan, match);
          if (!found || (free ? !appraiser.is_due(*found, match, level_) : found->level() > nearest)) return;
          const std::size_t before = candidates.size();
          complete &= consider(std::move(*found), candidates);
          if (!free && candidates.size() > before) nearest = candidates.back().level();
        };
        matcher.find(fact, plan, free ? 0 : nearest - weight, (free ? kAnyLevel : nearest + 1 - weight) * kStep, take);
      }
      if (free && candidates.size() > first + 2 && relates_positions(fact)) thin_out(scene_, candidates, first);
    }
    std::erase_if(candidates, [&](const Candidate& candidate) { return !free && candidate.level() > nearest; });
    return complete;
  }

  std::vector<Candidate> choose() {
    while (true) {
      for (const Term root : roots_) scene_.justify(root);
      added_.spread_relevance(scene_);
      std::vector<Candidate> candidates;
      Matcher matcher(planner_, scene_, depths_);
      bool complete = gather(matcher, true, candidates);
      if (horizons_ > 0) {
        for (const Instance& bound : unbounded_terms(theory_, scene_)) {
          complete &= consider({bound, {bound.arguments[0]}, depths_[bound.arguments[0]], 0, true}, candidates);
        }
      }
      const bool has_free = !candidates.empty();
      stalled_ = has_free ? stalled_ + 1 : 0;
      const bool hurry = stalled_ > kMaxStall;
      std::vector<Candidate> more;
      if (complete && (!has_free || hurry || std::ranges::none_of(candidates, &Candidate::conflict))) {
        // Looking near first is much cheaper than looking everywhere.
        complete = gather(matcher, false, more, level_ + (hurry || !has_free ? 1 : 0));
        if (complete && !has_free && more.empty()) complete = gather(matcher, false, more);
      }
      work_ += matcher.steps() / 6;
      if (!complete && !has_free) continue;
      const int level = more.empty() ? problem_.max_level : more.front().level();
      if ((!has_free || !more.empty()) && open_horizon(level))
        return {{{Theory::kFinite, {theory_.terms().start(), roots_.back()}}}};
      if (!more.empty() && hurry) stalled_ = 0;
      if (!more.empty()) level_ = std::max(level_, level);
      drop_rivals(theory_, scene_, more);
      candidates.insert(candidates.end(), more.begin(), more.end());
      if (!has_free && (candidates.empty() || level >= kTieLevel)) break_ties(candidates);
      std::ranges::stable_sort(candidates, {}, &Candidate::depth);
      if (candidates.size() > kMaxPerRound) candidates.resize(kMaxPerRound);
      return candidates;
    }
  }

  /// Brings in the next horizon, if it is due by `level`.
  bool open_horizon(int level) {
    const int due = 1 + kLevelsPerHorizon * std::max(0, static_cast<int>(horizons_) + 1 - problem_.horizons);
    if (problem_.horizons == 0 || horizons_ == Theory::kHorizons || level < due) return false;
    ++horizons_;
    if (problem_.ceilings) {
      add_root(theory_.ceiling(horizons_), (due - 1) * kStep);
    }
    add_root(theory_.horizon(horizons_), (due - 1) * kStep);
    level_ = std::max(level_, due);
    return true;
  }

  /// The solver may give two positions one place, as long as no formula compares them.
  void break_ties(std::vector<Candidate>& candidates) {
    const std::size_t total_order = theory_.find_fact("Trans ")->index;
    const SortRef sort = theory_.terms().position_sort();
    std::map<std::int64_t, Term> places;
    for (const RelevantModel::Member& member : scene_.members(sort)) {
      const auto [first, is_new] = places.emplace(scene_.model().place(sort, member.value), member.term);
      const Instance instance{total_order, {first->second, member.term}};
      if (!is_new && !added_.contains(instance)) candidates.push_back({instance, instance.arguments});
    }
  }

  Planner& planner_;
  Theory& theory_;
  const Problem& problem_;
  smt::GroundSolver solver_;
  Depths depths_;
  RelevantModel scene_{depths_};
  TermList roots_;
  AddedInstances added_;
  std::size_t horizons_ = 0;
  int level_ = 0;
  int stalled_ = 0;
  std::size_t rounds_ = 0;
  std::size_t work_ = 0;
  std::size_t solver_steps_ = 0;
};

}  // namespace

SearchResult search(Planner& planner, Encoder& encoder, const Problem& problem, Deadline deadline,
                    const std::function<void(RelevantModel&, SearchEnd)>& inspect) {
  return Search(planner, encoder, problem).run(deadline, inspect);
}

}  // namespace tlcv
