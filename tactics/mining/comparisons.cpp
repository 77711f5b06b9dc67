// Lemmas about one atom: how its values compare.
#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "tactics/mining/templates.h"

namespace tlcv {
namespace {

using Cells = std::vector<std::optional<Value>>;

/// Whether the test is true of every row that it applies to, and it applies to some.
bool always(const Relation& relation, const std::function<std::optional<bool>(const Cells&)>& test) {
  bool applied = false;
  for (const std::vector<Row>& rows : relation.rows) {
    for (const Row& row : rows) {
      const std::optional<bool> result = test(row.cells);
      if (result == false) return false;
      applied = applied || result.has_value();
    }
  }
  return applied;
}

class Comparer {
 public:
  Comparer(const Evidence& evidence, const Relation& relation, std::vector<std::string>& found)
      : evidence_(evidence), relation_(relation), columns_(relation.columns), found_(found) {}

  void run() {
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (!restates_atom(j)) single(j);
      for (std::size_t i = 0; i < j; ++i) {
        // Two fields are compared in the relation of all states, and under a flag.
        const bool own = !columns_[i].is_state;
        const bool plain_state = relation_.kind == RelationKind::State && !has_values();
        if (relation_.is_whole_field && columns_[j].is_state && !columns_[j].is_remote &&
            !columns_[j].type.is(TypeKind::Set))
          continue;
        if (own && columns_[j].is_payload) continue;
        if (!columns_[i].is_copy && !restates_atom(j) && (own || (plain_state && !columns_[i].is_remote))) pair(i, j);
      }
    }
  }

 private:
  bool has_values() const { return columns_.size() > 1 && !columns_[1].is_state; }

  bool restates_atom(std::size_t index) const {
    const Column& column = columns_[index];
    const std::string field = column.guard.substr(0, column.guard.find(" == "));
    const std::size_t at = relation_.atom.find(field);
    return column.is_state && at != std::string::npos &&
           (at + field.size() == relation_.atom.size() || relation_.atom[at + field.size()] == ' ');
  }

  std::string text(std::size_t index) const {
    return columns_[index].direct.empty() ? columns_[index].text : columns_[index].direct;
  }
  std::string guard(std::size_t index) const { return columns_[index].direct.empty() ? columns_[index].guard : ""; }

  void offer(std::size_t i, std::size_t j, const std::string& conclusion) {
    const std::string premise = conjunction({relation_.atom, guard(i), guard(j)});
    // What holds of all states need not be said again of some.
    const std::string fields = conjunction({guard(i), guard(j)});
    const std::string general = filled(fields.empty() ? "always " + conclusion : fields + " => " + conclusion, "");
    if (std::ranges::find(found_, general) != found_.end()) return;
    found_.push_back(filled(premise.empty() ? "always " + conclusion : premise + " => " + conclusion, ""));
  }

  bool holds(std::size_t i, std::size_t j, const std::function<bool(const Value&, const Value&)>& test) const {
    return always(relation_, [&](const Cells& cells) {
      return cells[i] && cells[j] ? std::optional(test(*cells[i], *cells[j])) : std::nullopt;
    });
  }

