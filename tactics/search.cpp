#include "tactics/search.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "tactics/ground/guesser.h"
#include "tactics/horizons.h"
#include "tactics/matcher.h"

namespace tlcv {
namespace {

int knob(const char* name, int value) { return getenv(name) ? atoi(getenv(name)) : value; }

/// Depth counts whole steps away from the goal in units of this, and instances of weight 0 in units of one.
constexpr int kStep = 16;

constexpr int kLevelsPerHorizon = 3;
constexpr std::size_t kMaxPerRound = 300;

struct InstanceHash {
  std::size_t operator()(const Instance& instance) const {
    std::size_t hash = instance.fact;
    for (const Term argument : instance.arguments) hash = hash * 0x9E3779B97F4A7C15ULL + argument->id;
    return hash;
  }
};

struct Candidate {
  Instance instance;
  TermList support;
  int depth = 0;
  int delay = 0;
  bool conflict = false;
  bool is_free = true;

  int level() const { return depth / kStep; }
};

/// An instance that the solver has. It is part of a scene only where what called for it is.
struct Added {
  Instance instance;
  Term formula;
  std::vector<TermList> supports;
  bool active = false;
};

class Search {
 public:
  Search(Planner& planner, Encoder& encoder, const Problem& problem)
      : planner_(planner), theory_(planner.theory()), problem_(problem), solver_(theory_.terms(), encoder) {}

  SearchResult run(Deadline deadline, const std::function<void(Scene&, SearchEnd)>& inspect) {
    add_root(problem_.goal, 0);
    solver_.add(problem_.goal, -1);
    add_root(theory_.terms().start(), 0);
    add_witnesses(problem_.goal, 0);
    for (const Instance& seed : problem_.seeds) add({seed});
    SearchResult result;
    auto t0 = clock();
    result.end = loop(deadline);
    result.work = work_;
    if (debug_)
      fprintf(stderr,
              "  search end=%d rounds=%zu inst=%zu level=%d work=%zu us=%.0f solve=%.0f model=%.0f match=%.0f\n",
              (int)result.end, rounds_, added_.size(), level_, work_, double(clock() - t0), t_solve * 1e6,
              t_model * 1e6, t_match * 1e6);
    if (debug_ > 1) {
      std::map<std::string, int> n;
      for (auto& a : added_) {
        auto& f = theory_.facts()[a.instance.fact];
        n[f.rule == "Forall" || f.rule == "Exists" || f.rule == "Least" || f.rule == "Lemma" ? f.rule : f.name]++;
      }
      for (auto& [k, v] : n)
        if (v * 50 > (int)added_.size()) fprintf(stderr, "      %d %s\n", v, k.c_str());
    }
    for (const Added& added : added_) result.derivation.push_back(added.instance);
    if (result.end == SearchEnd::Refuted) {
      for (const int source : solver_.core()) result.core.push_back(added_[source].instance);
    }
    if (result.end != SearchEnd::Refuted && inspect && rounds_ > 0) inspect(scene_, result.end);
    return result;
  }

 private:
  double t_solve = 0, t_model = 0, t_match = 0;
  int knob_free = knob("FR", 6);

  int knob_open = knob("OA", 2);

  int knob_sur = knob("SU", 2), knob_oi = knob("OI", 5), knob_oq = knob("OQ", 3), knob_hs = knob("HS", 5);
  int knob_idle = knob("IDLE", 2);
  int stalled_ = 0, knob_stall = knob("ST", 3);
  int debug_ = knob("DBG", 0);
  SearchEnd loop(Deadline deadline) {
    while (true) {
      auto now = [] { return double(clock()) / 1e6; };
      double a = now();
      const Answer answer = solver_.check(deadline);
      double b = now();
      t_solve += b - a;
      if (answer == Answer::Unsatisfiable) return SearchEnd::Refuted;
      if (answer == Answer::Unknown) return has_passed(deadline) ? SearchEnd::TimedOut : SearchEnd::Unknown;
      ++rounds_;
      scene_.reset(solver_.model());
      a = now();
      t_model += a - b;
      work_ += 50 + scene_.model().points.size() + (solver_.steps() - solver_steps_) / 8;
      solver_steps_ = solver_.steps();
      for (Added& added : added_) added.active = false;
      const std::vector<Candidate> chosen = choose();
      t_match += now() - a;
      if (chosen.empty()) return SearchEnd::Saturated;
      if (work_ > problem_.budget) return SearchEnd::Exhausted;
      if (debug_ > 2)
        fprintf(stderr, "round %zu level %d positions %zu nodes %zu\n", rounds_, level_,
                scene_.members(theory_.terms().position_sort()).size(),
                scene_.members(theory_.words().values.node_sort()).size());
      for (const Candidate& candidate : chosen) add(candidate);
    }
  }

