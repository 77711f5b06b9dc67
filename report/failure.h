#pragma once

#include "driver/result.h"
#include "report/page.h"

namespace tlcv {

enum class Detail {
  Brief,  ///< the first obligation that does not hold
  Full,   ///< every obligation
};

/// The verdict with its condition. It is green only for a proof that has none, and is not vacuous.
Page::Piece verdict_piece(const ClaimResult& claim);

/// `file:line:column: verdict: property `name``
void write_headline(Page& page, const ClaimResult& claim);

/// Why a claim that is refuted or unproved has no proof.
void write_failure(Page& page, const ComponentResult& component, const ClaimResult& claim, Detail detail);

}  // namespace tlcv
