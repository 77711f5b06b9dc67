// Lemmas about how high values get, under the premises of a claim.
#include <fmt/format.h>

#include <algorithm>

#include "tactics/mining/waypoints.h"

namespace tlcv {
namespace {

class CeilingWriter {
 public:
  CeilingWriter(const Survey& surveyed, const Relation& relation) : survey_(surveyed), relation_(relation) {
    Circumstances names = surveyed.terms;
    atom_ = relation.atom;
    for (const Column& column : relation.columns) {
      names_.push_back(column.is_slot() ? names.fresh(filled(column.text, "")) : "");
      if (column.is_slot()) atom_ = with_variable(atom_, column.text, names_.back());
    }
  }

  void write(std::size_t column, std::size_t variable, std::vector<std::string>& found) const {
    bool is_met = false;
    const bool is_within = all_rows([&](const Row& row, const std::vector<Value>& values) {
      is_met |= row.cells[column] == values[variable];
      return row.cells[column] <= values[variable];
    });
    if (!is_within || !is_met) return;
    const std::string& bound = survey_.variables[variable].name;
    std::vector<std::string> conclusions{fmt::format("{} <= {}", names_[column], bound)};
    for (std::size_t role = kRanging; relation_.event && role < survey_.variables.size(); ++role) {
      const auto is_its = [&](const Row& row, const std::vector<Value>& values) {
        return row.cells[column] != values[variable] || row.cells[0] == values[role];
      };
      const Circumstances::Variable& node = survey_.variables[role];
      if (node.type.is(TypeKind::Node) && node.guard.empty() && all_rows(is_its))
        conclusions.push_back(fmt::format("({} < {} or {} == {})", names_[column], bound, names_[0], node.name));
    }
    // The premises seldom bind a faulty node, though what it can send may be bound by what the others do.
    const std::string guard = relation_.event ? "" : survey_.terms.correctness(names_[0]);
    for (const std::string& conclusion : conclusions)
      found.push_back(survey_.terms.lemma({guard}, fmt::format("({} => {})", atom_, conclusion)));
  }

 private:
  bool all_rows(const std::function<bool(const Row&, const std::vector<Value>&)>& test) const {
    for (std::size_t trace = 0; trace < relation_.rows.size(); ++trace) {
      const auto passes = [&](const Row& row) {
        return (!relation_.event && survey_.crashed[trace][row.cells[0]->number()]) || test(row, survey_.values[trace]);
      };
      if (!std::ranges::all_of(relation_.rows[trace], passes)) return false;
    }
    return true;
  }

  const Survey& survey_;
  const Relation& relation_;
  std::string atom_;
  std::vector<std::string> names_;  ///< by column
};

}  // namespace

std::vector<std::string> bounds_under_premises(const Survey& surveyed) {
  std::vector<std::string> found;
  for (const Relation& relation : surveyed.relations) {
    const bool is_message = relation.kind == RelationKind::Output && relation.event->port != EventRef::kOwn;
    if (relation.is_blurred || (!is_message && (relation.kind != RelationKind::State || !relation.is_whole_field)))
      continue;
    const CeilingWriter writer(surveyed, relation);
    for (std::size_t column = 1; column < relation.columns.size(); ++column) {
      const Type& type = relation.columns[column].type;
      const bool is_ordered = type.is(TypeKind::Nat) || type.is(TypeKind::Parameter);
      for (std::size_t variable = kRanging; variable < surveyed.variables.size(); ++variable) {
        if (is_ordered && relation.columns[column].is_slot() && surveyed.variables[variable].type == type)
          writer.write(column, variable, found);
      }
    }
  }
  return found;
}

}  // namespace tlcv
