// Lemmas about any two cases of two atoms.
#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <unordered_map>
#include <unordered_set>

#include "simulator/values/random.h"
#include "tactics/mining/templates.h"

namespace tlcv {
namespace {

constexpr std::size_t kMaxPairs = 21;
constexpr std::size_t kMaxForTwoAtoms = 8;
constexpr std::size_t kMaxAgreements = 80;
constexpr std::size_t kMaxPatterns = 1024;
constexpr std::size_t kMinTraces = 3;

constexpr unsigned kLess = 1;
constexpr unsigned kSame = 2;
constexpr unsigned kGreater = 4;

/// A set of the ways in which two rows have compared, by index.
using Patterns = std::bitset<kMaxPatterns>;

struct Literal {
  std::size_t pair;
  unsigned outcomes;
  Patterns where;  ///< it is true
};

struct Agreement {
  std::string text;
  std::size_t size;
};

/// Compares each case of `first` with cases of `second`: those before it, or all, or those at the same time.
class Pairing {
 public:
  Pairing(const Evidence& evidence, const Relation& first, const Relation& second)
      : evidence_(evidence), first_(first), second_(second) {
    for (std::size_t i = 0; i < first.columns.size(); ++i) {
      for (std::size_t j = 0; j < second.columns.size(); ++j) {
        const Column& a = first.columns[i];
        const Column& b = second.columns[j];
        const bool alike = &first != &second || i == j;
        const bool reports = is_reported(a) && &first != &second && second.kind == RelationKind::Output;
        const bool usable = (reports || is_usable(a, first.kind == RelationKind::State)) && is_usable(b, false);
        if (a.type != b.type || !usable || !alike || pairs_.size() == kMaxPairs) continue;
        pairs_.emplace_back(i, j);
        ordered_.push_back(evidence.is_ordered(a.type));
      }
    }
  }

  std::vector<Agreement> run() {
    if (!observe()) return {};
    observe_strangers();
    make_literals();
    for (std::size_t guards = 0; guards <= 2; ++guards) extend({}, guards, 0);
    return found_;
  }

 private:
  /// An ordered part of an option in a message. Where there is none, it counts as lower than any value.
  bool is_reported(const Column& column) const {
    return !column.is_state && !column.guard.empty() && column.is_variable && !column.type.is(TypeKind::Node) &&
           evidence_.is_ordered(column.type);
  }

  bool is_usable(const Column& column, bool with_state) const {
    const Type& type = column.type;
    if (column.is_copy || column.is_partial || (!column.is_state && !column.guard.empty()) || column.is_remote ||
        type.is(TypeKind::Set) || (column.is_derived && !evidence_.is_ordered(type)))
      return false;
    return !column.is_state || (with_state && !type.is(TypeKind::Bool) && !type.is(TypeKind::Option));
  }

  /// Three bits for how each pair of columns compares, below one for whether the second row is earlier.
  std::uint64_t pattern_of(const Row& row, const Row& other, bool is_earlier) const {
    std::uint64_t pattern = is_earlier ? 1 : 0;
    for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
      const std::optional<Value>& a = row.cells[pairs_[pair].first];
      const std::optional<Value>& b = other.cells[pairs_[pair].second];
      pattern = pattern << 3U | (a == b ? kSame : (ordered_[pair] && a < b ? kLess : kGreater));
    }
    return pattern;
  }

  unsigned outcome_of(std::uint64_t pattern, std::size_t pair) const {
    return static_cast<unsigned>(pattern >> (3 * (pairs_.size() - 1 - pair))) & 7U;
  }

  /// Compares cases from different traces, which have nothing to do with each other.
  void observe_strangers() {
    constexpr std::size_t kDraws = 4'000;
    sim::Random random(0);
    for (std::size_t draw = 0; draw < kDraws; ++draw) {
      const std::vector<Row>& rows = random.pick(first_.rows);
      const std::vector<Row>& others = random.pick(second_.rows);
      if (!rows.empty() && !others.empty())
        strangers_.insert(pattern_of(random.pick(rows), random.pick(others), false));
    }
  }

  /// What holds of strangers too is true by logic, or of each atom alone.
  bool tells_from_strangers(const std::vector<const Literal*>& guards, const Literal& conclusion) const {
    return std::ranges::any_of(strangers_, [&](std::uint64_t pattern) {
      const auto holds = [&](const Literal* literal) {
        return (outcome_of(pattern, literal->pair) & literal->outcomes) != 0;
      };
      return !holds(&conclusion) && std::ranges::all_of(guards, holds);
    });
  }

