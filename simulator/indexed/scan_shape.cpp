#include "simulator/indexed/scan_shape.h"

#include <algorithm>
#include <set>
#include <span>

#include "simulator/semantics/evaluator.h"

namespace tlcv::sim::indexed {
namespace {

using Slots = std::set<int>;

void add_mentioned(const Term& term, Slots& slots) {
  if (term.slot >= 0) slots.insert(term.slot);
  for (const Term& operand : term.args) add_mentioned(operand, slots);
}

void add_mentioned(const Probe& probe, Slots& slots) {
  if (probe.kind == Probe::Kind::Scan) slots.insert(probe.motion.anchor);
  if (probe.kind == Probe::Kind::Scan && probe.motion.limit >= 0) slots.insert(probe.motion.limit);
  if (probe.kind == Probe::Kind::Happen && probe.happening) slots.insert(probe.happening->slot);
  for (const Term& term : probe.terms) add_mentioned(term, slots);
  for (const Plan& plan : probe.plans) {
    for (const Probe& inner : plan) add_mentioned(inner, slots);
  }
}

template <typename Part>
Slots mentioned(const Part& part) {
  Slots slots;
  add_mentioned(part, slots);
  return slots;
}

bool meet(const Slots& left, const Slots& right) {
  return std::ranges::any_of(left, [&](int slot) { return right.contains(slot); });
}

void add_set_by(const Term& pattern, Slots& slots) {
  if (pattern.binds) slots.insert(pattern.slot);
  if (!is_structure(pattern.op)) return;
  for (const Term& part : pattern.args) add_set_by(part, slots);
}

void add_set_by(const Probe& probe, Slots& slots) {
  if (probe.kind == Probe::Kind::Scan) slots.insert(probe.motion.slot);
  if (probe.kind == Probe::Kind::Enumerate) slots.insert(probe.slot);
  for (const Term& term : probe.terms) add_set_by(term, slots);
}

bool is_check(const Probe& probe) {
  return probe.kind == Probe::Kind::Test || probe.kind == Probe::Kind::Some || probe.kind == Probe::Kind::None;
}

Term key_pattern(Term pattern, const Slots& own, std::vector<Term>& keys) {
  if (!meet(mentioned(pattern), own)) {
    keys.push_back(std::move(pattern));
    return {.op = Op::Var, .slot = static_cast<int>(keys.size()), .binds = true};
  }
  if (!is_structure(pattern.op)) return {.op = Op::Var, .slot = 0, .binds = true};
  for (Term& part : pattern.args) part = key_pattern(std::move(part), own, keys);
  return pattern;
}

Op negation(Op op) {
  switch (op) {
    case Op::Equal: return Op::NotEqual;
    case Op::NotEqual: return Op::Equal;
    case Op::Less: return Op::GreaterEqual;
    case Op::LessEqual: return Op::Greater;
    case Op::Greater: return Op::LessEqual;
    default: return Op::Less;
  }
}

Op converse(Op op) {
  switch (op) {
    case Op::Less: return Op::Greater;
    case Op::LessEqual: return Op::GreaterEqual;
    case Op::Greater: return Op::Less;
    case Op::GreaterEqual: return Op::LessEqual;
    default: return op;
  }
}

/// Whether the plan, if it succeeds, also does when the position in `now` is later, or else when it is earlier.
bool still_succeeds(const Plan& plan, int now, bool later) {
  return std::ranges::all_of(plan, [&](const Probe& probe) {
    if (probe.kind == Probe::Kind::Some)
      return std::ranges::all_of(probe.plans, [&](auto& way) { return still_succeeds(way, now, later); });
    const Motion& motion = probe.motion;
    return !mentioned(probe).contains(now) || (probe.kind == Probe::Kind::Scan && motion.limit < 0 &&
                                               !is_single(motion.reach) && is_past(motion.reach) == later);
  });
}

class ShapeFinder {
 public:
  explicit ShapeFinder(const Query& query) : query_(query) {}

  void search(const Plan& plan, Slots known) {
    for (std::size_t at = 0; at < plan.size(); ++at) {
      for (const Plan& inner : plan[at].plans) search(inner, known);
      if (plan[at].kind == Probe::Kind::Scan) {
        positions_.insert(plan[at].motion.slot);
        add_shape(plan[at], std::span(plan).subspan(at + 1), known, &plan == &query_.plan);
      }
      add_set_by(plan[at], known);
    }
  }

