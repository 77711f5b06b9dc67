#include "runtime/logs/judge.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "driver/errors.h"
#include "frontend/wording.h"
#include "logic/syntax.h"

namespace tlcv::runtime {
namespace {

using sim::indexed::EventIndex;
using sim::indexed::IndexedAssertion;
using sim::indexed::Witness;

constexpr std::size_t kListedDebts = 20;
/// A node that lags may owe something for each pair of events.
constexpr std::size_t kCountedDebts = 100'000;
/// The search for what is owed gives up once it is far from linear. That for a violation never does.
constexpr std::int64_t kPatienceOfEntry = 200;

constexpr std::array kOrderings{Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual, Op::Max,
                                Op::Min,  Op::SetMax,    Op::SetMin,  Op::Rank};

void add_ordered_types(const Expr& expr, std::vector<Type>& types) {
  if (std::ranges::count(kOrderings, expr.op) > 0) add_types_within(expr.args[0]->type, types);
  for (const ExprRef& operand : expr.args) add_ordered_types(*operand, types);
}

bool reads_any(const Expr& expr, std::initializer_list<Op> ops) {
  return contains(expr, [&](const Expr& part) { return std::ranges::count(ops, part.op) > 0; });
}

Value identity_of(const Witness& witness) {
  const std::size_t variables = witness.variables.size();
  return Value::build(0, variables + witness.positions.size(), [&](std::size_t i) {
    return i < variables ? witness.variables[i].value : Value(witness.positions[i - variables]);
  });
}

}  // namespace

LogJudge::LogJudge(Log& log) : log_(log) {
  std::vector<Type> types;
  for (const EventSignature& event : log.interface().events) add_types_within(Type::tuple(event.parameters), types);
  // Whether two maps are equal depends on which keys there are.
  const bool has_maps = std::ranges::count(types, TypeKind::Map, &Type::kind) > 0;
  const bool nodes_known = log.atoms().nodes_are_listed();
  const bool values_known = nodes_known && log.interface().type_arguments.empty();
  const auto lasts = [&](const Claim& claim) {
    return !reads_any(*claim.formula, {Op::IsCorrect, Op::CorrectSet}) &&
           (nodes_known || !reads_any(*claim.formula, {Op::Nodes, Op::Majority, Op::Rank}));
  };
  bool conditions_last = true;
  for (const Claim& condition : log.interface().conditions) {
    add_ordered_types(*condition.formula, ordered_);
    conditions_last &= lasts(condition) && (values_known || !reads_any(*condition.formula, {Op::Forall, Op::Exists}));
  }
  for (const Claim& claim : log.interface().properties) {
    add_ordered_types(*claim.formula, ordered_);
    Property& property = properties_.emplace_back(Property{claim, IndexedAssertion(claim.formula)});
    property.lasts =
        conditions_last && lasts(claim) && (values_known || !(has_maps || property.assertion.counts_on_all_values()));
  }
  std::erase_if(ordered_, [](const Type& type) { return !type.is(TypeKind::Node) && !type.is(TypeKind::Parameter); });
}

Trace LogJudge::legal_trace() {
  log_.sort(ordered_);
  Trace trace = log_.trace();
  if (const Claim* condition = log_.unmet_condition(trace)) {
    const auto crashes = std::count(trace.crashed.begin(), trace.crashed.end(), true);
    const std::string faults =
        trace.universe().byzantine == 0 ? counted(crashes, "crash", "crashes") : counted(crashes, "faulty one");
    throw BadInput(fmt::format("`{}` is not met by these constants on {}{}, so nothing is promised", condition->name,
                               counted(trace.nodes(), "node"), crashes == 0 ? "" : " with " + faults),
                   condition->span);
  }
  return trace;
}

std::vector<LogVerdict> LogJudge::verdicts() {
  Trace trace = legal_trace();
  const Ending idle_for_ever{.loop_start = trace.size() - 1};
  EventIndex index(trace);
  std::vector<LogVerdict> verdicts;
  for (const Property& property : properties_) {
    LogVerdict& verdict = verdicts.emplace_back(LogVerdict{property.claim});
    // What is true if nothing more happens is not violated either, so one search is usually enough.
    trace.ending = idle_for_ever;
    if (!property.assertion.needs_lasso() && property.assertion.holds(index)) continue;
    trace.ending = {.client_stops = true};
    if (const std::optional<Witness> witness = property.assertion.violation(index)) {
      verdict.violation = finding(*witness);
      continue;
    }
    trace.ending = idle_for_ever;
    add_owed(property, index, verdict);
  }
  return verdicts;
}

std::vector<LogVerdict> LogJudge::violations_so_far() {
  log_.sort(ordered_);
  Trace trace = log_.trace();
  if (log_.unmet_condition(trace) != nullptr) return {};
  EventIndex index(trace);
  std::vector<LogVerdict> verdicts;
  for (const Property& property : properties_) {
    trace.ending.client_stops = true;
    const std::optional<Witness> witness = property.assertion.violation(index);
    if (!witness) continue;
    trace.ending.client_stops = false;
    const std::optional<Witness> lasting = property.lasts ? property.assertion.violation(index) : std::nullopt;
    verdicts.push_back({property.claim, finding(lasting.value_or(*witness)), !lasting});
  }
  return verdicts;
}

LogFinding LogJudge::finding(const Witness& witness) const {
  LogFinding found;
  for (const auto& [name, type, value] : witness.variables) {
    found.variables += (found.variables.empty() ? "" : ", ") + name + " = " + log_.value_text(value, type);
  }
  for (const int position : witness.positions) found.entries.push_back(position - 1);
  return found;
}

void LogJudge::add_owed(const Property& property, EventIndex& index, LogVerdict& verdict) const {
  std::unordered_set<Value> seen;
  std::multimap<std::vector<int>, Witness> earliest;
  const std::int64_t patience = property.assertion.needs_lasso()
                                    ? Assertion::kPatience + kPatienceOfEntry * index.trace().size()
                                    : IndexedAssertion::kEndlessPatience;
  verdict.complete = property.assertion.all_violations(index, patience, [&](const Witness& witness) {
    if (seen.size() == kCountedDebts) return false;
    if (seen.insert(identity_of(witness)).second) earliest.emplace(witness.positions, witness);
    if (earliest.size() > kListedDebts) earliest.erase(std::prev(earliest.end()));
    return true;
  });
  verdict.owed_count = seen.size();
  for (const auto& [positions, witness] : earliest) verdict.owed.push_back(finding(witness));
}

}  // namespace tlcv::runtime
