// Constructors, their named arguments, and the parts of records.
#include <algorithm>

#include "frontend/checker.h"
#include "frontend/limits.h"
#include "frontend/parser.h"
#include "frontend/wording.h"

namespace tlcv::frontend {
namespace {

/// Keeps the candidates that pass the test, unless none does.
void prefer(std::vector<ConstructorRef>& candidates, const std::function<bool(const ConstructorRef&)>& test) {
  if (std::ranges::any_of(candidates, test)) std::erase_if(candidates, std::not_fn(test));
}

[[noreturn]] void fail_ambiguous(const Syntax& node, const ConstructorRef& first, const ConstructorRef& second) {
  fail(node.span, ticked(node.name) + " is ambiguous: it is a constructor of both " +
                      ticked(to_string(first.declaration->type)) + " and " +
                      ticked(to_string(second.declaration->type)) + ", and nothing here tells which");
}

std::size_t label_index(const Constructor& constructor, const std::string& label, const Span& span) {
  const std::vector<std::string>& labels = constructor.labels;
  const auto found = std::ranges::find(labels, label);
  if (found != labels.end()) return found - labels.begin();
  if (labels.empty()) fail(span, "the arguments of " + ticked(constructor.name) + " have no names; give them in order");
  fail(span, ticked(constructor.name) + " has no part " + ticked(label) + suggestion(label, labels));
}

}  // namespace

/// Returns the types of the arguments.
std::vector<Term> Checker::constructor(Syntax& node, bool may_omit) {
  std::vector<ConstructorRef> candidates = frame_.scope->constructors(node.name, node.span);
  if (!node.labels.empty()) order_by_labels(node, candidates, may_omit);
  std::vector<Term> parts;
  for (std::size_t i = 0; i < node.args.size(); ++i) parts.push_back(types_.unknown());
  const auto step = [this, &node, candidates, parts](bool forced) {
    const std::vector<ConstructorRef> left = narrow(node, candidates, forced);
    if (left.size() > 1 && forced) fail_ambiguous(node, left[0], left[1]);
    if (left.size() > 1) return false;
    const TypeDeclaration& declaration = *left[0].declaration;
    const std::vector<Type>& arguments = left[0].constructor->arguments;
    check_arity(node, arguments.size());
    Inference::Environment environment;
    for (const std::string& parameter : declaration.parameters) environment[parameter] = types_.unknown();
    problems_.spend(kWorkPerAllocation * environment.size(), node.span);
    types_.unify(node.type, types_.instance(declaration.type, environment), node.span);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      problems_.spend(environment.size() * arguments[i].size(), node.span);
      types_.unify(types_.instance(arguments[i], environment), parts[i], node.args[i].span);
    }
    return true;
  };
  defer({node.span, step, node.type, [this, &node, candidates] { return narrow(node, candidates, true).size() == 1; }});
  return parts;
}

/// Puts named arguments in their order, with `_` for those left out. It keeps the candidates that have that order.
void Checker::order_by_labels(Syntax& node, std::vector<ConstructorRef>& candidates, bool may_omit) {
  prefer(candidates, [&](const ConstructorRef& one) { return types_.is_enum(node.type, one.declaration->type); });
  prefer(candidates, [&](const ConstructorRef& one) {
    const std::vector<std::string>& labels = one.constructor->labels;
    problems_.spend(labels.size() * (node.labels.size() + kWorkPerAllocation), node.span);
    return std::ranges::all_of(node.labels,
                               [&](const LabelSyntax& label) { return std::ranges::count(labels, label.name) > 0; });
  });
  const auto differs = [&](const ConstructorRef& one) {
    return one.constructor->labels != candidates[0].constructor->labels;
  };
  if (std::ranges::any_of(candidates, differs)) prefer(candidates, [](const ConstructorRef& one) { return one.own; });
  const Constructor& constructor = *candidates[0].constructor;
  std::vector<Syntax> ordered(constructor.labels.size(), Syntax{.op = Op::Wildcard, .span = node.span});
  std::vector<bool> given(ordered.size());
  for (std::size_t i = 0; i < node.labels.size(); ++i) {
    const LabelSyntax& label = node.labels[i];
    const std::size_t index = label_index(constructor, label.name, label.span);
    if (given[index]) fail(label.span, "the part " + ticked(label.name) + " is given twice");
    given[index] = true;
    ordered[index] = std::move(node.args[i]);
  }
  if (const auto other = std::ranges::find_if(candidates, differs); other != candidates.end())
    fail_ambiguous(node, candidates[0], *other);
  if (const auto missing = std::find(given.begin(), given.end(), false); missing != given.end() && !may_omit) {
    fail(node.span, ticked(node.name) + " needs its part " + ticked(constructor.labels[missing - given.begin()]) +
                        "; only a pattern or an event of an assertion may leave one out");
  }
  node.args = std::move(ordered);
}

