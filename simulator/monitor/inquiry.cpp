#include "simulator/monitor/inquiry.h"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

#include "simulator/monitor/domain.h"
#include "simulator/monitor/guide.h"
#include "simulator/monitor/timeline.h"
#include "simulator/semantics/evaluator.h"
#include "simulator/values/natural.h"
#include "simulator/values/symbolic.h"

namespace tlcv::sim {
namespace {

enum class Truth { False, Unknown, True };

struct Answer {
  Truth truth = Truth::False;
  Time latest = -1;  ///< of the positions that make it true

  /// Takes the better of two alternatives, and says whether it is worth trying more.
  bool or_else(Answer other) {
    if (other.truth > truth) *this = other;
    return truth != Truth::True;
  }
};

constexpr Answer kUnknown{Truth::Unknown};
constexpr std::uint64_t kMaxEnumerated = 20'000;
constexpr std::int64_t kFuelOfUnclear = 100;
constexpr std::uint64_t kMaxExtraTurns = 64;
constexpr std::uint64_t kEveryRound = std::numeric_limits<std::uint64_t>::max();

bool binds_any(const Term& pattern) { return pattern.binds || std::ranges::any_of(pattern.args, binds_any); }

/// Runs a query on a trace, in three-valued logic. In a loop that drifts, what may differ between turns is unknown,
/// unless a test on it comes out the same in all of them.
class Inquiry {
 public:
  Inquiry(const Query& query, const Trace& trace, std::int64_t patience, std::span<const Value> given, Guide* guide)
      : query_(query), trace_(trace), timeline_(trace), guide_(guide) {
    if (guide != nullptr) {
      guide->start(evaluator_, [this](const Plan& plan) {
        const Truth truth = run(plan, 0).truth;
        return truth == Truth::Unknown ? std::nullopt : std::optional(truth == Truth::True);
      });
    }
    evaluator_.slots.resize(query.slot_types.size());
    for (const auto& [name, slot] : query.outer_variables)
      evaluator_.slots[slot] = simplest_value(query.slot_types[slot]);
    for (std::size_t i = 0; i < given.size(); ++i) evaluator_.slots[query.given[i]] = given[i];
    if (trace.ending.drift) turn_.emplace(trace);
    evaluator_.inhabit(trace.universe());
    evaluator_.observe = [this](const Term& term) { return observe(term); };
    evaluator_.fuel = patience;
    evaluator_.huge_numbers = true;
  }

  Judgement judgement() {
    const std::int64_t patience = evaluator_.fuel;
    const Answer counterexample = run(query_.plan, 0);
    const std::int64_t work = patience - evaluator_.fuel;
    if (counterexample.truth == Truth::False) return {.ruling = Ruling::Held, .work = work};
    if (counterexample.truth == Truth::Unknown) return {.ruling = Ruling::NotJudged, .work = work};
    Judgement result{.ruling = Ruling::Violated, .work = work};
    for (const auto& [name, slot] : query_.outer_variables) {
      result.variables.push_back({name, query_.slot_types[slot], in_turn(evaluator_.slots[slot], 0)});
    }
    if (counterexample.latest >= 0) result.position = timeline_.index(counterexample.latest);
    return result;
  }

 private:
  Answer run(const Plan& plan, std::size_t at) {
    if (at == plan.size()) {
      const bool goes_on = guide_ != nullptr && &plan == &query_.plan && doubts_ == 0 && guide_->wants_another();
      return {goes_on ? Truth::False : Truth::True};
    }
    if (--evaluator_.fuel < 0) return kUnknown;
    const Probe& probe = plan[at];
    const auto rest = [&] { return run(plan, at + 1); };
    switch (probe.kind) {
      case Probe::Kind::Test:
        return and_then(settle(turn_ ? test_drifting(probe.terms[0]) : test(probe.terms[0])), rest);
      case Probe::Kind::Some:
      case Probe::Kind::None: return and_then(alternatives(probe), rest);
      case Probe::Kind::Scan: return scan(probe, rest);
      case Probe::Kind::Happen: return happen(probe, *probe.happening, rest);
      case Probe::Kind::Enumerate: return enumerate(probe, rest);
      default: return match(probe, rest);
    }
  }

  /// What an evaluation that has just ended is worth.
  Answer settle(bool result) {
    if (std::exchange(evaluator_.undefined, false)) return kUnknown;
    return {result ? Truth::True : Truth::False};
  }

  template <typename Rest>
  Answer and_then(Answer first, const Rest& rest) {
    if (first.truth == Truth::False) return first;
    const int outer = std::exchange(doubts_, doubts_ + (first.truth == Truth::Unknown ? 1 : 0));
    const Answer second = rest();
    doubts_ = outer;
    return {std::min(first.truth, second.truth), std::max(first.latest, second.latest)};
  }