  void add_root(Term term, int depth) {
    depths_.assign(term, depth);
    roots_.push_back(term);
    if (term->sort->kind != SortKind::Bool) solver_.mention(term);
  }

  void add(const Candidate& candidate) {
    if (!index_.emplace(candidate.instance, added_.size()).second) return;
    const Term formula = theory_.instantiate(candidate.instance);
    if (debug_ > 2) {
      auto& f = theory_.facts()[candidate.instance.fact];
      std::string s;
      static std::map<Term, int> names;
      std::function<std::string(Term, bool)> show = [&](Term t, bool) -> std::string {
        if (t->args.empty()) return to_string(t).substr(0, to_string(t).starts_with("goal") ? 7 : 30);
        auto [it, fresh] = names.emplace(t, names.size());
        std::string r = (t->sort->kind == SortKind::Position ? "t" : "v") + std::to_string(it->second);
        if (!fresh) return r;
        std::string n = t->op == TermOp::Apply ? t->symbol->name : "op";
        if (n.starts_with("some all")) n = "sk" + n.substr(9, 4);
        r += "=" + n + "(";
        for (auto a : t->args) r += show(a, false) + " ";
        return r + ")";
      };
      for (auto t : candidate.instance.arguments) s += " " + show(t, true);
      fprintf(stderr, "   %c %d %s:%s\n", candidate.conflict ? '!' : ' ', candidate.depth,
              (f.conjunct ? "L" + std::to_string(f.span.line)
                          : f.name.substr(0, f.name.find("all ") != f.name.npos ? 15 : 40))
                  .c_str(),
              debug_ > 3 ? s.c_str() : "");
    }
    Lineage lineage;
    for (const Term term : candidate.support) lineage |= depths_.lineage(term);
    if (!candidate.is_free) lineage.set(candidate.instance.fact % lineage.size());
    // What the fact names outright owes nothing to this instance's arguments.
    depths_.assign(theory_.facts()[candidate.instance.fact].body, candidate.depth + candidate.delay * kStep);
    depths_.assign(formula, candidate.depth + candidate.delay * kStep, lineage);
    solver_.add(formula, static_cast<int>(added_.size()));
    added_.push_back({candidate.instance, formula, {candidate.support}});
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

  void spread_relevance() {
    for (const Term root : roots_) scene_.justify(root);
    const auto is_present = [&](const TermList& support) {
      return std::ranges::all_of(support,
                                 [&](Term term) { return term->op == TermOp::Literal || scene_.is_relevant(term); });
    };
    for (bool grew = true; grew;) {
      grew = false;
      for (Added& added : added_) {
        if (added.active || std::ranges::none_of(added.supports, is_present)) continue;
        added.active = grew = true;
        scene_.justify(added.formula);
      }
    }
  }

  /// That a set meets itself or the set of all nodes is no news.
  bool is_trivial(const Fact& fact, const Match& match) {
    if (fact.rule != "Quorum" && fact.rule != "Size") return false;
    if (fact.name == "Quorum grow" && match.arguments[0] == theory_.words().nodes()) {
      // Where the correct nodes are a majority, they make the better witnesses.
      const Term correct = theory_.words().correct_nodes();
      return scene_.is_relevant(theory_.words().size(correct)) && scene_.value(correct) != match.values[0];
    }
    const bool is_pair = fact.name == "Quorum meet" || fact.name == "Size overlap";
    if (!is_pair && fact.name != "Quorum member") return false;
    const Term nodes = theory_.words().nodes();
    return match.arguments[0] == nodes ||
           (is_pair && (match.arguments[1] == nodes || match.values[0] == match.values[1] ||
                        match.arguments[0]->id > match.arguments[1]->id));
  }

  /// Whether the match has a position that is a value of `anchor`, at the same arguments as its other variables.
  bool is_anchored(const Match& match, SymbolRef anchor) {
    const auto is_taken = [&](Element value) { return std::ranges::find(match.values, value) != match.values.end(); };

    return std::ranges::any_of(scene_.points(anchor), [&](const Scene::Point& point) {
      return is_taken(point.value) &&
             std::all_of(scene_.arguments(point), scene_.arguments(point) + anchor->domain.size(), is_taken);
    });
  }

  /// A variable that only a trigger has must not make instances differ.
  TermList used_arguments(const Fact& fact, const Match& match) {
    TermList arguments(match.arguments.begin(), match.arguments.begin() + std::ssize(fact.variables));
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Term variable = fact.variables[i];
      if (variable->sort->kind == SortKind::Position && !mentions(fact.body, variable))
        arguments[i] = theory_.terms().start();
    }
    return arguments;
  }