  bool observe() {
    std::unordered_map<std::uint64_t, std::size_t> known;
    for (std::size_t trace = 0; trace < first_.rows.size(); ++trace) {
      for (const Row& row : first_.rows[trace]) {
        for (const Row& other : second_.rows[trace]) {
          const bool is_earlier = other.time < row.until;
          if (!is_earlier && (first_.kind == RelationKind::State || &first_ == &second_)) break;
          const std::uint64_t pattern = pattern_of(row, other, is_earlier);
          const auto [entry, is_new] = known.emplace(pattern, patterns_.size());
          if (is_new) patterns_.push_back(pattern);
          if (patterns_.size() > kMaxPatterns) return false;
          traces_.resize(patterns_.size());
          if (traces_[entry->second].size() < kMinTraces &&
              (traces_[entry->second].empty() || traces_[entry->second].back() != trace)) {
            traces_[entry->second].push_back(trace);
          }
        }
      }
    }
    return !patterns_.empty();
  }

  void make_literals() {
    for (std::size_t k = 0; k < patterns_.size(); ++k) {
      all_.set(k);
      earlier_[k] = (patterns_[k] >> (3 * pairs_.size())) != 0;
    }
    for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
      for (const unsigned outcomes : {kSame, kGreater, kLess, kSame | kGreater, kSame | kLess, kLess | kGreater}) {
        if (is_reported(first_.columns[pairs_[pair].first]) && outcomes != (kSame | kGreater)) continue;
        if (!ordered_[pair] && outcomes != kSame && outcomes != (kLess | kGreater)) continue;
        Literal& literal = literals_.emplace_back(Literal{pair, outcomes});
        for (std::size_t k = 0; k < patterns_.size(); ++k) {
          const unsigned outcome = outcome_of(patterns_[k], pair);
          literal.where[k] = (outcome & outcomes) != 0;
        }
      }
    }
  }

  /// Guards are equations, and at most one says that the first atom's value is the higher.
  void extend(std::vector<const Literal*> guards, std::size_t more, std::size_t from) {
    if (more == 0) return conclude(guards);
    for (std::size_t i = from; i < literals_.size(); ++i) {
      const Literal& literal = literals_[i];
      const bool is_order = literal.outcomes == (kSame | kGreater) || literal.outcomes == kGreater;
      const auto clashes = [&](const Literal* guard) {
        return guard->pair == literal.pair || (is_order && guard->outcomes != kSame);
      };
      if (is_reported(first_.columns[pairs_[literal.pair].first])) continue;
      if ((literal.outcomes != kSame && !is_order) || std::ranges::any_of(guards, clashes)) continue;
      guards.push_back(&literal);
      extend(guards, more - 1, i + 1);
      guards.pop_back();
    }
  }

  bool is_supported(const Patterns& cases) const {
    std::vector<std::size_t> traces;
    for (std::size_t k = 0; k < patterns_.size() && traces.size() < kMinTraces; ++k) {
      for (const std::size_t trace : cases[k] ? traces_[k] : std::vector<std::size_t>{}) {
        if (std::ranges::count(traces, trace) == 0) traces.push_back(trace);
      }
    }
    return traces.size() >= kMinTraces;
  }

  void conclude(const std::vector<const Literal*>& guards) {
    Patterns cases = all_;
    for (const Literal* guard : guards) cases &= guard->where;
    for (const Literal& conclusion : literals_) {
      if (std::ranges::count(guards, conclusion.pair, &Literal::pair) > 0) continue;
      const Patterns against = cases & ~conclusion.where;
      const bool any_time = against.none() && all_ != earlier_;
      if ((against & earlier_).any() || !is_supported(cases & (any_time ? all_ : earlier_))) continue;
      std::vector<std::pair<std::size_t, unsigned>> denial{{conclusion.pair, 7U & ~conclusion.outcomes}};
      for (const Literal* guard : guards) denial.emplace_back(guard->pair, guard->outcomes);
      denial.emplace_back(kMaxPairs, any_time ? 3U : 1U);
      if (std::ranges::any_of(denials_, [&](const auto& known) { return covers(known, denial); })) continue;
      denials_.push_back(denial);
      if (is_worthwhile(guards, conclusion) && found_.size() < kMaxForTwoAtoms &&
          tells_from_strangers(guards, conclusion))
        found_.push_back({text(guards, conclusion, any_time), guards.size()});
    }
  }

  using Denial = std::vector<std::pair<std::size_t, unsigned>>;
  static bool covers(const Denial& known, const Denial& other) {
    return std::ranges::all_of(known, [&](const auto& part) {
      return std::ranges::any_of(
          other, [&](const auto& theirs) { return theirs.first == part.first && (theirs.second & ~part.second) == 0; });
    });
  }