  /// After an undefined match the variables are not set, so nothing may follow.
  template <typename Rest>
  Answer if_matched(bool matched, const Rest& rest) {
    const Answer answer = settle(matched);
    return answer.truth == Truth::True ? rest() : answer;
  }

  Answer alternatives(const Probe& probe) {
    Answer answer;
    for (const Plan& plan : probe.plans) {
      if (!answer.or_else(run(plan, 0))) break;
    }
    if (probe.kind == Probe::Kind::Some || answer.truth == Truth::Unknown) return answer;
    return {answer.truth == Truth::True ? Truth::False : Truth::True};
  }

  template <typename Rest>
  Answer match(const Probe& probe, const Rest& rest) {
    const Value value = evaluator_.evaluate(probe.terms[1]);
    if (settle(true).truth == Truth::Unknown) return kUnknown;
    Answer answer;
    for (const Value& each : probe.kind == Probe::Kind::Member ? value.parts() : std::span(&value, 1)) {
      if (!answer.or_else(if_matched(evaluator_.match(probe.terms[0], each), rest))) break;
    }
    return answer;
  }

  template <typename Rest>
  Answer happen(const Probe& probe, const Happening& happening, const Rest& rest) {
    const Time time = time_in(happening.slot);
    const Drift* drift = timeline_.drift_at(time);
    const Position& position = drift != nullptr && turn_ ? turn_->at(timeline_.index(time)) : timeline_.at(time);
    const auto with = [&](const Value& arguments) {
      if (drift != nullptr) return match_drifting(probe, happening, *drift, position.node, arguments, rest);
      return if_matched(
          evaluator_.match(probe.terms[0], Value(position.node)) && evaluator_.match(probe.terms[1], arguments), rest);
    };
    Answer answer;
    if (happening.op == Op::Emits) {
      for (const Output& output : position.outputs) {
        if (output.event == happening.event && !answer.or_else(with(output.arguments))) break;
      }
    } else if (happening.op == Op::Event) {
      if (position.kind == PositionKind::Event && position.event == happening.event) answer = with(position.arguments);
    } else if (happening.op == Op::Recovers) {
      if (position.is_recovery) answer = with({});
    } else if (happening.op == Op::Self ? position.self : position.kind == PositionKind::Periodic) {
      answer = with({});
    }
    return answer;
  }

  /// The arguments are symbolic.
  template <typename Rest>
  Answer match_drifting(const Probe& probe, const Happening& happening, const Drift& drift, int node,
                        const Value& arguments, const Rest& rest) {
    const std::size_t outer = drifting_slots_.size();
    bool matched = evaluator_.match(probe.terms[0], Value(node));
    Answer certainty{Truth::True};
    for (std::size_t i = 0; matched && i < arguments.size(); ++i) {
      const Term& pattern = probe.terms[1].args[i];
      if (!drift.arguments.contains({happening.event, i}) || (pattern.binds && !query_.is_read[pattern.slot])) {
        matched = evaluator_.match(pattern, arguments[i]);
      } else if (binds_any(pattern)) {
        matched = in_all_turns([&] { return evaluator_.match(pattern, arguments[i]); }) &&
                  note_drifting_slots(pattern, time_in(happening.slot));
      } else {
        certainty = kUnknown;
      }
    }
    const Answer answer = if_matched(matched, [&] { return and_then(certainty, rest); });
    drifting_slots_.resize(outer);
    return answer;
  }

  // What drifts.

  /// The result is undefined unless it is the same in all turns. The numbers of the trace then no longer bound those
  /// that matter.
  template <typename Evaluate>
  bool in_all_turns(const Evaluate& evaluate) {
    bool result = false;
    evaluator_.symbolic.on = true;
    try {
      result = evaluate();
    } catch (const Unclear&) {
      evaluator_.undefined = true;
      evaluator_.fuel -= kFuelOfUnclear;
    }
    evaluator_.symbolic.on = false;
    evaluator_.peak = kHuge;
    return result;
  }

  /// Only a test can use a variable whose value drifts. False, and undefined, if something else would.
  bool note_drifting_slots(const Term& pattern, Time time) {
    if (pattern.binds && !is_plain(evaluator_.slots[pattern.slot])) {
      drifting_slots_.emplace_back(pattern.slot, time);
      evaluator_.undefined |= query_.is_matched[pattern.slot];
    }
    for (const Term& part : pattern.args) note_drifting_slots(part, time);
    return !evaluator_.undefined;
  }