  /// Returns false if the solver has the instance but the scene has left it out, so that the scene must grow first.
  bool consider(Candidate candidate, std::vector<Candidate>& candidates) {
    const auto known = index_.find(candidate.instance);
    if (known == index_.end()) {
      candidates.push_back(std::move(candidate));
    } else if (!added_[known->second].active) {
      added_[known->second].supports.push_back(std::move(candidate.support));
      return false;
    }
    return true;
  }

  /// The depth of the instance: that of its deepest term, more if it pairs that with values found elsewhere.
  int depth_of(const Fact& fact, const Plan& plan, const Match& match, int steps) const {
    int matched = 0;
    std::array<int, 2> guessed{};
    for (const auto& [term, move] : match.sources) {
      const Move::Kind kind = plan.moves[move].kind;
      if (kind == Move::Kind::Match || kind == Move::Kind::Equation) {
        matched = std::max(matched, depths_[term]);
      } else {
        guessed[1] = std::max(guessed[1], std::min(guessed[0], kind == Move::Kind::Enumerate ? depths_[term] : 0));
        guessed[0] = std::max(guessed[0], depths_[term]);
      }
    }
    const int deepest = std::max(matched, guessed[0]);
    if (steps == 0) return deepest + 1;
    // Each periodic run that is asked for brings new values, and among them nodes that ask for more.
    const int surcharge = fact.rule == "APer" ? guessed[0] : std::min(matched, guessed[0]) * knob_sur / 4 + guessed[1];
    return ((deepest + surcharge) / kStep + steps) * kStep;
  }

  static bool relates_positions(const Fact& fact) {
    return std::ranges::count_if(fact.variables, [&](Term variable) {
             return variable->sort->kind == SortKind::Position && mentions(fact.body, variable);
           }) > 1;
  }

