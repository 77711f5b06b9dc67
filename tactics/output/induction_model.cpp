#include "tactics/output/induction_model.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "simulator/values/value_text.h"
#include "tactics/output/grounding.h"
#include "tactics/output/handler_runner.h"
#include "tactics/output/model_values.h"
#include "tactics/output/scenario.h"

namespace tlcv {
namespace {

/// A position of the model at which an event happens or an output is emitted.
struct Moment {
  Term position = nullptr;
  int depth = 0;
  Position actual = {};             ///< idle if the model does not say which event it is
  std::vector<Output> needed = {};  ///< the outputs that the model needs
};

bool same_output(const Output& left, const Output& right) {
  return left.event == right.event && left.arguments == right.arguments;
}

class ModelReader {
 public:
  ModelReader(Theory& theory, const sim::Program& program, RelevantModel& model, int nodes, const Clause& clause,
              const Step& step)
      : words_(theory.words()),
        component_(words_.component),
        model_(model),
        values_(words_, model, nodes),
        runner_(program, values_.universe()),
        goal_(theory.goal(clause)),
        step_(step) {
    const TermList least = theory.counterexample(clause);
    for (const Clause::Position& position : clause.positions) goal_positions_.insert(at(least[position.variable]));
  }

  std::optional<InductionModel> read() {
    find_events();
    find_outputs();
    for (Moment& moment : moments_) {
      if (moment.actual.self && !runs_as_modelled(moment)) return std::nullopt;
    }
    if (!starts_as_modelled()) return std::nullopt;
    choose_moments();
    InductionModel result{describe(), step_.handler == Step::kStart ? Step::kStart : Step::kRest};
    if (const int index = result.scenario.step; index >= 0) {
      const int handler = runner_.handler_of(moments_[index].actual);
      if (handler >= 0) result.handler = handler;
    }
    if (step_.handler != Step::kRest && step_.handler != result.handler) return std::nullopt;
    return result;
  }

 private:
  Element at(Term position) { return model_.value(position); }
  std::pair<std::int64_t, Element> place(Term position) {
    return {model_.model().place(position->sort, at(position)), at(position)};
  }
  bool is_step(const Moment& moment) {
    return step_.position != nullptr && moment.actual.self && at(moment.position) == at(step_.position);
  }
  int index_of(Term position) {
    const auto found = std::ranges::find(moments_, at(position), [&](const Moment& each) { return at(each.position); });
    return found == moments_.end() ? -1 : static_cast<int>(found - moments_.begin());
  }

  void find_events() {
    std::vector<std::optional<EventRef>> kinds{std::nullopt};
    for (const EventRef event : words_.events()) kinds.emplace_back(event);
    for (const RelevantModel::Point& point : model_.points(words_.kind(words_.terms.start())->symbol)) {
      const Term position = point.term->args[0];
      for (const std::optional<EventRef>& kind : kinds) {
        if (!model_.is_relevant(words_.kind_tag(kind)) || model_.value(words_.kind_tag(kind)) != point.value) continue;
        Position actual{kind ? PositionKind::Event : PositionKind::Periodic, kind.value_or(EventRef{}),
                        values_.node(words_.node(position))};
        actual.self = !kind || is_input(component_, *kind);
        if (kind) actual.arguments = values_.read(words_.argument_type(*kind), words_.arguments(*kind, position));
        moments_.push_back({position, model_.depths()[point.term], actual});
      }
    }
  }

  void find_outputs() {
    for (const EventRef event : words_.events()) {
      if (is_input(component_, event)) continue;
      const Type type = words_.argument_type(event);
      const Term any = words_.emits(event, words_.terms.start(), words_.values.blank(type));
      for (const RelevantModel::Point& point : model_.points(any->symbol)) {
        const Term position = point.term->args[0];
        const TermList scalars(point.term->args.begin() + 1, point.term->args.end());
        const Output output{event, values_.read(type, scalars)};
        if (point.value == 0) {
          if (values_.is_proper(type, scalars)) denied_.emplace_back(at(position), output);
          continue;
        }
        if (index_of(position) < 0)
          moments_.push_back({position, model_.depths()[point.term], {.node = values_.node(words_.node(position))}});
        Moment& moment = moments_[index_of(position)];
        moment.depth = std::min(moment.depth, model_.depths()[point.term]);
        moment.needed.push_back(output);
      }
    }
  }

