#include "tactics/output/scenario.h"

#include <algorithm>

#include "logic/print.h"
#include "tactics/output/scene_values.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tlcv {
namespace {

/// A relevant position where an event of the component happens.
struct Happening {
  Term position;
  std::optional<EventRef> event;  ///< none for `periodic`
};

std::vector<Happening> happenings(Vocabulary& words, RelevantModel& scene) {
  std::vector<std::optional<EventRef>> kinds{std::nullopt};
  for (const EventRef event : words.events()) kinds.emplace_back(event);
  std::vector<Happening> result;
  for (const RelevantModel::Point& point : scene.points(words.kind(words.terms.start())->symbol)) {
    for (const std::optional<EventRef>& kind : kinds) {
      if (scene.value(words.kind_tag(kind)) == point.value) result.push_back({point.term->args[0], kind});
    }
  }
  std::ranges::stable_sort(result, {}, [&](const Happening& happening) {
    return scene.model().place(happening.position->sort, scene.value(happening.position));
  });
  return result;
}

class Narrator {
 public:
  Narrator(Theory& theory, RelevantModel& scene)
      : theory_(theory), words_(theory.words()), scene_(scene), values_(words_, scene) {}

  Scenario describe(const Goal& goal, Term only) {
    Scenario scenario;
    for (const auto& [binder, value] : goal.variables) {
      if (std::ranges::any_of(value, [&](Term scalar) { return scene_.is_relevant(scalar); })) {
        scenario.variables.push_back({binder.name, values_.text(binder.type, value)});
      }
    }
    std::vector<Happening> events = happenings(words_, scene_);
    if (only != nullptr) std::erase_if(events, [&](const Happening& other) { return !is_same(other.position, only); });
    for (const Happening& happening : events) {
      scenario.events.push_back(describe(happening));
      scenario.events.back().cause = cause(happening, events);
    }
    if (only != nullptr && events.empty()) scenario.events.push_back(initial_state(only));
    std::vector<std::string> liars;
    for (const Term node : values_.nodes()) {
      scenario.nodes.push_back(values_.text(Type::node(), {node}));
      const Term lies = words_.terms.negate(words_.honest(node));
      if (!is_false(lies) && is_known(lies) && scene_.value(lies) != 0) liars.push_back(scenario.nodes.back());
      if (is_known(words_.correct(node)) && scene_.value(words_.correct(node)) == 0)
        scenario.faulty.push_back(scenario.nodes.back());
    }
    add_liars(scenario, liars);
    return scenario;
  }

 private:
  bool is_same(Term left, Term right) { return scene_.value(left) == scene_.value(right); }

  bool is_known(Term application) {
    std::vector<Element> arguments;
    for (const Term arg : application->args) arguments.push_back(scene_.value(arg));
    return scene_.find(application->symbol, arguments) != nullptr;
  }

  std::optional<NamedValue> field(std::size_t index, Term position, Term node) {
    const TermList value = words_.field(index, position, node);
    if (std::ranges::none_of(value, [&](Term scalar) { return is_known(scalar); })) return std::nullopt;
    const Field& declared = words_.component.fields[index];
    return NamedValue{declared.name, values_.text(declared.type, value)};
  }

  std::string event_text(EventRef event, const TermList& arguments) {
    const std::vector<Type>& types = signature(words_.component, event).parameters;
    const std::vector<TermList> parts = words_.values.split(types, arguments);
    std::vector<std::string> texts;
    for (std::size_t i = 0; i < types.size(); ++i) texts.push_back(values_.text(types[i], parts[i]));
    return tlcv::event_text(words_.component, event, std::move(texts));
  }

  ScenarioEvent initial_state(Term position) {
    ScenarioEvent result;
    for (const Term node : values_.nodes()) {
      for (std::size_t i = 0; i < words_.component.fields.size(); ++i) {
        if (const auto value = field(i, position, node)) result.before.push_back(*value);
      }
      result.node = values_.text(Type::node(), {node});
      if (!result.before.empty()) break;
    }
    return result;
  }

