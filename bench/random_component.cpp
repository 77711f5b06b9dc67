#include "bench/random_component.h"

#include <fmt/format.h>

#include <set>
#include <stdexcept>

#include "bench/random_assertions.h"
#include "frontend/load.h"
#include "logic/print.h"

namespace tlcv::bench {
namespace {

constexpr int kMaxDrafts = 200;
constexpr int kClaimsOfComponent = 16;

Type colour_type() { return Type::enumeration("Colour", {}, {{"Red", {}}, {"Green", {}}, {"Blue", {Type::nat()}}}); }

Type tagged_type(const Type& content) {
  return Type::enumeration("Tagged", {content}, {{"Plain", {content}}, {"Stamped", {Type::nat(), content}}});
}

constexpr const char* kTypes = R"(types:
  Colour: [Red, Green, Blue(Nat)]
  Tagged<T>:
    - Plain(T)
    - Stamped(Nat, T)
)";

/// A subcomponent that keeps its properties only if its user meets its condition.
constexpr const char* kGate = R"(interface:
  name: Gate<M>
  faults: [recovery, byzantine]
  constants:
    width: Nat
  requires:
    wide: width > 1
  requests:
    - send(Node, M)
  indications:
    - deliver(Node, M)
  properties:
    no_forge: deliver(q, m)@p <~ send(q, m)@p
    passes: send(q, m)@p ~> deliver(q, m)@p
    no_repeat: (send(q, m)@p => not earlier send(q, m)@p) -> (deliver(q, m)@p => not earlier deliver(q, m)@p)
    in_turn: deliver(q, m)@p => (true since send(q, m)@p)
component:
  name: PlainGate
  implements: Gate<M>
  handlers:
    send(to, m): |
      if width > 0:
        emit deliver(if width > 1 then to else me, m)
)";

/// A subcomponent that acts on a recovery, and whose properties speak of it.
constexpr const char* kDiary = R"(interface:
  name: Diary<M>
  faults: [recovery, byzantine]
  requests:
    - send(Node, M)
  indications:
    - deliver(Node, M)
  properties:
    no_forge: deliver(q, m)@p <~ send(q, m)@p
    passes: send(q, m)@p => ever deliver(q, m)@p
    recalls: recovers@p and once send(q, m)@p ~> deliver(q, m)@p
    no_repeat: (always not recovers@p) -> (deliver(q, m)@p => not earlier deliver(q, m)@p)
component:
  name: PlainDiary
  implements: Diary<M>
  durable:
    kept: "Set<(Node, M)> = {}"
  state:
    told: "Set<(Node, M)> = {}"
  handlers:
    send(to, m): |
      kept += {(to, m)}
      if (to, m) not in told:
        told += {(to, m)}
        emit deliver(to, m)
    recover: |
      for (to, m) in kept:
        emit deliver(to, m)
)";

class ComponentWriter {
 public:
  ComponentWriter(sim::Random& random, bool extended, Faults faults) : random_(random), expressions_(random, extended) {
    vocabulary_.faults = faults;
    if (faults != Faults()) events_ += "  faults: " + to_string(faults) + "\n";
    vocabulary_.extended = extended;
    // Few types, used often, so that values flow from requests through state and messages to indications.
    palette_ = {generic_ ? Type::parameter("M") : scalar(), random_.percent(60) ? Type::nat() : scalar()};
    palette_.push_back(compound());
    if (extended && random_.percent(40)) palette_.push_back(Type::sequence(random_.pick(palette_)));
    if (extended && random_.percent(60)) add_constants();
    add_own_events();
    for (int i = random_.pick({1, 1, 1, 2}); i > 0; --i) add_use(std::string(1, static_cast<char>('t' + i)));
    add_fields();
    add_handlers();
    events_ += "  definitions:\n    \"special(p: Node)\": |\n      " + random_definition(vocabulary_, random_) + "\n";
    vocabulary_.definitions.emplace_back("special");
  }

  const Vocabulary& vocabulary() const { return vocabulary_; }

