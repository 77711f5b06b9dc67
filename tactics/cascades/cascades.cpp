#include "tactics/cascades/cascades.h"

#include <algorithm>
#include <charconv>

#include "logic/syntax.h"
#include "simulator/fuzz/search.h"
#include "simulator/replay/replay.h"
#include "tactics/cascades/oracle.h"
#include "tactics/cascades/ranks.h"
#include "tactics/cascades/recurrence.h"
#include "tactics/leads.h"

namespace tlcv {
namespace cascades {
namespace {

/// The place where the component uses the subcomponent that a path such as `pl.sl.send` starts with.
Span span_of_path(const Component& component, const std::string& path) {
  const auto use = std::ranges::find(component.uses, path.substr(0, path.find('.')), &Use::name);
  return use == component.uses.end() ? component.span : use->span;
}

bool is_in_top(const Graph& graph, int edge) {
  return graph.edges()[edge].sites.front().file == graph.stack().top()->span.file;
}

/// An edge of a cycle, in the top component's own code if there is one.
int edge_to_report(const Graph& graph, const Termination& termination) {
  int found = -1;
  for (int edge = 0; edge < std::ssize(graph.edges()); ++edge) {
    if (!termination.is_on_cycle(edge)) continue;
    if (found < 0 || (is_in_top(graph, edge) && !is_in_top(graph, found))) found = edge;
  }
  return found;
}

class Examination {
 public:
  Examination(const std::shared_ptr<const Component>& component, const CascadeEffort& effort)
      : component_(component),
        effort_(effort),
        graph_(Stack(component)),
        oracle_(effort.deadline, effort.patience, effort.seed) {}

  /// The cheap ways to either answer come before the dear ones.
  CascadeFindings run(bool searches) {
    if (graph_.stack().has_family()) return {termination_.is_shown(), edge_to_report(graph_, termination_)};
    find_ranks(1.0 / 2, std::nullopt);
    if (searches) find_endless_cascade(false);
    find_ranks(1.0 / 8, Effort::Quick);
    if (searches) find_endless_cascade(true);
    find_ranks(1, Effort::Full);
    return {termination_.is_shown(), edge_to_report(graph_, termination_), endless_};
  }

  bool is_endless(const Execution& execution) {
    const Replay replayed = replay(component_, execution);
    if (!replayed.cut || replayed.endless_cascade || graph_.stack().has_family()) return replayed.endless_cascade;
    steps_.allow_invariants(false);
    oracle_.allow(1.0 / 3);
    return has_recurrent_set(*replayed.cut, replayed.trace.universe(), steps_, paths_);
  }

  std::optional<Execution> as_endless(const Execution& execution) {
    if (!is_endless(execution)) return std::nullopt;
    // Shrinking keeps a cascade long, but not endless.
    const Execution shrunk = shrink(component_, execution, oracle_.when_used(1.0 / 16));
    return shrunk != execution && is_endless(shrunk) ? shrunk : execution;
  }

 private:
  bool is_settled() const { return endless_ || termination_.is_shown() || has_passed(effort_.deadline); }

  void find_ranks(double share, std::optional<Effort> invariants) {
    if (is_settled()) return;
    oracle_.allow(share, invariants.value_or(Effort::Quick));
    steps_.allow_invariants(invariants.has_value());
    const std::function<bool()> may_go_on = [this] { return oracle_.has_time(); };
    for (const int edge : guarded_edges(termination_, graph_, paths_)) {
      if (!termination_.is_shown() && !termination_.recurs(graph_.edges()[edge].from))
        termination_.remove(edge, steps_);
    }
    search_for_ranks(termination_, steps_, paths_, may_go_on, ranks_);
  }

