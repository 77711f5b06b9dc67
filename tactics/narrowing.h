#pragma once

#include <vector>

#include "tactics/policy.h"

namespace tlcv {

/// A lemma that a narrow outlook could use.
struct Offer {
  const Conjunct* conjunct = nullptr;

  bool is_spare = false;  ///< proved, and no proof has used it yet, although its writer had a use in mind
};

/// How many of the first draws of `narrowed` are set ones and not random.
inline constexpr unsigned kSetDraws = 4;

/// A proof mostly needs few lemmas and a small slice of the component, and is found far sooner without the rest.
/// This guesses which, in another way for each `draw` from 0.
Outlook narrowed(Outlook outlook, const Component& component, const Expr& goal, std::vector<Offer> offers,
                 unsigned draw);

/// What lies one and two steps back from the goal, with all the lemmas about it, and then with those about origins.
std::vector<Outlook> slices(const Outlook& whole, const Component& component, const Expr& goal,
                            const std::vector<Offer>& offers);
/// For a milestone: what it speaks of and what lies a step back, with ever more of the milestones and invariants there.
std::vector<Outlook> legs(const std::vector<Outlook>& wholes, const Component& component, const Expr& goal,
                          const std::vector<Offer>& offers);
/// For each liveness or conditional lemma that bears on the goal, what the two speak of.
std::vector<Outlook> single_steps(const Outlook& whole, const Component& component, const Expr& goal,
                                  const std::vector<Offer>& offers);

/// Outlooks for a milestone that some theorems may promise already: with those alone, and with the milestones that
/// may set them off.
std::vector<Outlook> shortcuts(Outlook outlook, const Component& component, const Expr& goal,
                               const std::vector<Offer>& offers, std::vector<const Conjunct*> theorems);

}  // namespace tlcv