  /// The violated instances of plans that are free or of those that are not, up to the nearest level that has one.
  bool gather(Matcher& matcher, bool free, std::vector<Candidate>& candidates, int nearest = 99) {
    bool complete = true;
    nearest = std::min(nearest, problem_.max_level);
    for (const Premise& premise : problem_.premises) {
      const Fact& fact = theory_.facts()[premise.fact];
      const std::size_t first = candidates.size();
      for (const Plan& plan : planner_.plans(fact)) {
        const int weight = plan.weight + premise.reluctance + (plan.weight > 0 ? premise.extra : 0);
        if ((free && weight > 0) || weight > nearest) continue;
        matcher.find(
            fact, plan, free ? 0 : nearest - weight, free ? 99 * kStep : (nearest + 1 - weight) * kStep,
            [&](const Match& match) {
              if (premise.only_when && (scene_.value(match.support[0]) != 0) != *premise.only_when) return;
              if (is_trivial(fact, match) || (premise.anchor != nullptr && !is_anchored(match, premise.anchor))) return;
              // A lemma that only leaves the scene open would fill it with fields that nothing has asked about.
              const bool is_idle =
                  weight == 0 && !match.conflict && fact.conjunct != nullptr && fact.basis != Basis::Smaller;
              int steps = is_idle ? knob_idle : weight + match.reluctance;
              // Each premise that is not known to hold starts a search of its own for why it might not.
              if (match.open_quantifiers > 1 && fact.rule != "OR" && fact.rule != "OI")
                steps += std::min(fact.conjunct != nullptr ? 5 : 2,
                                  (fact.conjunct != nullptr ? knob_oq : 1) * (match.open_quantifiers - 1));
              if (fact.conjunct != nullptr && match.open_quantifiers > 0 && match.open_atoms > 0) steps += knob_open;
              if (fact.rule == "OI" && !matcher.is_awaited(theory_.effects().sites[fact.item], match.values))
                steps += knob_oi;
              // A fact that feeds on its own results could go on for ever.
              if (steps > 0 && std::ranges::any_of(match.support, [&](Term term) {
                    return depths_.lineage(term)[fact.index % Lineage().size()];
                  }))
                steps += problem_.wariness;
              const int depth = depth_of(fact, plan, match, steps);
              bool is_due = steps == 0 && depth / kStep <= level_ + knob_free;
              // Two answers need not agree until something asks about one of them.
              if (is_due && relates_positions(fact)) {
                is_due = std::ranges::any_of(match.sources,
                                             [&](const auto& source) {
                                               return source.first->sort->kind != SortKind::Position &&
                                                      source.first->args.size() > 1 &&
                                                      depths_[source.first] / kStep <= level_;
                                             }) ||
                         depth / kStep <= level_;
              }
              if (free ? !is_due : depth / kStep > nearest) return;
              const std::size_t before = candidates.size();
              complete &= consider({{fact.index, used_arguments(fact, match)},
                                    match.support,
                                    depth,
                                    (is_idle ? 1 : plan.delay) + (steps > 0 || premise.delay > 0 ? premise.delay : 0),
                                    match.conflict,
                                    steps == 0},
                                   candidates);
              if (!free && candidates.size() > before) nearest = depth / kStep;
            });
      }
      if (free && candidates.size() > first + 2 && relates_positions(fact)) thin_out(candidates, first);
    }
    std::erase_if(candidates, [&](const Candidate& candidate) { return !free && candidate.level() > nearest; });
    return complete;
  }

  /// Of the conflicts between pairs of positions from `first` on, keeps the closest for each term. Mending those
  /// mostly mends the rest.
  void thin_out(std::vector<Candidate>& candidates, std::size_t first) {
    const auto distance = [&](const Candidate& candidate) {
      std::vector<std::int64_t> times;
      for (const Term argument : candidate.instance.arguments) {
        if (argument->sort->kind == SortKind::Position)
          times.push_back(scene_.model().place(argument->sort, scene_.value(argument)));
      }
      return std::pair(candidate.level(), std::abs(times[0] - times[1]));
    };
    const auto begin = candidates.begin() + static_cast<std::ptrdiff_t>(first);
    std::stable_sort(begin, candidates.end(),
                     [&](const Candidate& a, const Candidate& b) { return distance(a) < distance(b); });
    std::unordered_set<Term> taken;
    candidates.erase(std::remove_if(begin, candidates.end(),
                                    [&](const Candidate& candidate) {
                                      if (!candidate.conflict) return false;
                                      const bool known = taken.contains(candidate.support.front()) ||
                                                         taken.contains(candidate.support.back());
                                      if (!known) taken.insert({candidate.support.front(), candidate.support.back()});
                                      return known;
                                    }),
                     candidates.end());
  }

  std::vector<Candidate> choose() {
    while (true) {
      spread_relevance();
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
      const bool hurry = stalled_ > knob_stall;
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
      drop_rivals(more);
      candidates.insert(candidates.end(), more.begin(), more.end());
      if (!has_free && (candidates.empty() || level >= 15)) break_ties(candidates);
      std::ranges::stable_sort(candidates, {}, &Candidate::depth);
      if (candidates.size() > kMaxPerRound) candidates.resize(kMaxPerRound);
      return candidates;
    }
  }

