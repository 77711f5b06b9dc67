#include "driver/findings.h"

#include <new>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

#include "driver/signals.h"
#include "driver/worker.h"
#include "tactics/cascades/cascades.h"

namespace tlcv::driver {
namespace {

using nlohmann::json;

constexpr std::chrono::milliseconds kReportInterval{50};

json counts_message(const Findings& findings) {
  json claims = json::array();
  for (const ClaimFinding& claim : findings.claims) {
    claims.push_back({claim.held, claim.not_judged, claim.premise_met ? json(*claim.premise_met) : json()});
  }
  json unreached = json::array();
  for (const auto& [kind, text, span] : findings.unreached) {
    // A forked worker has the parent's files at the parent's addresses.
    const auto file = reinterpret_cast<std::uintptr_t>(span.file.get());
    unreached.push_back({kind, text, file, span.line, span.column, span.end_line, span.end_column});
  }
  return {{"runs", {findings.runs, findings.lassos, findings.work, findings.cut_short}},
          {"claims", std::move(claims)},
          {"unreached", std::move(unreached)}};
}

void read_counts(const json& message, const Component& component, Findings& findings) {
  std::tie(findings.runs, findings.lassos, findings.work, findings.cut_short) =
      message.at("runs").get<std::tuple<std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t>>();
  for (std::size_t i = 0; i < findings.claims.size(); ++i) {
    const json& counts = message.at("claims").at(i);
    findings.claims[i].held = counts.at(0);
    findings.claims[i].not_judged = counts.at(1);
    if (!counts.at(2).is_null()) findings.claims[i].premise_met = counts[2].get<std::uint64_t>();
  }
  findings.unreached.clear();
  for (const json& part : message.at("unreached")) {
    const bool is_own = part.at(2) == reinterpret_cast<std::uintptr_t>(component.span.file.get());
    const Span span{component.span.file, part.at(3), part.at(4), part.at(5), part.at(6)};
    findings.unreached.push_back({part.at(0), part.at(1), is_own ? span : component.span});
  }
}

void read_message(const json& message, const Component& component, Findings& findings) {
  const auto execution = [&](const char* key) { return execution_from_json(message.at(key).get<std::string>()); };
  if (message.contains("runs")) read_counts(message, component, findings);
  if (message.contains("refutation")) findings.claims.at(message.at("claim")).refutation = execution("refutation");
  if (message.contains("long")) findings.long_cascade = execution("long");
  if (message.contains("endless")) findings.endless_cascade = execution("endless");
  if (message.contains("finite")) findings.long_cascade.reset();
  if (message.contains("refused")) throw SimulationError(message["refused"].get<std::string>());
  if (message.contains("fault")) throw std::runtime_error(message["fault"].get<std::string>());
}

void send_json(Channel& channel, const json& message) {
  std::string bytes;
  json::to_cbor(message, bytes);
  channel.send(bytes);
}

/// Runs `work`, and adds what it sends to `findings`.
WorkerFindings collect(const Component& component, Findings findings, const SimulationLimits& limits,
                       const std::function<void(Channel&)>& work) {
  const auto body = [&](Channel& channel) {
    try {
      work(channel);
      send_json(channel, {{"done", true}});
    } catch (const SimulationError& error) {
      send_json(channel, {{"refused", error.what()}});
    } catch (const std::exception& error) {
      if (is_out_of_memory(error)) throw std::bad_alloc();
      send_json(channel, {{"fault", error.what()}});
    }
  };
  RunningTime clock;
  Worker worker(body, limits.memory_megabytes);
  while (!limits.timeout || clock.now() < *limits.timeout) {
    wait_for_any({&worker}, kReportInterval);
    while (const std::optional<std::string> bytes = worker.channel().receive()) {
      const json message = json::from_cbor(*bytes);
      if (message.contains("done")) return {std::move(findings)};
      read_message(message, component, findings);
    }
    if (worker.channel().closed()) return {std::move(findings), "the worker " + worker.ending()};
    if (limits.progress) limits.progress(findings.runs);
  }
  return {std::move(findings), "time-out"};
}

/// Says whether it is endless.
bool settle_long_cascade(const std::shared_ptr<const Component>& component, const Execution& execution, bool shrinks,
                         Channel& channel) {
  send_json(channel, {{"long", to_json(execution)}});
  const std::optional<Execution> endless = shrinks                                ? as_endless(component, execution, {})
                                           : is_endless(component, execution, {}) ? std::optional(execution)
                                                                                  : std::nullopt;
  if (endless) {
    send_json(channel, {{"endless", to_json(*endless)}});
  } else if (cascades_end(component, {})) {
    send_json(channel, {{"finite", true}});
  }
  return endless.has_value();
}

void serve_runs(const std::shared_ptr<const Component>& component, Search& search, std::uint64_t runs,
                Channel& channel) {
  // Each execution goes first as it is, so that a time-out while it is shrunk does not lose it.
  const auto send_twice = [&](json message, const char* key, const Execution& execution) {
    message[key] = to_json(execution);
    send_json(channel, message);
    message[key] = to_json(shrink(component, execution));
    send_json(channel, message);
  };
  std::vector<bool> sent(search.findings().claims.size());
  bool settled = false;
  while (search.findings().runs < runs && !search.finished()) {
    search.advance({.runs = runs - search.findings().runs, .deadline = after(kReportInterval)});
    const Findings& findings = search.findings();
    send_json(channel, counts_message(findings));
    for (std::size_t i = 0; i < sent.size(); ++i) {
      const std::optional<Execution>& refutation = findings.claims[i].refutation;
      if (!refutation || sent[i]) continue;
      sent[i] = true;
      send_twice({{"claim", i}}, "refutation", *refutation);
    }
    if (findings.endless_cascade) return send_twice({}, "endless", *findings.endless_cascade);
    if (!findings.long_cascade || std::exchange(settled, true)) continue;
    if (settle_long_cascade(component, *findings.long_cascade, true, channel)) return;
  }
}

}  // namespace

WorkerFindings search_in_worker(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                                const SearchOptions& options, std::uint64_t runs, const SimulationLimits& limits) {
  Findings nothing_yet;
  for (const Claim& claim : claims) nothing_yet.claims.push_back({claim.name});
  return collect(*component, std::move(nothing_yet), limits, [&](Channel& channel) {
    Search search(component, claims, options);
    serve_runs(component, search, runs, channel);
  });
}

WorkerFindings settle_in_worker(const std::shared_ptr<const Component>& component, const Findings& findings,
                                const SimulationLimits& limits) {
  if (!findings.long_cascade) return {findings};
  const Execution& execution = *findings.long_cascade;
  return collect(*component, findings, limits,
                 [&](Channel& channel) { settle_long_cascade(component, execution, false, channel); });
}

}  // namespace tlcv::driver
