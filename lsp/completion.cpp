#include "lsp/completion.h"

#include <algorithm>
#include <set>

#include "frontend/lexer.h"
#include "frontend/resolve.h"
#include "frontend/section.h"
#include "logic/notation.h"

namespace tlcv::lsp {
namespace {

using Keys = std::vector<std::string_view>;

/// The keys that the cursor stands under, from the top. They are read off the indentation, because a file is seldom
/// valid YAML while it is being typed.
Keys keys_above(std::string_view text, const Cursor& cursor) {
  struct Open {
    std::size_t indent;
    std::string_view key;
  };
  std::vector<Open> open;
  const auto read = [&](std::string_view line) {
    const std::size_t indent = std::min(line.find_first_not_of(" -"), line.size());
    while (!open.empty() && open.back().indent >= indent) open.pop_back();
    const std::size_t colon = line.find(':');
    if (colon != std::string_view::npos) open.push_back({indent, line.substr(indent, colon - indent)});
  };
  for (int number = 1; number < cursor.position.line && !text.empty(); ++number) {
    const std::string_view line = frontend::line_of(text, 1);
    const std::size_t first = line.find_first_not_of(' ');
    if (first != std::string_view::npos && line[first] != '#') read(line);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  read(cursor.before);
  Keys keys;
  for (const Open& entry : open) keys.push_back(entry.key);
  return keys;
}

template <typename Words>
std::vector<Symbol> as_symbols(const Words& words, SymbolKind kind) {
  std::vector<Symbol> symbols;
  for (const auto& word : words) symbols.push_back({kind, std::string(word)});
  return symbols;
}

Keys built_in_words() {
  Keys words(frontend::reserved_words().begin(), frontend::reserved_words().end());
  words.insert(words.end(), {"return", "choose", "until", "since", "sum", "recover", "recovers", "Byzantine"});
  for (const Notation& notation : notations()) {
    if (notation.fixity != Fixity::Infix && notation.fixity != Fixity::Prefix) words.push_back(notation.text);
  }
  return words;
}

std::vector<Symbol> names_in_scope(const Module* module, const Keys& keys, const Cursor& cursor) {
  std::vector<Symbol> symbols = module ? symbols_of(*module) : std::vector<Symbol>();
  const std::string_view section = keys.size() > 1 && keys[0] != "functions" ? keys[1] : "";
  const bool wants_interface = section == "implements" || section == "uses";
  const bool wants_type =
      wants_interface || keys[0] == "types" || section == "requests" || section == "indications" ||
      section == "constants" ||
      ((section == "state" || section == "durable") && cursor.before.find('=') == std::string::npos);
  const bool wants_claim = keys.back() == "using";
  const bool after_use = std::ranges::any_of(symbols, [&](const Symbol& symbol) {
    return symbol.kind == SymbolKind::Module && symbol.name == cursor.qualifier;
  });
  std::erase_if(symbols, [&](const Symbol& symbol) {
    if (symbol.kind == SymbolKind::Interface) return !wants_interface;
    if (wants_type || (symbol.kind == SymbolKind::Type && cursor.qualifier.empty()))
      return symbol.kind != SymbolKind::Type || wants_claim;
    if (!cursor.qualifier.empty() && !after_use)
      return symbol.kind != SymbolKind::Field && symbol.kind != SymbolKind::Method;
    return symbol.qualifier != cursor.qualifier ||
           (symbol.kind != SymbolKind::Module && wants_claim != (symbol.kind == SymbolKind::Property));
  });
  if (!cursor.qualifier.empty() || wants_claim) return symbols;
  Keys words = wants_type ? Keys{"Bool", "Nat", "Node", "Option", "Set", "Map", "Seq"} : built_in_words();
  if (wants_interface) words.emplace_back("Link");
  for (Symbol& word : as_symbols(words, SymbolKind::Keyword)) symbols.push_back(std::move(word));
  return symbols;
}

}  // namespace

std::vector<Symbol> completions(const Module* module, std::string_view text, const Cursor& cursor,
                                const std::vector<std::string>& folders) {
  const Keys keys = keys_above(text, cursor);
  if (keys.empty()) return as_symbols(frontend::kFileKeys, SymbolKind::Keyword);
  if (keys == Keys{"interface"}) return as_symbols(frontend::kInterfaceKeys, SymbolKind::Keyword);
  if (keys == Keys{"interface", "faults"})
    return as_symbols(Keys{"crash", "recovery", "byzantine"}, SymbolKind::Keyword);
  if (keys == Keys{"component"}) return as_symbols(frontend::kComponentKeys, SymbolKind::Keyword);
  std::vector<Symbol> symbols = keys[0] == "import" ? as_symbols(frontend::importable_names(folders), SymbolKind::File)
                                                    : names_in_scope(module, keys, cursor);
  if (keys.size() == 3 && keys[1] == "lemmas" && cursor.before.find_first_not_of(' ') == std::string::npos) {
    for (Symbol& key : as_symbols(frontend::kLemmaKeys, SymbolKind::Keyword)) symbols.push_back(std::move(key));
  }
  std::set<std::string> seen;
  std::erase_if(symbols, [&](const Symbol& symbol) { return !seen.insert(symbol.name).second; });
  return symbols;
}

}  // namespace tlcv::lsp
