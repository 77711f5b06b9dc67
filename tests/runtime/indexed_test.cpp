#include <doctest/doctest.h>

#include <filesystem>
#include <set>
#include <string>

#include "frontend/load.h"
#include "simulator/indexed/witnesses.h"
#include "simulator/monitor/inquiry.h"
#include "simulator/values/random.h"

namespace tlcv::sim::indexed {
namespace {

constexpr const char* kShapes = R"(
types:
  Note: [Plain(Nat), Signed(Node, Nat)]
interface:
  name: Shapes<M>
  requests: ['put(Nat)', 'tell(M)']
  indications: ['got(Nat)', 'told(M)', 'note(Note)', 'pair(Nat, Nat)']
  properties:
    at_most: got(n)@p => not earlier (put(k)@p and k <= n)
    equal: got(n)@p => not earlier (put(k)@_ and n == k)
    reached: got(n)@p => exists k. k > n and once put(k)@_
    inside: note(Signed(q, n))@p <~ note(Plain(n))@q
    twice: pair(n, n)@p and later pair(k, k)@p => n <= k
    sums: pair(n + 1, k)@p <~ pair(k, n)@_
    either: got(n)@p => once (put(n)@p or pair(n, _)@p) and not later (got(n)@_ or note(Plain(n))@p)
    expiry: got(_)@p and earlier put(k)@q => earlier (got(k)@q or pair(k, _)@p)
    not_expiry: got(_)@p and earlier put(k)@q => not earlier got(k)@q
    future: got(_)@p and earlier put(k)@q => later got(k)@q
    chain: put(a)@p and later (got(b)@q and eventually pair(c, a)@q) => b < c
    held: got(n)@p => (not pair(n, _)@p and not note(Plain(n))@_) since (put(n)@p or pair(n, 0)@_)
    awaited: put(n)@p => not got(n)@p until (pair(_, n)@p or pair(n, _)@p)
    inverted: got(a)@p and later got(b)@p => not ever (got(b)@q and later got(a)@q)
    turned: ever (got(a)@p and later put(b)@p) -> not ever (got(a)@q and once put(b)@q)
    comparable: got(a)@p and ever got(b)@q => ever got(b)@p or ever got(a)@q
    monotone: pair(i, a)@p and ever pair(j, b)@q and i < j => a <= b
    answered: got(_)@p and earlier put(k)@q => not later pair(k, _)@q
    premise: (tell(b)@p => earlier tell(a)@p or earlier told(a)@p) -> (told(b)@q => once told(a)@q)
)";

/// Claims that some pair of events exists.
constexpr const char* kPairs = R"(
interface:
  name: Pairs
  requests: ['put(Nat)']
  indications: ['got(Nat)', 'pair(Nat, Nat)']
  properties:
    same_order: got(a)@p and later got(b)@p => ever (got(a)@q and later got(b)@q)
    if_correct: correct(q) -> (got(a)@p and later got(b)@p => ever (got(b)@q and earlier got(a)@q))
    if_both_come: got(a)@p and later got(b)@p and ever got(a)@q and ever got(b)@q => ever (got(a)@q and later got(b)@q)
    at_some_node: got(a)@p and later got(b)@p => exists q. ever (got(a)@q and later got(b)@q)
    sent_so: got(b)@p and earlier got(a)@p => exists q. once (put(b)@q and earlier put(a)@q)
    sent_before: got(a)@p and later got(b)@p => once (put(a)@_ and later put(b)@_)
    will_come: put(a)@p and later put(b)@p => eventually (got(a)@q and later got(b)@q)
    will_have_come: put(a)@p and later put(b)@p => eventually (got(b)@q and earlier got(a)@q)
    came_after: got(b)@p and earlier got(a)@p => once (got(b)@p and earlier (got(a)@p and earlier put(a)@_))
    between: got(b)@p and earlier got(a)@p => once (put(a)@_ and later put(b)@_)
    reversed: got(b)@p and earlier got(a)@p => once (pair(a, _)@_ and eventually pair(_, b)@_ and once put(0)@_)
    by_value: got(a)@p and ever got(b)@p and a < b => ever (put(a)@_ and later put(b)@_)
    either: got(a)@p and later got(b)@p => ever (put(a)@p and later put(b)@p) or ever (got(a)@q and later got(b)@q)
    never_again: got(a)@p and later got(b)@p => ever (put(a)@_ and not once put(b)@_)
    by_key: got(n)@p => exists k. ever (put(k)@_ and later pair(k, n)@_)
    key_before: got(n)@p => exists k. once (put(k)@_ and later pair(k, n)@_)
    keys_before: got(n)@p => exists k. once (got(k)@p and k > 0 and earlier pair(k, n)@_) or n == 0
    any_last: put(n)@p => ever (got(_)@p and once got(n)@p)
)";
/// Those that are false of an orderly log.
constexpr const char* kOddPairs = R"(
    both_sides: got(b)@p and earlier got(a)@p => once (put(a)@_ and earlier put(b)@_)
    inside: got(b)@p and earlier got(a)@p => ever (put(a)@_ and earlier put(b)@_ and later pair(b, _)@_)
    each_way: got(b)@p and earlier got(a)@p => ever (put(b)@_ and later (put(a)@_ and not earlier pair(b, _)@_))
    after_both: put(b)@p and earlier put(a)@p => later (got(a)@q and later got(b)@q)
    own_reach: got(a)@p and later got(b)@p => earlier (put(b)@_ and earlier put(a)@_)
    last_one: got(a)@p and later got(b)@p => later (put(a)@_ and earlier put(b)@_)
    shared: got(a)@p and later got(b)@p => exists k. ever (pair(a, k)@_ and later pair(k, b)@_)
    checked: got(a)@p and later got(b)@p => exists k. ever (pair(a, k)@p and k != a and later got(b)@_)
    repeated: pair(a, a)@p and later got(b)@p => ever (pair(a, a)@_ and later put(b)@_)
    of_nodes: got(_)@r and later got(b)@p => ever (put(b)@p and earlier put(_)@r)
    same_twice: got(n)@p => exists k. ever (pair(k, k)@_ and later put(n)@_)
    in_premise: (forall a, b. got(a)@p and later got(b)@p => ever (put(a)@_ and later put(b)@_)) -> not ever got(0)@p
    key_in_premise: (exists k. ever (put(k)@_ and later pair(k, n)@_)) -> not ever got(n)@_
)";

