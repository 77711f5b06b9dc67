#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <span>
#include <unordered_map>

#include "logic/term.h"

namespace tlcv {

/// A value in a model: 0 or 1 for Bool, the number for Nat, and an arbitrary identity for the other sorts.
using Element = std::int64_t;

/// A key for a symbol at some arguments. A clash can mislead a search, but nothing trusted reads a model.
inline std::uint64_t application_key(std::size_t symbol, std::span<const Element> args) {
  std::uint64_t key = (symbol + 1) * 0xD6E8FEB86659FD93ULL;
  for (const Element arg : args) {
    key = (key ^ static_cast<std::uint64_t>(arg)) * 0x9E3779B97F4A7C15ULL;
    key ^= key >> 29U;
  }
  return key;
}

/// By `application_key`. A search spends much of its time in these tables, so they are flat.
template <typename T>
using Applications = tsl::robin_map<std::uint64_t, T>;

/// A solver's model as plain tables.
struct Model {
  Applications<Element> points;
  std::unordered_map<std::size_t, Element> elsewhere;  ///< by symbol
  tsl::robin_map<Element, std::int64_t> places;        ///< where an element of an ordered sort stands; may tie

  Element apply(SymbolRef symbol, std::span<const Element> args) const {
    if (const auto point = points.find(application_key(symbol->id, args)); point != points.end()) return point->second;
    const auto other = elsewhere.find(symbol->id);
    return other == elsewhere.end() ? 0 : other->second;
  }

  std::int64_t place(SortRef sort, Element element) const {
    if (sort->kind == SortKind::Nat) return element;
    const auto found = places.find(element);
    return found == places.end() ? 0 : found->second;
  }
};

}  // namespace tlcv
