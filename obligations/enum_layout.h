#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "obligations/values.h"

namespace tlcv {

/// Where the scalars of an enum or an option lie: first the flags of its tag, and then slots for arguments.
///
/// With few constructors the tag is in unary and each argument has a slot of its own, so a term shows the search which
/// constructor it belongs to. That costs the square of their number. So with many the tag is in binary, highest bit
/// first, and constructors share slots. Either way the scalars, compared in their order, give the order of values.
class EnumLayout {
 public:
  EnumLayout(Values& values, const Type& type) {
    const std::vector<Constructor> option = type.is(TypeKind::Option) ? alternatives(type) : std::vector<Constructor>{};
    const std::vector<Constructor>& constructors = option.empty() ? type.constructors() : option;
    count_ = constructors.size();
    flags_ = flags_for(count_);
    for (const Constructor& constructor : constructors) {
      auto next = is_packed(count_) ? slots_.begin() : slots_.end();
      for (const Type& argument : constructor.arguments) {
        for (const SortRef sort : values.layout(argument)) {
          next = std::find(next, slots_.end(), sort);
          if (next == slots_.end()) next = slots_.insert(next, sort);
          places_.push_back(flags_ + (next++ - slots_.begin()));
        }
      }
      starts_.push_back(places_.size());
    }
  }

  static bool is_packed(std::size_t count) { return count > kMostUnpacked; }
  static std::size_t flags_for(std::size_t count) { return is_packed(count) ? std::bit_width(count - 1) : count - 1; }

  static TermList tag(Terms& terms, std::size_t count, std::size_t constructor) {
    TermList flags(flags_for(count));
    for (std::size_t i = 0; i < flags.size(); ++i)
      flags[i] = terms.truth(is_packed(count) ? (constructor >> (flags.size() - 1 - i) & 1U) != 0 : i < constructor);
    return flags;
  }

  std::size_t count() const { return count_; }
  std::size_t flags() const { return flags_; }
  const std::vector<SortRef>& slots() const { return slots_; }

  /// The indices in a value of the scalars of a constructor's arguments. They ascend.
  std::span<const std::size_t> places(std::size_t constructor) const {
    return std::span(places_).first(starts_.at(constructor + 1)).subspan(starts_[constructor]);
  }

  TermList arguments(const TermList& value, std::size_t constructor) const {
    TermList result;
    for (const std::size_t place : places(constructor)) result.push_back(value.at(place));
    return result;
  }

 private:
  static constexpr std::size_t kMostUnpacked = 12;

  std::size_t count_ = 0;
  std::size_t flags_ = 0;
  std::vector<SortRef> slots_;
  std::vector<std::size_t> places_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace tlcv
