#pragma once

#include <optional>
#include <vector>

#include "logic/component.h"
#include "simulator/semantics/evaluator.h"
#include "simulator/semantics/trace.h"

namespace tlcv::sim {

struct Instruction {
  enum class Kind {
    Assign,  ///< `terms`: the keys, then the value
    Let,     ///< `terms`: pattern, value
    If,      ///< `terms`: condition
    For,     ///< `terms`: pattern, set
    Emit,    ///< `terms`: arguments
  };
  Kind kind = Kind::Assign;
  std::vector<Term> terms;
  int field = 0;
  Type field_type;
  EventRef event;
  std::vector<Instruction> body;
  std::vector<Instruction> otherwise;
  bool on_link = false;  ///< of `Emit`: it sends on a basic link
  int branch = 0;        ///< of `If` and `For`, into `Program::branches`; an `else` is the next
};

/// A component's handlers and initial values, ready to run.
struct Program {
  struct Handler {
    std::optional<EventRef> event;
    Term pattern;  ///< for the tuple of arguments
    std::vector<Instruction> body;
    int branch = 0;  ///< into `branches`
  };
  /// A place in the code that a run may reach. It points into the component.
  struct Branch {
    enum class Kind { Handler, Then, Else, Loop };
    Kind kind = Kind::Handler;
    int handler = 0;
    const Statement* statement = nullptr;  ///< unless it is a handler
    int parent = -1;                       ///< the branch that it lies in
  };
  std::vector<Branch> branches;
  std::vector<Term> initial;
  std::vector<Handler> handlers;
  std::size_t slots = 0;
  bool chooses = false;  ///< some handler has a `choose`
};

/// `types` gives the component's type parameters in terms of those of the top of the stack.
/// Its constants are those of the evaluator from `first_constant` on.
Program compile_program(const Component& component, const TypeSubstitution& types, std::size_t first_constant = 0);

/// Runs the first handler that matches, on `evaluator.fields`, and appends what it emits to `outputs`.
/// Returns a hash of the handler and the branches that it took.
std::uint64_t run_handler(const Program& program, std::optional<EventRef> event, const Value& arguments,
                          const Universe& universe, Evaluator& evaluator, std::vector<Output>& outputs);

}  // namespace tlcv::sim