Interface interface_in(const std::string& text) {
  const LoadResult loaded = Loader().load_text("/nowhere/claims.yaml", text);
  REQUIRE_MESSAGE(loaded.module, render(loaded.diagnostics));
  return loaded.module->interface.value_or(Interface());
}

Value random_value(const Type& type, const Universe& universe, Random& random) {
  if (type.is(TypeKind::Seq)) {
    return Value::build(0, random.below(3),
                        [&](std::size_t) { return random_value(type.argument(0), universe, random); });
  }
  if (count_values(type, universe, 3) > 1000) return simplest_value(type);
  const std::vector<Value> values = all_values(type, universe, 3);
  return values[random.below(values.size())];
}

/// Events often repeat, so that groups are large.
Trace random_trace(const std::shared_ptr<const Component>& component, Random& random) {
  Universe universe{1 + random.below(2)};
  for (const std::string& name : component->type_parameters) universe.type_sizes[name] = 1 + random.below(3);
  const std::vector<Constant>& constants = component->interface.constants;
  universe.constants = Value::build(0, constants.size(),
                                    [&](std::size_t i) { return random_value(constants[i].type, universe, random); });
  Trace trace(component, universe, std::vector<Value>(universe.nodes));
  trace.crashed[0] = random.below(8) == 0;
  trace.append({});
  const std::vector<EventSignature>& events = component->interface.events;
  int event = 0;
  Value arguments;
  for (int length = random.below(40); length > 0; --length) {
    if (trace.size() == 1 || random.below(3) != 0) {
      event = random.below(events.size());
      const std::vector<Type>& types = events[event].parameters;
      arguments =
          Value::build(0, types.size(), [&](std::size_t i) { return random_value(types[i], universe, random); });
    }
    trace.append({.kind = PositionKind::Event,
                  .event = {EventRef::kOwn, event},
                  .node = random.below(universe.nodes),
                  .arguments = arguments});
  }
  trace.append({});
  return trace;
}