  TermList field_before(std::size_t field, const Moment& moment) {
    return words_.field(field, moment.position, words_.node(moment.position));
  }
  TermList field_after(std::size_t field, const Moment& moment) {
    return words_.field(field, words_.terms.successor(moment.position), words_.node(moment.position));
  }

  /// The model's choices are not read, so the handler gets several tries to make them.
  bool runs_as_modelled(Moment& moment) {
    constexpr std::uint64_t kTriesAtChoices = 64;
    for (std::uint64_t luck = 0; luck < (runner_.chooses() ? kTriesAtChoices : 1); ++luck) {
      runner_.set_luck(luck);
      if (run_agrees(moment)) return true;
    }
    return false;
  }

  bool run_agrees(Moment& moment) {
    Position& run = moment.actual;
    const std::vector<Field>& fields = component_.fields;
    const Value initial = runner_.initial(run.node);
    run.before = Value::build(0, fields.size(), [&](std::size_t i) {
      return values_.read(fields[i].type, field_before(i, moment), initial[i]);
    });
    if (!runner_.run(run)) return false;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (!values_.agrees(fields[i].type, field_before(i, moment), run.before[i]) ||
          !values_.agrees(fields[i].type, field_after(i, moment), run.after[i]))
        return false;
    }
    const auto is_emitted = [&](const Output& output) {
      return std::ranges::any_of(run.outputs, [&](const Output& other) { return same_output(output, other); });
    };
    const auto is_wrong = [&](const auto& denial) {
      return denial.first == at(moment.position) && is_emitted(denial.second);
    };
    // Of any other run than the step, only the outputs that are needed are shown.
    return std::ranges::all_of(moment.needed, is_emitted) &&
           !(is_step(moment) && std::ranges::any_of(denied_, is_wrong));
  }

  /// Calls `visit` with the index of a field and each point at which the model reads it.
  template <typename Visit>
  void for_each_read(Visit visit) {
    for (std::size_t i = 0; i < component_.fields.size(); ++i) {
      const TermList any = words_.field(i, words_.terms.start(), words_.values.blank(Type::node())[0]);
      if (any.empty()) continue;
      for (const RelevantModel::Point& point : model_.reads(any[0]->symbol))
        visit(i, point.term->args[0], point.term->args[1]);
    }
  }

  bool starts_as_modelled() {
    bool agrees = true;
    for_each_read([&](std::size_t field, Term position, Term node) {
      if (at(position) != at(words_.terms.start())) return;
      agrees = agrees && values_.agrees(component_.fields[field].type, words_.field(field, position, node),
                                        runner_.initial(values_.node(node))[field]);
    });
    return agrees;
  }

  /// Whether the output is also there as an event.
  bool is_seen_to_run(const Moment& issuer, const Output& output) {
    return std::ranges::any_of(moments_, [&](const Moment& other) {
      return other.actual.kind == PositionKind::Event && !other.actual.self &&
             same_output(output, {other.actual.event, other.actual.arguments}) &&
             values_.is_known(words_.issuer(other.position)) &&
             at(words_.issuer(other.position)) == at(issuer.position);
    });
  }

  /// Of a request to a subcomponent and the handler run that emits it, one is enough.
  bool is_redundant(const Moment& moment) {
    if (moment.actual.kind == PositionKind::Idle)
      return std::ranges::all_of(moment.needed, [&](const Output& output) { return is_seen_to_run(moment, output); });
    const Term issuer = words_.issuer(moment.position);
    if (moment.actual.self || moment.actual.event.port == EventRef::kOwn || !values_.is_known(issuer)) return false;
    return !goal_positions_.contains(at(moment.position)) && index_of(issuer) >= 0 &&
           moments_[index_of(issuer)].actual.self;
  }

  /// Keeps those nearest to the goal.
  void choose_moments() {
    std::vector<Moment> kept;
    for (const Moment& moment : moments_) {
      if (!is_redundant(moment)) kept.push_back(moment);
    }
    std::ranges::stable_sort(kept, {}, [&](const Moment& moment) {
      return std::tuple(!is_step(moment), !goal_positions_.contains(at(moment.position)), moment.depth);
    });
    kept.resize(std::min(kept.size(), InductionModel::kMostEvents));
    std::ranges::stable_sort(kept, {}, [&](const Moment& moment) { return place(moment.position); });
    moments_ = std::move(kept);
  }

