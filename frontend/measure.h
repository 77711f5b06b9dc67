#pragma once

#include "frontend/problems.h"
#include "logic/component.h"

/// Generics, aliases and calls can make a short text stand for a huge tree. These fail at `span` where it is past a
/// limit, and take no longer than a tree at the limit would.
namespace tlcv::frontend {

void measure(const Type& type, const Span& span);
/// These return the number of nodes.
std::size_t measure(const Expr& expr, const Span& span, Problems& problems);
std::size_t measure(const Block& block, const Span& span, Problems& problems);

/// Fails if `size` is past `kMaxTextSize`.
void check_size(std::size_t size, const Span& span);

}  // namespace tlcv::frontend
