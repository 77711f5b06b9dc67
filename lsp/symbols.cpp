#include "lsp/symbols.h"

#include "logic/print.h"
#include "report/page.h"
#include "rules/lowering.h"

namespace tlcv::lsp {
namespace {

std::string with_types(const std::string& name, const std::vector<Type>& types) {
  return name + (types.empty() ? "" : to_string(Type::tuple(types)));
}

std::string constructor_head(const Constructor& constructor) {
  if (constructor.labels.empty()) return with_types(constructor.name, constructor.arguments);
  std::string parts;
  for (std::size_t i = 0; i < constructor.labels.size(); ++i)
    parts += (i == 0 ? "(" : ", ") + constructor.labels[i] + ": " + to_string(constructor.arguments[i]);
  return constructor.name + parts + ")";
}

std::string definition_head(const Definition& definition) {
  std::string parameters;
  for (const Binder& parameter : definition.parameters) {
    parameters += (parameters.empty() ? "(" : ", ") + parameter.name + ": " + to_string(parameter.type);
  }
  return definition.name + (parameters.empty() ? "" : parameters + ")");
}

std::string event_summary(const EventSignature& event, const std::string& prefix) {
  if (event.direction == Direction::Recovery) return event.name + ": the node comes back after a crash";
  return (event.direction == Direction::Request ? "request " : "indication ") +
         with_types(prefix + event.name, event.parameters);
}

class SymbolLister {
 public:
  std::vector<Symbol> run(const Module& module) {
    if (module.component) add_component(*module.component);
    if (module.interface) add_own_interface(*module.interface);
    add_declarations(module, true);
    for (const Module* import : transitive_imports(module)) add_declarations(*import, false);
    return std::move(symbols_);
  }

 private:
  void add_component(const Component& component) {
    for (const Field& field : component.fields) {
      const std::string initial = field.initial ? " = " + to_string(field.initial) : "";
      symbols_.push_back(
          {SymbolKind::Field, field.name,
           (field.durable ? "durable field " : "field ") + field.name + ": " + to_string(field.type) + initial,
           field.span});
    }
    for (std::size_t port = 0; port < component.uses.size(); ++port) add_use(component, static_cast<int>(port));
    add_own_interface(component.interface);
    add_claims(component.lemmas);
    add_claims(component.possible);
  }

  void add_use(const Component& component, int port) {
    const Use& use = component.uses[port];
    add_members(use.interface, use.name);
    std::string lowered;
    for (const Claim& property : use.interface.properties) {
      const std::string line =
          use.name + "." + property.name + ": " + to_string(lower(component, port, property.formula));
      symbols_.push_back({SymbolKind::Property, property.name, line, property.span, use.name});
      lowered += line + "\n";
    }
    symbols_.push_back({SymbolKind::Module, use.name,
                        use.name + ": " + interface_title(use.interface) + faults_remark(use.interface), use.span, "",
                        lowered});
  }

  void add_own_interface(const Interface& interface) {
    add_members(interface, "");
    for (const Constant& constant : interface.constants) {
      symbols_.push_back({SymbolKind::Variable, constant.name,
                          "constant " + constant.name + ": " + to_string(constant.type), constant.span});
    }
    add_claims(interface.properties);
  }

  void add_members(const Interface& interface, const std::string& use) {
    for (const EventSignature& event : interface.events) {
      symbols_.push_back(
          {SymbolKind::Event, event.name, event_summary(event, use.empty() ? "" : use + "."), event.span, use});
    }
    for (const Definition& definition : interface.definitions) {
      symbols_.push_back({SymbolKind::Function, definition.name, "definition " + definition_head(definition),
                          definition.span, use, to_string(definition.body)});
    }
  }

  void add_claims(const std::vector<Claim>& claims) {
    for (const Claim& claim : claims) {
      symbols_.push_back({SymbolKind::Property, claim.name, std::string(kind_name(claim.kind)) + " " + claim.name,
                          claim.span, "", to_string(claim.as_written())});
    }
  }

  void add_declarations(const Module& module, bool own) {
    for (const Routine& routine : module.routines) {
      if (!own && routine.kind != Routine::Kind::Function) continue;
      symbols_.push_back(
          {routine.kind == Routine::Kind::ComponentFunction ? SymbolKind::Method : SymbolKind::Function, routine.name,
           (routine.kind == Routine::Kind::Procedure ? "procedure " : "function ") + routine.signature, routine.span});
    }
    for (const TypeDeclaration& type : module.types) add_type(type);
    if (!module.interface) return;
    std::string members;
    for (const EventSignature& event : module.interface->events) members += event_summary(event, "") + "\n";
    for (const Claim& property : module.interface->properties)
      members += property.name + ": " + to_string(property.formula) + "\n";
    symbols_.push_back({SymbolKind::Interface, module.interface->name,
                        "interface " + interface_title(*module.interface) + faults_remark(*module.interface),
                        module.interface->span, "", members});
  }

  void add_type(const TypeDeclaration& type) {
    const std::string written = to_string(type.type);
    std::string constructors;
    for (std::size_t i = 0; i < type.constructor_spans.size(); ++i) {
      const Constructor& constructor = type.type.constructors()[i];
      const std::string signature = constructor_head(constructor);
      symbols_.push_back({SymbolKind::Constructor, constructor.name, signature + ": " + written,
                          type.constructor_spans[i], "", "", type.name});
      constructors += "- " + signature + "\n";
      for (std::size_t k = 0; k < constructor.labels.size(); ++k) {
        const std::string& label = constructor.labels[k];
        symbols_.push_back({SymbolKind::Field, label,
                            "part " + label + ": " + to_string(constructor.arguments[k]) + " of " + constructor.name,
                            type.constructor_spans[i], "", "", type.name});
      }
    }
    const std::string kind = type.type.is_record() ? "record " : "enum ";
    symbols_.push_back({SymbolKind::Type, type.name, type.is_enum() ? kind + written : type.name + " = " + written,
                        type.span, "", constructors});
  }

  std::vector<Symbol> symbols_;
};

}  // namespace

std::vector<Symbol> symbols_of(const Module& module) { return SymbolLister().run(module); }

}  // namespace tlcv::lsp
