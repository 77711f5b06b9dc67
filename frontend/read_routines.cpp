#include "frontend/check_text.h"
#include "frontend/order.h"
#include "frontend/parser.h"
#include "frontend/read_module.h"
#include "frontend/wording.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

/// The size of a body, and the names in it that may be calls.
struct Survey {
  void add(const Syntax& node) {
    ++size;
    if (node.op == Op::Var || (node.op == Op::Call && node.qualifier.empty())) names.insert(node.name);
    for (const Syntax& arg : node.args) add(arg);
  }

  void add(const std::vector<StatementSyntax>& block) {
    for (const StatementSyntax& statement : block) {
      ++size;
      if (statement.kind == StatementSyntax::Kind::Call) procedures.insert(statement.parts[0].name);
      for (const Syntax& part : statement.parts) add(part);
      add(statement.body);
      add(statement.otherwise);
    }
  }

  std::size_t size = 0;
  std::set<std::string> names;
  std::set<std::string> procedures;
};

class RoutineReader {
 public:
  RoutineReader(const Scope& scope, const Component& component, Module& module)
      : scope_(scope), component_(component), module_(module) {}

  /// Adds the entries under a key to the module. Returns what checks them.
  std::vector<Declared> declare(const Section& section, std::string_view key, Routine::Kind kind) {
    std::vector<Declared> declared;
    section.each_entry(key, [&](const YamlEntry& entry) { declared.push_back(declare(entry, kind)); });
    return declared;
  }

 private:
  Declared declare(const YamlEntry& entry, Routine::Kind kind) {
    const bool is_procedure = kind == Routine::Kind::Procedure;
    const HeadSyntax head = parse_head(entry.key->text, is_procedure ? "a procedure" : "a function");
    const Token& name = head.name;
    check_name(name, is_procedure);
    RoutineSyntax syntax{head.parameters};
    Survey survey;
    if (!is_procedure) {
      syntax.expression = expression_of(*entry.value, entry.key->text);
      survey.add(syntax.expression);
    } else if (entry.value->kind != YamlNode::Kind::Empty) {
      syntax.statements = parse_statements(text_of(*entry.value, "the procedure " + ticked(name.text)));
      survey.add(syntax.statements);
    }
    syntax.size = survey.size + head.parameters.size() + 1;
    for (const BinderSyntax& parameter : head.parameters) survey.names.erase(parameter.name);
    const std::size_t index = module_.routines.size();
    module_.routines.push_back({kind, name.text, printable(entry.key->text.value), name.span,
                                std::make_shared<const RoutineSyntax>(std::move(syntax))});
    return {name.text, name.span, is_procedure ? survey.procedures : survey.names,
            [this, index] { check_routine(module_.routines[index], scope_, component_); }};
  }

  void check_name(const Token& name, bool is_procedure) const {
    const auto refuse = [&](const std::string& owner) {
      fail(name.span, ticked(name.text) + " is the name of " + owner + "; choose another");
    };
    scope_.problems().spend(component_.fields.size() / 2, name.span);
    if (const Routine* other = scope_.own_routine(name.text)) {
      refuse((other->kind == Routine::Kind::Procedure ? "the procedure on line " : "the function on line ") +
             std::to_string(other->span.line));
    }
    if (find_named(component_.fields, name.text) >= 0) refuse("a field");
    if (find_named(component_.interface.constants, name.text) >= 0) refuse("a constant");
    if (is_procedure && name.text == "return") refuse("a statement");
    if (find_notation(name.text, Fixity::Function)) refuse("a built-in function");
  }

  const Scope& scope_;
  const Component& component_;
  Module& module_;
};

}  // namespace

void read_routines(const Section& section, const Scope& scope, const Component* component, Module& module) {
  const Component none;
  RoutineReader reader(scope, component ? *component : none, module);
  const std::vector<Declared> functions =
      reader.declare(section, "functions", component ? Routine::Kind::ComponentFunction : Routine::Kind::Function);
  const std::vector<Declared> procedures =
      component ? reader.declare(section, "procedures", Routine::Kind::Procedure) : std::vector<Declared>();
  check_in_order(functions, "function", scope.problems());
  check_in_order(procedures, "procedure", scope.problems());
}

}  // namespace tlcv::frontend
