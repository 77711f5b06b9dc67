#include "simulator/indexed/scan_shape.h"

#include <algorithm>
#include <span>

#include "simulator/semantics/evaluator.h"

namespace tlcv::sim::indexed {
namespace {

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

/// The plans of which none may succeed.
const std::vector<Plan>& denied_ways(const Probe& none) {
  const bool is_choice =
      none.plans.size() == 1 && none.plans[0].size() == 1 && none.plans[0][0].kind == Probe::Kind::Some;
  return is_choice ? none.plans[0][0].plans : none.plans;
}

class ShapeFinder {
 public:
  explicit ShapeFinder(const Query& query) : query_(query) {}

  void search(const Plan& plan, Slots known, bool is_denied) {
    for (std::size_t at = 0; at < plan.size(); ++at) {
      for (const Plan& inner : plan[at].plans) search(inner, known, is_denied || plan[at].kind == Probe::Kind::None);
      if (plan[at].kind == Probe::Kind::Scan) positions_.insert(plan[at].motion.slot);
      const std::span<const Probe> probes = std::span(plan).subspan(at);
      if (const Probe* happen = happen_of(probes)) {
        ScanShape& shape = shapes[&plan[at]] = shape_of(probes, *happen, known);
        shape.is_outermost = &plan == &query_.plan;
        // Elsewhere the order decides which events a finding shows.
        if (is_denied) put_best_first(probes, shape);
      }
      add_set_by(plan[at], known);
    }
  }

  std::unordered_map<const Probe*, ScanShape> shapes;

 private:
  ScanShape shape_of(std::span<const Probe> probes, const Probe& happen, const Slots& known) const {
    const Probe& scan = probes.front();
    ScanShape shape{.happen = &happen, .backwards = is_past(scan.motion.reach)};
    Surroundings event{.position = scan.motion.slot, .known = known, .slot_types = query_.slot_types};
    add_set_by(happen, event.values);
    Slots own = event.values;
    own.insert(event.position);
    for (const Term& pattern : happen.terms) shape.key_patterns.push_back(key_pattern(pattern, own, shape.keys));
    for (const Term& key : shape.keys) {
      if (key.op == Op::Var) event.keys.insert(key.slot);
    }
    Slots later;
    std::vector<const Probe*> checks;
    std::vector<ScanShape::Expiry> expiries;
    for (const Probe& probe : probes.subspan(&happen - &scan + 1)) {
      if (is_check(probe) && !meet(mentioned(probe), later)) {
        checks.push_back(&probe);
        if (auto comparison = comparison_of(probe, own, known)) shape.comparisons.push_back(std::move(*comparison));
        if (auto expiry = expiry_of(probe, event)) expiries.push_back(std::move(*expiry));
      }
      add_set_by(probe, later);
    }
    add_partners(checks, event, shape);
    // What has been answered in the past is the surest to be most events, and a comparison comes next.
    const auto answered = std::ranges::find(expiries, Probe::Kind::None, [](auto& each) { return each.probe->kind; });
    if (answered != expiries.end() && (is_past(scan.motion.reach) || shape.comparisons.empty())) {
      shape.expiry = *answered;
    } else if (!expiries.empty() && shape.comparisons.empty()) {
      shape.expiry = expiries.front();
    }
    return shape;
  }

  /// Only if one of them does more than an expiry, which is cheaper.
  void add_partners(const std::vector<const Probe*>& checks, const Surroundings& event, ScanShape& shape) const {
    std::vector<Partner> partners;
    std::vector<const Probe*> filters;
    Slots filter_context;
    bool is_needed = false;
    for (const Probe* check : checks) {
      if (const std::optional<SlotSet> context = event.context(mentioned(*check), event.known)) {
        filters.push_back(check);
        filter_context.insert(context->begin(), context->end());
      } else if (check->kind == Probe::Kind::None) {
        for (const Plan& way : denied_ways(*check)) {
          std::optional<Partner> partner = partner_in(way, event);
          if (!partner) continue;
          partners.push_back(std::move(*partner));
          is_needed = is_needed || !expiry_of(*check, event);
        }
      }
    }
    if (!is_needed) return;
    shape.partners = std::move(partners);
    shape.filters = std::move(filters);
    shape.filter_context = {filter_context.begin(), filter_context.end()};
  }

  /// `ever (A and earlier B)` holds at the last `A`, if at any.
  static void put_best_first(std::span<const Probe> probes, ScanShape& shape) {
    const int position = probes.front().motion.slot;
    const std::span<const Probe> after = probes.subspan(2);
    if (shape.happen != &probes[1] || !mentioned(after).contains(position)) return;
    const bool later = still_succeeds(after, position, true);
    if (!later && !still_succeeds(after, position, false)) return;
    Slots values;
    add_set_by(*shape.happen, values);
    shape.backwards = later;
    shape.first_suffices = !meet(mentioned(after), values);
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
  std::optional<ScanShape::Expiry> expiry_of(const Probe& probe, const Surroundings& event) const {
    if (probe.kind == Probe::Kind::Test) return std::nullopt;
    Slots read = mentioned(probe);
    const auto now = std::ranges::find_if(read, [&](int slot) {
      return event.known.contains(slot) && positions_.contains(slot) && still_succeeds({&probe, 1}, slot, false);
    });
    ScanShape::Expiry expiry{.probe = &probe, .now = now == read.end() ? kStartSlot : *now};
    read.erase(expiry.now);
    const std::optional<SlotSet> context = event.context(read, event.known);
    if (!context) return std::nullopt;
    expiry.context = *context;
    return expiry;
  }

  const Query& query_;
  Slots positions_;
};

}  // namespace

std::unordered_map<const Probe*, ScanShape> scan_shapes(const Query& query) {
  ShapeFinder finder(query);
  finder.search(query.plan, {kStartSlot}, /*is_denied=*/false);
  return std::move(finder.shapes);
}

}  // namespace tlcv::sim::indexed