  /// What the solver says it takes to pass the guards of an edge, in one step or, with invariants, from the start.
  std::optional<Lead> lead_to(int edge) {
    const int source = graph_.edges()[edge].from;
    const Path& path = *std::ranges::find(paths_.from(source), edge, &Path::edge);
    // A model does not say how many nodes there are, so a variable stands for that.
    const Binder count{"node_count", Type::nat()};
    const ExprRef guards =
        rewritten(read_at(all_of(path.conditions), Subject::Handled, Moment::Before), [&](Expr& part) {
          if (part.op == Op::Size && part.args[0]->op == Op::Nodes) part = *variable(count);
        });
    steps_.holds({source, std::nullopt, {guards}, truth_expr(false), {count}});
    const std::optional<Scenario>& model = oracle_.model();
    if (!model) return std::nullopt;
    Lead lead = lead_of(*model, *component_);
    for (const auto& [name, value] : model->variables) {
      int nodes = 0;
      if (name == count.name) std::from_chars(value.data(), value.data() + value.size(), nodes);
      if (nodes > 0 && nodes <= SearchOptions::kMaxNodes) lead.nodes = nodes;
    }
    return lead;
  }

  std::vector<Lead> find_leads(bool from_start) {
    steps_.allow_invariants(from_start);
    std::vector<int> edges = guarded_edges(termination_, graph_, paths_);
    if (from_start) std::ranges::reverse(edges);
    std::vector<Lead> leads;
    Lead all;
    for (const int edge : edges) {
      const std::optional<Lead> lead = lead_to(edge);
      if (!lead) continue;
      leads.push_back(*lead);
      all.nodes = std::max(all.nodes, lead->nodes);
      all.requests.insert(all.requests.end(), lead->requests.begin(), lead->requests.end());
      all.numbers.insert(all.numbers.end(), lead->numbers.begin(), lead->numbers.end());
    }
    if (!from_start && leads.size() > 1) leads.insert(leads.begin(), std::move(all));
    return leads;
  }

  void find_endless_cascade(bool from_start) {
    if (is_settled()) return;
    oracle_.allow(1.0 / 12);
    const std::vector<Lead> leads = find_leads(from_start);
    const Prover::Deadline end = oracle_.when_used(1.0 / 8);
    // A search reports one long cascade, which may be one that ends.
    while (!endless_ && !has_passed(end)) {
      Search search(component_, {}, {.seed = effort_.seed + searches_++, .leads = leads});
      search.advance({.deadline = end});
      const Findings& findings = search.findings();
      const std::optional<Execution>& found =
          findings.endless_cascade ? findings.endless_cascade : findings.long_cascade;
      if (found) endless_ = as_endless(*found);
    }
  }

  std::shared_ptr<const Component> component_;
  CascadeEffort effort_;
  Graph graph_;
  Oracle oracle_;
  Steps steps_{graph_, [this](const auto& component, const Claim& claim) { return oracle_.prove(component, claim); }};
  Paths paths_{graph_};
  Termination termination_{graph_};
  std::set<std::string> ranks_;  ///< those that have been accepted
  std::uint64_t searches_ = 0;
  std::optional<Execution> endless_;
};

}  // namespace
}  // namespace cascades

std::optional<OpenCascade> open_cascade(const std::shared_ptr<const Component>& component, int edge) {
  const cascades::Stack stack(component);
  if (const std::optional<std::string>& path = stack.unknown()) {
    return OpenCascade{*path, cascades::span_of_path(*component, *path), true};
  }
  const cascades::Graph graph(stack);
  const cascades::Termination termination(graph);
  if (termination.is_shown()) return std::nullopt;
  if (edge < 0) edge = cascades::edge_to_report(graph, termination);
  const cascades::Edge& ends = graph.edges().at(edge);
  const std::string name = stack.name(graph.vertices()[ends.to].event);
  return OpenCascade{name,
                     cascades::is_in_top(graph, edge) ? ends.sites.front() : cascades::span_of_path(*component, name)};
}

CascadeFindings examine_cascades(const std::shared_ptr<const Component>& component, const CascadeEffort& effort) {
  return cascades::Examination(component, effort).run(true);
}

bool cascades_end(const std::shared_ptr<const Component>& component, const CascadeEffort& effort) {
  return cascades::Examination(component, effort).run(false).end;
}

bool is_endless(const std::shared_ptr<const Component>& component, const Execution& execution,
                const CascadeEffort& effort) {
  return cascades::Examination(component, effort).is_endless(execution);
}

std::optional<Execution> as_endless(const std::shared_ptr<const Component>& component, const Execution& execution,
                                    const CascadeEffort& effort) {
  return cascades::Examination(component, effort).as_endless(execution);
}

}  // namespace tlcv
