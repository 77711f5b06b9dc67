#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tlcv {

// What the prover says about a claim: plain text and numbers in the user's names, ready to cross a process boundary.

/// A line of a user's file; `line` is 0 where there is none.
struct Place {
  std::string file;
  int line = 0;
};

struct NamedValue {
  std::string name;
  std::string value;
};

/// One position of a solver's model.
struct ScenarioEvent {
  std::string node;                ///< `n1`; empty where no event of this component happens
  std::string event;               ///< `sl.send(n2, (1, m1))` or `periodic`; likewise
  std::vector<NamedValue> before;  ///< the fields of `node`, for a handler run
  std::vector<NamedValue> after;
  std::vector<std::string> emits;
  int cause = -1;  ///< the index of the event that issued or sent this one, if the scenario holds it
};

/// Some fields of a node, between two events of a scenario.
struct ScenarioState {
  std::string node;
  int after = 0;  ///< so many events
  std::vector<NamedValue> fields;
};

/// A solver's model: what the known facts allow, which need not be an execution.
struct Scenario {
  std::vector<std::string> nodes;
  std::vector<std::string> faulty;
  std::vector<NamedValue> variables;       ///< of the claim
  std::vector<ScenarioEvent> events;       ///< in order; exactly one for an obligation of a handler rule
  int step = -1;                           ///< of a counterexample to induction: the event whose handler is at fault
  std::vector<ScenarioState> states = {};  ///< likewise: what matters of the state elsewhere, in order
};

enum class ObligationStatus { Holds, Fails, Unknown };

struct ObligationReport {
  std::string rule;     ///< `InvSSe`; `Minimal` for a step of induction; `Trans` for a temporal chain
  std::string handler;  ///< its pattern, or `initial state`; empty for a temporal obligation
  Place place;
  std::string statement;  ///< what had to be shown; of a conjunction, the conjunct
  std::string summary;    ///< one sentence: "InvSSe needs handler `send(to, m)` (line 29) to preserve `...`."
  ObligationStatus status = ObligationStatus::Unknown;
  std::optional<Scenario> model;
  std::string hint;        ///< the nearest thing to a next step; may be empty
  std::string query;       ///< SMT-LIB text, where asked for and the status is not `Holds`
  std::string claim = {};  ///< of a step of induction: the claim or the lemma that `statement` is part of
};

/// A line of a derivation.
struct ProofStep {
  std::string rule;  ///< `OI'`, `sl.no_forge`, a lemma's name, `Trans`
  Place place;
  std::string text;
};

/// A lemma that a proof rests on.
struct LemmaReport {
  std::string name;
  std::string formula;  ///< in the input language
  bool inferred = false;
  std::vector<std::string> uses;
};

struct Certificate {
  std::string name;  ///< unique within the claim; may hold any of the user's letters
  std::string text;  ///< SMT-LIB
};

/// Which handler keeps which claim, if the others hold.
struct InductionTable {
  enum class Cell { NotAffected, Holds, Unknown, Fails };  ///< from best to worst
  struct Row {
    std::string claim;
    std::vector<Cell> cells;
  };
  std::vector<NamedValue> columns;  ///< the initial state, then each handler: its line, and its pattern
  std::vector<Row> rows;
};

/// What a user can act on, where a claim of safety stays unproved.
struct Diagnosis {
  std::vector<std::string> follows_from;  ///< written lemmas that are unproved, and from which the claim follows
  std::vector<std::string> inferred;      ///< formulas that were inferred and proved
  std::vector<std::string> suggestions;   ///< formulas that held in all samples, and exclude the first counterexample
  std::optional<Scenario> stand_in_run;   ///< one that violates the claim, and that the used interfaces allow
  InductionTable table;
};

/// A count of what the prover has done.
struct Statistic {
  std::string group;
  std::string name;
  std::int64_t count = 0;
};

struct Outcome {
  bool proved = false;

  // Of a proof.
  std::vector<std::string> uses;  ///< rules, lemmas and lowered properties that the claim's own step cites
  std::vector<ProofStep> steps;
  std::vector<LemmaReport> lemmas;  ///< all that it rests on, directly or not
  int instances = 0;                ///< ground instances, the lemmas' included
  bool vacuous = false;
  std::string script;  ///< the derivation, for `Prover::recheck`
  std::vector<Certificate> certificates;

  // Of a failure.
  std::string reason;                         ///< `the known facts allow a counterexample`, `time-out`, ...
  std::vector<ObligationReport> obligations;  ///< every obligation tried; those that do not hold come first
  Diagnosis diagnosis = {};
  std::vector<Scenario> leads = {};  ///< further models, which are unchecked and serve only to steer the simulator

  std::vector<Statistic> statistics = {};  ///< what has changed since the prover's last outcome
};

}  // namespace tlcv
