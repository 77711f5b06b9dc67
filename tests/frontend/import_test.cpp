#include "tests/frontend/support.h"

#include "frontend/foreign.h"

#include <map>

namespace tlcv::testing {
namespace {

std::string link_over_link(const std::string& imports, const std::string& name) {
  return "import: [" + imports + "]\ncomponent: {name: " + name +
         ", implements: StubbornLink<M>, uses: {below: StubbornLink<M>}}";
}

std::string implementation_below(const LoadResult& result) {
  const auto implementation = accepted(result)->component->uses[0].implementation;
  return implementation ? implementation->name : "none";
}

bool mentions(const LoadResult& result, const std::string& part) {
  return !result.module && render(result.diagnostics).find(part) != std::string::npos;
}

TEST_CASE("an import is beside the file, else in an include folder, else built in") {
  const Folder folder;
  const std::string main = folder.write("src/main.yaml", "import: [stubborn_link]");
  const auto found = [&] { return accepted(Loader({{folder.path("a"), folder.path("b")}}).load(main))->imports[0]; };
  CHECK(found()->built_in);
  for (const std::string name : {"b/stubborn_link.yaml", "a/stubborn_link.yml", "src/stubborn_link.yaml"}) {
    const std::string path = folder.write(name, "types: {A: Nat}");
    CHECK(found()->source->path == path);
  }
}

TEST_CASE("the built-in library is the files of two folders") {
  std::map<std::string, std::string> paths;
  for (const char* folder : {TLCV_SOURCE_DIR "/examples", TLCV_SOURCE_DIR "/library"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) paths[entry.path().stem()] = entry.path();
  }
  CHECK(built_in_library().size() == paths.size());
  for (const LibraryFile& file : built_in_library()) {
    const std::string& path = paths.at(std::string(file.name));
    CHECK(accepted(Loader().load(path))->source->text == std::string(file.text));
  }
}

TEST_CASE("a used interface stands for the nearest imported component, never the file's own") {
  const Folder folder;
  const std::string own = folder.write("own/stubborn_link.yaml", link_over_link("stubborn_link", "Own"));
  CHECK(implementation_below(Loader({{folder.path("own/../own")}}).load(own)) == "RetransmitForever");
  folder.write("a.yaml", link_over_link("stubborn_link", "A"));
  folder.write("b.yaml", link_over_link("stubborn_link", "B"));
  CHECK(implementation_below(Loader().load(folder.write("c.yaml", link_over_link("a", "C")))) == "A");
  CHECK(implementation_below(Loader().load(folder.write("d.yaml", link_over_link("a, b", "D")))) == "none");
  const std::string shadow = "import: [stubborn_link]\ninterface: {name: StubbornLink<M>}\n";
  CHECK(implementation_below(
            load(shadow + "component: {name: C, implements: StubbornLink<M>, uses: {s: StubbornLink<M>}}")) == "none");
}

TEST_CASE("own names win, and a name of two imports is an error only where it is used") {
  const Folder folder;
  folder.write("a.yaml", "types: {T: Nat}");
  folder.write("b.yaml", "types: {T: Bool}");
  const auto with = [&](const std::string& types) {
    return Loader().load_text(folder.path("c.yaml"), "import: [a, b]\ntypes: " + types);
  };
  CHECK(with("{U: Nat}").module);
  CHECK(mentions(with("{U: T}"), "`T` is ambiguous"));
  CHECK(accepted(with("{U: T, T: Node}"))->types.back().type == Type::node());
}

TEST_CASE("enums of one name from two files do not mix") {
  const Folder folder;
  folder.write("a.yaml", "types: {E<T>: [X(T, Nat)]}\ninterface: {name: I, indications: [out(E<Nat>)]}");
  const std::string text =
      "import: [a]\ntypes: {E<T>: [X(T, Bool)]}\ncomponent:\n  name: C\n  implements: I\n  state: {e: 'E<Nat> = X(1, "
      "true)'}\n  handlers:\n    periodic: ";
  CHECK(Loader().load_text(folder.path("b.yaml"), text + "emit out(X(1, 2))").module);
  CHECK(mentions(Loader().load_text(folder.path("b.yaml"), text + "emit out(e)"), "two different types"));
}

TEST_CASE("a copy of a built-in file is not a second definition") {
  const Folder folder;
  std::filesystem::copy(TLCV_SOURCE_DIR "/examples/stubborn_link.yaml", folder.path("stubborn_link.yaml"));
  CHECK(implementation_below(Loader().load(
            folder.write("c.yaml", link_over_link("stubborn_link, perfect_link", "C")))) == "RetransmitForever");
}

TEST_CASE("an interface of the same text over other types is another interface") {
  const Folder folder;
  for (const std::string place : {"a/", "b/"})
    folder.write(place + "face.yaml", "import: [kinds]\ninterface: {name: I, requests: [go(T)]}");
  folder.write("a/kinds.yaml", "types: {T: Nat}");
  folder.write("b/kinds.yaml", "types: {T: Bool}");
  folder.write("b/code.yaml", "import: [face]\ncomponent: {name: Code, implements: I}");
  const std::string user = "import: [face, code]\ncomponent: {name: C, implements: I, uses: {i: I}}";
  CHECK(implementation_below(Loader().load(folder.write("b/user.yaml", user))) == "Code");
  CHECK(mentions(Loader({{folder.path("b")}}).load(folder.write("a/user.yaml", user)), "`I` is ambiguous"));
}

TEST_CASE("an interface that the file's component ignores is warned of") {
  const LoadResult result =
      load("import: [stubborn_link]\ninterface: {name: I}\ncomponent: {name: C, implements: StubbornLink<M>}");
  CHECK(result.module);
  CHECK(render(result.diagnostics).find("2:19: warning") != std::string::npos);
}

TEST_CASE("a file is read once, however many paths lead to it") {
  const Folder folder;
  for (int i = 0; i < 90; ++i) {
    const std::string imports = i < 2 ? "" : "f" + std::to_string(i - 1) + ", f" + std::to_string(i - 2);
    folder.write("f" + std::to_string(i) + ".yaml",
                 "import: [" + imports + "]\ntypes: {T" + std::to_string(i) + ": Nat}");
  }
  Loader loader;
  const auto top = accepted(loader.load(folder.path("f89.yaml")));
  CHECK(top->imports[0]->imports[0] == top->imports[1]);
  CHECK(loader.load(folder.path("./f88.yaml")).module == top->imports[0]);
  CHECK(transitive_imports(*top).size() == 89);
}

TEST_CASE("a faulty import is reported with its cause") {
  const Folder folder;
  folder.write("b.yaml", "import: [a]");
  CHECK(mentions(Loader().load(folder.write("a.yaml", "import: [b]")), "cycle: `a.yaml` -> `b.yaml` -> `a.yaml`"));
  CHECK(mentions(Loader().load(folder.write("c.yaml", "import: [c]")), "cannot import itself"));
  folder.write("bad.yaml", "types: {A: B}");
  CHECK(mentions(Loader().load(folder.write("d.yaml", "import: [bad]")), "bad.yaml:1:12: error: unknown type"));
  CHECK(mentions(Loader().load(folder.path("missing.yaml")), "missing.yaml: error: cannot read"));
  CHECK(mentions(Loader().load(folder.path("")), "not a regular file"));
  check_refusals(as_file, {{"import: [$perfect_lnk]\ntypes: {A: Missing}", "did you mean `perfect_link`?"},
                           {"import: [$perfect_link.yaml]", "without its extension"}});
}

TEST_CASE("an overlay stands in for a file") {
  const Folder folder;
  const std::string path = folder.write("a.yaml", "broken");
  const LoadResult result = Loader({{}, {{path, "types: {A: Nat}"}}}).load_text(folder.path("b.yaml"), "import: [a]");
  CHECK(accepted(result)->imports[0]->types[0].name == "A");
  CHECK(result.files == std::vector<std::string>{path, folder.path("b.yaml")});
}

TEST_CASE("only a file that is plainly not ours is foreign") {
  const Folder folder;
  for (const char* text :
       {"name: CI\non: push\njobs: {a: {steps: [{uses: x}]}}", "- a\n- b", "", "{{ template }}: [",
        "interface: eth0\nmtu: 1500", "kind: Pod\nlabels: {component: web, name: x}\nrequests: {cpu: 1}",
        "openapi: 3\ncomponents:\n  properties: {name: x}"}) {
    CHECK_MESSAGE(is_foreign_yaml(folder.write("x.yaml", text)), std::string(text));
  }
  for (const char* text : {"types: {A: Nat}", "compnent:\n  name: X", "title: x\ncomponent:\n  implements: [",
                           "\xEF\xBB\xBFinterface:\r  name: I",
                           "{\"interface\": {\"name\": \"I\", \"properties\": {}}}", "  types:\n    A: Nat"}) {
    CHECK_FALSE_MESSAGE(is_foreign_yaml(folder.write("x.yaml", text)), std::string(text));
  }
  CHECK_FALSE(is_foreign_yaml(folder.path("missing.yaml")));
}

}  // namespace
}  // namespace tlcv::testing
