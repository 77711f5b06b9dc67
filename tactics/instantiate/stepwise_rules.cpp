// Which instances of the rules an obligation takes, and how soon.
#include <algorithm>
#include <array>
#include <string_view>

#include "tactics/instantiate/saturation.h"

namespace tlcv {
namespace {

bool is_handler_equation(const Fact& fact) { return fact.field >= 0 && fact.item >= 0; }

/// The kind of the output that a literal denies, whether as an event or as emitted.
Term denied_kind(Terms& terms, Term literal) {
  const Term atom = denied_event(literal);
  if (atom == nullptr || atom->op == TermOp::Equal) return atom == nullptr ? nullptr : atom->args[1];
  return terms.apply(terms.find_symbol(atom->symbol->name.substr(std::string_view("emits ").size())), {});
}

/// Adds the symbols that the term applies to a node at one of the positions.
void collect_fields(Term term, const TermList& positions, std::set<SymbolRef>& fields) {
  if (!mentions_any(term, positions)) return;
  const bool is_field = term->op == TermOp::Apply && term->args.size() == 2 && term->args[0]->op == TermOp::Variable &&
                        term->args[0]->sort->kind == SortKind::Position;
  if (is_field) fields.insert(term->symbol);
  for (const Term arg : term->args) collect_fields(arg, positions, fields);
}

}  // namespace

bool is_stepwise_rule(const Fact& fact) {
  constexpr std::array<std::string_view, 21> kRules{
      "Exists", "Forall", "Sets",   "Maps",   "Node",         "Arithmetic", "Types",
      "Init",   "SEq",    "ASelf",  "NForge", "Size",         "Requires",   "Sequences",
      "Images", "Sums",   "Choose", "Loops",  "HonestNForge", "Byzantine",  "Up"};
  // Counting does the work of the rules that compare sizes, and `match_prefixes` of those that chain common prefixes.
  constexpr std::array<std::string_view, 10> kCompared{
      "Size subset",   "Size proper",        "Size disjoint",   "Size overlap",          "Size short",
      "Size positive", "Sequences triangle", "Sequences agree", "Sequences common take", "Sequences common concat"};
  if (fact.basis != Basis::Rule) return false;
  if (std::ranges::any_of(kCompared, [&](std::string_view name) { return fact.name.starts_with(name); })) return false;
  return fact.stepwise || is_handler_equation(fact) || std::ranges::find(kRules, fact.rule) != kRules.end() ||
         (fact.rule == "Idle" && fact.variables.empty()) || (fact.rule == "ExeOrder" && fact.span.file != nullptr);
}

/// An output that nothing speaks of need not be followed to its event, nor a loop to each of its outputs.
void Saturation::find_watched_events() {
  watched_.clear();
  watched_fields_.clear();
  watched_addressees_.clear();
  const auto watch = [&](Term body, int weight, bool events_only) {
    for (const Term literal : disjuncts(body)) {
      const Term atom = denied_event(literal);
      if (atom == nullptr || (events_only && atom->op != TermOp::Equal)) continue;
      const Term kind = denied_kind(theory_.terms(), literal);
      for (const Term key : {kind, atom->op == TermOp::Equal ? theory_.terms().negate(theory_.terms().equal(
                                                                   theory_.words().kind(roots_[0]), kind))
                                                             : kind}) {
        int& known = watched_.try_emplace(key, weight).first->second;
        known = std::min(known, weight);
      }
    }
  };
  for (const Abstraction& definition : theory_.words().definitions.quantifiers()) {
    const auto holds = [](const RelevantModel::Point& point) { return point.value != 0; };
    if (std::ranges::none_of(model_.points(definition.symbol), holds)) continue;
    watch(definition.body, 0, false);
    for (const Term literal : disjuncts(definition.body)) {
      const Term atom = denied_event(literal);
      const bool is_to_any = atom != nullptr && atom->op == TermOp::Apply && atom->args.size() > 1 &&
                             std::ranges::count(definition.bound, atom->args[1]) > 0;
      if (atom == nullptr || is_to_any) continue;
      const auto parameter = std::ranges::find(definition.parameters, atom->args.size() > 1 ? atom->args[1] : nullptr);
      const bool is_named = atom->op == TermOp::Apply && parameter != definition.parameters.end();
      for (const RelevantModel::Point& point : model_.points(definition.symbol)) {
        if (!holds(point)) continue;
        watched_addressees_.emplace(
            denied_kind(theory_.terms(), literal),
            is_named ? model_.arguments(point)[parameter - definition.parameters.begin()] : kOpen);
      }
    }
    TermList positions = definition.bound;
    std::erase_if(positions, [](Term variable) { return variable->sort->kind != SortKind::Position; });
    collect_fields(definition.body, positions, watched_fields_);
  }
  for (const Lemma& lemma : lemmas_) {
    if (lemma.slack > 0 && lemma.clause != goal_) watch(theory_.facts()[lemma.clause->fact].body, 1, false);
  }
}

/// Whether the handler run has an output of the site's event, in the model or among the proposals.
bool Saturation::has_output(const Round& round, const Fact& site, const JoinResult& match) {
  Vocabulary& words = theory_.words();
  const EventRef event = theory_.effects().sites[site.item].event;
  const SymbolRef emits = words.emits(event, roots_[0], words.arguments(event, roots_[0]))->symbol;
  const auto is_there = [&](const RelevantModel::Point& point) {
    return point.value != 0 && model_.arguments(point)[0] == match.values[0];
  };
  const auto is_proposed = [&](const Proposal& other) {
    return other.instance.fact == site.index && other.instance.arguments[0] == match.arguments[0];
  };
  return std::ranges::any_of(model_.points(emits), is_there) || std::ranges::any_of(round.proposals, is_proposed);
}

std::optional<int> Saturation::weight_of(const Round& round, const Fact& fact, const JoinPlan& plan,
                                         const JoinResult& match) {
  Vocabulary& words = theory_.words();
  const int weight = plan.weight + match.novelty + (match.asks ? 1 : 0);
  if (fact.rule == "Emits" && fact.name.starts_with("Emits site")) {
    const EmitSite& site = theory_.effects().sites[fact.item];
    const bool is_sure = match.open <= 1 && site.loops.empty();
    const auto watched = watched_.find(words.kind_tag(site.event));
    if (is_sure || watched == watched_.end()) return is_sure ? std::optional(0) : std::nullopt;
    // A lemma seldom learns more from a second turn of a loop than from the first, nor does a quantifier that has no
    // regard to the one argument in which they differ.
    constexpr int kFurtherTurn = 3;
    const TermList elements = site.elements();
    const auto varies = [&](Term argument) { return mentions_any(argument, elements); };
    const auto turn = std::ranges::find(elements, site.arguments.empty() ? nullptr : site.arguments.front());
    const auto is_addressee = [&](const std::pair<Term, Element>& each) {
      return each.first == watched->first && (each.second == kOpen || turn == elements.end() ||
                                              each.second == match.values[1 + (turn - elements.begin())]);
    };
    const bool is_alike =
        watched->second > 0 || (std::ranges::none_of(watched_addressees_, is_addressee) && !site.arguments.empty() &&
                                std::none_of(site.arguments.begin() + 1, site.arguments.end(), varies));
    const bool is_further = !site.loops.empty() && is_alike && has_output(round, fact, match);
    return (is_further ? kFurtherTurn : watched->second) + match.novelty;
  }
  if (fact.stepwise && fact.forward) {
    const EventRef event = words.events()[fact.item];
    const auto watched = watched_.find(theory_.terms().negate(words.happens(event, roots_[0])));
    if (watched == watched_.end()) return std::nullopt;
    Join join(plans_, model_);
    const auto is_its_run = [&](const RelevantModel::Point& issuer) {
      const Term run = issuer.term->args[0];
      if (issuer.value != match.values[0] || join.evaluate(words.happens(event, run), {}) != 1) return false;
      return std::ranges::equal(words.arguments(event, run), std::span(match.values).subspan(1), {},
                                [&](Term scalar) { return join.evaluate(scalar, {}); });
    };
    if (std::ranges::any_of(model_.points(words.issuer(roots_[0])->symbol), is_its_run)) return std::nullopt;
    return watched->second;
  }
  if (fact.rule == "InvSA") {
    // Of a flag that is set, an option with a value or an element of a set; and not right after the run that did it.
    const Term read = match.support[0];
    const auto follows_step = [&](const RelevantModel::Point& next) { return next.value == match.values[0]; };
    const bool is_set = read->sort->kind == SortKind::Bool && model_.value(read) != 0 &&
                        words.values.head(read->symbol) == read->symbol;
    if (!is_set || std::ranges::any_of(model_.points(theory_.terms().successor(roots_[0])->symbol), follows_step))
      return std::nullopt;
    return 1;
  }
  // That a set is not empty is of use only by way of an element.
  const auto is_empty = [](Term set) { return set->op == TermOp::Apply && set->symbol->name.starts_with("empty "); };
  if (fact.name.starts_with("Sets equal") && std::ranges::any_of(match.arguments, is_empty)) return 0;
  if (fact.name == "Node each" || fact.name == "Size full") return 0;
  return weight;
}

void Saturation::trace_fields() {
  if (std::exchange(traces_fields_, true)) return;
  for (const Fact& fact : theory_.facts()) {
    if (fact.rule == "InvSA") rules_.push_back(fact.index);
  }
}

/// Two outputs of one handler run are told apart, and put in order, by their statements and loop elements.
void Saturation::match_siblings(Round& round) {
  Vocabulary& words = theory_.words();
  const std::span<const RelevantModel::Point> outputs = model_.points(words.issuer(roots_[0])->symbol);
  for (const RelevantModel::Point& output : outputs) {
    const auto sibling = std::ranges::find_if(
        outputs, [&](const RelevantModel::Point& other) { return &other != &output && other.value == output.value; });
    if (sibling == outputs.end()) continue;
    const Term run = output.term->args[0];
    for (const EventRef event : words.events()) {
      if (is_input(words.component, event) || round.join.evaluate(words.happens(event, run), {}) != 1) continue;
      const std::string rule = event.port == EventRef::kOwn ? "OI' " : "OR' ";
      const Fact& fact = *theory_.find_fact(rule + words.kind_tag(event)->symbol->name);
      if (round.join.evaluate(fact.body, {model_.value(run)}) != 1)
        propose(round, {{fact.index, {run}}, {output.term, sibling->term}}, 0);
    }
  }
}

/// What a lemma says of a field after an event bears on a state only once that state has a position before it.
void Saturation::match_predecessors(Round& round, Term part) {
  if (part->free.empty()) return;
  if (part->op != TermOp::Apply || part->args.size() != 2 || !has_role(part->args[0], SymbolRole::Successor)) {
    for (const Term arg : part->args) match_predecessors(round, arg);
    return;
  }
  for (const RelevantModel::Point& read : model_.points(part->symbol)) {
    const Element state = model_.arguments(read)[0];
    if (std::ranges::count(model_.points(part->args[0]->symbol), state, &RelevantModel::Point::value) == 0)
      propose(round, {{theory_.find_fact("PostPre ")->index, {read.term->args[0]}}, {read.term}}, 1);
  }
}

void Saturation::match_rules(Round& round) {
  for (; known_facts_ < theory_.facts().size(); ++known_facts_) {
    if (is_stepwise_rule(theory_.facts()[known_facts_])) rules_.push_back(known_facts_);
  }
  constexpr int kMaxSlack = 2;
  const Fact* fact = nullptr;
  const JoinPlan* plan = nullptr;
  const std::function<void(const JoinResult&)> take = [&](const JoinResult& match) {
    const std::optional<int> weight = weight_of(round, *fact, *plan, match);
    if (!weight) return;
    Instance instance{fact->index, match.arguments};
    // A variable that only a trigger has must not make instances differ.
    for (std::size_t i = 0; i < instance.arguments.size(); ++i) {
      if ((plan->used >> i & 1U) == 0)
        instance.arguments[i] =
            theory_.terms().call("blank " + fact->variables[i]->sort->name, {}, fact->variables[i]->sort);
    }
    propose(round, {std::move(instance), match.support, 0, match.open == 0}, *weight);
  };
  const auto is_watched = [&](int field) {
    if (watched_fields_.empty()) return false;
    const TermList scalars = theory_.words().field(field, roots_[0], theory_.words().node(roots_[0]));
    return std::ranges::any_of(scalars, [&](Term scalar) { return watched_fields_.contains(scalar->symbol); });
  };
  for (const std::size_t index : rules_) {
    fact = &theory_.facts()[index];
    for (const JoinPlan& each : plans_.of(*fact)) {
      // A field after a handler run is of interest only where something reads it, there or at every position.
      const bool is_wanted =
          !is_handler_equation(*fact) || (&each == &plans_.of(*fact).front() && is_watched(fact->field));
      if (each.weight > (is_wanted ? std::max(round.level, 1) : 0)) continue;
      plan = &each;
      round.join.run(each, std::clamp(round.level - each.weight, 0, kMaxSlack), take);
    }
  }
  match_siblings(round);
  for (const Lemma& lemma : lemmas_) {
    const auto is_event = [](const Clause::Position& position) { return position.phase != Clause::Phase::State; };
    if (round.level > 0 && lemma.is_written && std::ranges::none_of(lemma.clause->positions, is_event))
      match_predecessors(round, theory_.facts()[lemma.clause->fact].body);
  }
  for (const Type& type : theory_.words().values.collections()) {
    if (round.level > counts_from_ && type.is(TypeKind::Set)) match_sizes(round, type);
    if (type.is(TypeKind::Seq)) match_prefixes(round, type);
  }
}

}  // namespace tlcv