  ScenarioEvent describe(const Happening& happening) {
    const auto& [position, event] = happening;
    const Term node = words_.node(position);
    ScenarioEvent result{values_.text(Type::node(), {node}),
                         event ? event_text(*event, words_.arguments(*event, position)) : "periodic"};
    if (event && !is_input(words_.component, *event)) return result;
    const Term next = words_.terms.successor(position);
    for (std::size_t i = 0; i < words_.component.fields.size(); ++i) {
      const std::optional<NamedValue> before = field(i, position, node);
      const std::optional<NamedValue> after = scene_.is_relevant(next) ? field(i, next, node) : std::nullopt;
      if (before) result.before.push_back(*before);
      if (before || after) result.after.push_back(after ? *after : *before);
    }
    for (const EmitSite& site : theory_.effects().sites)
      add_emits(site, 0, {{theory_.effects().now, position}}, result.emits);
    return result;
  }

  void add_emits(const EmitSite& site, std::size_t loop, const Substitution& actual, std::vector<std::string>& emits) {
    if (loop < site.loops.size()) {
      for (const TermList& element : values_.known_elements(Type::set(site.loops[loop].type))) {
        Substitution extended = pair_up(site.loops[loop].element, element);
        extended.insert(actual.begin(), actual.end());
        add_emits(site, loop + 1, extended, emits);
      }
      return;
    }
    const auto ground = [&](Term term) { return words_.terms.substitute(words_.definitions.lift(term), actual); };
    if (scene_.value(ground(site.guard)) == 0) return;
    TermList arguments;
    for (const Term argument : site.arguments) arguments.push_back(ground(argument));
    emits.push_back(event_text(site.event, arguments));
  }

  /// The event at a position that a rule derived from this one's, or from which it derived this one's.
  int cause(const Happening& effect, const std::vector<Happening>& events) {
    if (!effect.event) return -1;
    const bool emitted = !is_input(words_.component, *effect.event);
    for (int i = 0; events[i].position != effect.position; ++i) {
      const Happening& other = events[i];
      const auto derives = [&](const Happening& from, const Happening& to) {
        return std::ranges::any_of(scene_.quantities(), [&](Term term) {
          const bool links = emitted ? term->symbol->name == "issuer" : has_role(term, SymbolRole::Witness);
          return links && term->sort == to.position->sort && is_same(term, to.position) &&
                 std::ranges::any_of(term->args,
                                     [&](Term arg) { return arg->sort == term->sort && is_same(arg, from.position); });
        });
      };
      const bool sent =
          other.event && other.event->port == effect.event->port && !is_input(words_.component, *other.event);
      if (emitted ? derives(effect, other) : sent && (derives(effect, other) || derives(other, effect))) return i;
    }
    return -1;
  }

  Theory& theory_;
  Vocabulary& words_;
  RelevantModel& scene_;
  SceneValues values_;
};

}  // namespace

Scenario describe_scene(Theory& theory, RelevantModel& scene, const Goal& goal, Term only) {
  return Narrator(theory, scene).describe(goal, only);
}

std::string suggest_step(Theory& theory, RelevantModel& scene, bool saturated, bool liveness) {
  Vocabulary& words = theory.words();
  const Component& component = words.component;
  if (saturated) {
    return liveness
               ? "nothing that is known forces what the claim promises after these events: either a handler or a "
                 "premise is missing, or a subcomponent's interface promises too little"
               : "the handlers and the subcomponents' properties allow these events: if a subcomponent would never "
                 "do this, its interface must say so";
  }
  const Field* busiest = nullptr;
  std::size_t most = 1;
  for (const Field& field : component.fields) {
    const SymbolRef last =
        words.terms.find_symbol("last " + field.name + (field.type.is(TypeKind::Set) ? " at" : "") + " change");
    if (last == nullptr || scene.points(last).size() <= most) continue;
    most = scene.points(last).size();
    busiest = &field;
  }
  if (busiest != nullptr) {
    return "nothing says where this " + std::string(busiest->type.is(TypeKind::Set) ? "element" : "value") + " of `" +
           busiest->name + "` came from, but for the handler run before: state that as a lemma";
  }
  std::map<EventRef, int> counts;
  for (const Happening& happening : happenings(words, scene)) {
    if (happening.event && !is_input(component, *happening.event)) ++counts[*happening.event];
  }
  if (counts.empty()) return "state what rules this out as a lemma";
  const EventRef commonest =
      std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
  return "the chain of causes keeps passing through `" + event_name(component, commonest) +
         "`: a lemma about what holds whenever it is emitted would cut it short";
}

void add_liars(Scenario& scenario, const std::vector<std::string>& liars) {
  if (!liars.empty()) scenario.variables.push_back({"Byzantine", fmt::format("{{{}}}", fmt::join(liars, ", "))});
}

}  // namespace tlcv
