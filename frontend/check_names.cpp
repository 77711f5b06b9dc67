#include <algorithm>

#include "frontend/checker.h"
#include "frontend/instantiate.h"
#include "frontend/limits.h"
#include "frontend/wording.h"

namespace tlcv::frontend {

void Checker::variable(Syntax& node, Role role) {
  if (const int index = find(variables_, node.name, node.span); index >= 0) return give(node, variables_[index].type);
  if (in_assertion()) return free_variable(node, role);
  const int field = find(component_.fields, node.name, node.span);
  if (field >= 0 && context_ == Context::InitialValue)
    fail(node.span, "an initial value may use `me` and `Nodes`, but no field");
  if (field >= 0) {
    node.op = Op::Field;
    node.number = field;
    return give(node, types_.known(component_.fields[field].type));
  }
  if (find_named(matched_, node.name) >= 0) {
    fail(node.span, ticked(node.name) +
                        " is not in scope here; a `let` binds for the rest of its block, and an `is` for the rest of "
                        "the `and` and the `then` branch");
  }
  std::vector<std::string> known = names_of(component_.fields);
  for (const BinderSyntax& variable : variables_) known.push_back(variable.name);
  problems_.unknown(node.span, "field or variable", node.name, known);
}

void Checker::free_variable(Syntax& node, Role role) {
  const Interface& interface = component_.interface;
  const int definition = find(interface.definitions, node.name, node.span);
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
    free_.push_back({node.name, std::nullopt, node.span, types_.unknown()});
    declared_.push_back(free_.back());
  }
  give(node, free_[index].type);
}

void Checker::bind(const Syntax& node, bool may_hide) {
  if (!in_assertion() && find(component_.fields, node.name, node.span) >= 0) {
    fail(node.span, "a pattern cannot bind " + ticked(node.name) + ", which is a field; choose another name");
  }
  if (!may_hide && find(variables_, node.name, node.span) >= 0) {
    fail(node.span, "a pattern cannot bind " + ticked(node.name) +
                        ", which is in scope already; choose another name, and compare the two with `==` if they are "
                        "meant to be equal");
  }
  variables_.push_back({node.name, std::nullopt, node.span, node.type});
  declared_.push_back(variables_.back());
  if (!may_hide) matched_.push_back(variables_.back());
}

void Checker::pattern(Syntax& node, Term expected) {
  node.type = expected;
  if (node.op == Op::Wildcard) return;
  if (node.op == Op::Var) return bind(node, false);
  const std::vector<Term> parts = parts_of_value(node);
  for (std::size_t i = 0; i < parts.size(); ++i) pattern(node.args[i], parts[i]);
}

/// Types the outermost layer of what may be a value or a pattern, and returns the types of its operands.
std::vector<Term> Checker::parts_of_value(Syntax& node) {
  std::vector<Term> parts;
  for (std::size_t i = 0; i < node.args.size(); ++i) parts.push_back(types_.unknown());
  switch (node.op) {
    case Op::BoolLiteral: give(node, bool_); break;
    case Op::NatLiteral: give(node, nat_); break;
    case Op::Tuple: give(node, types_.compound(TypeKind::Tuple, parts)); break;
    case Op::None: give(node, types_.compound(TypeKind::Option, {types_.unknown()})); break;
    case Op::Some: give(node, types_.compound(TypeKind::Option, parts)); break;
    case Op::Construct: constructor(node, parts); break;
    default:
      fail(node.span, "expected a pattern: a variable, `_`, a literal, a tuple, `some(...)`, `none` or a constructor");
  }
  return parts;
}

