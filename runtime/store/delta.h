#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "simulator/values/value.h"

// A delta says how to make one value from another. It is about as long as what was changed, and as quick to find, if
// the one was made from the other. All numbers in it are LEB128.
//
//     delta     number, pieces, End
//     piece     Copy, first, count  |  Edit, index, delta  |  New, count, literals
//     literal   number, count, literals

namespace tlcv::runtime {

class BadDelta : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void append_delta(std::string& bytes, const Value& from, const Value& to);
/// Whether their literals do, which are nearly all of a delta from `Value()`. Quicker than making that.
bool parts_fit_in(const Value& value, std::size_t bytes);
/// Takes one delta off the front of `bytes`. Throws `BadDelta`.
Value apply_delta(std::string_view& bytes, const Value& from);

/// The parts that only one of the two has, and perhaps a few that both have.
std::vector<Value> changed_parts(const Value& from, const Value& to);

}  // namespace tlcv::runtime