  std::string file(const std::string& properties, const std::string& lemmas) const {
    const char* name = generic_ ? "Subject<M>" : "Subject";
    return fmt::format(
        "import: [{}]\n{}interface:\n  name: {}\n{}{}component:\n  name: Generated\n  implements: {}\n{}{}", imports_,
        kTypes, name, events_, properties.empty() ? "" : "  properties:\n" + properties, name,
        "  uses:\n" + uses_ + "  state:\n" + state_ + (durable_.empty() ? "" : "  durable:\n" + durable_) +
            "  handlers:\n" + handlers_,
        lemmas.empty() ? "" : "  lemmas:\n" + lemmas);
  }

 private:
  Type scalar() { return random_.pick({Type::nat(), Type::node(), Type::node(), Type::boolean(), colour_type()}); }

  Type compound() {
    const Type part = random_.pick(palette_);
    const Type nodes = Type::set(Type::node());
    return random_.pick({Type::tuple({Type::nat(), part}), Type::tuple({Type::node(), part}), Type::option(part),
                         Type::set(part), nodes, tagged_type(part), Type::tuple({nodes, part}),
                         Type::set(Type::set(part)), Type::map(Type::node(), Type::nat()),
                         Type::map(Type::boolean(), Type::boolean())});
  }

  void add_constants() {
    vocabulary_.constants = {{"k1", Type::nat()},
                             {"k2", random_.percent(50) ? Type::set(Type::node()) : random_.pick(palette_)}};
    events_ += "  constants:\n";
    for (const Operand& each : vocabulary_.constants)
      events_ += "    " + each.text + ": " + to_string(each.type) + "\n";
    if (random_.percent(20)) return;
    if (vocabulary_.faults.byzantine && random_.percent(40)) {
      events_ +=
          fmt::format("  requires:\n    given: |\n      {}\n",
                      random_.pick({"size(Byzantine) <= k1", "size(Nodes) > 3 * size(Byzantine)", "Byzantine != {}"}));
      return;
    }
    const std::string condition =
        random_.percent(40)
            ? expressions_.condition(vocabulary_.constants, 1)
            : random_.pick({"k1 > 0", "k1 > 1", "size(Nodes) > k1", "size(Nodes - Correct) <= k1", "Correct != Nodes"});
    events_ += "  requires:\n    given: |\n      " + condition + "\n";
  }

  int add_event(EventShape shape) {
    vocabulary_.events.push_back(std::move(shape));
    return static_cast<int>(vocabulary_.events.size()) - 1;
  }

  void add_own_events() {
    for (const bool request : {true, false}) {
      events_ += request ? "  requests:\n" : "  indications:\n";
      for (int i = random_.between(1, 2); i > 0; --i) {
        EventShape shape{fmt::format("{}{}", request ? "ask" : "tell", i), {}, true, request};
        if (random_.percent(35)) shape.parameters.push_back(Type::node());
        if (random_.percent(85)) shape.parameters.push_back(i == 1 ? palette_[0] : random_.pick(palette_));
        const std::string types = shape.parameters.empty() ? "" : to_string(Type::tuple(shape.parameters));
        events_ += "    - " + shape.name + types + "\n";
        add_event(std::move(shape));
      }
    }
  }

