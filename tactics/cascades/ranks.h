#pragma once

#include <functional>
#include <set>
#include <string>

#include "tactics/cascades/paths.h"

namespace tlcv::cascades {

/// Proposes ranks from the guards and assignments on the cycles, and removes the edges that it can, until no cycle is
/// left, nothing more helps, or `may_go_on` is false. `accepted` names the ranks that `termination` has.
void search_for_ranks(Termination& termination, Steps& steps, Paths& paths, const std::function<bool()>& may_go_on,
                      std::set<std::string>& accepted);

/// The edges that lie on a cycle or lead to one, and that a test guards. Those nearest to a root come first.
std::vector<int> guarded_edges(const Termination& termination, const Graph& graph, Paths& paths);

}  // namespace tlcv::cascades
