#include <algorithm>

#include "frontend/checker.h"
#include "frontend/wording.h"

namespace tlcv::frontend {

int Checker::find_variable(const std::string& name, const Span& span) {
  const int index = find(variables_, name, span);
  return index >= static_cast<int>(frame_.first_variable) ? index : -1;
}

void Checker::use(Syntax& node, const BinderSyntax& variable) {
  node.variable = variable.variable;
  ++declared_[node.variable].uses;
  give(node, variable.type);
}

void Checker::variable(Syntax& node, Role role) {
  if (const int index = find_variable(node.name, node.span); index >= 0) return use(node, variables_[index]);
  if (constant(node)) return;
  if (in_assertion()) return free_variable(node, role);
  if (const int field = in_component() ? find(component_.fields, node.name, node.span) : -1; field >= 0)
    return own_field(node, field);
  if (const std::optional<Callee> found = callee(node)) return expand(node, *found);
  if (find_named(matched_, node.name) >= 0) {
    fail(node.span, ticked(node.name) +
                        " is not in scope here; a `let` binds for the rest of its block, and an `is` for the rest of "
                        "the `and` and the `then` branch");
  }
  std::vector<std::string> known = names_of(component_.fields);
  for (const BinderSyntax& variable : variables_) known.push_back(variable.name);
  for (const Constant& each : component_.interface.constants) known.push_back(each.name);
  for (std::string& function : frame_.scope->routine_names(false)) known.push_back(std::move(function));
  if (in_component()) problems_.unknown(node.span, "field or variable", node.name, known);
  problems_.skip_if_broken(node.name);
  const std::string near = suggestion(node.name, known);
  fail(node.span, "unknown variable " + ticked(node.name) +
                      (near.empty() ? "; only a function under `component` may read fields and constants" : near));
}

bool Checker::constant(Syntax& node) {
  const std::vector<Constant>& constants = component_.interface.constants;
  const int index = in_component() ? find(constants, node.name, node.span) : -1;
  if (index < 0) return false;
  node.op = Op::Constant;
  node.number = index;
  give(node, types_.known(constants[index].type));
  return true;
}

/// `Byzantine` and `recovers` are not reserved, so they are built in only where nothing else has the name.
void Checker::resolve_fault_word(Syntax& node) {
  if (node.op == Op::Construct && node.name == "Byzantine" && node.args.empty() &&
      !frame_.scope->has_constructor(node.name, node.span)) {
    problems_.skip_if_broken(node.name);
    node.op = Op::ByzantineSet;
  }
  if (node.op == Op::Event && node.name == "recovers" && node.qualifier.empty() &&
      find(component_.interface.events, node.name, node.span) < 0) {
    problems_.skip_if_broken(node.name);
    check_arity(node, 0);
    node.op = Op::Recovers;
  }
}

void Checker::free_variable(Syntax& node, Role role) {
  const Interface& interface = component_.interface;
  const int definition = find(interface.definitions, node.name, node.span);
  if (definition < 0 && scope_.has_function(node.name, true, node.span)) return named_call(node, role);
  const bool names_event = role == Role::Assertion && find(interface.events, node.name, node.span) >= 0;
  if (names_event || (definition >= 0 && interface.definitions[definition].parameters.empty())) return call(node, role);
  int index = find(free_, node.name, node.span);
  if (index < 0) {
    if (find(component_.fields, node.name, node.span) >= 0) {
      problems_.warn(node.span, ticked(node.name) + " is a variable here, which stands for any value; the field is " +
                                    ticked("p." + node.name));
    } else if (role == Role::Assertion) {
      problems_.warn(node.span, ticked(node.name) + " is a variable here, which stands for both `true` and `false`" +
                                    suggestion(node.name, names_of(interface.definitions)));
    }
    index = static_cast<int>(free_.size());
    free_.push_back(introduce(node.name, node.span, types_.unknown()));
  }
  use(node, free_[index]);
}

BinderSyntax Checker::introduce(const std::string& name, const Span& span, Term type) {
  declared_.push_back({{name, std::nullopt, span, type, static_cast<int>(declared_.size())}, frame_.call});
  return declared_.back().binder;
}

void Checker::check_variable_name(const std::string& name, const Span& span) {
  if (!in_assertion() && in_component() && find(component_.fields, name, span) >= 0)
    fail(span, "a variable cannot be called " + ticked(name) + ", which is a field; choose another name");
  if (in_component() && find(component_.interface.constants, name, span) >= 0)
    fail(span, "a variable cannot be called " + ticked(name) + ", which is a constant; choose another name");
  if (frame_.scope->has_function(name, in_component(), span))
    fail(span, "a variable cannot be called " + ticked(name) + ", which is a function; choose another name");
}

void Checker::bind(Syntax& node, bool may_hide) {
  check_variable_name(node.name, node.span);
  if (!may_hide && find_variable(node.name, node.span) >= 0) {
    fail(node.span, "a pattern cannot bind " + ticked(node.name) +
                        ", which is in scope already; choose another name, and compare the two with `==` if they are "
                        "meant to be equal");
  }
  variables_.push_back(introduce(node.name, node.span, node.type));
  node.variable = variables_.back().variable;
  // A printed assertion must read back, and a pattern has no place for a type.
  declared_.back().may_stay_open = is_claim();
  if (!may_hide && !frame_.call) matched_.push_back(variables_.back());
}

void Checker::pattern(Syntax& node, Term expected) {
  node.type = expected;
  if (node.op == Op::Wildcard) return;
  if (node.op == Op::Var) return bind(node, false);
  const std::vector<Term> parts = parts_of_value(node, true);
  for (std::size_t i = 0; i < parts.size(); ++i) pattern(node.args[i], parts[i]);
}

/// Types the outermost layer of what may be a value or a pattern, and returns the types of its operands.
std::vector<Term> Checker::parts_of_value(Syntax& node, bool may_omit) {
  if (node.op == Op::Construct) return constructor(node, may_omit);
  std::vector<Term> parts;
  for (std::size_t i = 0; i < node.args.size(); ++i) parts.push_back(types_.unknown());
  switch (node.op) {
    case Op::BoolLiteral: give(node, bool_); break;
    case Op::NatLiteral: give(node, nat_); break;
    case Op::Tuple: give(node, types_.compound(TypeKind::Tuple, parts)); break;
    case Op::None: give(node, types_.compound(TypeKind::Option, {types_.unknown()})); break;
    case Op::Some: give(node, types_.compound(TypeKind::Option, parts)); break;
    default:
      fail(node.span, "expected a pattern: a variable, `_`, a literal, a tuple, `some(...)`, `none` or a constructor");
  }
  return parts;
}

int Checker::port(const std::string& name, const Span& span) {
  if (name.empty()) return EventRef::kOwn;
  if (context_ == Context::Property)
    fail(span, "an interface may speak only of its own events, not of " + ticked(name));
  const int index = find(component_.uses, name, span);
  if (index < 0) problems_.unknown(span, "subcomponent", name, names_of(component_.uses));
  return index;
}

/// The events and definitions of a family, and no others, are written with an index.
void Checker::check_index(Syntax& node, int port) {
  const bool is_family = port != EventRef::kOwn && component_.uses[port].index;
  if (node.indexed && !is_family) fail(node.span, ticked(node.qualifier) + " is no family, so it takes no index");
  if (is_family && !node.indexed && !(scope_.takes_index_as_argument && !node.args.empty())) {
    fail(node.span, ticked(node.qualifier) + " is a family; name the member, as in " +
                        ticked(node.qualifier + "[k]." + node.name));
  }
  node.indexed = is_family;
}

const Interface& Checker::interface_at(int port) const {
  return port == EventRef::kOwn ? component_.interface : component_.uses[port].interface;
}

const EventSignature& Checker::event(Syntax& node) {
  const int at = port(node.qualifier, node.span);
  const int index = find(interface_at(at).events, node.name, node.span);
  if (index < 0) {
    problems_.skip_if_broken(node.name);
    std::vector<std::string> known = names_of(component_.interface.events);
    known.emplace_back("periodic");
    if (component_.interface.faults.recovery && context_ == Context::Handler) known.emplace_back("recover");
    for (const Use& use : component_.uses) {
      for (const EventSignature& event : use.interface.events) known.push_back(use.name + "." + event.name);
    }
    const auto elsewhere =
        std::ranges::find_if(known, [&](const std::string& name) { return name.ends_with("." + node.name); });
    if (elsewhere == known.end()) problems_.unknown(node.span, "event", node.full_name(), known);
    fail(node.span, "unknown event " + ticked(node.full_name()) + "; did you mean " + ticked(*elsewhere) + "?");
  }
  node.event = {at, index};
  check_index(node, at);
  const EventSignature& found = signature(component_, node.event);
  check_arity(node, found.parameters.size());
  return found;
}

void Checker::check_direction(const Syntax& node, bool input) const {
  if (node.event == recovery_event(component_.interface)) {
    fail(node.span, ticked(node.name) + " stands only in assertions; " +
                        (input ? "the handler of a recovery is called `recover`" : "no handler can emit a recovery"));
  }
  if (is_input(component_, node.event) == input) return;
  const bool request = signature(component_, node.event).direction == Direction::Request;
  fail(node.span, ticked(node.full_name()) + (request ? " is a request" : " is an indication") +
                      (input ? "; a component handles its own requests and the indications of its subcomponents"
                             : "; a component emits its own indications and the requests of its subcomponents"));
}

}  // namespace tlcv::frontend