  void add_use(const std::string& name) {
    struct Offer {
      const char* file;
      const char* interface;
      const char* request;
      std::vector<const char*> indications;
    };
    const std::vector<Offer> offers{
        {nullptr, "Link", "send", {"deliver"}},
        {"stubborn_link", "StubbornLink", "send", {"deliver"}},
        {"perfect_link", "PerfectLink", "send", {"deliver"}},
        {"best_effort_broadcast", "BestEffortBroadcast", "broadcast", {"deliver"}},
        {"uniform_reliable_broadcast", "UniformReliableBroadcast", "broadcast", {"deliver"}},
        {"failure_detector", "EventuallyPerfectFailureDetector", nullptr, {"suspect", "restore"}},
        {"leader_elector", "EventualLeaderElector", nullptr, {"trust"}},
        {"gate", "Gate", "send", {"deliver"}},
        {"diary", "Diary", "send", {"deliver"}},
        {"logged_stubborn_link", "LoggedStubbornLink", "send", {"deliver"}},
        {"logged_authenticated_link", "LoggedAuthenticatedLink", "send", {"deliver"}},
        {"logged_link", "LoggedLink", "send", {"deliver"}},
        {"logged_broadcast", "LoggedBroadcast", "broadcast", {"deliver"}},
        {"authenticated_link", "AuthenticatedLink", "send", {"deliver"}},
    };
    const auto [recovery, byzantine] = vocabulary_.faults;
    const int gate = vocabulary_.extended ? 35 : 0;
    const Offer& offer = offers[random_.weighted(
        !recovery && !byzantine ? std::vector{40, 15, 18, 12, 3, 7, 5, gate}
                                : std::vector{50, 0, 0, 0, 0, 0, 0, gate / 2, recovery ? 25 : 5, 12, 6,
                                              byzantine ? 0 : 10, byzantine ? 0 : 6, recovery ? 0 : 15})];
    std::vector<Type> index;
    if (vocabulary_.extended && offer.file != nullptr && random_.percent(50))
      index = {random_.pick({Type::nat(), Type::nat(), Type::boolean(), Type::node()})};
    const auto add_member_event = [&](const char* event, std::vector<Type> parameters, bool input) {
      parameters.insert(parameters.begin(), index.begin(), index.end());
      return add_event({name + "." + event, std::move(parameters), false, input, !index.empty()});
    };
    if (offer.file != nullptr && imported_.insert(offer.file).second) {
      imports_ += (imports_.empty() ? "" : ", ") + std::string(offer.file);
    }
    const Type message = random_.pick(palette_);
    vocabulary_.uses.push_back(name);
    const bool is_gate = std::string_view(offer.interface) == "Gate";
    uses_ += fmt::format(
        "    {}{}: {}{}{}\n", name, index.empty() ? "" : "[" + to_string(index[0]) + "]", offer.interface,
        offer.request != nullptr ? "<" + to_string(message) + ">" : "",
        is_gate ? "(width = " + expressions_.value(Type::nat(), vocabulary_.constants, 1).value_or("2") + ")" : "");
    if (offer.request == nullptr) {
      for (const char* indication : offer.indications) add_member_event(indication, {Type::node()}, true);
      return;
    }
    const std::vector<Type> addressed{Type::node(), message};
    const bool sends = std::string_view(offer.request) == "send";
    const int request = add_member_event(offer.request, sends ? addressed : std::vector{message}, false);
    vocabulary_.flows.emplace_back(request, add_member_event(offer.indications[0], addressed, true));
  }

  /// There is always a field that is ordered and one that is a set.
  void add_fields() {
    const Type any = random_.pick(palette_);
    std::vector<Type> types{random_.pick({Type::nat(), Type::nat(), Type::boolean(), Type::option(palette_[0])}),
                            Type::set(random_.percent(35) ? Type::node() : random_.pick(palette_))};
    for (int more = random_.below(3); more > 0; --more) {
      types.push_back(random_.pick({Type::nat(), Type::boolean(), Type::option(any), any,
                                    Type::map(Type::node(), Type::nat()), Type::map(any, Type::set(Type::node())),
                                    Type::map(Type::nat(), Type::map(Type::node(), Type::boolean()))}));
    }
    if (vocabulary_.extended) types.push_back(Type::sequence(any));
    if (vocabulary_.extended && random_.percent(60)) types.push_back(Type::map(Type::node(), Type::nat()));
    for (const Type& type : types) {
      const std::optional<std::string> initial = expressions_.value(type, random_.percent(30) ? me() : Operands(), 0);
      if (!initial) continue;
      vocabulary_.fields.push_back({fmt::format("f{}", vocabulary_.fields.size() + 1), type});
      (vocabulary_.faults.recovery && random_.percent(50) ? durable_ : state_) +=
          fmt::format("    {}: \"{} = {}\"\n", vocabulary_.fields.back().text, to_string(type), *initial);
    }
  }

  Operands me() const {
    Operands operands{{"me", Type::node()}};
    operands.insert(operands.end(), vocabulary_.constants.begin(), vocabulary_.constants.end());
    return operands;
  }

  /// `key` is the head of a handler that has no event.
  void add_handler(std::optional<int> event, bool must_match, const char* key = "periodic") {
    Operands operands = me();
    operands.insert(operands.end(), vocabulary_.fields.begin(), vocabulary_.fields.end());
    std::vector<std::string> patterns;
    for (const Type& type : event ? vocabulary_.events[*event].parameters : std::vector<Type>())
      patterns.push_back(expressions_.pattern(type, must_match, operands));
    trigger_ = event;
    const std::string head = event ? vocabulary_.events[*event].text(std::move(patterns)) : key;
    handlers_ += "    " + head + ": |\n" + block(operands, 0, true);
  }

