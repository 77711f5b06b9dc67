#include <algorithm>
#include <functional>

#include "bench/random_component.h"
#include "logic/print.h"
#include "logic/syntax.h"
#include "simulator/fuzz/sample.h"
#include "simulator/semantics/evaluator.h"
#include "simulator/semantics/stack.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

struct OutOfReach {};

/// The meaning of an assertion straight from its definition, at every position of a lasso whose loop is written out
/// several times. It plans nothing and skips nothing, and gives up on infinite types.
class Reference {
 public:
  using Row = std::vector<bool>;

  explicit Reference(const Trace& trace) : trace_(trace) {
    const int start = trace.ending.loop_start.value_or(0);
    for (int i = 0; i < start; ++i) line_.push_back(i);
    for (int turn = 0; turn < kTurns; ++turn) {
      last_turn_ = line_.size();
      for (int i = start; i < trace.size(); ++i) line_.push_back(i);
    }
    evaluator_.inhabit(trace.universe());
    evaluator_.fuel = 1'000'000;
  }

  std::optional<bool> holds(const Expr& formula) {
    try {
      return row(formula, false)[0];
    } catch (const OutOfReach&) {
      return std::nullopt;
    }
  }

 private:
  Row row(const Expr& expr, bool on_self) {
    const auto operand = [&](std::size_t i) { return row(*expr.args[i], on_self); };
    const auto arrow = [&](Op op) {
      const ExprRef right = op == Op::Implies ? expr.args[1] : make_expr({.op = op, .args = {expr.args[1]}});
      return row({.op = Op::Always, .args = {make_expr({.op = Op::Implies, .args = {expr.args[0], right}})}}, on_self);
    };
    if (!is_temporal(expr)) return pointwise(expr);
    switch (expr.op) {
      case Op::Not: return negated(operand(0));
      case Op::And: return zip(operand(0), operand(1), std::logical_and());
      case Op::Or: return zip(operand(0), operand(1), std::logical_or());
      case Op::Implies: return zip(negated(operand(0)), operand(1), std::logical_or());
      case Op::Iff: return zip(operand(0), operand(1), std::equal_to());
      case Op::Entails: return arrow(Op::Implies);
      case Op::LeadsTo: return arrow(Op::Eventually);
      case Op::PrecededBy: return arrow(Op::Once);
      case Op::Forall:
      case Op::Exists: return quantified(expr, 0, on_self);
      case Op::Eventually:
      case Op::Later: return ahead(operand(0), on_self, expr.op == Op::Later, false);
      case Op::Always:
      case Op::AlwaysLater: return negated(ahead(negated(operand(0)), on_self, expr.op == Op::AlwaysLater, false));
      case Op::Once:
      case Op::Earlier: return behind(operand(0), on_self, expr.op == Op::Earlier);
      case Op::Historically:
      case Op::AlwaysEarlier: return negated(behind(negated(operand(0)), on_self, expr.op == Op::AlwaysEarlier));
      case Op::Ever: return behind(ahead(operand(0), on_self, false, false), on_self, false);
      case Op::Next: return negated(ahead(negated(operand(0)), on_self, true, true));
      case Op::OnSelf: return negated(ahead(negated(row(*expr.args[0], true)), true, false, true));
      case Op::Until: return until(operand(0), operand(1), on_self);
      case Op::Since: return since(operand(0), operand(1), on_self);
      default: throw OutOfReach();
    }
  }

  static constexpr int kTurns = 6;

  static bool is_temporal(const Expr& expr) {
    return tlcv::is_temporal(expr.op) || expr.op == Op::Forall || expr.op == Op::Exists || expr.op == Op::Call ||
           std::any_of(expr.args.begin(), expr.args.end(), [](const ExprRef& each) { return is_temporal(*each); });
  }

  static Row negated(Row row) {
    row.flip();
    return row;
  }

  static Row zip(Row left, const Row& right, const std::function<bool(bool, bool)>& connective) {
    for (std::size_t i = 0; i < left.size(); ++i) left[i] = connective(left[i], right[i]);
    return left;
  }

  bool counts(std::size_t i, bool on_self) const { return !on_self || trace_.positions()[line_[i]].self; }

  /// At some later position, or with `first_only` at the first one.
  Row ahead(const Row& holds, bool on_self, bool strict, bool first_only) const {
    Row result(holds.size());
    bool found = false;
    for (const std::size_t end : {last_turn_, std::size_t{0}}) {
      for (std::size_t i = holds.size(); i-- > end;) {
        const bool after = found;
        if (counts(i, on_self)) found = holds[i] || (found && !first_only);
        result[i] = strict ? after : found;
      }
    }
    return result;
  }

  Row behind(const Row& holds, bool on_self, bool strict) const {
    Row result(holds.size());
    bool found = false;
    for (std::size_t i = 0; i < holds.size(); ++i) {
      const bool before = std::exchange(found, found || (holds[i] && counts(i, on_self)));
      result[i] = strict ? before : found;
    }
    return result;
  }

  Row until(const Row& lasts, const Row& ends, bool on_self) const {
    Row result(ends.size());
    bool found = false;
    for (const std::size_t end : {last_turn_, std::size_t{0}}) {
      for (std::size_t i = ends.size(); i-- > end;) {
        if (counts(i, on_self)) found = ends[i] || (lasts[i] && found);
        result[i] = found;
      }
    }
    return result;
  }

  Row since(const Row& lasts, const Row& begins, bool on_self) const {
    Row result(begins.size());
    bool found = false;
    for (std::size_t i = 0; i < begins.size(); ++i) {
      if (counts(i, on_self)) found = begins[i] || (lasts[i] && found);
      result[i] = found;
    }
    return result;
  }

