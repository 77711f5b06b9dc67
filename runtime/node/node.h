#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>

#include "logic/component.h"
#include "runtime/cluster/node_file.h"

namespace tlcv::runtime {

/// The component has done what no node can, such as start a cascade that does not end.
class NodeFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct NodeOptions {
  std::string socket;  ///< a path, or empty
  std::string log;     ///< likewise
  std::string store;   ///< likewise; it is there just if the node may recover
  /// Called once the node has all that it needs, and before it does anything. It may throw.
  std::function<void(bool recovers)> start;
  std::function<void(const std::string&)> warn;
  /// Of a bad request on standard input.
  std::function<void(const std::string& place, const std::string& message)> complain;
};

/// Runs the stack on the simulator's machine, as one node of the cluster. It ends only by throwing `NodeFailure`,
/// `BadInput` or `std::system_error`.
void run_node(const NodeFile& file, const std::shared_ptr<const Component>& component, const NodeOptions& options);

}  // namespace tlcv::runtime