  /// The quantifier that an instance asks a witness of, if it has just one and the scene knows its arguments.
  Term sole_request(const Candidate& candidate) {
    const Fact& fact = theory_.facts()[candidate.instance.fact];
    TermList requests = disjuncts(fact.body);
    std::erase_if(requests,
                  [](Term part) { return part->op != TermOp::Not || !has_role(part->args[0], SymbolRole::Defined); });
    if (requests.size() != 1 || fact.rule == "Forall" || fact.rule == "Least") return nullptr;
    const Term wanted =
        theory_.terms().substitute(requests[0]->args[0], pair_up(fact.variables, candidate.instance.arguments));
    return std::ranges::all_of(wanted->args, [&](Term argument) { return scene_.is_relevant(argument); }) ? wanted
                                                                                                          : nullptr;
  }

  /// Keeps one of the instances that ask for the same thing, which may well satisfy the others.
  void drop_rivals(std::vector<Candidate>& candidates) {
    const auto place = [&](const Candidate& candidate) {
      const TermList& arguments = candidate.instance.arguments;
      const auto position = std::ranges::find(arguments, theory_.terms().position_sort(), &TermNode::sort);
      if (position == arguments.end()) return std::int64_t{0};
      const std::int64_t time = scene_.model().place((*position)->sort, scene_.value(*position));
      return theory_.facts()[candidate.instance.fact].conjunct != nullptr ? time : -time;
    };
    std::ranges::stable_sort(candidates, {}, place);
    std::unordered_set<std::uint64_t> requests;
    std::erase_if(candidates, [&](const Candidate& candidate) {
      const Fact& fact = theory_.facts()[candidate.instance.fact];
      std::vector<Element> values;
      for (const Term argument : candidate.instance.arguments) values.push_back(scene_.value(argument));
      if (fact.rule == "InvSA" || fact.rule == "First" || (fact.rule == "Descent" && !fact.name.ends_with(" since"))) {
        if (theory_.level(candidate.instance.arguments[0]) == 0) values.erase(values.begin());
      }
      if (fact.name == "Quorum meet") std::ranges::sort(values);
      if (const Term wanted = sole_request(candidate)) {
        values.clear();
        for (const Term argument : wanted->args) {
          if (argument->sort->kind != SortKind::Position || fact.conjunct == nullptr)
            values.push_back(scene_.value(argument));
        }
        return !requests.insert(~application_key(wanted->symbol->id, values)).second;
      }
      return !requests.insert(application_key(fact.index, values)).second;
    });
  }

  /// Brings in the next horizon, if it is due by `level`.
  bool open_horizon(int level) {
    const int due = 1 + knob_hs * std::max(0, static_cast<int>(horizons_) + 1 - problem_.horizons);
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
    for (const Scene::Member& member : scene_.members(sort)) {
      const auto [first, is_new] = places.emplace(scene_.model().place(sort, member.value), member.term);
      const Instance instance{total_order, {first->second, member.term}};
      if (!is_new && !index_.contains(instance)) candidates.push_back({instance, instance.arguments});
    }
  }

  Planner& planner_;
  Theory& theory_;
  const Problem& problem_;
  ground::Guesser solver_;
  Depths depths_;
  Scene scene_{depths_};
  TermList roots_;
  std::vector<Added> added_;
  std::unordered_map<Instance, std::size_t, InstanceHash> index_;
  std::size_t horizons_ = 0;
  int level_ = 0;
  std::size_t rounds_ = 0;
  std::size_t work_ = 0;
  std::size_t solver_steps_ = 0;
};

}  // namespace

SearchResult search(Planner& planner, Encoder& encoder, const Problem& problem, Deadline deadline,
                    const std::function<void(Scene&, SearchEnd)>& inspect) {
  return Search(planner, encoder, problem).run(deadline, inspect);
}

}  // namespace tlcv