  ScenarioEvent describe(const Moment& moment) {
    const Position& actual = moment.actual;
    ScenarioEvent event = actual.kind == PositionKind::Idle ? ScenarioEvent{node_name(actual.node), "a handler run"}
                                                            : event_at(component_, actual);
    for (const Output& output : is_step(moment) ? actual.outputs : moment.needed)
      event.emits.push_back(output_text(component_, output));
    for (std::size_t i = 0; actual.self && i < component_.fields.size(); ++i) {
      const bool matters = values_.is_known(field_before(i, moment)) || values_.is_known(field_after(i, moment));
      if (!matters && !(is_step(moment) && actual.before[i] != actual.after[i])) continue;
      event.before.push_back(field_value(component_, i, actual.before[i]));
      event.after.push_back(field_value(component_, i, actual.after[i]));
    }
    const Term issuer = words_.issuer(moment.position);
    if (actual.kind == PositionKind::Event && !actual.self && values_.is_known(issuer)) event.cause = index_of(issuer);
    return event;
  }

  /// The fields that are read where the clause or the step is, but for those of the step itself.
  std::vector<ScenarioState> states(int step) {
    const Term before = step < 0 ? nullptr : moments_[step].position;
    const auto is_after = [&](Term position) {
      return before != nullptr && at(position) == at(words_.terms.successor(before));
    };
    const auto follows_goal = [&](Term position) {
      return has_role(position, SymbolRole::Successor) && goal_positions_.contains(at(position->args[0]));
    };
    std::map<std::pair<std::pair<std::int64_t, Element>, int>, std::map<std::size_t, Value>> reads;
    for_each_read([&](std::size_t field, Term position, Term node) {
      const int which = values_.node(node);
      const bool is_around = is_after(position) || (before != nullptr && at(position) == at(before));
      if (is_around ? which == moments_[step].actual.node
                    : !goal_positions_.contains(at(position)) && !follows_goal(position))
        return;
      const Value initial = runner_.initial(which)[field];
      reads[{place(is_around ? before : position), which}][field] =
          at(position) == at(words_.terms.start())
              ? initial
              : values_.read(component_.fields[field].type, words_.field(field, position, node), initial);
    });
    std::vector<ScenarioState> result;
    for (const auto& [key, fields] : reads) {
      ScenarioState& state = result.emplace_back(ScenarioState{node_name(key.second)});
      for (const Moment& moment : moments_) state.after += place(moment.position) < key.first ? 1 : 0;
      for (const auto& [field, value] : fields) state.fields.push_back(field_value(component_, field, value));
    }
    return result;
  }

  Scenario describe() {
    Scenario scenario;
    std::vector<std::string> liars;
    for (const Term node : node_constants(words_, values_.universe().nodes)) {
      scenario.nodes.push_back(node_name(values_.node(node)));
      if (!values_.agrees(Type::boolean(), {words_.honest(node)}, Value(1))) liars.push_back(scenario.nodes.back());
      if (!values_.agrees(Type::boolean(), {words_.correct(node)}, Value(1)))
        scenario.faulty.push_back(scenario.nodes.back());
    }
    for (const auto& [binder, scalars] : goal_.variables) {
      if (values_.is_known(scalars))
        scenario.variables.push_back({binder.name, to_string(values_.read(binder.type, scalars), binder.type)});
    }
    add_liars(scenario, liars);
    for (const Moment& moment : moments_) {
      if (is_step(moment)) scenario.step = static_cast<int>(scenario.events.size());
      scenario.events.push_back(describe(moment));
    }
    scenario.states = states(scenario.step);
    return scenario;
  }

  Vocabulary& words_;
  const Component& component_;
  RelevantModel& model_;
  ModelValues values_;
  HandlerRunner runner_;
  Goal goal_;
  const Step& step_;
  std::set<Element> goal_positions_;
  std::vector<Moment> moments_;
  std::vector<std::pair<Element, Output>> denied_;  ///< outputs that the model needs not to be emitted at a position
};

}  // namespace

std::optional<InductionModel> read_induction_model(Theory& theory, const sim::Program& program, RelevantModel& model,
                                                   int nodes, const Clause& clause, const Step& step) {
  return ModelReader(theory, program, model, nodes, clause, step).read();
}

}  // namespace tlcv
