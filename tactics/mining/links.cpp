#include "tactics/mining/links.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace tlcv {
namespace {

/// A set of `Tie`s, by index.
using Mask = std::uint64_t;

enum class Bond { Equal, AtLeast, Above, AtMost, Before, Holds };

/// Where the target stands in time.
enum class Tense { Before, Ever, Eventually };

/// How a column of the target stands to one of the source.
struct Tie {
  std::size_t source;
  std::size_t target;
  Bond bond;
};

bool is_tied(Bond bond, const Value& source, const Value& target) {
  switch (bond) {
    case Bond::Equal: return target == source;
    case Bond::AtLeast: return target >= source;
    case Bond::Above: return target > source;
    case Bond::AtMost: return target <= source;
    case Bond::Before: return target.number() + 1 == source.number();
    default: return std::ranges::binary_search(target.parts(), source);
  }
}

/// The columns that a lemma may carry from one position to another.
bool is_carried(const Relation& relation, const Column& column, bool as_source) {
  if (column.is_remote || column.is_copy || column.type.is(TypeKind::Map)) return false;
  if (!column.is_state) return true;
  if (column.type.is(TypeKind::Set) || column.type.is(TypeKind::Bool) || column.type.is(TypeKind::Option)) return false;
  return as_source ? relation.kind == RelationKind::State && !column.is_partial
                   : relation.kind == RelationKind::Input && !column.direct.empty();
}

void add_maximal(std::vector<Mask>& masks, Mask mask) {
  if (std::ranges::any_of(masks, [&](Mask other) { return (mask & ~other) == 0; })) return;
  std::erase_if(masks, [&](Mask other) { return (other & ~mask) == 0; });
  if (masks.size() < 16) masks.push_back(mask);
}

/// Finds the largest sets of ties such that each case of the source has a case of the target so tied to it.
class Linker {
 public:
  Linker(const Evidence& evidence, const Relation& source, const Relation& target, Tense tense)
      : evidence_(evidence), source_(source), target_(target), tense_(tense), forward_(tense != Tense::Before) {
    for (const bool exact : {true, false}) {
      for (std::size_t i = 0; i < source.columns.size(); ++i) {
        for (std::size_t j = 0; j < target.columns.size(); ++j) {
          if (!is_carried(target, target.columns[j], false)) continue;
          if (is_carried(source, source.columns[i], true)) add_ties(i, j, exact);
          if (!exact && sums_up(source.columns[i], target.columns[j])) ties_.push_back({i, j, Bond::AtMost});
        }
      }
    }
    if (ties_.size() > 64) ties_.resize(64);
  }

  /// Whether the cause may be the very handler run that the source is.
  bool may_coincide() const { return source_.kind == RelationKind::Output && &source_ != &target_; }

  std::vector<Link> links(const RowFilter& counts) const {
    std::vector<Mask> masks{ties_.size() == 64 ? ~Mask{0} : (Mask{1} << ties_.size()) - 1};
    Mask witnessed = 0;
    std::size_t cases = 0;
    for (std::size_t trace = 0; trace < source_.rows.size(); ++trace) {
      // Rows of a long fair run are many and alike.
      const std::size_t stride = forward_ ? source_.rows[trace].size() / 5 + 1 : 1;
      for (std::size_t i = trace % stride; i < source_.rows[trace].size(); i += stride) {
        const Row& row = source_.rows[trace][i];
        if (!counts(trace, row)) continue;
        ++cases;
        masks = narrowed(masks, row, target_.rows[trace], witnessed);
        if (masks.empty()) return {};
      }
    }
    std::vector<Link> result;
    for (const Mask mask : masks) {
      if (cases > 2) result.push_back(describe(mask & witnessed));
    }
    return result;
  }

