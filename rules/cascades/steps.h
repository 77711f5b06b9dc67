#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "rules/cascades/flatten.h"
#include "rules/cascades/graph.h"
#include "rules/kernel.h"

namespace tlcv::cascades {

/// Whose arguments an expression of a handler is about, where a claim reads it.
enum class Subject { Nobody, Handled, Other };
enum class Moment { Before, After };

/// The variable that stands for `me` in a claim.
Binder running_node();
/// The variable that stands for an argument of an event in such an expression.
Binder argument(std::size_t index, const Type& type);

/// The expression as part of an assertion about a handler run. Its variables are renamed, so that none but the
/// subject's arguments can be bound outside it. Throws `std::invalid_argument` on what only an assertion may say.
ExprRef read_at(const ExprRef& expr, Subject subject, Moment moment);
Binder renamed(Binder binder, Subject subject);

ExprRef all_of(const std::vector<ExprRef>& parts);

/// "At each handler run of this vertex, the premises imply the conclusion."
struct StepClaim {
  int vertex = 0;
  std::optional<int> other;  ///< it says so for all arguments of this vertex's event
  std::vector<ExprRef> premises;
  ExprRef conclusion;
  std::vector<Binder> variables = {};  ///< and for all values of these
};

/// Has claims about the handler runs of a stack proved, of a flattening.
class Steps {
 public:
  /// Gives the kernel's theorem for a claim about that component, if it finds a proof.
  using Prove = std::function<std::optional<Theorem>(const std::shared_ptr<const Component>&, const Claim&)>;

  Steps(const Graph& graph, Prove prove) : graph_(graph), prove_(std::move(prove)) {}

  const Graph& graph() const { return graph_; }
  std::vector<Binder> arguments(int vertex, Subject subject) const;
  /// The run emits an event of that vertex, with the arguments of `Subject::Other`.
  ExprRef emits(int vertex) const { return atom(Op::Emits, vertex, Subject::Other); }
  /// Whether a handler of the vertex assigns a field that the expression reads.
  bool may_change(int vertex, const ExprRef& expr);

  /// Whether the claim is proved: by the handlers alone, or failing that with invariants, if they are allowed.
  bool holds(const StepClaim& claim);
  void allow_invariants(bool allowed) { invariants_ = allowed; }

 private:
  ExprRef atom(Op op, int vertex, Subject subject) const;
  bool is_proved(const Flattening& flattening, const ExprRef& formula, std::optional<std::string> rule) const;

  const Graph& graph_;
  Prove prove_;
  bool invariants_ = false;
  std::map<Event, Flattening> alone_;
  std::optional<Flattening> whole_;
  std::map<Event, std::set<std::uint64_t>> assigned_;
};

}  // namespace tlcv::cascades
