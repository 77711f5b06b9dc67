#pragma once

#include <map>
#include <optional>
#include <set>

#include "tactics/analysis/claims.h"
#include "tactics/instantiate/search.h"
#include "tactics/ledger.h"
#include "tactics/sight.h"

namespace tlcv {

/// Whether it is a step of an argument for liveness: it promises something, or holds only under a premise.
bool is_liveness_step(const Expr& assertion);
/// Whether it speaks of fields, and of no event at its own position.
bool is_about_state(const Conjunct& conjunct);
/// Whether what it says at a position is settled by the trace so far, so that lemmas about that much are enough.
bool looks_back(const Conjunct& conjunct);
/// Whether it says where something comes from.
bool is_origin(const Conjunct& conjunct);

/// Which lemmas of the pool a search may use.
enum class Library {
  Whole,
  Proved,   ///< none that it would have to take for granted
  Summits,  ///< nor any that went into the proof of another, which sums it up
};

/// Which rules a search leans on. Each rule is sound anywhere, but one that a proof does not need fills its scenes.
struct Outlook {
  bool local = false;  ///< one handler run and no other position
  /// If not 0, a field is known only from the position before and from lemmas, and the search goes this many steps.
  int reach = 0;
  Library library = Library::Whole;
  int horizons = 0;               ///< how many times over the proof waits for things to happen; 0 for safety
  bool rounds = false;            ///< the timing of periodic runs and basic links
  bool forward = false;           ///< what outputs lead to, although the claim is about safety
  bool peaks = false;             ///< whether numbers rise for ever
  std::optional<int> order = {};  ///< induction over a variable and not over positions: as `Fact::order`
  int wariness = 1;               ///< as in `Problem`
  std::size_t share = 1;          ///< it gets the budget divided by this
  /// If given, nothing else is looked into: a lemma sums up whatever it was proved from.
  std::optional<Sight> sight = {};
  /// With a sight, the only lemmas to use, besides those that a field moves one way.
  std::vector<const Conjunct*> lemmas = {};

  friend bool operator==(const Outlook&, const Outlook&) = default;
};

/// Further out than this, a narrow search has run out of sensible steps, and what it lacks is out of its sight.
inline constexpr int kNarrowReach = 14;

/// The outlooks worth trying for a goal, the likeliest first. A mere guess gets fewer. Induction over a variable is
/// only for a goal that stands alone.
std::vector<Outlook> outlooks(const Component& component, const Conjunct& goal, bool is_guess, bool stands_alone);

/// The rules and lowered properties for a goal. `monotonic` has the fields known to move one way: true for up.
Problem pose(Ledger& ledger, Term goal, const Claim& claim, const Outlook& outlook,
             const std::map<int, bool>& monotonic = {});

}  // namespace tlcv
