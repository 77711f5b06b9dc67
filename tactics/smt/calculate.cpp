#include "tactics/smt/calculate.h"

#include <utility>

namespace tlcv {

Element calculate(const Model& model, Term term, Element left, Element right) {
  // Wrapping on huge values only misleads the search.
  const auto wide = static_cast<std::uint64_t>(left);
  switch (term->op) {
    case TermOp::Equal: return left == right ? 1 : 0;
    case TermOp::Less: {
      // The solver leaves two elements in one place only if no formula compares them.
      const SortRef sort = term->args[0]->sort;
      return std::pair(model.place(sort, left), left) < std::pair(model.place(sort, right), right) ? 1 : 0;
    }
    case TermOp::Add: return static_cast<Element>(wide + static_cast<std::uint64_t>(right));
    case TermOp::Monus: return left < right ? 0 : static_cast<Element>(wide - static_cast<std::uint64_t>(right));
    case TermOp::Times: return static_cast<Element>(wide * term->number);
    case TermOp::Divided: return static_cast<Element>(wide / term->number);
    default: return left == 0 ? 1 : 0;
  }
}

}  // namespace tlcv
