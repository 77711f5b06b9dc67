#include "tactics/instantiate/appraiser.h"

#include <algorithm>
#include <array>

namespace tlcv {
namespace {

/// How far beyond the present level free instances go.
constexpr int kFreeReach = 6;
constexpr int kIdleLemmaSteps = 2;
constexpr int kUnawaitedSteps = 5;

}  // namespace

bool relates_positions(const Fact& fact) {
  return std::ranges::count_if(fact.variables, [&](Term variable) {
           return variable->sort->kind == SortKind::Position && mentions(fact.body, variable);
         }) > 1;
}

/// That a set meets itself or the set of all nodes is no news, and two sets need be taken in one order only.
bool Appraiser::is_trivial(const Fact& fact, const Match& match) {
  if (fact.rule != "Quorum" && fact.rule != "Size") return false;
  if (fact.name == "Quorum grow" && match.arguments[0] == theory_.words().nodes()) {
    // Where the correct nodes are a majority, they make the better witnesses.
    const Term correct = theory_.words().correct_nodes();
    return scene_.is_relevant(theory_.words().size(correct)) && scene_.value(correct) != match.values[0];
  }
  if (fact.name.starts_with("Size disjoint")) {
    const auto is_repeat = [&](std::size_t i) { return match.values[i] == match.values[(i + 1) % 3]; };
    return match.arguments[0]->id > match.arguments[1]->id || is_repeat(0) || is_repeat(1) || is_repeat(2);
  }
  const bool is_pair = fact.name == "Quorum meet" || fact.name == "Size overlap";
  if (!is_pair && fact.name != "Quorum member") return false;
  const Term nodes = theory_.words().nodes();
  return match.arguments[0] == nodes ||
         (is_pair && (match.arguments[1] == nodes || match.values[0] == match.values[1] ||
                      match.arguments[0]->id > match.arguments[1]->id));
}

/// Whether the match has a position that is a value of `anchor`, at the same arguments as its other variables.
bool Appraiser::is_anchored(const Match& match, SymbolRef anchor) const {
  const auto is_taken = [&](Element value) { return std::ranges::find(match.values, value) != match.values.end(); };

  return std::ranges::any_of(scene_.points(anchor), [&](const RelevantModel::Point& point) {
    return is_taken(point.value) &&
           std::all_of(scene_.arguments(point), scene_.arguments(point) + anchor->domain.size(), is_taken);
  });
}

/// A variable that only a trigger has must not make instances differ.
TermList Appraiser::used_arguments(const Fact& fact, const Match& match) {
  TermList arguments(match.arguments.begin(), match.arguments.begin() + std::ssize(fact.variables));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Term variable = fact.variables[i];
    if (variable->sort->kind == SortKind::Position && !mentions(fact.body, variable))
      arguments[i] = theory_.terms().start();
  }
  return arguments;
}

/// The depth of the instance: that of its deepest term, more if it pairs that with values found elsewhere.
int Appraiser::depth_of(const Fact& fact, const Plan& plan, const Match& match, int steps) const {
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
  const int surcharge = fact.rule == "APer" ? guessed[0] : std::min(matched, guessed[0]) / 2 + guessed[1];
  return ((deepest + surcharge) / kStep + steps) * kStep;
}

/// The further steps for an instance that the scene gives little reason for.
int Appraiser::doubt(const Fact& fact, const Match& match) {
  if (fact.rule == "OI")
    return matcher_.is_awaited(theory_.effects().sites[fact.item], match.values) ? 0 : kUnawaitedSteps;
  if (fact.name.starts_with("Sets equal")) {
    // A handler that waits for all nodes lacks one. That a field has changed is seldom worth a witness.
    if (std::ranges::count(match.arguments, theory_.words().nodes()) > 0) return match.support.size() == 1 ? -1 : 0;
    return match.arguments[0]->symbol == match.arguments[1]->symbol ? 2 : 0;
  }
  if (fact.rule == "OR" || match.open_quantifiers == 0) return 0;
  // Each premise that is not known to hold starts a search of its own for why it might not.
  const int premises = match.open_quantifiers - 1;
  if (fact.conjunct == nullptr) return std::min(premises, 2);
  return std::min(3 * premises, 5) + (match.open_atoms > 0 ? 2 : 0);
}

std::optional<Candidate> Appraiser::appraise(const Premise& premise, const Plan& plan, const Match& match) {
  const Fact& fact = theory_.facts()[premise.fact];
  if (premise.only_when && (scene_.value(match.support[0]) != 0) != *premise.only_when) return std::nullopt;
  if (premise.position != nullptr && std::ranges::count(match.values, scene_.value(premise.position)) == 0)
    return std::nullopt;
  if (is_trivial(fact, match) || (premise.anchor != nullptr && !is_anchored(match, premise.anchor)))
    return std::nullopt;
  const int weight = plan.weight + premise.reluctance;
  // A lemma that only leaves the scene open would fill it with fields that nothing has asked about.
  const bool is_idle = weight == 0 && !match.conflict && fact.conjunct != nullptr && fact.basis != Basis::Smaller;
  int steps = (is_idle ? kIdleLemmaSteps : weight + match.reluctance) + doubt(fact, match);
  // A fact that feeds on its own results could go on for ever.
  const auto is_own_result = [&](Term term) { return depths_.lineage(term)[fact.index % Lineage().size()]; };
  if (steps > 0 && std::ranges::any_of(match.support, is_own_result)) steps += wariness_;
  return Candidate{{fact.index, used_arguments(fact, match)},
                   match.support,
                   depth_of(fact, plan, match, steps),
                   is_idle ? 1 : plan.delay,
                   match.conflict,
                   steps == 0};
}

bool Appraiser::is_due(const Candidate& candidate, const Match& match, int level) const {
  if (!candidate.is_free || candidate.level() > level + kFreeReach) return false;
  if (candidate.level() <= level || !relates_positions(theory_.facts()[candidate.instance.fact])) return true;
  // Two answers need not agree until something asks about one of them.
  return std::ranges::any_of(match.sources, [&](const auto& source) {
    const Term term = source.first;
    return term->sort->kind != SortKind::Position && term->args.size() > 1 && depths_[term] / kStep <= level;
  });
}

}  // namespace tlcv
