#pragma once

#include <map>
#include <optional>
#include <vector>

#include "tactics/outcome.h"
#include "tactics/policy.h"

namespace tlcv {

/// A conjunct that an attempt may take for granted, in some form.
struct Assumption {
  const Conjunct* conjunct = nullptr;
  Basis basis = Basis::Theorem;
  int order = 0;
  bool only_now = false;  ///< it is wanted at the position of the goal and at no other
  friend bool operator==(const Assumption&, const Assumption&) = default;
};

struct Attempt {
  SearchEnd end = SearchEnd::Unknown;
  Derivation derivation;  ///< trimmed, so that it leans on as little that is unproved as it can
  std::size_t work = 0;
};

/// Single tries at a claim. What they find has yet to pass the kernel.
class Attempts {
 public:
  /// With `thorough`, derivations are cut to the bone and failed obligations come with their queries.
  Attempts(Ledger& ledger, bool thorough) : ledger_(ledger), thorough_(thorough) {}

  /// The temporal engine. A failure is described in `report`, if there is one.
  Attempt chain(const Conjunct& conjunct, const Outlook& outlook, const std::vector<Assumption>& assumptions,
                std::size_t budget, Deadline deadline, ObligationReport* report = nullptr);

  /// The obligations of `reductions(formula)[rule]`. If one fails, each is added to `reports`.
  std::optional<Proof> by_handlers(const Claim& claim, const ExprRef& formula, std::size_t rule,
                                   const std::vector<const Conjunct*>& lemmas, Deadline deadline,
                                   std::vector<ObligationReport>& reports);

  /// Takes note of a proved lemma that a field moves one way, which makes some rules needless.
  void note_monotonic(const Conjunct* lemma, int field, bool rises);

 private:
  /// A search that has failed, as it would again.
  struct DeadEnd {
    Outlook outlook;
    std::vector<Assumption> assumptions;
    SearchEnd end;
    std::size_t budget;
  };

  Premise premise_for(const Assumption& assumption, std::size_t fact, const Outlook& outlook);
  Derivation trimmed(Term goal, const SearchResult& result, Deadline deadline);
  std::string query_text(const std::string& title, const Goal& goal, const Derivation& derivation);

  Ledger& ledger_;
  bool thorough_;
  std::map<const Conjunct*, std::vector<DeadEnd>> dead_ends_;
  std::map<int, bool> monotonic_;                 ///< by field: true for up
  std::map<const Conjunct*, SymbolRef> anchors_;  ///< for each lemma that a flag stays set, when it was first set
};

}  // namespace tlcv