  void single(std::size_t j) {
    const Column& column = columns_[j];
    if (column.is_derived || column.is_remote || !guard(j).empty()) return;
    const bool up = holds(j, j, [](const Value& value, const Value&) { return value.number() != 0; });
    const bool down =
        holds(j, j, [](const Value& value, const Value&) { return value.number() == 0 && value.size() == 0; });
    const std::string name = text(j);
    if (column.type.is(TypeKind::Bool) && (up || down)) offer(j, j, up ? name : "not " + name);
    if (column.type.is(TypeKind::Option) && (up || down)) offer(j, j, name + (up ? " != none" : " == none"));
    if (column.type.is(TypeKind::Nat) && (up || down) && !relation_.atom.ends_with(name + " > 0"))
      offer(j, j, name + (up ? " > 0" : " == 0"));
    if (column.type.is(TypeKind::Set) && down) offer(j, j, name + " == {}");
    if (!column.type.is(TypeKind::Node)) return;
    for (const bool largest : {true, false}) {
      const auto is_extreme = [&](bool unless_own) {
        for (std::size_t trace = 0; trace < relation_.rows.size(); ++trace) {
          const Value wanted(largest ? evidence_.traces[trace].nodes() - 1 : 0);
          const auto fits = [&](const Row& row) {
            return row.cells[j] == wanted || (unless_own && row.cells[j] == row.cells[0]);
          };
          if (!std::ranges::all_of(relation_.rows[trace], fits)) return false;
        }
        return true;
      };
      const bool extreme = is_extreme(false);
      const std::string bound = name + (largest ? " >= other" : " <= other");
      if (extreme) offer(j, j, bound);
      if (!extreme && j > 0 && !column.is_state && is_extreme(true))
        offer(j, j, "(" + name + " == p$ or " + bound + ")");
    }
  }

  void pair(std::size_t i, std::size_t j) {
    const Type& left = columns_[i].type;
    const Type& right = columns_[j].type;
    const auto has = [](const Value& element, const Value& set) {
      return std::ranges::binary_search(set.parts(), element);
    };
    if (right == Type::set(left) && !columns_[j].is_copy) {
      if (holds(i, j, has)) offer(i, j, text(i) + " in " + text(j));
      if (holds(i, j, std::not_fn(has))) offer(i, j, text(i) + " not in " + text(j));
    } else if (left.is(TypeKind::Set) && left == right && !columns_[i].is_state) {
      const auto within = [](const Value& a, const Value& b) { return std::ranges::includes(b.parts(), a.parts()); };
      if (holds(i, j, within))
        found_.push_back(
            filled(conjunction({relation_.atom, guard(i), "e in " + text(i)}) + " => e in " + text(j), ""));
    } else if (right == Type::option(left) && columns_[j].is_state && !columns_[i].is_state) {
      order(i, j, "some(" + text(i) + ")",
            [](const Value& a, const Value& b) { return Value(1, std::span(&a, 1)) <=> b; });
    } else if (left == right && !left.is(TypeKind::Bool) && !left.is(TypeKind::Set) && !left.is(TypeKind::Map)) {
      order(i, j, text(i), std::compare_three_way());
    }
  }

  void order(std::size_t i, std::size_t j, const std::string& left,
             const std::function<std::strong_ordering(const Value&, const Value&)>& compare) {
    const auto never = [&](std::strong_ordering outcome) {
      return holds(i, j, [&](const Value& a, const Value& b) { return compare(a, b) != outcome; });
    };
    const bool at_most = never(std::strong_ordering::greater);
    const bool at_least = never(std::strong_ordering::less);
    const bool differs = never(std::strong_ordering::equal);

    if (columns_[j].is_derived && columns_[i].is_derived && at_most && at_least) return;
    if (at_most && at_least) return offer(i, j, left + " == " + text(j));
    if (columns_[j].is_copy) return;
    if (!evidence_.is_ordered(columns_[i].type))
      return differs && !columns_[j].is_state ? offer(i, j, left + " != " + text(j)) : void();
    if (at_most || at_least)
      offer(i, j, fmt::format("{} {}{} {}", left, at_most ? "<" : ">", differs ? "" : "=", text(j)));
  }

  const Evidence& evidence_;
  const Relation& relation_;
  const std::vector<Column>& columns_;
  std::vector<std::string>& found_;
};

}  // namespace

std::vector<std::string> comparisons(const Evidence& evidence) {
  std::vector<std::string> found;
  for (const Relation& relation : evidence.relations) {
    if (relation.kind != RelationKind::State && relation.kind != RelationKind::Output) continue;
    if (!relation.is_absence || relation.columns.size() < 2 || relation.columns[1].is_state)
      Comparer(evidence, relation, found).run();
  }
  return found;
}

}  // namespace tlcv