  std::unordered_map<const Probe*, ScanShape> shapes;

 private:
  void add_shape(const Probe& scan, std::span<const Probe> rest, const Slots& known, bool is_outermost) {
    if (!scan.happening || scan.happening->op != Op::Event) return;
    const auto happen = std::ranges::find_if_not(rest, is_check);
    if (happen == rest.end() || happen->kind != Probe::Kind::Happen || !happen->happening) return;
    const Happening& happening = *happen->happening;
    if (happening.op != Op::Event || happening.slot != scan.motion.slot) return;

    ScanShape shape{.happen = &*happen, .is_outermost = is_outermost};
    Slots own{scan.motion.slot};
    add_set_by(*happen, own);
    for (const Term& pattern : happen->terms) shape.key_patterns.push_back(key_pattern(pattern, own, shape.keys));
    Slots later;
    std::vector<ScanShape::Expiry> expiries;
    for (auto probe = happen + 1; probe != rest.end(); ++probe) {
      if (!meet(mentioned(*probe), later)) {
        if (auto comparison = comparison_of(*probe, own, known)) shape.comparisons.push_back(std::move(*comparison));
        if (auto expiry = expiry_of(*probe, shape.keys, known)) expiries.push_back(std::move(*expiry));
      }
      add_set_by(*probe, later);
    }
    // What has been answered in the past is the surest to be most events, and a comparison comes next.
    const auto answered = std::ranges::find(expiries, Probe::Kind::None, [](auto& each) { return each.probe->kind; });
    if (answered != expiries.end() && (is_past(scan.motion.reach) || shape.comparisons.empty())) {
      shape.expiry = *answered;
    } else if (!expiries.empty() && shape.comparisons.empty()) {
      shape.expiry = expiries.front();
    }
    shapes.emplace(&scan, std::move(shape));
  }

  static std::optional<ScanShape::Comparison> comparison_of(const Probe& probe, const Slots& own, const Slots& known) {
    if (probe.kind != Probe::Kind::Test) return std::nullopt;
    const bool negated = probe.terms[0].op == Op::Not;
    const Term& test = negated ? probe.terms[0].args[0] : probe.terms[0];
    if (!is_comparison(test.op)) return std::nullopt;
    const Op op = negated ? negation(test.op) : test.op;
    for (const std::size_t side : {0, 1}) {
      const Slots here = mentioned(test.args[side]);
      if (meet(here, own) && !meet(here, known) && !meet(mentioned(test.args[1 - side]), own)) {
        return ScanShape::Comparison{side == 0 ? op : converse(op), test.args[side], test.args[1 - side]};
      }
    }
    return std::nullopt;
  }

  /// What has expired is remembered for each context, so there must be few of those: nodes only.
  std::optional<ScanShape::Expiry> expiry_of(const Probe& probe, const std::vector<Term>& keys,
                                             const Slots& known) const {
    const bool negated = probe.kind == Probe::Kind::None;
    if (!negated && probe.kind != Probe::Kind::Some) return std::nullopt;
    ScanShape::Expiry expiry{&probe};
    for (const int slot : mentioned(probe)) {
      const auto is_it = [&](const Term& key) { return key.op == Op::Var && key.slot == slot; };
      if (slot == kStartSlot || !known.contains(slot) || std::ranges::any_of(keys, is_it)) continue;
      if (query_.slot_types[slot].is(TypeKind::Node)) {
        expiry.context.push_back(slot);
      } else if (positions_.contains(slot) && expiry.now == kStartSlot &&
                 std::ranges::all_of(probe.plans,
                                     [&](const Plan& plan) { return still_succeeds(plan, slot, negated); })) {
        expiry.now = slot;
      } else {
        return std::nullopt;
      }
    }
    return expiry;
  }

  const Query& query_;
  Slots positions_;
};

}  // namespace

std::unordered_map<const Probe*, ScanShape> scan_shapes(const Query& query) {
  ShapeFinder finder(query);
  finder.search(query.plan, {kStartSlot});
  return std::move(finder.shapes);
}

}  // namespace tlcv::sim::indexed