  void add_handlers() {
    for (int event = 0; event < static_cast<int>(vocabulary_.events.size()); ++event) {
      if (!vocabulary_.events[event].input || (event > 0 && random_.percent(8))) continue;
      const bool selective = !vocabulary_.events[event].parameters.empty() && random_.percent(30);
      add_handler(event, !selective);
      if (selective && random_.percent(60)) add_handler(event, true);
    }
    if (random_.percent(50)) add_handler(std::nullopt, true);
    if (vocabulary_.faults.recovery && random_.percent(60)) add_handler(std::nullopt, true, "recover");
  }

  std::optional<std::string> assignment(const Operands& operands) {
    Operand target = random_.pick(vocabulary_.fields);
    while (target.type.is(TypeKind::Map) && random_.percent(90)) {
      const std::optional<std::string> key = expressions_.value(target.type.argument(0), operands, 0);
      if (!key) break;
      target = {target.text + "[" + *key + "]", target.type.argument(1)};
    }
    if (target.type.is(TypeKind::Nat) && random_.percent(30)) return fmt::format("{0} := {0} + 1", target.text);
    if (target.type.is(TypeKind::Seq) && random_.percent(50)) {
      if (const auto item = expressions_.value(target.type.argument(0), operands, 0))
        return target.text + " += [" + *item + "]";
    }
    const bool grows = target.type.is(TypeKind::Set) && random_.percent(60);
    const std::optional<std::string> value =
        expressions_.value(grows ? target.type.argument(0) : target.type, operands, grows ? 0 : 2);
    if (!value) return std::nullopt;
    return grows ? fmt::format("{0} := {0} + {{{1}}}", target.text, *value) : target.text + " := " + *value;
  }

  std::optional<std::string> emission(const Operands& operands) {
    // Sending in answer to every delivery floods the links, and leaves no lasso.
    const bool from_client = trigger_ && vocabulary_.events[*trigger_].own;
    std::vector<int> weights;
    for (const EventShape& shape : vocabulary_.events)
      weights.push_back(shape.input ? 0 : shape.own ? 5 : from_client ? 15 : trigger_ ? 1 : 4);
    const int event = random_.weighted(weights);
    std::vector<std::string> arguments;
    for (const Type& type : vocabulary_.events[event].parameters) {
      const std::optional<std::string> argument = expressions_.value(type, operands, random_.below(2));
      if (!argument) return std::nullopt;
      arguments.push_back(*argument);
    }
    if (trigger_) vocabulary_.flows.emplace_back(*trigger_, event);
    return "emit " + vocabulary_.events[event].text(std::move(arguments));
  }

  std::string branches(const Operands& operands, int depth, bool may_assign, const std::string& indent) {
    std::string text;
    for (const char* word : {"if", "elif"}) {
      Operands inside = operands;
      const std::string guard = expressions_.guard(inside, random_.below(2));
      text += fmt::format("{}{} {}:\n{}", indent, word, guard, block(inside, depth + 1, may_assign));
      if (!random_.percent(15)) break;
    }
    return random_.percent(30) ? text + indent + "else:\n" + block(operands, depth + 1, may_assign) : text;
  }

  std::string loop(Operands operands, int depth, const std::string& indent) {
    std::optional<Operand> set = expressions_.operand(operands, TypeKind::Set);
    if (!set || random_.percent(40)) set = {"Nodes", Type::set(Type::node())};
    const std::string element = expressions_.pattern(set->type.argument(0), true, operands);
    return fmt::format("{}for {} in {}:\n{}", indent, element, set->text, block(operands, depth + 1, false));
  }

