// Lemmas about what holds in the end.
#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "tactics/mining/templates.h"

namespace tlcv {
namespace {

using RowTest = std::function<bool(const Trace&, const Row&)>;

/// Whether the test is true of all rows that recur at correct nodes.
bool in_the_end(const Evidence& evidence, const Relation& relation, const RowTest& test) {
  for (std::size_t i = 0; i < evidence.traces.size(); ++i) {
    const Trace& trace = evidence.traces[i];
    for (const Row& row : relation.rows[i]) {
      if (row.in_limit && !trace.crashed[row.cells[0]->number()] && !test(trace, row)) return false;
    }
  }
  return true;
}

/// The atom, with `_` for each argument of an event but `kept`.
std::string blurred(const Relation& relation, const Column& kept) {
  std::string atom = relation.atom;
  for (std::size_t i = 1; relation.event && i < relation.columns.size(); ++i) {
    const Column& column = relation.columns[i];
    if (column.is_variable && column.guard.empty() && &column != &kept)
      atom.replace(atom.find(column.text, atom.find('(')), column.text.size(), "_");
  }
  return atom;
}

/// An atom that ends for all faulty nodes, or for all correct ones.
void add_endings(const Evidence& evidence, const Relation& relation, std::vector<std::string>& found) {
  if (in_the_end(evidence, relation, [](const Trace&, const Row&) { return false; })) return;
  for (std::size_t j = 1; j < relation.columns.size(); ++j) {
    const Column& column = relation.columns[j];
    if (!column.type.is(TypeKind::Node) || !column.guard.empty() || column.is_copy) continue;
    for (const bool crashed : {true, false}) {
      const auto otherwise = [&](const Trace& trace, const Row& row) {
        return trace.crashed[row.cells[j]->number()] != crashed;
      };
      if (!in_the_end(evidence, relation, otherwise)) continue;
      found.push_back(filled(fmt::format("correct(p$) and {}correct({}) -> eventually always not ({})",
                                         crashed ? "not " : "", column.text, blurred(relation, column)),
                             ""));
    }
  }
}

/// Whether the test is true of a field before the last periodic run of each correct node, and there is such a run.
bool at_last_runs(const Evidence& evidence, std::size_t field,
                  const std::function<bool(const std::vector<Value>&, const Value&)>& test) {
  bool applied = false;
  for (const Trace& trace : evidence.traces) {
    std::vector<Value> correct;
    for (int node = 0; node < trace.nodes(); ++node) {
      if (!trace.crashed[node]) correct.emplace_back(node);
    }
    std::vector<bool> done = trace.crashed;
    for (auto time = trace.periodic_runs().rbegin(); time != trace.periodic_runs().rend(); ++time) {
      const Position& run = trace.positions()[*time];
      if (done[run.node]) continue;
      done[run.node] = applied = true;
      if (!test(correct, run.before[field])) return false;
    }
  }
  return applied;
}

/// A field that comes to name the correct nodes, or the first or last of them.
void add_verdicts(const Evidence& evidence, std::size_t index, std::vector<std::string>& found) {
  const Field& field = evidence.component.fields[index];
  const bool is_optional = field.type == Type::option(Type::node());
  if (field.type == Type::set(Type::node())) {
    const auto has_all = [](const std::vector<Value>& correct, const Value& set) {
      return std::ranges::includes(set.parts(), correct);
    };
    if (at_last_runs(evidence, index, has_all))
      found.push_back(
          fmt::format("correct(p) and correct(q) -> eventually always (periodic@p -> q in p.{})", field.name));
  }
  for (const bool largest : {true, false}) {
    const auto is_extreme = [&](const std::vector<Value>& correct, const Value& value) {
      const Value& wanted = largest ? correct.back() : correct.front();
      return is_optional ? value.size() == 1 && value[0] == wanted : value == wanted;
    };
    if (!(is_optional || field.type.is(TypeKind::Node)) || !at_last_runs(evidence, index, is_extreme)) continue;
    const std::string value = fmt::format(fmt::runtime(is_optional ? "p.{}" : "some(p.{})"), field.name);
    found.push_back(fmt::format("correct(p) -> eventually always {} == {}(Correct)", value, largest ? "max" : "min"));
  }
}

}  // namespace

std::vector<std::string> limits(const Evidence& evidence) {
  std::vector<std::string> found;
  for (const Relation& relation : evidence.relations) {
    const bool is_periodic = relation.kind == RelationKind::Input && !relation.event;
    if (!relation.atom.empty() && !is_periodic && !is_request(relation) && relation.kind != RelationKind::Site)
      add_endings(evidence, relation, found);
  }
  for (std::size_t field = 0; field < evidence.component.fields.size(); ++field) add_verdicts(evidence, field, found);
  return found;
}

}  // namespace tlcv
