#pragma once

#include <memory>
#include <string>

#include "logic/component.h"

namespace tlcv::progress {

/// The component with further lemmas before each that has a rank: that the rank falls while the lemma's conclusion is
/// outstanding, and from that, part by part from the last, that it runs out. Induction over a number or a node proves
/// each of the latter, so a rank needs no rule of its own.
std::shared_ptr<const Component> with_rank_lemmas(std::shared_ptr<const Component> component);

/// The name of the first of them.
std::string name_of_fall(const Claim& lemma);

/// That no step raises the rank while the conclusion is outstanding. A proof need not show this, but where the rank is
/// not shown to fall, a step that breaks it is the likely reason.
std::string never_rises(const Claim& lemma);

}  // namespace tlcv::progress