/// Whether the plain monitor finds the body of the claim false for these values.
bool is_counterexample(const Trace& trace, ExprRef formula, const Witness& witness) {
  while (formula->op == Op::Forall) formula = formula->args[0];
  Context context;
  std::vector<Value> given{Value(0)};
  for (const auto& [name, type, value] : witness.variables) {
    context.variables.push_back({name, type});
    given.push_back(value);
  }
  const Query query = plan_query(translate_negation(*formula, EventRef::kOwn, context).value_or(Translation()));
  return inquire(query, trace, Assertion::kPatience, given).ruling == Ruling::Violated;
}

struct Tally {
  int violated = 0;
  int held = 0;
};

void compare_monitors(const Interface& interface, int traces, Tally& tally) {
  Component bare{.interface = interface};
  for (const Type& type : interface.type_arguments) bare.type_parameters.push_back(type.name());
  const auto component = std::make_shared<const Component>(bare);
  for (const Claim& claim : interface.properties) {
    if (claim.internal) continue;
    const Assertion plain(claim.formula);
    const IndexedAssertion indexed(claim.formula);
    Random random(0);
    for (int run = 0; run < traces; ++run) {
      INFO(interface.name, ".", claim.name, " in run ", run);
      Trace trace = random_trace(component, random);
      EventIndex index(trace);
      for (const Ending& ending : {Ending(), Ending{.client_stops = true}, Ending{.loop_start = trace.size() - 1}}) {
        trace.ending = ending;
        const Ruling ruling = plain.judge(trace, 100'000).ruling;
        const std::optional<Witness> witness =
            ruling == Ruling::NotJudged && ending.loop_start ? std::nullopt : indexed.violation(index);
        if (ruling == Ruling::Violated) CHECK(witness);
        if (ruling == Ruling::Held) CHECK(!witness);
        if (witness) CHECK(!indexed.holds(index));
        if (witness) CHECK(is_counterexample(trace, claim.formula, *witness));
        ++(witness ? tally.violated : tally.held);
      }
    }
  }
}

void compare_counterexamples(const Interface& interface) {
  Tally tally;
  compare_monitors(interface, 100, tally);
  CHECK(tally.held > 300);

  const auto component = std::make_shared<const Component>(Component{.type_parameters = {"M"}, .interface = interface});
  Random random(1);
  for (int run = 0; run < 60; ++run) {
    Trace trace = random_trace(component, random);
    trace.ending.loop_start = trace.size() - 1;
    EventIndex index(trace);
    for (const Claim& claim : interface.properties) {
      INFO(claim.name, " in run ", run);
      std::set<Value> found;
      IndexedAssertion(claim.formula).all_violations(index, Assertion::kPatience, [&](const Witness& witness) {
        found.insert(
            Value::build(0, witness.variables.size(), [&](std::size_t i) { return witness.variables[i].value; }));
        return true;
      });
      std::vector<Type> types;
      for (const Binder& binder : claim.formula->binders) types.push_back(binder.type);
      std::set<Value> expected;
      for (const Value& values : all_values(Type::tuple(types), trace.universe(), 3)) {
        Witness witness;
        for (std::size_t i = 0; i < types.size(); ++i)
          witness.variables.push_back({claim.formula->binders[i].name, types[i], values[i]});
        if (is_counterexample(trace, claim.formula, witness)) expected.insert(values);
      }
      CHECK(found == expected);
    }
  }
}

/// Ends the trace, in which all properties must hold.
void check_linear_work(Trace& trace, std::int64_t work_of_event) {
  trace.append({});
  trace.ending.loop_start = trace.size() - 1;
  EventIndex index(trace);
  for (const Claim& claim : trace.component().interface.properties) {
    const auto stop = [](const Witness& /*witness*/) { return false; };
    CHECK_MESSAGE(IndexedAssertion(claim.formula).all_violations(index, work_of_event * trace.size(), stop),
                  claim.name);
  }
}

}  // namespace

