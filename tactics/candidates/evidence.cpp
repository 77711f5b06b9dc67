#include "tactics/candidates/evidence.h"

#include <algorithm>

#include "tactics/options.h"

namespace tlcv::infer {
namespace {

/// A cube that is not in so many samples in a row is rare.
constexpr std::size_t kCommonWithin = 100;

}  // namespace

Evidence::Evidence(std::shared_ptr<const Component> component, const std::vector<ExprRef>& claims, unsigned seed)
    : relations_(*component, claims),
      stand_ins_(std::move(component)),
      sampler_(stand_ins_, relations_, seed),
      tables_(relations_),
      consequences_(relations_, tables_) {
  grow();
}

void Evidence::grow() {
  const int more = std::max(kOptions.first_rollouts, rollouts_ / 2);
  rollouts_ += more;
  for (Sample& sample : sampler_.sample(more)) tables_.add(std::move(sample));
  for (Sample& sample : sampler_.sample_near_marks(more * kOptions.marked_percent / 100, false))
    tables_.add(std::move(sample));
}

bool Evidence::is_full() const { return tables_.size() > kOptions.most_samples; }

std::optional<Example> Evidence::find(const Cube& cube) {
  Query query(cube, tables_);
  std::optional<Example> found;
  for (auto next = telling_.begin(); next != telling_.end() && !found; ++next) {
    found = query.find(*next);
    if (found) std::rotate(telling_.begin() + (next - telling_.begin()) / 2, next, next + 1);
  }
  query_work_ += query.work();
  return found;
}

std::optional<Example> Evidence::falsify(const Cube& cube, std::size_t first) {
  Query query(cube, tables_);
  std::optional<Example> found;
  // The latest samples go deepest.
  for (std::size_t sample = tables_.size(); sample > first && !found;) found = query.find(--sample);
  query_work_ += query.work();
  if (!found || std::ranges::count(telling_, found->sample) > 0) return found;
  telling_.insert(telling_.begin(), found->sample);
  const bool is_rare = first > 0 || tables_.size() - found->sample > kCommonWithin;
  if (!is_rare) return found;
  const int last = *std::max_element(found->times.begin(), found->times.begin() + std::ssize(cube.atoms));
  sampler_.mark(found->sample, last + 1);
  if (branchings_ > 2 * rollouts_ || is_full()) return found;
  branchings_ += kOptions.rollouts_per_branching;
  for (Sample& sample : sampler_.sample_near_marks(kOptions.rollouts_per_branching, true))
    tables_.add(std::move(sample));
  return found;
}

std::set<ExprRef> Evidence::violated(const std::vector<ExprRef>& assertions, Deadline deadline) {
  constexpr std::size_t kSamples = 200;
  constexpr std::int64_t kPatience = 50'000;
  std::vector<std::pair<ExprRef, Assertion>> open;
  open.reserve(assertions.size());
  for (const ExprRef& assertion : assertions) open.emplace_back(assertion, Assertion(assertion));
  std::set<ExprRef> result;
  // The latest samples go deepest.
  const std::size_t count = tables_.size();
  for (std::size_t i = 1; i <= std::min(count, kSamples) && !open.empty() && !has_passed(deadline); ++i) {
    Trace prefix = stand_ins_.trace(tables_.sample(count - i));
    prefix.ending = {};
    std::erase_if(open, [&](const std::pair<ExprRef, Assertion>& each) {
      return each.second.judge(prefix, kPatience).ruling == Ruling::Violated && result.insert(each.first).second;
    });
  }
  return result;
}

std::size_t Evidence::sampling_work() const { return sampler_.steps() * 4; }

std::size_t Evidence::query_work() const { return query_work_ / 50 + tables_.work() / 20; }

}  // namespace tlcv::infer
