#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace tlcv::smt {

/// Twice a variable, plus 1 if it is negated.
using Literal = int;
using Literals = std::vector<Literal>;

/// What the variables mean.
class Meaning {
 public:
  /// False on a conflict, with the true literals that cause it in `reasons`.
  virtual bool assume(Literal literal, Literals& reasons) = 0;
  /// Likewise once every variable has a value, for what is too dear to check before. Empty if it cannot tell.
  virtual std::optional<bool> complete(Literals& reasons) = 0;
  /// The true literals from which `literal` was implied.
  virtual void explain(Literal literal, Literals& reasons) = 0;
  virtual void push() = 0;
  virtual void pop_to(std::size_t level) = 0;
  /// The value that needs no repair of the model, if it has one.
  virtual std::optional<bool> easiest(int variable) = 0;

 protected:
  ~Meaning() = default;
};

/// Clause learning. It gives each variable the value that it last had, and new variables theirs last, so one model
/// differs from the one before only where new clauses force it to.
class Sat {
 public:
  explicit Sat(Meaning& meaning) : meaning_(meaning) {}

  /// Undoes every decision. Variables and clauses may be added only then.
  void restart() { backtrack(0); }
  int new_variable();
  /// `source` is for `core`; negative for a clause that holds by definition.
  void add(const Literals& literals, int source = -1);
  /// For `Meaning`: the literal, which has no value yet, follows from true ones.
  void imply(Literal literal) { assign(literal, kImplied); }
  /// Decides on the literal before all others, whenever it has no value.
  void prefer(Literal literal);
  /// 1 for true, -1 for false, 0 for neither.
  int value(Literal literal) const { return values_[literal]; }

  /// Empty if it takes more than `effort` conflicts, or if the meaning cannot tell.
  std::optional<bool> solve(std::size_t effort);
  /// After `false`: the sources of the clauses that the refutation used.
  std::vector<int> core();
  std::size_t steps() const { return steps_; }

 private:
  static constexpr int kDecided = -1;
  static constexpr int kImplied = -2;

  struct Clause {
    Literals literals;
    int source = -1;
    std::vector<int> parents =
        {};  ///< of a learnt clause: clauses, and as `~variable` the fixed variables, that it came from
  };
  struct Watch {
    int clause;
    Literal other;
  };
  struct Variable {
    int level = 0;
    int reason = kDecided;
    bool phase = false;
    bool seen = false;
    // The order of decisions: a list, from the largest stamp down.
    int before = -1;
    int after = -1;
    std::int64_t stamp = 0;
  };

  void assign(Literal literal, int reason);
  void backtrack(std::size_t level);
  int store(Clause clause);
  bool propagate(Clause& conflict);
  bool propagate_clauses(Literal falsified, Clause& conflict);
  void reason_of(int variable, Literals& literals, std::vector<int>& parents);
  bool learn(Clause conflict);
  void promote(int variable);
  bool decide();

  Meaning& meaning_;
  std::vector<Clause> clauses_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<std::int8_t> values_;
  std::vector<Variable> variables_;
  Literals preferred_;
  std::size_t next_preferred_ = 0;  ///< none before it lacks a value
  Literals trail_;
  std::vector<std::size_t> levels_;
  std::size_t propagated_ = 0;
  std::size_t assumed_ = 0;
  int first_ = -1;
  int last_ = -1;
  int next_ = -1;  ///< no variable ahead of it lacks a value
  std::optional<Clause> refutation_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv::smt
