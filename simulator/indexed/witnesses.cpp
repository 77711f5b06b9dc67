#include "simulator/indexed/witnesses.h"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "simulator/indexed/indexed_scan.h"
#include "simulator/indexed/rewrite.h"
#include "simulator/monitor/inquiry.h"

namespace tlcv::sim::indexed {
namespace {

class IndexGuide : public Guide {
 public:
  /// `found` says whether to go on. With `only_witnesses`, the inquiry's ruling means nothing.
  IndexGuide(const Query& query, EventIndex& index, std::function<bool(Witness)> found, bool only_witnesses = false)
      : query_(query),
        index_(index),
        shapes_(scan_shapes(query)),
        found_(std::move(found)),
        only_witnesses_(only_witnesses) {}

  void start(Evaluator& evaluator, Succeeds succeeds) override {
    evaluator_ = &evaluator;
    succeeds_ = std::move(succeeds);
  }

  bool scan(const Probe& probe, Time from, Time to, const Visit& visit) override {
    return shapes_.contains(&probe) && scan_of(probe).run(from, to, visit);
  }

  bool wants_another() override {
    std::set<int> positions;
    add_events(query_.plan, positions);
    Witness witness{.positions = {positions.begin(), positions.end()}};
    for (const auto& [name, slot] : query_.outer_variables) {
      witness.variables.push_back({name, query_.slot_types[slot], evaluator_->slots[slot]});
    }
    return found_(std::move(witness));
  }

 private:
  IndexedScan& scan_of(const Probe& probe) {
    const ScanShape& shape = shapes_.at(&probe);
    const auto scans = [this](const Probe& other) -> IndexedScan& { return scan_of(other); };
    const bool only_certain = only_witnesses_ && shape.is_outermost;
    return scans_.try_emplace(&probe, probe, shape, index_, *evaluator_, succeeds_, scans, only_certain).first->second;
  }

  /// The plan has just succeeded.
  void add_events(const Plan& plan, std::set<int>& positions) const {
    for (const Probe& probe : plan) {
      if (probe.kind == Probe::Kind::Happen && probe.happening) {
        positions.insert(static_cast<int>(evaluator_->slots[probe.happening->slot].number()));
      }
      if (probe.kind != Probe::Kind::Some) continue;
      const auto way = std::ranges::find_if(probe.plans, [&](const Plan& each) { return succeeds_(each) == true; });
      if (way != probe.plans.end()) add_events(*way, positions);
    }
  }

  const Query& query_;
  EventIndex& index_;
  std::unordered_map<const Probe*, ScanShape> shapes_;
  std::unordered_map<const Probe*, IndexedScan> scans_;
  std::function<bool(Witness)> found_;
  bool only_witnesses_;
  Evaluator* evaluator_ = nullptr;
  Succeeds succeeds_;
};

bool enumerates_under_negation(const Plan& plan, bool negated) {
  return std::ranges::any_of(plan, [&](const Probe& probe) {
    const auto does = [&](const Plan& inner) {
      return enumerates_under_negation(inner, negated || probe.kind == Probe::Kind::None);
    };
    return (negated && probe.kind == Probe::Kind::Enumerate) || std::ranges::any_of(probe.plans, does);
  });
}

int last_position(const Witness& witness) { return witness.positions.empty() ? 0 : witness.positions.back(); }

}  // namespace

IndexedAssertion::IndexedAssertion(const ExprRef& formula) {
  if (std::optional<Translation> translation = translate_negation(*formula, EventRef::kOwn)) {
    queries_ = plan_by_events(std::move(*translation));
  }
}

bool IndexedAssertion::holds(EventIndex& index) const {
  return !queries_.empty() && std::ranges::all_of(queries_, [&](const Query& query) {
    IndexGuide guide(query, index, [](const Witness& /*witness*/) { return false; });
    return inquire(query, index.trace(), kEndlessPatience, {}, &guide).ruling == Ruling::Held;
  });
}

std::optional<Witness> IndexedAssertion::violation(EventIndex& index) const {
  std::optional<Witness> first;
  for (const Query& query : queries_) {
    if (!index.trace().ending.loop_start && sim::needs_lasso(query.plan)) continue;
    const auto keep = [&](Witness witness) {
      if (!first || last_position(witness) < last_position(*first)) first = std::move(witness);
      return false;
    };
    IndexGuide guide(query, index, keep, /*only_witnesses=*/true);
    inquire(query, index.trace(), kEndlessPatience, {}, &guide);
  }
  return first;
}

bool IndexedAssertion::all_violations(EventIndex& index, std::int64_t patience,
                                      const std::function<bool(Witness)>& found) const {
  bool complete = !queries_.empty();
  for (const Query& query : queries_) {
    IndexGuide guide(query, index, found);
    complete &= inquire(query, index.trace(), patience, {}, &guide).ruling == Ruling::Held;
  }
  return complete;
}

bool IndexedAssertion::needs_lasso() const {
  return std::ranges::all_of(queries_, [](const Query& query) { return sim::needs_lasso(query.plan); });
}

bool IndexedAssertion::counts_on_all_values() const {
  return std::ranges::any_of(queries_, [](const Query& query) { return enumerates_under_negation(query.plan, false); });
}

}  // namespace tlcv::sim::indexed
