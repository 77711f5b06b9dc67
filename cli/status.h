#pragma once

#include <array>
#include <string_view>

namespace tlcv::cli {

enum class Status { Success, ClaimFails, BadInput, InternalFault };

inline constexpr std::array<std::string_view, 4> kStatusMeanings{
    "0  every claim is proved; for simulate and monitor, none is violated",
    "1  a claim is refuted, unproved or violated, or the run has an error, or with --strict a warning",
    "2  bad input or usage, or an output could not be written",
    "3  an internal fault",
};

}  // namespace tlcv::cli