  /// A `choose`, a loop over a sequence, or a loop that assigns the entries of a map.
  std::string extended_statement(Operands operands, int depth, bool may_assign, const std::string& indent) {
    const std::optional<Operand> map = expressions_.operand(vocabulary_.fields, TypeKind::Map);
    if (may_assign && map && map->text.find_first_of("[(") == std::string::npos && random_.percent(50)) {
      const std::string set = expressions_.value(Type::set(map->type.argument(0)), operands, 1).value_or("{}");
      const Operand key{expressions_.fresh_name(), map->type.argument(0)};
      const Operand entry{map->text + "[" + key.text + "]", map->type.argument(1)};
      std::erase_if(operands, [&](const Operand& each) { return each.text == map->text; });
      operands.insert(operands.end(), {key, entry, entry});
      const std::string guard = random_.percent(40) ? "if " + expressions_.condition(operands, 0) + ": " : "";
      const std::string value = expressions_.value(entry.type, operands, 1).value_or(entry.text);
      return fmt::format("{0}for {1} in {2}:\n{0}  {3}{4} := {5}\n{6}", indent, key.text, set, guard, entry.text, value,
                         random_.percent(50) ? block(operands, depth + 1, false) : "");
    }
    const bool chooses = random_.percent(60);
    std::optional<Operand> whole = expressions_.operand(operands, chooses ? TypeKind::Set : TypeKind::Seq);
    if (!whole || (chooses && random_.percent(40)))
      whole = {"0.." + expressions_.value(Type::nat(), operands, 0).value_or("2") + " % 4", Type::set(Type::nat())};
    const std::string element = expressions_.pattern(whole->type.argument(0), true, operands);
    return fmt::format("{}{} {} in {}:\n{}", indent, chooses ? "choose" : "for", element, whole->text,
                       block(operands, depth + 1, may_assign && chooses));
  }

  std::string let(Operands& operands) {
    const Operand source = expressions_.operand(operands).value_or(me()[0]);
    return "let " + expressions_.pattern(source.type, true, operands) + " = " + source.text;
  }

  std::string block(Operands operands, int depth, bool may_assign) {
    const std::string indent(6 + 2 * depth, ' ');
    std::string text;
    for (int left = random_.between(1, depth == 0 ? 3 : 2); left > 0; --left) {
      if (vocabulary_.extended && depth < 2 && random_.percent(20)) {
        text += extended_statement(operands, depth, may_assign, indent);
        continue;
      }
      const int kind = random_.weighted({may_assign ? 40 : 0, 35, depth < 2 ? 20 : 0, depth < 2 ? 9 : 0, 4});
      if (kind == 2 || kind == 3) {
        text += kind == 2 ? branches(operands, depth, may_assign, indent) : loop(operands, depth, indent);
        continue;
      }
      const std::optional<std::string> line = kind == 0   ? assignment(operands)
                                              : kind == 1 ? emission(operands)
                                                          : std::nullopt;
      text += indent + (line ? *line : let(operands)) + "\n";
    }
    return text;
  }

  sim::Random& random_;
  ExpressionWriter expressions_;
  bool generic_ = random_.percent(45);
  std::vector<Type> palette_;
  Vocabulary vocabulary_;
  std::optional<int> trigger_;  ///< the event of the handler being written
  std::string imports_;
  std::set<std::string> imported_;
  std::string events_;
  std::string uses_;
  std::string state_;
  std::string durable_;
  std::string handlers_;
};

}  // namespace

// The writers do not know every rule of the language, such as where `{}` has no type, so the front end has the last
// word.
RandomComponent random_component(std::uint64_t seed, Faults faults) {
  sim::Random random(seed);
  Loader loader({.overlays = {{"gate.yaml", kGate}, {"diary.yaml", kDiary}}});
  const auto load = [&](const std::string& text) {
    const LoadResult result = loader.load_text("generated.yaml", text);
    return result.module ? result.module->component : nullptr;
  };
  for (int draft = 0; draft < kMaxDrafts; ++draft) {
    const ComponentWriter writer(random, seed % 4 < 2, faults);
    const std::shared_ptr<const Component> bare = load(writer.file("", ""));
    if (!bare) continue;
    std::string properties;
    std::string lemmas;
    for (int written = 0; written < kClaimsOfComponent;) {
      const bool property = random.percent(15);
      const std::string claim = random_assertion(writer.vocabulary(), property, random);
      if (parse_assertion(*bare, claim).formula)
        (property ? properties : lemmas) += fmt::format("    c{}: |\n      {}\n", ++written, claim);
    }
    std::string text = writer.file(properties, lemmas);
    if (auto component = load(text)) return {std::move(text), std::move(component)};
  }
  throw std::logic_error("the front end refuses every generated component");
}

}  // namespace tlcv::bench