/// Of several constructors with one name: the one of the expected type. If forced, else the file's own, else the one
/// that takes arguments of these types.
std::vector<ConstructorRef> Checker::narrow(const Syntax& node, std::vector<ConstructorRef> candidates, bool forced) {
  problems_.spend(candidates.size() * kWorkPerAllocation, node.span);
  if (candidates.size() == 1) return candidates;
  const bool determined = types_.is_determined(node.type, node.span);
  prefer(candidates, [&](const ConstructorRef& one) { return types_.is_enum(node.type, one.declaration->type); });
  prefer(candidates, [&](const ConstructorRef& one) { return one.constructor->arguments.size() == node.args.size(); });
  if (determined) {
    const Type type = types_.resolve(node.type, node.span);
    prefer(candidates, [&](const ConstructorRef& one) {
      TypeSubstitution substitution;
      const std::vector<std::string>& parameters = one.declaration->parameters;
      for (std::size_t i = 0; i < std::min(parameters.size(), type.arguments().size()); ++i)
        substitution[parameters[i]] = type.argument(i);
      return scope_.instances().of(one.declaration->type, substitution, node.span) == type;
    });
  }
  if (determined) return {candidates[0]};
  if (!forced) return candidates;
  prefer(candidates, [](const ConstructorRef& one) { return one.own; });
  const auto fits = [&](const Syntax& argument, const Type& type) {
    return !types_.is_determined(argument.type, argument.span) || types_.resolve(argument.type, argument.span) == type;
  };
  if (std::ranges::all_of(candidates, [](const ConstructorRef& one) { return one.declaration->parameters.empty(); })) {
    prefer(candidates,
           [&](const ConstructorRef& one) { return std::ranges::equal(node.args, one.constructor->arguments, fits); });
  }
  return candidates;
}

/// `x.name`: a part of a record, a field or a function at a node, or a subcomponent's definition.
void Checker::member(Syntax& node, Role role) {
  if (const Syntax& family = node.args[0].op == Op::Lookup ? node.args[0].args[0] : node; family.op == Op::Var) {
    const int use = find(component_.uses, family.name, node.span);
    const bool is_hidden = find_variable(family.name, node.span) >= 0 ||
                           (!in_assertion() && find(component_.fields, family.name, node.span) >= 0);
    if (use >= 0 && component_.uses[use].index && !is_hidden && as_member_call(node)) return call(node, role);
  }
  const Syntax& owner = node.args[0];
  const bool is_plain = node.op == Op::Before && node.form != Form::Applied;
  const bool of_node = in_assertion() && context_ == Context::Lemma &&
                       (find(component_.fields, node.name, node.span) >= 0 || scope_.own_routine(node.name));
  const bool of_record = is_plain && (!in_assertion() || scope_.record_with(node.name, node.span));
  const bool names_use = in_assertion() && is_plain && owner.op == Op::Var &&
                         find(component_.uses, owner.name, node.span) >= 0 &&
                         find(component_.fields, node.name, node.span) < 0;
  if (names_use && (is_definition(owner.name, node.name, node.span) || (!of_node && !of_record))) {
    node.qualifier = owner.name;
    node.args.clear();
    return call(node, role);
  }
  if (is_plain && !in_assertion()) node.form = Form::Part;
  value(node.args[0], of_node && is_plain && !of_record ? node_ : types_.unknown());
  if (!of_record) {
    resolve_member(node, true, true);
    return;
  }
  const auto step = [this, &node, of_node](bool forced) { return resolve_member(node, of_node, forced); };
  defer({node.span, step, node.type, nullptr, of_node ? std::optional(owner.type) : std::nullopt});
}

/// If forced, an owner with no other type is a node, provided that the name can be `of_node`.
bool Checker::resolve_member(Syntax& node, bool of_node, bool forced) {
  const Syntax& owner = node.args[0];
  const std::optional<TypeKind> kind = types_.kind(owner.type);
  if (!kind && !forced) return false;
  if (!kind && !of_node) {
    problems_.skip_if_broken(node.name);
    const TypeDeclaration* record = scope_.record_with(node.name, node.span);
    fail(owner.span, "cannot infer the type of this record" +
                         (record && node.form != Form::Part
                              ? "; write it, as in " + ticked("forall x: " + to_string(record->type) + ". ...")
                              : ""));
  }
  if (kind && kind != TypeKind::Node) {
    part(node);
  } else {
    give(node.args[0], node_);
    field_at_node(node);
  }
  return true;
}

void Checker::part(Syntax& node) {
  const Term owner = node.args[0].type;
  const Type& type = types_.enumeration(owner);
  if (!type.is_record()) {
    const std::optional<TypeKind> kind = types_.kind(owner);
    fail(node.span, "a value of type " + types_.describe(owner) + " has no part " + ticked(node.name) +
                        (kind == TypeKind::Tuple    ? "; a tuple's parts are `.0`, `.1` and so on"
                         : kind == TypeKind::Option ? "; take its value out with `is some(x)` or `??`"
                         : kind == TypeKind::Enum   ? "; take its arguments out with a pattern"
                                                    : ""));
  }
  problems_.spend(type.parts().size(), node.span);
  node.number = label_index(type.constructors()[0], node.name, node.span);
  if (node.op == Op::After) fail(node.span, "a prime goes right after a field's name, as in `p.field'.part`");
  if (node.form == Form::Applied) fail(node.span, ticked(node.name) + " is a part of a record, not a function");
  node.op = Op::Select;
  node.form = Form::Part;
  node.name.clear();
  give(node, types_.part(owner, node.number, node.span));
}

}  // namespace tlcv::frontend