  Row quantified(const Expr& expr, std::size_t binder, bool on_self) {
    if (binder == expr.binders.size()) return row(*expr.args[0], on_self);
    const Type& type = expr.binders[binder].type;
    if (count_values(type, trace_.universe()) > 8) throw OutOfReach();
    const bool all = expr.op == Op::Forall;
    Row result(line_.size(), all);
    for (const Value& value : all_values(type, trace_.universe())) {
      values_.emplace_back(expr.binders[binder].name, value);
      result =
          zip(result, quantified(expr, binder + 1, on_self), [&](bool a, bool b) { return all ? a && b : a || b; });
      values_.pop_back();
    }
    return result;
  }

  /// Events are turned into calls, which the evaluator hands back.
  Row pointwise(const Expr& expr) {
    if (--budget_ < 0) throw OutOfReach();
    std::vector<const Expr*> events;
    sim::TermCompiler* compiler = nullptr;
    sim::TermCompiler terms([&](const Expr& part) -> std::optional<sim::Term> {
      if (!is_happening(part.op)) return std::nullopt;
      sim::Term call{.op = Op::Call, .number = events.size()};
      events.push_back(&part);
      for (const ExprRef& operand : part.args) call.args.push_back(compiler->value(*operand));
      return call;
    });
    compiler = &terms;
    evaluator_.slots.clear();
    for (const auto& [name, value] : values_) {
      terms.name(name, sim::variable(terms.new_slot({})));
      evaluator_.slots.push_back(value);
    }
    const sim::Term term = terms.value(expr);
    evaluator_.slots.resize(terms.slot_types().size());
    Row result;
    for (const int index : line_) {
      evaluator_.observe = [&](const sim::Term& part) { return observe(part, events, index); };
      result.push_back(std::cmp_less(index, result.size()) ? result[index] : evaluator_.test(term));
    }
    if (evaluator_.undefined) throw OutOfReach();
    return result;
  }

  Value observe(const sim::Term& term, const std::vector<const Expr*>& events, int index) {
    const Position& here = trace_.positions()[index];
    const Value operands = evaluator_.tuple(0, term.args);
    if (term.op == Op::Under) {
      const int use = static_cast<int>(term.number);
      return Value(operands.size() == 0 ? is_under(here, use) : is_under(here, use, operands[0]));
    }
    const int node = operands.size() == 0 ? 0 : static_cast<int>(operands[0].number());
    if (term.op == Op::Before) return trace_.state_before(index, node)[term.number];
    if (term.op == Op::After) return trace_.state_after(index, node)[term.number];
    if (term.op == Op::IsCorrect) return Value(!trace_.crashed[node]);
    if (term.op != Op::Call) throw OutOfReach();
    const Expr& event = *events[term.number];
    const auto fits = [&](const Output& output) {
      return output.event == event.event && output.arguments == Value(0, operands.parts().subspan(1));
    };
    if (here.node != node) return Value(false);
    if (event.op == Op::Event) return Value(here.kind == PositionKind::Event && fits({here.event, here.arguments}));
    if (event.op == Op::Emits) return Value(std::any_of(here.outputs.begin(), here.outputs.end(), fits));
    return Value(event.op == Op::Self ? here.self : here.kind == PositionKind::Periodic);
  }

  const Trace& trace_;
  std::vector<int> line_;
  std::size_t last_turn_ = 0;
  std::vector<std::pair<std::string, Value>> values_;
  sim::Evaluator evaluator_;
  int budget_ = 150;
};

Trace prefix_of(const std::shared_ptr<const Component>& component, const Trace& trace, int length) {
  std::vector<Value> initial;
  for (int node = 0; node < trace.nodes(); ++node) initial.push_back(trace.state_before(0, node));
  Trace prefix(component, trace.universe(), initial);
  for (int i = 0; i < length; ++i) prefix.append(trace.positions()[i]);
  prefix.crashed = trace.crashed;
  prefix.gst = trace.gst;
  return prefix;
}

void for_random_lassos(const std::function<void(const ComponentRef&, const Claim&, const Trace&)>& check) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const ComponentRef component = bench::random_component(seed).component;
    for (const Trace& trace : sample_traces(component, 3, seed, {.lassos = true, .internal_positions = true})) {
      if (!trace.ending.loop_start || trace.size() > 120) continue;
      for (const Claim& claim : sim::claims_of(*component)) {
        INFO("component ", seed, ": ", to_string(claim.formula));
        check(component, claim, trace);
      }
    }
  }
}

}  // namespace

TEST_CASE("rulings agree with the definitions, with the negation's, and with those on prefixes") {
  int defined = 0;
  int settled_early = 0;
  for_random_lassos([&](const ComponentRef& component, const Claim& claim, const Trace& trace) {
    constexpr std::int64_t kPatience = 300'000;
    const Assertion assertion(claim.formula);
    const Ruling ruling = assertion.judge(trace, kPatience).ruling;
    if (ruling == Ruling::NotJudged) return;
    if (const std::optional<bool> holds = Reference(trace).holds(*claim.formula)) {
      CHECK(ruling == (*holds ? Ruling::Held : Ruling::Violated));
      ++defined;
    }
    CHECK(Assertion(make_expr({.op = Op::Not, .args = {claim.formula}})).judge(trace, kPatience).ruling != ruling);
    const Ruling early = assertion.judge(prefix_of(component, trace, 1 + trace.size() / 2), kPatience).ruling;
    CHECK((early == ruling || early == Ruling::NotJudged));
    settled_early += early == ruling ? 1 : 0;
  });
  CHECK(defined > 300);
  CHECK(settled_early > 300);
}

}  // namespace tlcv::simulated
