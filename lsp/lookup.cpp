#include "lsp/lookup.h"

#include <algorithm>

#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv::lsp {
namespace {

/// Finds the innermost expression at a position and, if it is a variable, where that is bound.
class ExpressionFinder {
 public:
  ExpressionFinder(const Module& module, Position position) : module_(module), position_(position) {
    if (module.interface) {
      for (const Claim& property : module.interface->properties) visit(property.formula);
      for (const Definition& definition : module.interface->definitions) {
        bound_.clear();
        for (const Binder& parameter : definition.parameters) bound_.emplace_back(parameter.name, definition.span);
        visit(definition.body);
      }
    }
    for (const Claim& condition : module.interface ? module.interface->conditions : std::vector<Claim>())
      visit(condition.formula);
    if (module.component) visit(*module.component);
  }

  ExprRef found;
  Span binding;

 private:
  void visit(const Component& component) {
    for (const Field& field : component.fields) visit(field.initial);
    for (const Claim& lemma : component.lemmas) visit(lemma.formula);
    for (const Claim& claim : component.possible) visit(claim.possibility);
    for (const Use& use : component.uses) {
      for (const ExprRef& value : use.bindings) visit(value);
    }
    for (const Claim& property : component.interface.properties) {
      if (property.internal && property.name.find('.') == std::string::npos) visit(property.formula);
    }
    for (const Handler& handler : component.handlers) {
      for (const ExprRef& pattern : handler.patterns) visit(pattern, true);
      visit(handler.body);
    }
  }

  void visit(const Block& block) {
    for (const Statement& statement : block)
      std::visit([this](const auto& action) { this->visit(action); }, statement.action);
  }
  void visit(const Assign& assign) {
    for (const ExprRef& key : assign.keys) visit(key);
    visit(assign.value);
  }
  void visit(const Let& let) {
    visit(let.value);
    visit(let.pattern, true);
  }
  void visit(const If& branch) {
    visit(branch.condition);
    visit(branch.then);
    visit(branch.otherwise);
  }
  void visit(const For& loop) {
    visit(loop.set);
    visit(loop.pattern, true);
    visit(loop.body);
  }
  void visit(const Emit& emit) {
    for (const ExprRef& argument : emit.arguments) visit(argument);
  }

  // Only a quantifier or a filter can hide a name, so only theirs need to go out of scope again.
  void visit(const ExprRef& expr, bool pattern = false) {
    if (!expr) return;
    if (pattern && expr->op == Op::Var) bound_.emplace_back(expr->name, expr->span);
    if (expr->span.file == module_.source && covers(expr->span, position_)) note(expr);
    const std::size_t outer = bound_.size();
    const bool over_set = binds_elements(expr->op);
    const bool quantifier = expr->op == Op::Forall || expr->op == Op::Exists;
    if (quantifier) {
      for (const Binder& binder : expr->binders) bound_.emplace_back(binder.name, expr->span);
    }
    for (std::size_t i = 0; i < expr->args.size() - (expr->op == Op::Call ? 1 : 0); ++i) {
      const std::size_t index = over_set && i < 2 ? 1 - i : i;
      visit(expr->args[index], pattern || (over_set && index == 0) || (expr->op == Op::Is && index == 1));
    }
    if (over_set || quantifier) bound_.resize(outer);
  }

  void note(const ExprRef& expr) {
    found = expr;
    const auto binder =
        std::find_if(bound_.rbegin(), bound_.rend(), [&](const auto& entry) { return entry.first == expr->name; });
    binding = binder == bound_.rend() ? Span() : binder->second;
  }

  const Module& module_;
  Position position_;
  std::vector<std::pair<std::string, Span>> bound_;
};

std::optional<Symbol> import_at(const Module& module, Position position) {
  for (std::size_t i = 0; i < module.imports.size(); ++i) {
    const auto& source = module.imports[i]->source;
    if (covers(module.import_spans[i], position))
      return Symbol{SymbolKind::File, "", source->path, {source, 1, 1, 1, 1}};
  }
  return std::nullopt;
}

std::optional<Symbol> variable_at(const ExpressionFinder& finder, const std::string& word) {
  const Expr& expr = *finder.found;
  const auto variable = [&](const Type& type, const Span& span) {
    return Symbol{SymbolKind::Variable, word, word + ": " + to_string(type), span};
  };
  if (expr.op == Op::Var) return variable(expr.type, finder.binding);
  const auto binder = std::ranges::find(expr.binders, word, &Binder::name);
  if (binder != expr.binders.end() && expr.op != Op::Call) return variable(binder->type, expr.span);
  return std::nullopt;
}

/// Several things may share a name, such as an enum and its constructor, or an event and a property.
int fitness(const Symbol& symbol, const Module& module, const Cursor& cursor, const ExprRef& around) {
  if (symbol.definition.file == module.source && covers(symbol.definition, cursor.position)) return 3;
  if (symbol.kind == SymbolKind::Constructor && around && around->op == Op::Construct) {
    return symbol.enumeration == around->type.name() ? 2 : 1;
  }
  if (around && (around->op == Op::Select || around->op == Op::Construct) && !symbol.enumeration.empty() &&
      symbol.enumeration == (around->op == Op::Select ? around->args[0] : around)->type.name())
    return 2;
  const bool is_event =
      (around && (around->op == Op::Event || around->op == Op::Emits)) || cursor.before.ends_with("emit ");
  if (symbol.kind == SymbolKind::Event && is_event) return 2;
  return symbol.kind == SymbolKind::Constructor || symbol.kind == SymbolKind::Property ? 0 : 1;
}

std::optional<Symbol> named_at(const Module& module, const Cursor& cursor, const ExprRef& around) {
  std::vector<Symbol> symbols = symbols_of(module);
  std::erase_if(symbols, [&](const Symbol& symbol) {
    const bool field_of_node =
        (symbol.kind == SymbolKind::Field || symbol.kind == SymbolKind::Method) && !cursor.qualifier.empty();
    return symbol.name != cursor.word || (symbol.qualifier != cursor.qualifier && !field_of_node);
  });
  if (symbols.empty()) return std::nullopt;
  return *std::ranges::max_element(symbols, {},
                                   [&](const Symbol& symbol) { return fitness(symbol, module, cursor, around); });
}

}  // namespace

std::optional<Symbol> symbol_at(const Module& module, bool current, const Cursor& cursor) {
  if (!current) return named_at(module, cursor, nullptr);
  if (auto import = import_at(module, cursor.position)) return import;
  const ExpressionFinder finder(module, cursor.position);
  if (auto variable = finder.found ? variable_at(finder, cursor.word) : std::nullopt) return variable;
  if (auto named = named_at(module, cursor, finder.found); named || !finder.found) return named;
  return Symbol{SymbolKind::Variable, "", to_string(finder.found) + ": " + to_string(finder.found->type)};
}

}  // namespace tlcv::lsp