void Checker::constructor(const Syntax& node, const std::vector<Term>& parts) {
  const std::vector<ConstructorRef> candidates = scope_.constructors(node.name, node.span);
  types_.defer(
      node.span,
      [this, &node, candidates, parts](bool forced) {
        const std::optional<ConstructorRef> chosen = choose_constructor(node, candidates, forced);
        if (!chosen) return false;
        const std::vector<Type>& arguments = chosen->constructor->arguments;
        check_arity(node, arguments.size());
        Inference::Environment environment;
        for (const std::string& parameter : chosen->declaration->parameters) environment[parameter] = types_.unknown();
        problems_.spend(environment.size() * measure(chosen->declaration->type, node.span, problems_), node.span);
        types_.unify(node.type, types_.instance(chosen->declaration->type, environment), node.span);
        for (std::size_t i = 0; i < parts.size(); ++i) {
          types_.unify(types_.instance(arguments[i], environment), parts[i], node.args[i].span);
        }
        return true;
      },
      true);
}

/// Of several constructors with one name: the one of the expected type, else the file's own.
std::optional<ConstructorRef> Checker::choose_constructor(const Syntax& node, std::vector<ConstructorRef> candidates,
                                                          bool forced) {
  problems_.spend(candidates.size() * kWorkPerAllocation, node.span);
  const auto prefer = [&](const std::function<bool(const ConstructorRef&)>& test) {
    if (std::ranges::any_of(candidates, test)) std::erase_if(candidates, std::not_fn(test));
  };
  const bool determined = candidates.size() > 1 && types_.is_determined(node.type, node.span);
  prefer([&](const ConstructorRef& one) { return types_.is_enum(node.type, one.declaration->type); });
  prefer([&](const ConstructorRef& one) { return one.constructor->arguments.size() == node.args.size(); });
  if (determined) {
    const Type type = types_.resolve(node.type, node.span);
    prefer([&](const ConstructorRef& one) {
      TypeSubstitution substitution;
      const std::vector<std::string>& parameters = one.declaration->parameters;
      for (std::size_t i = 0; i < std::min(parameters.size(), type.arguments().size()); ++i)
        substitution[parameters[i]] = type.argument(i);
      return instantiate(one.declaration->type, substitution, node.span, problems_) == type;
    });
  }
  if (forced) prefer([](const ConstructorRef& one) { return one.own; });
  if (candidates.size() == 1 || determined) return candidates[0];
  if (!forced) return std::nullopt;
  fail(node.span, ticked(node.name) + " is ambiguous: it is a constructor of both " +
                      ticked(to_string(candidates[0].declaration->type)) + " and " +
                      ticked(to_string(candidates[1].declaration->type)) + ", and nothing here tells which");
}

int Checker::port(const std::string& name, const Span& span) {
  if (name.empty()) return EventRef::kOwn;
  if (context_ == Context::Property)
    fail(span, "an interface may speak only of its own events, not of " + ticked(name));
  const int index = find(component_.uses, name, span);
  if (index < 0) problems_.unknown(span, "subcomponent", name, names_of(component_.uses));
  return index;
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
    for (const Use& use : component_.uses) {
      for (const EventSignature& event : use.interface.events) known.push_back(use.name + "." + event.name);
    }
    const auto elsewhere =
        std::ranges::find_if(known, [&](const std::string& name) { return name.ends_with("." + node.name); });
    if (elsewhere == known.end()) problems_.unknown(node.span, "event", node.full_name(), known);
    fail(node.span, "unknown event " + ticked(node.full_name()) + "; did you mean " + ticked(*elsewhere) + "?");
  }
  node.event = {at, index};
  const EventSignature& found = signature(component_, node.event);
  check_arity(node, found.parameters.size());
  return found;
}

void Checker::check_direction(const Syntax& node, bool input) const {
  if (is_input(component_, node.event) == input) return;
  const bool request = signature(component_, node.event).direction == Direction::Request;
  fail(node.span, ticked(node.full_name()) + (request ? " is a request" : " is an indication") +
                      (input ? "; a component handles its own requests and the indications of its subcomponents"
                             : "; a component emits its own indications and the requests of its subcomponents"));
}

}  // namespace tlcv::frontend
