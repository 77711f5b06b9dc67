#include "frontend/scope.h"

#include <algorithm>
#include <iterator>

#include "frontend/measure.h"
#include "frontend/wording.h"

namespace tlcv::frontend {
namespace {

struct BuiltInType {
  std::string_view name;
  std::size_t arity;
  Type (*make)(const std::vector<Type>&);
};

constexpr BuiltInType kBuiltInTypes[] = {
    {"Bool", 0, [](const std::vector<Type>&) { return Type::boolean(); }},
    {"Nat", 0, [](const std::vector<Type>&) { return Type::nat(); }},
    {"Node", 0, [](const std::vector<Type>&) { return Type::node(); }},
    {"Option", 1, [](const std::vector<Type>& parts) { return Type::option(parts[0]); }},
    {"Set", 1, [](const std::vector<Type>& parts) { return Type::set(parts[0]); }},
    {"Map", 2, [](const std::vector<Type>& parts) { return Type::map(parts[0], parts[1]); }},
};

const BuiltInType* find_built_in_type(const std::string& name) {
  for (const BuiltInType& type : kBuiltInTypes) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

Interface basic_link() {
  const Type message = Type::parameter("M");
  const std::vector<Type> parameters = {Type::node(), message};
  return {.name = "Link",
          .type_arguments = {message},
          .events = {{"send", Direction::Request, parameters}, {"deliver", Direction::Indication, parameters}},
          .basic_link = true};
}

/// The `Module::identity` of the import that declares the interface. Empty if none does.
std::optional<std::size_t> origin_of(const Interface& interface, const std::vector<const Module*>& imports) {
  for (const Module* import : imports) {
    if (import->source == interface.span.file) return import->identity;
  }
  return std::nullopt;
}

bool implements(const Module& module, const std::string& interface, std::size_t origin) {
  if (!module.component || module.component->interface.name != interface) return false;
  return origin_of(module.component->interface, transitive_imports(module)).value_or(module.identity) == origin;
}

}  // namespace

bool is_built_in_type(const std::string& name) { return find_built_in_type(name) != nullptr; }

void check_type_arity(const TypeSyntax& syntax, std::size_t expected) {
  if (syntax.arguments.size() == expected) return;
  fail(syntax.span, ticked(syntax.name) + " takes " + counted(expected, "type argument") + ", not " +
                        std::to_string(syntax.arguments.size()));
}

Scope::Scope(const Module& module, Problems& problems)
    : module_(module),
      problems_(problems),
      modules_(transitive_imports(module)),
      link_(basic_link()),
      instances_(std::make_shared<Instances>(problems)) {
  modules_.insert(modules_.begin(), &module);
}

const Module* Scope::declaring(const Declares& declares, const std::string& name, const Span& span) const {
  const Module* found = nullptr;
  for (const Module* module : modules_) {
    problems_.spend(module->types.size() + 1, span);
    if (!declares(*module)) continue;
    if (module == &module_) return module;
    problems_.skip_if_broken(name);
    if (found) {
      fail(span, ticked(name) + " is ambiguous: both " + ticked(found->source->path) + " and " +
                     ticked(module->source->path) + " define it");
    }
    found = module;
  }
  return found;
}

Type Scope::resolve(const TypeSyntax& syntax, const std::vector<std::string>& parameters) const {
  problems_.spend(parameters.size(), syntax.span);
  if (std::find(parameters.begin(), parameters.end(), syntax.name) != parameters.end()) {
    check_type_arity(syntax, 0);
    return Type::parameter(syntax.name);
  }
  const std::vector<Type> arguments = resolve_each(syntax.arguments, parameters);
  const BuiltInType* built_in = find_built_in_type(syntax.name);
  if (!built_in && !syntax.name.empty()) return resolve_declared(syntax, arguments, parameters);
  if (built_in) check_type_arity(syntax, built_in->arity);
  Type type = built_in ? built_in->make(arguments) : Type::tuple(arguments);
  measure(type, syntax.span);
  return type;
}

std::vector<Type> Scope::resolve_each(const std::vector<TypeSyntax>& types,
                                      const std::vector<std::string>& parameters) const {
  std::vector<Type> result;
  for (const TypeSyntax& type : types) result.push_back(resolve(type, parameters));
  return result;
}

Type Scope::resolve_declared(const TypeSyntax& syntax, const std::vector<Type>& arguments,
                             const std::vector<std::string>& parameters) const {
  const auto declares = [&](const Module& module) { return find_named(module.types, syntax.name) >= 0; };
  const Module* module = declaring(declares, syntax.name, syntax.span);
  // Unlike the other built-in types, `Seq` gives way to a declared one.
  if (!module && syntax.name == "Seq") {
    problems_.skip_if_broken(syntax.name);
    check_type_arity(syntax, 1);
    Type type = Type::sequence(arguments[0]);
    measure(type, syntax.span);
    return type;
  }
  if (!module) {
    std::vector<std::string> known = parameters;
    known.emplace_back("Seq");
    for (const BuiltInType& type : kBuiltInTypes) known.emplace_back(type.name);
    for (const Module* visible : modules_) {
      for (const TypeDeclaration& type : visible->types) known.push_back(type.name);
    }
    problems_.unknown(syntax.span, "type", syntax.name, known);
  }
  // `parse_assertion` knows a generic enum only by its instances, which are declared under one name.
  for (const TypeDeclaration& type : module->types) {
    const bool is_instance = type.is_enum() && type.parameters.empty() && type.type.arguments() == arguments;
    if (is_instance && type.name == syntax.name) return type.type;
  }
  const TypeDeclaration& declaration = module->types[find_named(module->types, syntax.name)];
  check_type_arity(syntax, declaration.parameters.size());
  TypeSubstitution substitution;
  for (std::size_t i = 0; i < arguments.size(); ++i) substitution[declaration.parameters[i]] = arguments[i];
  return instances_->of(declaration.type, substitution, syntax.span);
}

std::vector<std::string> Scope::declare_parameters(const TypeSyntax& head, bool may_hide) const {
  std::vector<std::string> names;
  for (const TypeSyntax& argument : head.arguments) {
    const auto declares = [&](const Module* module) {
      problems_.spend(module->types.size() + names.size(), argument.span);
      return find_named(module->types, argument.name) >= 0;
    };
    if (argument.name.empty() || !argument.arguments.empty() || is_built_in_type(argument.name) ||
        std::any_of(modules_.begin(), may_hide ? modules_.begin() + 1 : modules_.end(), declares)) {
      fail(argument.span, "this declares a type parameter, so it must be a new name such as `M`, not a type");
    }
    if (std::find(names.begin(), names.end(), argument.name) != names.end()) {
      fail(argument.span, "the type parameter " + ticked(argument.name) + " is declared twice");
    }
    names.push_back(argument.name);
  }
  return names;
}

std::vector<ConstructorRef> Scope::find_constructors(const std::string& name, const Span& span) const {
  std::vector<ConstructorRef> found;
  for (const Module* module : modules_) {
    problems_.spend(1 + module->types.size(), span);
    for (const TypeDeclaration& type : module->types) {
      if (const auto index = type.is_enum() ? type.type.find_constructor(name) : std::nullopt)
        found.push_back({&type, &type.type.constructors()[*index], module == &module_});
    }
  }
  return found;
}

bool Scope::has_constructor(const std::string& name, const Span& span) const {
  return !find_constructors(name, span).empty();
}

std::vector<ConstructorRef> Scope::constructors(const std::string& name, const Span& span) const {
  std::vector<ConstructorRef> found = find_constructors(name, span);
  problems_.skip_if_broken(name);
  if (!found.empty()) return found;
  std::vector<std::string> known = {"Nodes", "Correct", "Byzantine", "Round", "GST", "some", "none", "true", "false"};
  for (const Module* module : modules_) {
    for (const TypeDeclaration& type : module->types) {
      if (type.is_enum()) std::ranges::copy(names_of(type.type.constructors()), std::back_inserter(known));
    }
  }
  problems_.unknown(span, "constructor", name, known);
}

const TypeDeclaration* Scope::record_with(const std::string& part, const Span& span) const {
  for (const Module* module : modules_) {
    for (const TypeDeclaration& type : module->types) {
      if (!type.type.is_record()) continue;
      const std::vector<std::string>& labels = type.type.constructors()[0].labels;
      problems_.spend(labels.size(), span);
      if (std::ranges::count(labels, part) > 0) return &type;
    }
  }
  return nullptr;
}

// A module's routines have distinct names, and are only ever added to.
const Routine* Scope::declared_in(const Module& module, const std::string& name) const {
  if (module.routines.empty()) return nullptr;
  std::map<std::string, std::size_t>& indices = routine_indices_[&module];
  for (std::size_t i = indices.size(); i < module.routines.size(); ++i) indices.emplace(module.routines[i].name, i);
  const auto found = indices.find(name);
  return found == indices.end() ? nullptr : &module.routines[found->second];
}

const Routine* Scope::visible_in(const Module& module, const std::string& name, bool in_component) const {
  const Routine* found = declared_in(module, name);
  return found && (found->kind == Routine::Kind::Function || (in_component && &module == &module_)) ? found : nullptr;
}

bool Scope::has_function(const std::string& name, bool in_component, const Span& span) const {
  problems_.spend(modules_.size() / 2, span);
  for (const Module* module : modules_) {
    if (const Routine* found = visible_in(*module, name, in_component)) return found->kind != Routine::Kind::Procedure;
  }
  return false;
}

std::optional<Callee> Scope::routine(const std::string& name, bool in_component, const Span& span) const {
  if (const Routine* own = visible_in(module_, name, in_component)) return Callee{own, this};
  if (!has_function(name, in_component, span)) return std::nullopt;
  const Module* module =
      declaring([&](const Module& one) { return visible_in(one, name, false) != nullptr; }, name, span);
  std::unique_ptr<Scope>& scope = imported_[module];
  if (!scope) {
    scope = std::make_unique<Scope>(*module, problems_);
    scope->instances_ = instances_;
  }
  return Callee{declared_in(*module, name), scope.get()};
}

std::vector<std::string> Scope::routine_names(bool procedures) const {
  std::vector<std::string> names;
  for (const Module* module : modules_) {
    for (const Routine& routine : module->routines) {
      const bool visible = module == &module_ || routine.kind == Routine::Kind::Function;
      if (visible && procedures == (routine.kind == Routine::Kind::Procedure)) names.push_back(routine.name);
    }
  }
  return names;
}

const Interface& Scope::interface(const std::string& name, const Span& span) const {
  const auto declares = [&](const Module& module) { return module.interface && module.interface->name == name; };
  const Module* module = declaring(declares, name, span);
  if (module && module->interface) return *module->interface;
  if (name == link_.name) return link_;
  std::vector<std::string> known = {link_.name};
  for (const Module* visible : modules_) {
    if (visible->interface) known.push_back(visible->interface->name);
  }
  problems_.skip_if_broken(name);
  const std::string near = suggestion(name, known);
  fail(span, "unknown interface " + ticked(name) + (near.empty() ? "; is its file listed under `import`?" : near));
}

std::shared_ptr<const Component> Scope::implementation(const Interface& interface) const {
  const std::optional<std::size_t> origin = origin_of(interface, {modules_.begin() + 1, modules_.end()});
  if (!origin) return nullptr;
  std::set<std::size_t> seen;
  for (std::vector<const Module*> level = {&module_}; !level.empty();) {
    std::vector<const Module*> next;
    std::vector<std::shared_ptr<const Component>> found;
    for (const Module* importer : level) {
      for (const auto& import : importer->imports) {
        if (!seen.insert(import->identity).second) continue;
        next.push_back(import.get());
        if (implements(*import, interface.name, *origin)) found.push_back(import->component);
      }
    }
    if (!found.empty()) return found.size() == 1 ? found[0] : nullptr;
    level = std::move(next);
  }
  return nullptr;
}

}  // namespace tlcv::frontend