 private:
  /// Whether the field may be the highest of what the nodes in a set have sent.
  bool sums_up(const Column& field, const Column& sent) const {
    return !forward_ && source_.member && !field.direct.empty() && !field.is_remote && !sent.is_state &&
           field.type == sent.type && !field.type.is(TypeKind::Node) && evidence_.is_ordered(field.type);
  }

  void add_ties(std::size_t i, std::size_t j, bool exact) {
    const Column& from = source_.columns[i];
    const Column& to = target_.columns[j];
    if (exact && to.type == Type::set(from.type) && !to.is_state) ties_.push_back({i, j, Bond::Holds});
    if (from.type != to.type) return;
    const bool whole = from.is_derived && to.is_derived;
    if (exact && !whole) ties_.push_back({i, j, Bond::Equal});
    if (exact || !evidence_.is_ordered(from.type) || from.is_state || (to.is_state && !forward_)) return;
    ties_.push_back({i, j, Bond::AtLeast});
    if (forward_) ties_.push_back({i, j, Bond::Above});
    if (!forward_ && from.type.is(TypeKind::Nat)) ties_.push_back({i, j, Bond::Before});
  }

  std::vector<Mask> narrowed(const std::vector<Mask>& masks, const Row& row, const std::vector<Row>& targets,
                             Mask& witnessed) const {
    Mask live = 0;
    for (const Mask mask : masks) live |= mask;
    std::vector<Mask> result;
    for (const Row& other : targets) {
      if (!forward_ && other.time >= row.time + (may_coincide() ? 1 : 0)) break;
      if (tense_ == Tense::Eventually && other.until < row.until) continue;
      Mask tied = 0;
      for (std::size_t bit = 0; bit < ties_.size(); ++bit) {
        if (((live >> bit) & 1U) == 0) continue;
        const std::optional<Value>& from = row.cells[ties_[bit].source];
        const std::optional<Value>& to = other.cells[ties_[bit].target];
        if (from) witnessed |= Mask{1} << bit;
        if (!from || (to && is_tied(ties_[bit].bond, *from, *to))) tied |= Mask{1} << bit;
      }
      for (const Mask mask : masks) add_maximal(result, mask & tied);
      if (std::ranges::all_of(masks, [&](Mask mask) { return std::ranges::count(result, mask) > 0; })) break;
    }
    return result;
  }

  /// The ties that no other implies, and none but the first for each column of the target.
  std::vector<Tie> essential(Mask mask) const {
    std::vector<Tie> result;
    std::set<std::size_t> fixed_sources;
    std::set<std::size_t> fixed_targets;
    for (std::size_t bit = 0; bit < ties_.size(); ++bit) {
      const Tie& tie = ties_[bit];
      const bool is_loose = tie.bond != Bond::Equal;
      const bool is_extra = target_.columns[tie.target].is_state || source_.columns[tie.source].is_state;
      if (((mask >> bit) & 1U) == 0 || fixed_targets.contains(tie.target)) continue;
      if (fixed_sources.contains(tie.source) && (is_loose || is_extra)) continue;
      if (is_loose && source_.columns[tie.source].is_derived && !result.empty() && fixed_sources.size() > 1) continue;
      const bool outdone = tie.bond == Bond::AtLeast && bit + 1 < ties_.size() && ties_[bit + 1].bond == Bond::Above &&
                           ((mask >> (bit + 1)) & 1U) != 0;
      if (outdone) continue;
      fixed_sources.insert(tie.source);
      fixed_targets.insert(tie.target);
      result.push_back(tie);
    }
    return result;
  }