  /// What a site adds to its output is the event that it handles, and what a state atom adds to all states is its
  /// values.
  bool is_worthwhile(std::vector<const Literal*> literals, const Literal& conclusion) const {
    literals.push_back(&conclusion);
    const auto uses = [&](const std::function<bool(const Column&, const Column&)>& test) {
      return std::ranges::any_of(literals, [&](const Literal* literal) {
        return test(first_.columns[pairs_[literal->pair].first], second_.columns[pairs_[literal->pair].second]);
      });
    };
    const auto is_of_nodes = [&](const Literal* literal) {
      return first_.columns[pairs_[literal->pair].first].type.is(TypeKind::Node);
    };
    const auto orders_nodes = [&](const Literal* literal) {
      return is_of_nodes(literal) && literal->outcomes != kSame && literal->outcomes != (kLess | kGreater);
    };
    // Among a few nodes, many such patterns hold by accident or by logic alone.
    if (std::ranges::any_of(literals, orders_nodes) || std::ranges::count_if(literals, is_of_nodes) > 2) return false;
    const bool is_pure = &first_ == &second_ || first_.kind == RelationKind::State;
    const bool is_local = second_.kind == RelationKind::Output && !is_of_nodes(&conclusion);
    const auto is_node = [&](const Column& a, const Column& b) {
      return a.type.is(TypeKind::Node) && !(is_local && &a == first_.columns.data() && &b == second_.columns.data());
    };
    if (!is_pure && (uses(is_node) || (second_.kind == RelationKind::Site && conclusion.outcomes != kSame)))
      return false;
    if (second_.kind == RelationKind::Site &&
        !uses([](const Column&, const Column& b) { return b.is_input && !b.type.is(TypeKind::Node); }))
      return false;
    const bool has_values = first_.columns.size() > 1 && !first_.columns[1].is_state;

    return first_.kind != RelationKind::State || !has_values ||
           uses([&](const Column& a, const Column&) { return !a.is_state && &a != first_.columns.data(); });
  }

  std::string text(const std::vector<const Literal*>& guards, const Literal& conclusion, bool any_time) const {
    static constexpr std::array kSigns{"", "<", "==", "<=", ">", "!=", ">="};
    std::vector<std::string> now{first_.atom};
    std::vector<std::string> then{second_.atom};
    const auto write = [&](const Literal& literal) {
      const Column& a = first_.columns[pairs_[literal.pair].first];
      const Column& b = second_.columns[pairs_[literal.pair].second];
      std::string left = a.direct.empty() ? a.text : a.direct;
      if (is_reported(a)) left = std::string(a.guard).replace(a.guard.find("=="), 2, "is") + " and " + left;
      if (a.direct.empty() && !is_reported(a)) now.push_back(a.guard);
      then.push_back(b.guard);
      return fmt::format("{} {} {}", filled(left, ""), kSigns.at(literal.outcomes), filled(b.text, "2"));
    };
    std::vector<std::string> premises(2);
    for (const Literal* guard : guards) premises.push_back(write(*guard));
    const std::string result = write(conclusion);
    premises[0] = filled(conjunction(now), "");
    premises[1] = (any_time ? "ever (" : "earlier (") + filled(conjunction(then), "2") + ")";
    return conjunction(premises) + " => " + result;
  }

  const Evidence& evidence_;
  const Relation& first_;
  const Relation& second_;
  std::vector<std::pair<std::size_t, std::size_t>> pairs_;
  std::vector<bool> ordered_;  ///< by pair
  std::unordered_set<std::uint64_t> strangers_;
  std::vector<std::uint64_t> patterns_;
  std::vector<std::vector<std::size_t>> traces_;
  Patterns all_;
  Patterns earlier_;
  std::vector<Literal> literals_;
  std::vector<Denial> denials_;
  std::vector<Agreement> found_;
};

}  // namespace

std::vector<std::string> agreements(const Evidence& evidence) {
  const auto is_indication = [](const Relation& relation) {
    return relation.event && relation.event->port == EventRef::kOwn;
  };
  std::vector<Agreement> found;
  for (const bool of_state : {false, true}) {
    for (const Relation& first : evidence.relations) {
      if (first.kind != (of_state ? RelationKind::State : RelationKind::Output) || first.is_absence ||
          first.is_whole_field || first.atom.empty() || is_indication(first))
        continue;
      for (const Relation& second : evidence.relations) {
        if ((is_indication(second) && !of_state) ||
            (second.kind != RelationKind::Output && (of_state || second.kind != RelationKind::Site)))
          continue;
        for (Agreement& agreement : Pairing(evidence, first, second).run()) {
          agreement.size += of_state ? 1 : 0;
          found.push_back(std::move(agreement));
        }
      }
    }
  }
  std::ranges::stable_sort(found, {}, &Agreement::size);
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < found.size() && i < kMaxAgreements; ++i) texts.push_back(found[i].text);
  return texts;
}

}  // namespace tlcv