  /// Appends the time of each drifting variable and field that the term reads. Says whether there is such a variable.
  bool add_drifting_times(const Term& term, std::vector<Time>& times) const {
    const auto slot = std::ranges::find(drifting_slots_, term.slot, &std::pair<int, Time>::first);
    bool variable = slot != drifting_slots_.end();
    if (variable) times.push_back(slot->second);
    if (reads_drifting_field(term)) times.push_back(time_in(term.slot));
    for (const Term& operand : term.args) variable |= add_drifting_times(operand, times);
    return variable;
  }

  bool reads_drifting_field(const Term& term) const {
    if (term.op != Op::Before && term.op != Op::After) return false;
    const Drift* drift = timeline_.drift_at(time_in(term.slot));
    return drift != nullptr && drift->fields.contains(term.number);
  }

  /// Symbolic values can be compared only if they are of one turn, which is sure if they are of one time.
  bool test_drifting(const Term& term) {
    std::vector<Time> times;
    const bool has_variable = add_drifting_times(term, times);
    if (times.empty() || std::ranges::adjacent_find(times, std::not_equal_to()) != times.end()) {
      evaluator_.undefined |= has_variable;
      return !has_variable && test(term);
    }
    reads_turn_ = true;
    const bool result = in_all_turns([&] { return evaluator_.test(term); });
    reads_turn_ = false;
    return result;
  }

  // Positions.

  Time time_in(int slot) const { return static_cast<Time>(evaluator_.slots[slot].number()); }

  const std::vector<int>& positions_of(const Happening& happening) const {
    if (happening.op == Op::Event) return trace_.occurrences(happening.event);
    if (happening.op == Op::Emits) return trace_.emissions(happening.event);
    if (happening.op == Op::Recovers) return trace_.recoveries();
    return happening.op == Op::Self ? trace_.handler_runs() : trace_.periodic_runs();
  }

  /// That the client stops settles a premise about it, and nothing else: liveness is left to lassos.
  bool may_happen_after_prefix(const Probe& probe) const {
    const std::optional<Happening>& happening = probe.happening;
    return !(trace_.ending.client_stops && probe.motion.in_premise && happening && happening->op == Op::Event &&
             happening->event.port == EventRef::kOwn && is_input(trace_.component(), happening->event));
  }

  bool fits_keys(const Probe& probe, const Position& position) {
    for (std::size_t i = 0; i < probe.keys.size(); ++i) {
      const Value& wanted = evaluator_.slots[probe.terms[i].slot];
      const int key = probe.keys[i];
      if (key < 0 ? std::cmp_not_equal(wanted.number(), position.node) : wanted != position.arguments[key]) {
        evaluator_.fuel -= ++skipped_ % 8 == 0 ? 1 : 0;
        return false;
      }
    }
    return true;
  }

  static bool changes_any(const Position& position, const std::vector<int>& fields) {
    return position.before != position.after &&
           std::ranges::any_of(fields, [&](int field) { return position.before[field] != position.after[field]; });
  }

  /// Tries the times in [from, to). Says whether the scan should go on beyond them.
  template <typename Rest>
  bool sweep(const Probe& probe, Time from, Time to, Answer& answer, const Rest& rest) {
    const Motion& motion = probe.motion;
    bool go_on = true;
    bool fresh = true;
    const auto visit = [&](Time time) {
      const Position& position = timeline_.at(time);
      const Drift* drift = timeline_.drift_at(time);
      if ((drift == nullptr && !fits_keys(probe, position)) || (motion.subtrace.self && !position.self)) return true;
      if (motion.subtrace.use != EventRef::kOwn && !is_under(position, motion.subtrace.use)) return true;
      if (probe.changes_only) {
        const bool changes = changes_any(position, probe.fields) || (drift != nullptr && !drift->fields.empty());
        if (!std::exchange(fresh, changes) && !changes) return true;
      }
      evaluator_.slots[motion.slot] = Value(time);
      Answer here = rest();
      here.latest = std::max(here.latest, time);
      go_on = answer.or_else(here) && !is_single(motion.reach);
      if (go_on && evaluator_.fuel < 0) go_on = !answer.or_else(kUnknown);
      return go_on;
    };
    if (guide_ != nullptr && guide_->scan(probe, from, to, std::cref(visit))) return go_on;
    if (probe.happening) {
      timeline_.for_each(positions_of(*probe.happening), from, to, visit);
    } else {
      Time time = from;
      while (time < to && visit(time)) ++time;
      evaluator_.fuel -= (time - from) / 8;
    }
    return go_on;
  }

