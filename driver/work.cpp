#include "driver/work.h"

#include <new>
#include <set>

#include "driver/selection.h"
#include "simulator/fuzz/search.h"
#include "tactics/prover.h"

namespace tlcv::driver {
namespace {

/// How long the search runs before it reads its channel again.
constexpr Seconds kSearchSlice{0.02};

void send_reply(Channel& channel, Reply::Kind kind, std::string text) {
  channel.send(encode(Reply{.kind = kind, .text = std::move(text)}));
}

void report_failure_of(Channel& channel, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::bad_alloc&) {
    send_reply(channel, Reply::Kind::Failed, "out of memory");
  } catch (const std::exception& error) {
    // Z3 has one class for all its exceptions.
    const bool exhausted = std::string_view(error.what()).find("out of memory") != std::string_view::npos;
    send_reply(channel, exhausted ? Reply::Kind::Failed : Reply::Kind::Fault, error.what());
  }
}

/// Sends each execution as soon as it is found, so that it is not lost if shrinking fails, and again once shrunk.
class Publisher {
 public:
  Publisher(std::shared_ptr<const Component> component, Channel& channel)
      : component_(std::move(component)), channel_(channel) {}

  void publish(const Findings& findings, Clock::time_point deadline = Clock::time_point::max()) {
    publish(findings.endless_cascade, deadline);
    for (const ClaimFinding& finding : findings.claims) publish(finding.refutation, deadline);
  }

 private:
  void publish(const std::optional<Execution>& execution, Clock::time_point deadline) {
    if (!execution || !published_.insert(execution->claim).second) return;
    send_reply(channel_, Reply::Kind::Found, to_json(*execution));
    const Execution shrunk = shrink(component_, *execution, std::min(deadline, after(kShrinkTime)));
    send_reply(channel_, Reply::Kind::Shrunk, to_json(shrunk));
  }

  std::shared_ptr<const Component> component_;
  Channel& channel_;
  std::set<std::string> published_;
};

class TaskServer {
 public:
  TaskServer(const ComponentResult& subject, const VerifyOptions& options, const Cache& cache, Channel& channel)
      : subject_(subject), options_(options), cache_(cache), channel_(channel) {}

  Reply answer(const Task& task) {
    switch (task.kind) {
      case Task::Kind::Smoke: smoke(task); break;
      case Task::Kind::Recheck: return recheck(claim(task), task.deadline);
      case Task::Kind::Quick: return {.outcome = prover().prove(claim(task), Effort::Quick, task.deadline)};
      case Task::Kind::Full: return {.outcome = prover().prove(claim(task), Effort::Full, task.deadline)};
      case Task::Kind::Audit: return {.audit = audit(task.deadline)};
      case Task::Kind::Drop: break;
    }
    return {};
  }

 private:
  const Claim& claim(const Task& task) const { return subject_.claims.at(task.claim).claim; }

  Prover& prover() {
    if (!prover_)
      prover_.emplace(subject_.component, ProverOptions{options_.hints, options_.certificates, options_.seed});
    return *prover_;
  }

  void smoke(const Task& task) {
    const Findings findings = smoke_test(subject_.component, plain_claims(subject_.claims), options_.seed);
    Publisher(subject_.component, channel_).publish(findings, task.deadline);
  }

  Reply recheck(const Claim& claim, Clock::time_point deadline) {
    const auto entry = cache_.load(claim);
    if (!entry) return {};
    if (entry->proof) return {.outcome = prover().recheck(claim, entry->text, deadline).value_or(Outcome{})};
    return {.text = refutes(entry->text, claim) ? entry->text : ""};
  }

  bool refutes(const std::string& text, const Claim& claim) const try {
    const Execution execution = execution_from_json(text);
    // Proofs are about FIFO dispatch, and so are verdicts.
    return execution.claim == claim.name && execution.dispatch == Dispatch::Fifo &&
           view_execution(subject_.component, execution).violated;
  } catch (const SimulationError&) {
    return false;
  }

  Audit audit(Clock::time_point deadline) {
    const Clock::time_point halfway = after((deadline - Clock::now()) / 2);
    Audit found{.contradictory = prover().contradictory_interfaces(halfway)};
    if (found.contradictory.empty()) found.dead_handlers = prover().dead_handlers(deadline);
    return found;
  }

  const ComponentResult& subject_;
  const VerifyOptions& options_;
  const Cache& cache_;
  Channel& channel_;
  std::optional<Prover> prover_;
};

}  // namespace

void serve_tasks(const ComponentResult& subject, const VerifyOptions& options, const Cache& cache, Channel& channel) {
  report_failure_of(channel, [&] {
    TaskServer server(subject, options, cache, channel);
    while (const auto message = channel.receive()) channel.send(encode(server.answer(decode_task(*message))));
  });
}

void serve_search(const ComponentResult& subject, const std::vector<int>& claims, unsigned seed, Channel& channel) {
  report_failure_of(channel, [&] {
    std::vector<Claim> targets;
    for (const int index : claims) targets.push_back(subject.claims[index].claim);
    // The smoke test has made the first runs of `seed` itself.
    Search search(subject.component, targets, {.seed = std::uint64_t{seed} + 1});
    Publisher publisher(subject.component, channel);
    while (!search.finished()) {
      if (search.advance({.deadline = after(kSearchSlice)})) publisher.publish(search.findings());
      while (channel.readable()) {
        const auto message = channel.receive();
        if (!message) return;
        search.drop(subject.claims.at(decode_task(*message).claim).claim.name);
      }
    }
    send_reply(channel, Reply::Kind::Done, "");
  });
}

}  // namespace tlcv::driver
