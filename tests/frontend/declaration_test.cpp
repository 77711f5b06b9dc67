#include "tests/frontend/support.h"

#include "frontend/foreign.h"

namespace tlcv::testing {
namespace {

std::string edited(const std::string& from, const std::string& to) {
  return replaced(workbench_module().source->text, from, to);
}

TEST_CASE("every file that comes with tlcv is accepted without a warning") {
  Loader loader;
  for (const std::string folder : {"examples", "protocols", "faulty"}) {
    for (const auto& entry : std::filesystem::directory_iterator(TLCV_SOURCE_DIR "/" + folder)) {
      if (entry.path().extension() != ".yaml") continue;
      const LoadResult result = loader.load(entry.path());
      CHECK(render(result.diagnostics) == "");
      CHECK_FALSE(is_foreign_yaml(entry.path()));
    }
  }
}

TEST_CASE("type parameters are filled in all at once") {
  const auto module =
      accepted(load("import: [epoch_consensus]\ncomponent:\n  name: C\n  implements: EpochConsensus<V, T>\n"
                    "  uses: {ec: EpochConsensus<Set<T>, V>}\n  state: {x: Option<Call<T, V>>= none}"));
  const Component& component = *module->component;
  CHECK(component.type_parameters == std::vector<std::string>{"V", "T"});
  CHECK(to_string(component.interface.events[0].parameters[0]) == "T");
  CHECK(to_string(component.uses[0].interface.events[1].parameters[1]) == "Set<T>");
  CHECK(to_string(component.uses[0].interface.properties[0].formula->binders[1].type) == "V");
  CHECK(to_string(Type::tuple(component.fields[0].type.argument(0).constructors()[1].arguments)) == "(T, V)");
}

TEST_CASE("a file's type parameter may hide an imported type") {
  const std::string head = "import: [epoch_change]\ninterface: {name: I<Epoch>}\ncomponent: {name: C, implements: ";
  CHECK(accepted(load(head + "I<Epoch>}"))->component->interface.type_arguments[0] == Type::parameter("Epoch"));
  check_refusal({head + "I<$Objection>}", "new name"}, as_file);
}

TEST_CASE("types and definitions may come in any order") {
  const auto module = accepted(load(
      "types: {A: Set<B>, B: [B(C)], C: Nat}\n"
      "interface: {name: I, requests: [go(A)], definitions: {d: e(1), e(k): 'go({B(k)})@p'}, properties: {x: d}}"));
  CHECK(to_string(module->interface->properties[0].formula->args.back()->args.back()) == "go({B(k)})@p");
}

TEST_CASE("a lemma keeps its hints") {
  const Claim& lemma = workbench().lemmas[0];
  CHECK(lemma.kind == ClaimKind::Lemma);
  CHECK(lemma.by == "InvSSe");
  CHECK(lemma.using_only == std::vector<std::string>{"ec.validity"});
  CHECK_FALSE(workbench().lemmas[1].using_only);
  CHECK(accepted(load(edited("[ec.validity]", "[]")))->component->lemmas[0].using_only == std::vector<std::string>{});
}

TEST_CASE("a faulty declaration gives one error, at its place") {
  check_refusals(as_file,
                 {{"$", "empty"},
                  {"types:\n  $A: Set<B>\n  B: [X(A)]", "cannot be recursive"},
                  {"types:\n  A: $[]", "at least one constructor"},
                  {"types:\n  A: [X, $X]", "twice"},
                  {"types:\n  A<T>: Nat\n  $A: Nat", "twice"},
                  {"types:\n  $Nat: Bool", "built in"},
                  {"types:\n  A: [$Correct]", "built in"},
                  {"types:\n  A: $Map<Nat>", "takes 2 type arguments"},
                  {"interface:\n  name: I\n  definitions:\n    $d(x): d(x + 1)", "cannot be recursive"},
                  {"$interface:\n  requests: [a]", "needs the key `name`"},
                  {edited("Mixed(Nat, Node)", "Mixed(Nat, $Noed)"), "did you mean `Node`?"},
                  {edited("put(Node, M)", "put(Node, $X)"), "unknown type"},
                  {edited("got(Nat, Box<M>)", "got(Nat, Box<M>)\n    - $start"), "twice"},
                  {edited("  properties:\n    answers", "  $propertys:\n    answers"), "did you mean `properties`?"},
                  {edited("  implements:", "  $implement:"), "did you mean `implements`?"},
                  {edited("implements: Workbench<M>", "implements: Workbench<$Nat>"), "new name"},
                  {edited("implements: Workbench<M>", "implements: Workbench<$Light>"), "new name"},
                  {edited("implements: Workbench<M>", "implements: $Link<M>"), "built in"},
                  {edited("ec: EpochConsensus", "ec: $EpochConsenssu"), "did you mean `EpochConsensus`?"},
                  {edited("count: Nat = 0", "count: Nat$"), "initial value"},
                  {edited("count: Nat = 0", "count: Nat = size($peers)"), "no field"},
                  {edited("count: Nat = 0", "count: Nat = 0\n    $next: Nat = 0"), "reserved word"},
                  {edited("    final:", "    $answers:"), "another name"},
                  {edited("    final:", "    a$/b:"), "one word"},
                  {edited("[ec.validity]", "[$ec.validty]"), "did you mean `ec.validity`?"},
                  {edited("      by:", "      $assume:"), "unknown key"}});
}

TEST_CASE("one run reports several errors, in the order of the file") {
  const LoadResult result =
      load(replaced(replaced(edited("not flag", "1"), "~> got", "~> get"), "Bool = false", "Bool = 2"));
  CHECK_FALSE(result.module);
  REQUIRE(result.diagnostics.size() == 3);
  CHECK(result.diagnostics[0].span.line < result.diagnostics[1].span.line);
  CHECK(result.diagnostics[1].span.line < result.diagnostics[2].span.line);
}

TEST_CASE("a diagnostic shows its line, cut short and harmless") {
  CHECK(
      render(load("types:\n  É: Set<Nta>").diagnostics) ==
      "/no such folder/test.yaml:2:10: error: unknown type `Nta`; did you mean `Nat`?\n  É: Set<Nta>\n         ^~~\n");
  const std::string wide(5000, ' ');
  const std::string shown = render(load("types:\n  A: (Nat," + wide + "B," + wide + "Nat)").diagnostics);
  CHECK(shown.size() < 300);
  const std::size_t line = shown.find("\n...");
  const std::size_t marks = shown.find('\n', line + 1);
  CHECK(shown.find('B', line) - line == shown.find('^') - marks);
  CHECK(render(load("\"\\e[2J\": 1").diagnostics).find('\x1b') == std::string::npos);
}

}  // namespace
}  // namespace tlcv::testing
