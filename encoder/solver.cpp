#include "encoder/solver.h"

#include <algorithm>

#include "encoder/encoding.h"

namespace tlcv {

Encoder::Encoder(unsigned seed) {
  // Compact models hold terms where `Encoding::read` expects tables.
  z3::set_param("model.compact", false);
  encoding_ = std::make_unique<Encoding>(seed);
}

Encoder::~Encoder() = default;

struct Solver::State {
  Encoding& encoding;
  z3::solver solver;
  std::unordered_set<Term> seen = {};
  std::vector<z3::expr> switches = {};
  std::unordered_map<unsigned, std::size_t> switch_numbers = {};
};

Solver::Solver(Encoder& encoder, bool hasty) {
  Encoding& encoding = *encoder.encoding_;
  state_ = std::make_unique<State>(State{encoding, z3::solver(encoding.context(), z3::solver::simple())});
  z3::params parameters(encoding.context());
  parameters.set("random_seed", encoding.seed());
  parameters.set("auto_config", false);
  // These are small quantifier-free queries, for which the older simplex with no relevance filter is fastest.
  constexpr unsigned kSimplex = 2;
  parameters.set("relevancy", 0U);
  parameters.set("arith.solver", kSimplex);
  parameters.set("ctrl_c", false);
  // Z3's own time-out starts threads and can deadlock. This ends a check that has lost its way, and the driver kills a
  // worker that overruns all the same.
  constexpr unsigned kMaxConflicts = 100'000;
  parameters.set("max_conflicts", kMaxConflicts);
  if (hasty) {
    // Cutting planes can grow their coefficients for minutes with no conflict. Branches count towards the limit.
    parameters.set("arith.branch_cut_ratio", 1'000'000U);
    parameters.set("rlimit", 2'000'000U);
  }
  state_->solver.set(parameters);
}

Solver::~Solver() = default;

void Solver::add(Term formula) {
  std::vector<z3::expr> axioms;
  state_->encoding.sort_axioms(formula, state_->seen, axioms);
  for (const z3::expr& axiom : axioms) state_->solver.add(axiom);
  state_->solver.add(state_->encoding.encode(formula));
}

std::size_t Solver::add_optional(Term formula) {
  const std::size_t number = state_->switches.size();
  const z3::expr selected = state_->encoding.context().bool_const(("selected$$" + std::to_string(number)).c_str());
  // What the sorts say of its terms goes with it, or a core could lean on that of a formula that it leaves out.
  std::unordered_set<Term> seen;
  std::vector<z3::expr> axioms{state_->encoding.encode(formula)};
  state_->encoding.sort_axioms(formula, seen, axioms);
  z3::expr_vector parts(state_->encoding.context());
  for (const z3::expr& axiom : axioms) parts.push_back(axiom);
  state_->solver.add(z3::implies(selected, z3::mk_and(parts)));
  state_->switches.push_back(selected);
  state_->switch_numbers.emplace(selected.id(), number);
  return number;
}

Answer Solver::check(Deadline deadline, const std::vector<std::size_t>& selected) {
  if (has_passed(deadline)) return Answer::Unknown;
  z3::expr_vector assumptions(state_->encoding.context());
  for (const std::size_t number : selected) assumptions.push_back(state_->switches.at(number));
  switch (state_->solver.check(assumptions)) {
    case z3::sat: return Answer::Satisfiable;
    case z3::unsat: return Answer::Unsatisfiable;
    default: return Answer::Unknown;
  }
}

Model Solver::model() const { return state_->encoding.read(state_->solver.get_model()); }

std::vector<std::size_t> Solver::core() const {
  std::vector<std::size_t> result;
  for (const z3::expr& selected : state_->solver.unsat_core())
    result.push_back(state_->switch_numbers.at(selected.id()));
  std::sort(result.begin(), result.end());
  return result;
}

}  // namespace tlcv