  Link describe(Mask mask) const {
    Link link{.to = &target_};
    std::vector<std::string> premises{source_.atom};
    std::vector<std::string> parts{target_.atom};
    std::vector<std::pair<std::string, std::string>> known;
    for (const auto& [i, j, bond] : essential(mask)) {
      const Column& from = source_.columns[i];
      const Column& to = target_.columns[j];
      const std::string value = filled(from.text, "");
      premises.push_back(from.guard);
      link.carried.insert(i);
      link.equalities += bond == Bond::Equal ? 1 : 0;
      link.worth += (from.type.is(TypeKind::Node) ? 2 : 4) - (bond == Bond::Equal ? 0 : 1) -
                    (from.is_state && bond != Bond::AtMost ? 1 : 0);
      if (to.direct.empty()) parts.push_back(to.guard);
      const std::string other = to.direct.empty() ? to.text : to.direct;
      if (bond == Bond::Equal && to.is_variable && to.direct.empty()) {
        known.emplace_back(to.text, value);
      } else {
        static constexpr std::array kForms{"{0} == {1}", "{0} >= {1}",     "{0} > {1}",
                                           "{0} <= {1}", "{0} + 1 == {1}", "{1} in {0}"};
        parts.push_back(fmt::format(fmt::runtime(kForms.at(static_cast<std::size_t>(bond))), other, value));
      }
    }
    link.is_exact = std::ranges::count_if(target_.columns, [](const Column& column) {
                      return column.is_slot() && !column.is_copy;
                    }) <= std::ssize(link.carried);
    link.premise = filled(conjunction(premises), "");
    const char* ahead = tense_ == Tense::Ever ? "ever " : "eventually ";
    link.target = (forward_ ? ahead : (may_coincide() ? "once " : "earlier ")) + closed(conjunction(parts), known);
    return link;
  }

  /// The target with the source's values put in, and its other variables hidden or quantified.
  std::string closed(std::string text, const std::vector<std::pair<std::string, std::string>>& known) const {
    std::vector<std::string> bound;
    for (const Column& column : target_.columns) {
      const std::size_t uses = column.is_variable ? places_of(text, column.text).size() : 0;
      if (uses == 0) continue;
      const auto value = std::ranges::find(known, column.text, &std::pair<std::string, std::string>::first);
      const bool hidden = uses == 1 && column.guard.empty() && target_.kind != RelationKind::State;
      const std::string name = value != known.end() ? value->second : (hidden ? "_" : filled(column.text, "2"));
      if (value == known.end() && !hidden) bound.push_back(name);
      text = with_variable(text, column.text, name);
    }
    return bound.empty() ? "(" + text + ")" : fmt::format("(exists {}. {})", fmt::join(bound, ", "), text);
  }

  const Evidence& evidence_;
  const Relation& source_;
  const Relation& target_;
  Tense tense_;
  bool forward_;
  std::vector<Tie> ties_;
};

}  // namespace

std::vector<Link> links_back(const Evidence& evidence, const Relation& source, const Relation& target,
                             const RowFilter& counts) {
  return Linker(evidence, source, target, Tense::Before).links(counts);
}

std::vector<Link> links_on(const Evidence& evidence, const Relation& source, const Relation& target,
                           const RowFilter& counts) {
  return Linker(evidence, source, target, Tense::Ever).links(counts);
}

std::vector<Link> links_ahead(const Evidence& evidence, const Relation& source, const Relation& target,
                              const RowFilter& counts) {
  return Linker(evidence, source, target, Tense::Eventually).links(counts);
}

std::vector<Link> best_links(std::vector<Link> links) {
  std::ranges::stable_sort(links, std::greater(), &Link::worth);
  std::vector<Link> result;
  std::set<std::size_t> covered;
  for (const Link& link : links) {
    const bool is_new = !std::ranges::includes(covered, link.carried);
    const auto outdoes = [&](const Link& other) {
      return other.to == link.to && std::ranges::includes(other.carried, link.carried);
    };
    if (std::ranges::any_of(result, outdoes) || result.size() >= kMaxLinksFrom + (is_new ? 2 : 0)) continue;
    if (!is_new && link.worth + 2 < links.front().worth) continue;
    covered.insert(link.carried.begin(), link.carried.end());
    result.push_back(link);
  }
  return result;
}

}  // namespace tlcv
