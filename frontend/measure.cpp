#include "frontend/measure.h"

#include "frontend/limits.h"
#include "frontend/tokens.h"

namespace tlcv::frontend {
namespace {

struct NodeCounter {
  void add(const Expr& expr, std::size_t depth = 1) {
    check_depth(depth, span);
    check_size(++count, span);
    for (const ExprRef& arg : expr.args) add(*arg, depth + 1);
  }

  /// Depths are those of the parser: a block is a level, and so is an `if` or an `elif`.
  void add(const Block& block, std::size_t depth) {
    check_depth(depth, span);
    for (const Statement& statement : block) {
      check_size(++count, span);
      std::visit([&](const auto& action) { this->add(action, depth); }, statement.action);
    }
  }
  void add(const Assign& assign, std::size_t) {
    for (const ExprRef& key : assign.keys) add(*key);
    add(*assign.value);
  }
  void add(const Let& let, std::size_t) {
    add(*let.pattern);
    add(*let.value);
  }
  void add(const If& branch, std::size_t depth) {
    const bool is_elif = branch.otherwise.size() == 1 && std::holds_alternative<If>(branch.otherwise[0].action);
    add(*branch.condition);
    add(branch.then, depth + 2);
    add(branch.otherwise, depth + (is_elif ? 1 : 2));
  }
  void add(const For& loop, std::size_t depth) {
    add(*loop.pattern);
    add(*loop.set);
    add(loop.body, depth + 1);
  }
  void add(const Emit& emit, std::size_t) {
    for (const ExprRef& argument : emit.arguments) add(*argument);
  }

  const Span& span;
  std::size_t count = 0;
};

}  // namespace

void check_size(std::size_t size, const Span& span) {
  if (size > kMaxTextSize)
    fail(span, "with its calls written out, this has more parts than the limit of " + std::to_string(kMaxTextSize));
}

void measure(const Type& type, const Span& span) {
  if (type.depth() > kMaxTypeDepth)
    fail(span, "this type is nested deeper than the limit of " + std::to_string(kMaxTypeDepth));
  if (type.size() > kMaxTypeSize)
    fail(span, "written out, this type has more parts than the limit of " + std::to_string(kMaxTypeSize));
}

std::size_t measure(const Expr& expr, const Span& span, Problems& problems) {
  NodeCounter counter{span};
  counter.add(expr);
  problems.spend(counter.count, span);
  return counter.count;
}

std::size_t measure(const Block& block, const Span& span, Problems& problems) {
  NodeCounter counter{span};
  counter.add(block, 1);
  problems.spend(counter.count, span);
  return counter.count;
}

}  // namespace tlcv::frontend
