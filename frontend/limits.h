#pragma once

#include <cstddef>

/// What one file may hold. docs/format.md states these to users.
namespace tlcv::frontend {

constexpr std::size_t kMaxFileBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxExpandedBytes = 2 * kMaxFileBytes;  ///< with every YAML alias written out
constexpr std::size_t kMaxYamlDepth = 64;
constexpr std::size_t kMaxImportDepth = 500;
constexpr std::size_t kMaxDepth = 1000;        ///< of an expression and of statements, with calls written out
constexpr std::size_t kMaxTextSize = 100'000;  ///< nodes of an assertion or a handler, with calls written out
constexpr std::size_t kMaxTypeDepth = 100;
constexpr std::size_t kMaxTypeSize = 10'000;  ///< nodes, with aliases and enums written out
constexpr std::size_t kMaxErrors = 50;

/// The other limits hold for one item each. This one, in steps of some nanoseconds, bounds their product.
constexpr std::size_t kMaxWork = 100'000'000;
constexpr std::size_t kWorkPerAllocation = 50;

}  // namespace tlcv::frontend
