#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <initializer_list>

#include "frontend/load.h"
#include "logic/print.h"

namespace tlcv::testing {

inline const Module& workbench_module() {
  static const auto module = Loader().load(TLCV_SOURCE_DIR "/tests/frontend/workbench.yaml").module;
  REQUIRE(module);
  return *module;
}

inline const Component& workbench() { return *workbench_module().component; }

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

inline LoadResult load(const std::string& text) { return Loader().load_text("/no such folder/test.yaml", text); }

inline std::shared_ptr<const Module> accepted(const LoadResult& result) {
  REQUIRE_MESSAGE(result.module, render(result.diagnostics));
  return result.module;
}

inline ExprRef assertion(const std::string& text) {
  const ParsedAssertion parsed = parse_assertion(workbench(), text);
  REQUIRE_MESSAGE(parsed.formula, render(parsed.diagnostics));
  return parsed.formula;
}

/// The workbench with one more handler, which comes first.
inline std::string with_handler(const std::string& head, const std::string& body) {
  const std::string block = replaced("\n" + body, "\n", "\n      ");
  return replaced(workbench_module().source->text, "  handlers:\n", "  handlers:\n    " + head + ": |" + block + "\n");
}

/// A handler's body as it is checked and printed, which must be a legal body that prints the same.
inline std::string reprinted(const std::string& body, const std::string& head = "start") {
  const auto print = [&](const std::string& text) {
    const auto module = accepted(load(with_handler(head, text)));
    return to_string(*module->component, module->component->handlers[0].body);
  };
  std::string printed = print(body);
  CHECK(print(printed) == printed);
  return printed;
}

/// An input with one error, which is at the `$`, and a part of its message.
struct Refusal {
  std::string marked;
  std::string message;
};

/// Gives the diagnostics for a text.
using Reader = std::vector<Diagnostic> (*)(const std::string& text);

inline std::vector<Diagnostic> as_file(const std::string& text) { return load(text).diagnostics; }
inline std::vector<Diagnostic> as_assertion(const std::string& text) {
  return parse_assertion(workbench(), text).diagnostics;
}

inline void check_refusal(const Refusal& refusal, Reader read) {
  const std::string before = refusal.marked.substr(0, refusal.marked.find('$'));
  const std::string line = before.substr(before.rfind('\n') + 1);
  const std::vector<Diagnostic> diagnostics = read(replaced(refusal.marked, "$", ""));
  const std::string shown = refusal.marked.substr(0, 200) + "\n" + render(diagnostics);
  INFO(shown);
  CHECK(diagnostics.size() == 1);
  if (diagnostics.empty()) return;
  CHECK(diagnostics[0].severity == Severity::Error);
  CHECK(diagnostics[0].message.find(refusal.message) != std::string::npos);
  CHECK(diagnostics[0].span.line == std::ranges::count(before, '\n') + 1);
  CHECK(diagnostics[0].span.column == 1 + std::ranges::count_if(line, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

inline void check_refusals(Reader read, std::initializer_list<Refusal> refusals) {
  for (const Refusal& refusal : refusals) check_refusal(refusal, read);
}

/// Each is the body of a handler.
inline void check_statement_refusals(std::initializer_list<Refusal> refusals) {
  for (const Refusal& refusal : refusals)
    check_refusal({with_handler("start", refusal.marked), refusal.message}, as_file);
}

/// The workbench with one more entry, which comes first under a key. The key is given with its indentation.
inline std::string with_entry(const std::string& key, const std::string& entry) {
  const std::string margin = "\n" + std::string(key.find_first_not_of(' ') + 2, ' ');
  std::string text = workbench_module().source->text;
  const std::string line = "\n" + key + ":";
  return text.insert(text.rfind(line) + line.size(), replaced("\n" + entry, "\n", margin));
}

/// A temporary folder, whose name has a space.
class Folder {
 public:
  Folder() : path_((std::filesystem::temp_directory_path() / "tlcv test XXXXXX").string()) {
    REQUIRE(mkdtemp(path_.data()));
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string path(const std::string& name) const { return path_ + "/" + name; }
  std::string write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << text;
    return path(name);
  }

 private:
  std::string path_;
};

}  // namespace tlcv::testing
