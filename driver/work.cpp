#include "driver/work.h"

#include <algorithm>
#include <set>
#include <utility>

#include "driver/selection.h"
#include "simulator/fuzz/search.h"
#include "tactics/cascades/cascades.h"
#include "tactics/leads.h"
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
  } catch (const std::exception& error) {
    const bool exhausted = is_out_of_memory(error);
    send_reply(channel, exhausted ? Reply::Kind::Failed : Reply::Kind::Fault,
               exhausted ? "out of memory" : error.what());
  }
}

/// Sends each execution as soon as it is found, so that it is not lost if shrinking fails, and again once shrunk.
class Publisher {
 public:
  Publisher(std::shared_ptr<const Component> component, const VerifyOptions& options, Channel& channel)
      : component_(std::move(component)), shrink_time_(shrink_time(options)), channel_(channel) {}

  void publish(const Findings& findings, Clock::time_point deadline = Clock::time_point::max()) {
    publish(findings.endless_cascade, deadline);
    for (const ClaimFinding& finding : findings.claims) publish(finding.refutation, deadline);
  }

 private:
  void publish(const std::optional<Execution>& execution, Clock::time_point deadline) {
    if (!execution || !published_.insert(execution->claim).second) return;
    send_reply(channel_, Reply::Kind::Found, to_json(*execution));
    const Execution shrunk = shrink(component_, *execution, std::min(deadline, after(shrink_time_)));
    send_reply(channel_, Reply::Kind::Shrunk, to_json(shrunk));
  }

  std::shared_ptr<const Component> component_;
  Seconds shrink_time_;
  Channel& channel_;
  std::set<std::string> published_;
};

class TaskServer {
 public:
  TaskServer(const ComponentResult& subject, const VerifyOptions& options, const Cache& cache, Channel& channel)
      : subject_(subject), options_(options), cache_(cache), channel_(channel) {}

  Reply answer(const Task& task) {
    Reply reply = work_on(task);
    reply.out_of_time |= Clock::now() >= task.deadline && task.kind != Task::Kind::Audit;
    return reply;
  }

 private:
  Reply work_on(const Task& task) {
    switch (task.kind) {
      case Task::Kind::Smoke: smoke(task); break;
      case Task::Kind::Cascades: return cascades(task.deadline);
      case Task::Kind::Recheck: return recheck(claim(task), task.deadline);
      case Task::Kind::Quick:
        prover().recall(cache_.load_lemmas(claim(task)));
        return {.outcome = prover().prove(claim(task), Effort::Quick, task.deadline)};
      case Task::Kind::Full: return {.outcome = prover().prove(claim(task), Effort::Full, task.deadline)};
      case Task::Kind::Audit: return audit(task.deadline);
      case Task::Kind::Vacuity:
        return {.vacuity = find_vacuity(*subject_.component, claim(task), task.lemmas, task.deadline)};
      case Task::Kind::Lemmas: search_lemmas(task.deadline); break;
      case Task::Kind::Drop: break;
    }
    return {};
  }

  const Claim& claim(const Task& task) const { return subject_.claims.at(task.claim).claim; }

  Prover& prover() {
    if (!prover_)
      prover_.emplace(subject_.component, ProverOptions{options_.hints, options_.certificates, options_.seed, true});
    return *prover_;
  }

  void smoke(const Task& task) {
    const Findings findings = smoke_test(subject_.component, plain_claims(subject_.claims), options_.seed);
    Publisher(subject_.component, options_, channel_).publish(findings, task.deadline);
  }

  Reply cascades(Clock::time_point deadline) {
    CascadeEffort effort{.deadline = deadline, .seed = options_.seed};
    // A longer time-out than the usual one buys as much more patience.
    effort.patience *= std::max(1.0, options_.timeout / VerifyOptions().timeout);
    effort.patience = std::min(effort.patience, options_.timeout * 0.8);
    const CascadeFindings findings = examine_cascades(subject_.component, effort);
    if (findings.endless) send_reply(channel_, Reply::Kind::Shrunk, to_json(*findings.endless));
    return {.cascades_end = findings.end, .open_edge = findings.open_edge};
  }

  void search_lemmas(Clock::time_point deadline) {
    std::vector<Claim> lemmas;
    for (const ClaimResult& each : subject_.claims) {
      if (!each.asked_for) lemmas.push_back(each.claim);
    }
    Search search(subject_.component, lemmas, {.seed = std::uint64_t{options_.seed} + 1});
    const Clock::time_point halfway = after((deadline - Clock::now()) / 2);
    while (search.advance({.deadline = halfway})) continue;
    Publisher(subject_.component, options_, channel_).publish(search.findings(), deadline);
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

  /// Only the search for contradictions has to finish.
  Reply audit(Clock::time_point deadline) {
    Reply reply{.audit = {.contradictory = prover().contradictory_interfaces(deadline)}};
    if (!reply.audit.contradictory.empty()) return reply;
    reply.out_of_time = Clock::now() >= deadline;
    reply.audit.dead_handlers = prover().dead_handlers(deadline);
    return reply;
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

void serve_search(const ComponentResult& subject, const std::vector<int>& claims, const VerifyOptions& options,
                  Channel& channel) {
  report_failure_of(channel, [&] {
    std::vector<Claim> targets;
    // The smoke test has made the first runs of the seed itself.
    SearchOptions search_options{.seed = std::uint64_t{options.seed} + 1};
    for (const int index : claims) {
      targets.push_back(subject.claims[index].claim);
      for (const Scenario& model : subject.claims[index].outcome.leads)
        search_options.leads.push_back(lead_of(model, *subject.component));
      for (const ObligationReport& obligation : subject.claims[index].outcome.obligations) {
        if (obligation.model) search_options.leads.push_back(lead_of(*obligation.model, *subject.component));
      }
    }
    Search search(subject.component, targets, search_options);
    Publisher publisher(subject.component, options, channel);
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
