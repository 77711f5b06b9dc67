#include "bench/cross_check.h"

#include <fmt/format.h>
#include <sys/time.h>

#include <csignal>
#include <cstring>

#include "bench/random_cascade.h"
#include "bench/random_component.h"
#include "driver/worker.h"
#include "logic/print.h"
#include "simulator/fuzz/search.h"
#include "simulator/semantics/stack.h"
#include "tactics/cascades/cascades.h"

namespace tlcv::bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kProverMegabytes = 2048;
/// Limits are in processor time, so that a busy machine changes no count. This one is for a child that uses none.
constexpr std::chrono::minutes kStall{5};
constexpr std::uint64_t kRunsOfComponent = 80;
constexpr std::uint64_t kWorkOfRun = 1500;

/// Ends this process by `SIGPROF` when it has used so much more processor time.
void limit_processor_time(std::chrono::milliseconds limit) {
  const itimerval timer{.it_value = {limit.count() / 1000, limit.count() % 1000 * 1000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

/// Adds proofs for as many of the remaining claims as one child gets through, and at least one.
void prove_more(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                const ProverSetting& setting, std::vector<Proof>& proofs) {
  driver::Worker worker(
      [&](driver::Channel& channel) {
        Prover prover(component, {.hints = setting.hints});
        for (std::size_t i = proofs.size(); i < claims.size(); ++i) {
          limit_processor_time(setting.timeout);
          channel.send(prover.prove(claims[i], setting.effort, Clock::now() + kStall).proved ? "proved" : "unproved");
        }
      },
      kProverMegabytes);
  for (auto deadline = Clock::now() + kStall; proofs.size() < claims.size();) {
    if (const std::optional<std::string> answer = worker.channel().receive()) {
      proofs.push_back(*answer == "proved" ? Proof::Proved : Proof::Unproved);
      deadline = Clock::now() + kStall;
    } else if (worker.channel().closed() || Clock::now() > deadline) {
      const bool crashed = worker.channel().closed() && worker.ending().find(strsignal(SIGPROF)) == std::string::npos;
      return proofs.push_back(crashed ? Proof::Crashed : Proof::Unproved);
    } else {
      driver::wait_for_any({&worker}, std::chrono::seconds(1));
    }
  }
}

void search_on(Search& search, std::uint64_t runs) {
  const Findings& findings = search.findings();
  const std::uint64_t last_run = findings.runs + runs;
  const std::uint64_t last_work = findings.work + runs * kWorkOfRun;
  while (findings.runs < last_run && findings.work < last_work && !search.finished()) search.advance({.runs = 1});
}

/// Asks a child process a question that takes Z3.
Proof ask_apart(const std::function<bool()>& question) {
  driver::Worker worker([&](driver::Channel& channel) { channel.send(question() ? "yes" : "no"); }, kProverMegabytes);
  for (const auto deadline = Clock::now() + kStall; Clock::now() < deadline && !worker.channel().closed();) {
    if (const auto answer = worker.channel().receive()) return *answer == "yes" ? Proof::Proved : Proof::Unproved;
    driver::wait_for_any({&worker}, std::chrono::seconds(1));
  }
  return Proof::Crashed;
}

}  // namespace

std::vector<Proof> prove_apart(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                               const ProverSetting& setting) {
  std::vector<Proof> proofs;
  while (proofs.size() < claims.size()) prove_more(component, claims, setting, proofs);
  return proofs;
}

std::vector<Opinion> cross_check(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                                 const ProverSetting& setting, std::uint64_t runs, std::uint64_t seed) {
  const std::vector<Proof> proofs = prove_apart(component, claims, setting);
  Search search(component, claims, {.seed = seed});
  search_on(search, runs);
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (proofs[i] != Proof::Proved) search.drop(claims[i].name);
  }
  search_on(search, runs);
  std::vector<Opinion> opinions;
  for (const ClaimFinding& finding : search.findings().claims) {
    opinions.push_back({finding.name, proofs[opinions.size()], finding.refutation.has_value()});
  }
  return opinions;
}

void Tally::add(const std::vector<Opinion>& opinions, const std::string& origin) {
  for (const Opinion& opinion : opinions) {
    ++claims;
    proved += opinion.proof == Proof::Proved ? 1 : 0;
    refuted += opinion.refuted ? 1 : 0;
    const std::string place = fmt::format("`{}` of {}", opinion.claim, origin);
    if (opinion.is_conflict()) conflicts.push_back(place);
    if (opinion.proof == Proof::Crashed) crashes.push_back(place);
  }
}

void check_random_component(std::uint64_t seed, std::chrono::milliseconds timeout, Tally& tally, Faults faults) {
  const std::shared_ptr<const Component> component = random_component(seed, faults).component;
  // Hints and inference are dear, so only some components get them.
  const ProverSetting setting{seed % 16 == 7 ? Effort::Full : Effort::Quick, seed % 8 == 3, timeout};
  tally.add(cross_check(component, sim::claims_of(*component), setting, kRunsOfComponent, seed),
            fmt::format("the random component {} under {}", seed, to_string(faults)));
}

Opinion cross_check_cascades(const std::shared_ptr<const Component>& component, std::chrono::milliseconds timeout,
                             std::uint64_t seed) {
  const CascadeEffort effort{.patience = timeout};
  Opinion opinion{"cascades end", ask_apart([&] { return cascades_end(component, effort); })};
  Search search(component, {}, {.seed = seed});
  search_on(search, kRunsOfComponent);
  const Findings& findings = search.findings();
  opinion.refuted = findings.endless_cascade.has_value();
  if (const std::optional<Execution>& found = findings.long_cascade; found && !opinion.refuted) {
    const Proof endless = ask_apart([&] { return is_endless(component, *found, effort); });
    opinion.refuted = endless == Proof::Proved;
    if (endless == Proof::Crashed) opinion.proof = endless;
  }
  return opinion;
}

void check_random_cascade(std::uint64_t seed, std::chrono::milliseconds timeout, Tally& tally, Faults faults) {
  tally.add({cross_check_cascades(random_cascade(seed, faults).component, timeout, seed)},
            fmt::format("the random cascade {} under {}", seed, to_string(faults)));
}

}  // namespace tlcv::bench
