// The texts inside a file. Each input is read as an assertion, as a type, and as a handler whose head is its first
// line.
#include "frontend/check_text.h"
#include "frontend/parser.h"
#include "fuzz/oracle.h"

namespace {

using namespace tlcv;
using namespace tlcv::frontend;

Text text_from(const std::string& bytes) { return whole_text(decode("input", bytes)); }

void read_with(const Module& module, const std::function<void(const Scope&)>& read) {
  Problems problems;
  const bool accepted = problems.attempt([&] { read(Scope(module, problems)); });
  fuzz::check_diagnostics(problems.diagnostics(), accepted);
}

/// Returns the handler as it is printed.
std::string reprint_handler(const std::string& input, const Scope& scope, const Component& component) {
  const std::size_t end = std::min(input.find('\n'), input.size());
  const Text body = text_from(input.substr(end));
  const Handler handler = check_handler(text_from(input.substr(0, end)), &body, scope, component);
  return handler_head(component, handler) + "\n" + to_string(component, handler.body);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto module = Loader().load(TLCV_SOURCE_DIR "/tests/frontend/workbench.yaml").module;
  const Component& component = *module->component;
  const std::string input(data, data + size);

  const ParsedAssertion assertion = testing::parse_in(*module, input);
  fuzz::check_diagnostics(assertion.diagnostics, assertion.formula != nullptr);
  if (assertion.formula) fuzz::check_round_trip(component, assertion.formula);

  read_with(*module, [&](const Scope& scope) {
    const auto read = [&](const std::string& text) {
      return scope.resolve(parse_all(text_from(text), parse_type), component.type_parameters);
    };
    const Type type = read(input);
    fuzz::require(read(to_string(type)) == type, "the type changes: " + to_string(type));
  });

  read_with(*module, [&](const Scope& scope) {
    const std::string printed = reprint_handler(input, scope, component);
    std::string again;
    scope.problems().attempt([&] { again = reprint_handler(printed, scope, component); });
    fuzz::require(again == printed, "the handler changes: " + printed + render(scope.problems().diagnostics()));
  });
  return 0;
}