  /// Whether the scan starts beside a position of which later turns have more copies, and could stop at one of those.
  bool counts_copies(const Probe& probe) const {
    const Motion& motion = probe.motion;
    const Time anchor = time_in(motion.anchor);
    const bool strict =
        motion.reach == Reach::After || motion.reach == Reach::FirstAfter || motion.reach == Reach::Before;
    return timeline_.drift_at(anchor) != nullptr && strict && !probe.happening && !motion.subtrace.self &&
           timeline_.at(anchor).kind == PositionKind::Internal;
  }

  template <typename Rest>
  Answer scan(const Probe& probe, const Rest& rest) {
    if (counts_copies(probe)) return kUnknown;
    const Reach reach = probe.motion.reach;
    const bool past_the_anchor = reach == Reach::After || reach == Reach::FirstAfter || reach == Reach::UpTo;
    Time edge = time_in(probe.motion.anchor) + (past_the_anchor ? 1 : 0);
    if (probe.favours_later && !is_past(reach)) {
      edge = std::max<Time>(edge, trace_.ending.loop_start.value_or(trace_.size() - 1));
    }
    Answer answer;
    if (is_past(reach)) {
      sweep(probe, 0, edge, answer, rest);
    } else if (const Motion& motion = probe.motion; motion.limit >= 0) {
      sweep(probe, edge, time_in(motion.limit) + (motion.includes_limit ? 1 : 0), answer, rest);
    } else if (timeline_.is_lasso()) {
      scan_lasso(probe, edge, answer, rest);
    } else if (sweep(probe, edge, timeline_.size(), answer, rest) && may_happen_after_prefix(probe)) {
      answer.or_else(kUnknown);
    }
    return answer;
  }

  /// Everything is periodic but `Round`. A comparison with it is too, once the number compared is left behind, so the
  /// scan goes on until it has seen a whole turn beyond every such number.
  template <typename Rest>
  void scan_lasso(const Probe& probe, Time from, Answer& answer, const Rest& rest) {
    const std::optional<std::uint64_t> outer = std::exchange(round_bound_, std::nullopt);
    const Time depth = probe.motion.past_depth;
    Time swept = from;
    Time to = timeline_.horizon(from, depth);
    while (swept < to && sweep(probe, swept, to, answer, rest) && round_bound_ && !is_single(probe.motion.reach)) {
      const std::uint64_t turns = timeline_.turns_past(*round_bound_);
      if (turns > from / timeline_.period() + kMaxExtraTurns) {
        if (sweep(probe, to, to + 2 * timeline_.period(), answer, rest)) answer.or_else(kUnknown);
        break;
      }
      swept = std::exchange(to, timeline_.horizon(from, static_cast<Time>(turns) + depth));
    }
    round_bound_ = std::max(round_bound_, outer);
  }

  // Values.

  template <typename Rest>
  Answer try_each(int slot, const std::vector<Value>& values, const Rest& rest) {
    Answer answer;
    for (const Value& value : values) {
      if (evaluator_.fuel < 0) return kUnknown;
      evaluator_.slots[slot] = value;
      if (!answer.or_else(rest())) break;
    }
    return answer;
  }

  const std::vector<Value>& values_of(int slot, std::uint64_t naturals) {
    std::vector<Value>& values = domains_[{slot, naturals}];
    if (values.empty()) {
      const Type& type = query_.slot_types[slot];
      values = naturals == kCountless ? likely_values(type, trace_, query_.literals)
                                      : all_values(type, trace_.universe(), naturals);
      evaluator_.fuel -= static_cast<std::int64_t>(values.size());
    }
    return values;
  }

  std::uint64_t known_numbers(const Probe& probe) {
    if (!trace_bound_) {
      trace_bound_ = std::max<std::uint64_t>(number_bound(trace_), trace_.gst);
      for (const std::uint64_t literal : query_.literals) trace_bound_ = std::max(*trace_bound_, literal);
    }
    std::uint64_t bound = *trace_bound_;
    for (const int slot : probe.bound) bound = std::max(bound, number_bound(evaluator_.slots[slot]));
    return bound;
  }

