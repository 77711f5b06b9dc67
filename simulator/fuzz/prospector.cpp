#include "simulator/fuzz/prospector.h"

#include <algorithm>

#include "simulator/fuzz/sortie.h"
#include "simulator/fuzz/variation.h"

namespace tlcv::sim {
namespace {

/// The fewest of which two majorities can differ.
constexpr int kProspectedNodes = 3;
constexpr int kProspectedValues = 16;
constexpr std::uint64_t kProspectingWork = 5'000'000;
constexpr std::uint64_t kWorkOfSortie = 150;
constexpr int kSortiesOfBase = 5;
constexpr int kRivalSites = 10;
constexpr std::uint64_t kWearOfStart = 20;
/// Bounds the memory.
constexpr std::size_t kMaxSites = 100'000;

}  // namespace

Prospector::Prospector(std::shared_ptr<const Stack> stack, const SearchOptions& options)
    : stack_(std::move(stack)),
      setting_{.universe = {.nodes = options.nodes.value_or(kProspectedNodes)}, .dispatch = options.dispatch},
      random_(~options.seed),
      restarts_(kProspectingWork) {
  for (const std::string& name : stack_->top->type_parameters) setting_.universe.type_sizes[name] = kProspectedValues;
}

std::shared_ptr<const Checkpoint> Prospector::choose_checkpoint() {
  if (sites_.empty() || random_.percent(5)) return nullptr;
  const auto cost = [](const Site& site) { return site.wear * site.checkpoint->length; };
  Site* best = &sites_[random_.below(sites_.size())];
  for (int rival = 0; rival < kRivalSites; ++rival) {
    if (Site& other = sites_[random_.below(sites_.size())]; cost(other) < cost(*best)) best = &other;
  }
  best->wear += kWearOfStart;
  return best->checkpoint->parent && random_.percent(25) ? best->checkpoint->parent : best->checkpoint;
}

Prospector::Expedition Prospector::set_out(const Interest& interest) {
  Expedition expedition{Run(stack_, setting_, interest.recording)};
  Run& run = expedition.run;
  if (restarts_.is_due(work_) || (interest.open_claims(run) & aim_) == 0) {
    aim_ = interest.wanted;
    index_.clear();
    sites_.clear();
  }
  const std::shared_ptr<const Checkpoint> checkpoint = choose_checkpoint();
  if (checkpoint && random_.percent(25)) {
    retrace_with_delay(*checkpoint, run, random_);
  } else if (checkpoint) {
    retrace(*checkpoint, run);
    expedition.checkpoint = checkpoint;
  }
  expedition.bearings.take(run.machine());
  work_ += run.work();
  return expedition;
}

bool Prospector::record(Expedition& expedition, const Interest& interest) {
  const std::vector<Step>& steps = expedition.run.steps();
  std::vector<std::uint64_t> gained;
  for (const std::uint64_t feature : expedition.bearings.take(expedition.run.machine())) {
    const auto found = index_.find(feature);
    if (found == index_.end()) {
      if (sites_.size() < kMaxSites) gained.push_back(feature);
      continue;
    }
    Site& site = sites_[found->second];
    ++site.wear;
    // Runs with one feature differ in much that no feature shows, so those of one length take turns.
    const std::size_t length = site.checkpoint->length;
    if (steps.size() < length || (steps.size() == length && random_.percent(25))) gained.push_back(feature);
  }
  if (gained.empty()) return true;
  if ((interest.open_claims(expedition.run) & aim_) == 0) return false;

  std::shared_ptr<const Checkpoint>& last = expedition.checkpoint;
  const auto first = steps.begin() + static_cast<std::ptrdiff_t>(last ? last->length : 0);
  last = std::make_shared<const Checkpoint>(Checkpoint{last, {first, steps.end()}, steps.size()});
  for (const std::uint64_t feature : gained) {
    const auto [found, is_new] = index_.try_emplace(feature, sites_.size());
    if (is_new) sites_.push_back({.wear = 2});
    sites_[found->second].checkpoint = last;
  }
  return true;
}

Run Prospector::next(const Interest& interest) {
  if (base_uses_ == 0) {
    base_ = set_out(interest);
    base_uses_ = kSortiesOfBase;
  }
  Expedition expedition = --base_uses_ == 0 ? std::move(*base_) : *base_;
  Run& run = expedition.run;
  const std::uint64_t restored = run.work();
  Sortie sortie(run, random_);
  for (bool goes_on = true; goes_on;) {
    goes_on = sortie.play_round();
    if (!run.can_go_on() || !record(expedition, interest)) break;
  }
  work_ += run.work() - restored + kWorkOfSortie;
  return std::move(run);
}

}  // namespace tlcv::sim