TEST_CASE("the indexed monitor agrees with the plain one on the properties of all protocols") {
  Tally tally;
  Loader loader;
  for (const char* folder : {TLCV_SOURCE_DIR "/examples", TLCV_SOURCE_DIR "/protocols"}) {
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      if (file.path().extension() != ".yaml") continue;
      const std::shared_ptr<const Module> module = loader.load(file.path()).module;
      REQUIRE(module);
      if (module->interface) compare_monitors(*module->interface, 25, tally);
    }
  }
  CHECK(tally.violated > 1000);
  CHECK(tally.held > 1000);
}

TEST_CASE("agreement and order take the indexed monitor linear work") {
  const Interface interface = interface_in(R"(
interface:
  name: Pairs
  indications: ['got(Nat, Nat)']
  properties:
    agreement: got(i, a)@p and ever got(i, b)@q => a == b
    monotone: got(i, a)@p and ever got(j, b)@q and i < j => a <= b
    comparable: got(_, a)@p and ever got(_, b)@q => ever got(_, b)@p or ever got(_, a)@q
    prefix: ever (got(_, a)@p and later got(_, b)@p) -> (got(_, b)@q => earlier got(_, a)@q)
    no_inversion: got(_, a)@p and later got(_, b)@p => not ever (got(_, b)@q and later got(_, a)@q)
    looking_back: ever (got(_, a)@p and later got(_, b)@p) -> (got(_, a)@q => not earlier got(_, b)@q)
)");
  Trace trace(std::make_shared<const Component>(Component{.interface = interface}), {3}, std::vector<Value>(3));
  trace.append({});
  // Each node is slower than the one before it.
  for (int turn = 0; turn < 3000; ++turn) {
    for (int node = 0; node < 3 && turn % (1 << node) == 0; ++node) {
      trace.append({.kind = PositionKind::Event, .node = node, .arguments = Value::build(0, 2, [&](std::size_t) {
                                                                 return Value(turn >> node);
                                                               })});
    }
  }
  check_linear_work(trace, 100);
}

TEST_CASE("that a pair exists takes the indexed monitor linear work") {
  Trace trace(std::make_shared<const Component>(Component{.interface = interface_in(kPairs)}), {3},
              std::vector<Value>(3));
  trace.append({});
  const auto happen = [&](int event, int node, std::size_t arity, int number) {
    trace.append({.kind = PositionKind::Event,
                  .event = {EventRef::kOwn, event},
                  .node = node,
                  .arguments = Value::build(0, arity, [&](std::size_t) { return Value(number); })});
  };
  // All is asked for long before it comes, and the nodes take turns to be first.
  for (int number = 0; number < 1000; ++number) {
    happen(0, 0, 1, number);
    happen(2, 0, 2, number);
  }
  for (int turn = 0; turn < 3000; ++turn) happen(1, (turn + turn / 3) % 3, 1, turn / 3);
  check_linear_work(trace, 200);
}

TEST_CASE("the indexed monitor finds the same counterexamples as the plain one, whatever the shape") {
  compare_counterexamples(interface_in(kShapes));
}

TEST_CASE("the indexed monitor finds the same missing pairs as the plain one") {
  compare_counterexamples(interface_in(std::string(kPairs) + kOddPairs));
}

}  // namespace tlcv::sim::indexed
