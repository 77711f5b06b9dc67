#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

std::string properties(const std::string& lines) {
  return "interface:\n  name: I\n  requests: [a, b]\n  properties:\n    " + lines;
}

/// All properties, as they are understood.
std::string understood(const std::string& file) {
  std::string text;
  const auto module = accepted(load(file));
  for (const Claim& claim : module->interface->properties) text += claim.name + ": " + to_string(claim.formula) + ";";
  return text;
}

std::string widened(std::u16string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    std::string one = {static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)};
    one.resize(width);
    bytes += big_endian ? std::string(one.rbegin(), one.rend()) : one;
  }
  return bytes;
}

TEST_CASE("a file means the same however it was saved") {
  const std::string clean = properties("sûreté: |\n      a@p  # cœur\n      and b@pé\n");
  const std::string meaning = "sûreté: a@p and b@pé;";
  CHECK(understood(clean) == meaning);
  CHECK(understood("\xEF\xBB\xBF" + clean) == meaning);
  CHECK(understood(replaced(clean, "\n", "\r\n") + "\x1A") == meaning);
  CHECK(understood(replaced(clean, "\n", "\r")) == meaning);
  CHECK(understood(replaced(replaced(replaced(clean, "û", "\xFB"), "é", "\xE9"), "œ", "\x9C")) == meaning);
  CHECK(understood("%YAML 1.2\n---\n" + clean + "...\n---\n") == meaning);
  const std::u16string_view wide = u"\uFEFFinterface: {name: I, requests: [a, b], properties: {sûreté: a@p ∧ b@pé}}";
  for (const bool big_endian : {false, true}) {
    CHECK(understood(widened(wide, 2, big_endian)) == meaning);
    CHECK(understood(widened(wide.substr(1), 2, big_endian)) == meaning);
    CHECK(understood(widened(wide, 4, big_endian)) == meaning);
  }
}

TEST_CASE("every style of scalar gives the same assertion, and errors keep their place in it") {
  for (const std::string style :
       {"a@p and\n      X", "'a@p  and\n\n      X'", "\"a@p\\t\\u2227\\\n      \\ X\"", ">-\n      a@p\n      and X",
        "|+  # why\n\n      a@p\n        and X\n", "&name !!str a@p and X"}) {
    CHECK(understood(properties("x: " + replaced(style, "X", "b@p"))) == "x: a@p and b@p;");
    check_refusal({properties("x: " + replaced(style, "X", "$c@p")), "unknown event"}, as_file);
  }
}

TEST_CASE("what YAML splits at a comma in brackets is joined again") {
  const auto module =
      accepted(load("types: {P<A, B>: [X(A, (B, Nat)), Null], Q: Map<Nat, P<Nat, Bool>>}\n"
                    "interface: {name: I<M, N>, requests: [send(Node, M), stop, put(Q, N)], properties: {x: send(q, "
                    "m)@p, y: stop@p}}"));
  CHECK(module->types[0].type.constructors()[0].arguments.size() == 2);
  CHECK(module->types[0].type.constructors()[1].name == "Null");
  REQUIRE(module->interface->events.size() == 3);
  CHECK(to_string(Type::tuple(module->interface->events[2].parameters)) == "(Map<Nat, P<Nat, Bool>>, N)");
  CHECK(module->interface->properties.size() == 2);
}

TEST_CASE("anchors and merge keys are carried out") {
  CHECK(understood(properties("x: &same a@p\n    y: *same")) == "x: a@p;y: a@p;");
  CHECK(understood(properties("<<: [{x: a@p, y: a@p}, {x: b@p, z: b@p}]\n    y: b@q")) == "x: a@p;z: b@p;y: b@q;");
  CHECK(
      understood("interface:\n  name: I\n  requests: [a]\n  definitions: &both {x: a@p}\n  properties: {<<: *both}") ==
      "x: a@p;");
}

TEST_CASE("what YAML would misread is refused with its cause") {
  check_refusals(
      as_file,
      {{properties("x: $! a@p"), "write `not`"},
       {properties("x: $!a@p"), "write `not`"},
       {properties("x: $!(a@p and b@p)"), "write `not`"},
       {properties("x: &n $! 'a@p'"), "write `not`"},
       {properties("x: a@p\n    $x: b@p"), "repeated from line 5"},
       {properties("x: a@p\n---\n$types: {}"), "second YAML document"},
       {"$,", "remove it"},
       {"types: {}\n---\n$,", "remove it"},
       {properties("x: $\"a@p\n    y: b@p\n"), "quote"},
       {properties("x: $'a@p"), "quote"},
       {properties("x: $\"a@p\n    y: \"b@p\"\n"), "quote"},
       {properties("x: $\"a@p\" and b@p"), "text follows"},
       {"types: &a\n  A: $*a", "never end"},
       {"types: $*a", "no anchor"},
       {properties("<<: $a@p"), "merges a map"},
       {properties("x: forall p$: Node. a@p"), "write `|`"},
       {properties("x: ${p} == Correct"), "leading `{`"},
       {properties("x: ${p}"), "leading `{`"},
       {properties("x: $[a@p]"), "leading `[`"},
       {properties("x:\n      $forall p: Node. a@p"), "a `:`"},
       {properties("x: >\n      a@p $# first\n      and b@p"), "hide the next"},
       {properties("$x:\n    y: a@p"), "is empty"},
       {properties("$x: |\n      # to do\n"), "is empty"},
       {properties("$x: ''"), "is empty"},
       {properties("x: a@p\n$%   y: b@p\n"), "drop this line"},
       {"interface: {name: I}\ncomponent:\n  name: C\n  implements: I\n  handlers:\n    periodic: ''\n    $stray",
        "add the colon"},
       {"$```yaml\ntypes: {}\n```", "Markdown"},
       {"interface:\n  name:$\u00A0I\n  requests: [a]", "no-break space"},
       {properties("x: | $a@p"), "next line"},
       {properties("x: a@p # first$\u2028    y: b@p"), "control character"},
       {"interface:\n$\tname: I", "tab"},
       {"interface:\n  name: I\n  requests: $[a, b\n  properties: {}", "close it"},
       {properties("x: |\n      a@p\n   $and b@p"), "indent"},
       {"# é\n# $\xE9\n", "save the file as UTF-8"},
       {"types: {}\n$\x04\ninterface: 1", "control character"},
       {replaced(workbench_module().source->text, "not flag", "not flag\n      $count := 1"), "joins this line"}});
}

}  // namespace
}  // namespace tlcv::testing
