#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "encoder/model.h"
#include "logic/term.h"

namespace tlcv {

using Deadline = std::chrono::steady_clock::time_point;

inline bool has_passed(Deadline deadline) { return std::chrono::steady_clock::now() >= deadline; }

class Encoding;

enum class Answer { Satisfiable, Unsatisfiable, Unknown };

struct LabelledFormula {
  std::string label;
  Term formula;
};

/// Z3, and the translation to it of the ground terms of one `Terms`.
class Encoder {
 public:
  explicit Encoder(unsigned seed);
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder();

  /// A quantifier-free SMT-LIB script that asks whether the formulas hold together.
  std::string smtlib(const std::string& title, const std::vector<LabelledFormula>& formulas);

 private:
  friend class Solver;
  std::unique_ptr<Encoding> encoding_;
};

/// One incremental query over ground formulas. It must not outlive its encoder.
class Solver {
 public:
  /// A `hasty` one gives up early, for a question that may as well stay unanswered.
  explicit Solver(Encoder& encoder, bool hasty = false);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  void add(Term formula);
  /// Adds a formula that counts only in a check that selects it, by the number returned.
  std::size_t add_optional(Term formula);
  Answer check(Deadline deadline, const std::vector<std::size_t>& selected = {});
  /// After `Satisfiable`.
  Model model() const;
  /// After `Unsatisfiable`: the selected formulas that Z3 says it needed, ascending. Z3 has been wrong about this.
  std::vector<std::size_t> core() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tlcv
