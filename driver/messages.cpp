#include "driver/messages.h"

#include <nlohmann/json.hpp>

// Messages are CBOR, which unlike JSON text takes any bytes in a string.

namespace tlcv {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Place, file, line)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NamedValue, name, value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ScenarioEvent, node, event, before, after, emits, cause)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ScenarioState, node, after, fields)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Scenario, nodes, faulty, variables, events, step, states)

static void to_json(nlohmann::json& json, const std::optional<Scenario>& model) {
  if (model) json = *model;
}

static void from_json(const nlohmann::json& json, std::optional<Scenario>& model) {
  if (!json.is_null()) model = json.get<Scenario>();
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ObligationReport, rule, handler, place, statement, summary, status, model, hint,
                                   query, claim)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ProofStep, rule, place, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LemmaReport, name, formula, inferred, uses)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Certificate, name, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InductionTable::Row, claim, cells)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InductionTable, columns, rows)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Diagnosis, follows_from, inferred, suggestions, stand_in_run, table)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Statistic, group, name, count)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Outcome, proved, uses, steps, lemmas, instances, vacuous, script, certificates,
                                   reason, obligations, diagnosis, leads, statistics)

namespace driver {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Audit, contradictory, dead_handlers)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Reply, kind, text, outcome, audit, cascades_end, open_edge, vacuity, out_of_time)

static std::string to_bytes(const nlohmann::json& json) {
  std::string bytes;
  nlohmann::json::to_cbor(json, bytes);
  return bytes;
}

// The steady clock is the same in all processes.
std::string encode(const Task& task) {
  return to_bytes(
      nlohmann::json::array({task.kind, task.claim, task.deadline.time_since_epoch().count(), task.lemmas}));
}

std::string encode(const Reply& reply) { return to_bytes(reply); }

Task decode_task(const std::string& bytes) {
  const auto json = nlohmann::json::from_cbor(bytes);
  return {json.at(0), json.at(1), Clock::time_point(Clock::duration(json.at(2).get<Clock::rep>())),
          json.at(3).get<std::vector<std::string>>()};
}

Reply decode_reply(const std::string& bytes) { return nlohmann::json::from_cbor(bytes).get<Reply>(); }

}  // namespace driver
}  // namespace tlcv
