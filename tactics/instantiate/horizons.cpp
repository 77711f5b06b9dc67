#include "tactics/instantiate/horizons.h"

#include <algorithm>
#include <unordered_map>

namespace tlcv {
namespace {

class Leveller {
 public:
  Leveller(Theory& theory, RelevantModel& scene) : theory_(theory), scene_(scene) {}

  /// The highest horizon that the term depends on, where a position inside it counts as the horizon that it lies
  /// within.
  std::size_t level(Term term) {
    if (is_finite(term)) return 0;
    if (const auto known = levels_.find(term); known != levels_.end()) return known->second;
    std::size_t result = theory_.level(term);
    for (const Term arg : term->args) result = std::max(result, std::min(level(arg), enclosing_horizon(arg)));
    return levels_[term] = result;
  }

  /// The positions inside the term that must lie within horizon `limit` for it to have that level.
  void collect_cuts(Term term, std::size_t limit, TermList& cuts) {
    if (is_free_of_bounds(term)) return;
    for (const Term arg : term->args) {
      if (is_finite(arg) || std::ranges::find(cuts, arg) != cuts.end()) continue;
      if (level(arg) > limit) {
        cuts.push_back(arg);
      } else {
        collect_cuts(arg, limit, cuts);
      }
    }
  }

  bool lies_within(Term term, Term bound) {
    const Model& model = scene_.model();
    const int margin = term->sort->kind == SortKind::Nat ? 1 : 0;
    return model.place(term->sort, scene_.value(term)) + margin <= model.place(term->sort, scene_.value(bound));
  }

  std::size_t enclosing_horizon(Term term) {
    for (std::size_t k = 1; term->sort->kind == SortKind::Position && k <= Theory::kHorizons; ++k) {
      if (scene_.is_relevant(theory_.horizon(k)) && lies_within(term, theory_.horizon(k))) return k;
    }
    return Theory::kHorizons + 1;
  }

 private:
  bool is_free_of_bounds(Term term) {
    if (const auto known = free_.find(term); known != free_.end()) return known->second;
    const bool is_free =
        is_finite(term) ||
        (theory_.level(term) == 0 && std::ranges::all_of(term->args, [&](Term arg) { return is_free_of_bounds(arg); }));
    return free_[term] = is_free;
  }

  bool is_finite(Term term) {
    return term->sort->kind == SortKind::Bool || term->sort == theory_.words().values.node_sort();
  }

  Theory& theory_;
  RelevantModel& scene_;
  std::unordered_map<Term, std::size_t> levels_;
  std::unordered_map<Term, bool> free_;
};

}  // namespace

std::vector<Instance> unbounded_terms(Theory& theory, RelevantModel& scene) {
  Leveller leveller(theory, scene);
  std::vector<Instance> result;
  for (const Term term : scene.quantities()) {
    const std::size_t level = leveller.level(term);
    if (level >= Theory::kHorizons) continue;
    const Term bound = term->sort->kind == SortKind::Nat ? theory.ceiling(level + 1) : theory.horizon(level + 1);
    if (!scene.is_relevant(bound) || leveller.lies_within(term, bound)) continue;
    TermList cuts;
    leveller.collect_cuts(term, level, cuts);
    result.push_back({Theory::kFinite, joined({term, bound}, cuts)});
  }
  return result;
}

std::size_t horizon_over(Theory& theory, RelevantModel& scene, Term position) {
  Leveller leveller(theory, scene);
  return std::min(leveller.enclosing_horizon(position), leveller.level(position) + 1);
}

}  // namespace tlcv