  /// Numbers above all those of the trace, the formula and its arithmetic differ only in their order, so 2^k - 1 of
  /// them stand for the rest when k are chosen. Arithmetic on the candidates themselves keeps raising that bound, and
  /// then the quantifier is settled only by a witness.
  template <typename Rest>
  Answer enumerate(const Probe& probe, const Rest& rest) {
    const Type& type = query_.slot_types[probe.slot];
    const Universe& universe = trace_.universe();
    if (count_values(type, universe) <= kMaxEnumerated) return try_each(probe.slot, values_of(probe.slot, 0), rest);
    std::uint64_t known = known_numbers(probe);
    for (int attempt = 0; attempt < 2 && !holds_collection(type) && known < kCountless && probe.numbers < 16;
         ++attempt) {
      const std::uint64_t naturals = known + (std::uint64_t{1} << probe.numbers);
      if (count_values(type, universe, naturals) > kMaxEnumerated) break;
      const std::uint64_t outer = std::exchange(evaluator_.peak, 0);
      const Answer answer = try_each(probe.slot, values_of(probe.slot, naturals), rest);
      const std::uint64_t reached = evaluator_.peak;
      evaluator_.peak = std::max(outer, reached);
      if (answer.truth == Truth::True || reached <= known) return answer;
      known = reached;
    }
    Answer answer = try_each(probe.slot, values_of(probe.slot, kCountless), rest);
    answer.or_else(kUnknown);
    return answer;
  }

  // Terms.

  Value round_at(int slot, std::uint64_t compared_with) {
    const std::uint64_t round = timeline_.round(time_in(slot));
    round_bound_ = std::max(round_bound_.value_or(0), compared_with);
    evaluator_.peak = std::max({evaluator_.peak, round, compared_with == kEveryRound ? 0 : compared_with});
    return Value(round);
  }

  bool test(const Term& term) {
    if (term.op == Op::Not) return !test(term.args[0]);
    for (std::size_t side = 0; side < 2 && is_comparison(term.op); ++side) {
      if (term.args[side].op != Op::Round) continue;
      const Value other = evaluator_.evaluate(term.args[1 - side]);
      const Value round = round_at(term.args[side].slot, other.number());
      return side == 0 ? compare(term.op, round, other) : compare(term.op, other, round);
    }
    return evaluator_.test(term);
  }

  Value observe(const Term& term) {
    const auto node = [&] { return static_cast<int>(evaluator_.evaluate(term.args[0]).number()); };
    if (reads_drifting_field(term)) {
      const int index = timeline_.index(time_in(term.slot)) + (term.op == Op::After ? 1 : 0);
      if (reads_turn_ && turn_) return turn_->state_before(index, node())[term.number];
      evaluator_.undefined = true;
    }
    switch (term.op) {
      case Op::Before: return trace_.state_before(timeline_.index(time_in(term.slot)), node())[term.number];
      case Op::After: return trace_.state_after(timeline_.index(time_in(term.slot)), node())[term.number];
      case Op::IsCorrect: return Value(trace_.crashed[node()] ? 0 : 1);
      case Op::CorrectSet: return correct_nodes();
      case Op::Up: return Value(trace_.is_up(timeline_.index(time_in(term.slot)), node()) ? 1 : 0);
      case Op::Round: return round_at(term.slot, kEveryRound);
      case Op::Gst: return Value(trace_.gst);
      case Op::Under: {
        const Position& position = timeline_.at(time_in(term.slot));
        const int use = static_cast<int>(term.number);
        return Value(
            (term.args.empty() ? is_under(position, use) : is_under(position, use, evaluator_.evaluate(term.args[0])))
                ? 1
                : 0);
      }
      default: throw std::logic_error("an assertion stands where a value is expected");
    }
  }

  Value correct_nodes() const {
    std::vector<Value> nodes;
    for (int node = 0; node < trace_.nodes(); ++node) {
      if (!trace_.crashed[node]) nodes.emplace_back(node);
    }
    return {0, nodes};
  }

  const Query& query_;
  const Trace& trace_;
  Timeline timeline_;
  Evaluator evaluator_;
  Guide* guide_;
  int doubts_ = 0;                                    ///< the probes on the way here that are only not known to fail
  std::optional<AnyTurn> turn_;                       ///< of a loop that drifts
  std::vector<std::pair<int, Time>> drifting_slots_;  ///< that hold a symbolic value, and when it is from
  bool reads_turn_ = false;                           ///< fields that drift are read as symbolic values
  std::uint64_t skipped_ = 0;
  std::optional<std::uint64_t> round_bound_;  ///< the largest number that `Round` was compared with in this scan
  std::optional<std::uint64_t> trace_bound_;
  std::map<std::pair<int, std::uint64_t>, std::vector<Value>> domains_;
};

}  // namespace

Judgement inquire(const Query& query, const Trace& trace, std::int64_t patience, std::span<const Value> given,
                  Guide* guide) {
  if (query.counts_positions && trace.lacks_members && trace.ending.loop_start) return {};
  return Inquiry(query, trace, patience, given, guide).judgement();
}

}  // namespace tlcv::sim
