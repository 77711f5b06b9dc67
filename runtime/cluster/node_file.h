#pragma once

#include <string>
#include <vector>

#include "runtime/cluster/sources.h"
#include "runtime/net/address.h"
#include "runtime/net/session.h"

namespace tlcv::runtime {

/// What `cluster` found of a property.
struct StoredVerdict {
  std::string component;  ///< empty for the top one
  std::string property;
  std::string verdict;
  std::vector<std::string> assumes;
  bool vacuous = false;
};

/// All that one node needs to run.
struct NodeFile {
  std::vector<Member> members;  ///< in the order of their ranks
  Credentials credentials;
  double period = 0;      ///< of a round, in seconds
  std::string constants;  ///< a JSON object, as `canonical_text` writes it
  Sources sources;
  std::vector<StoredVerdict> verdicts;

  const std::string& name() const { return members[credentials.me].name; }
};

inline constexpr double kShortestPeriod = 0.001;
inline constexpr double kLongestPeriod = 86400;

/// What two nodes must share to talk to each other. `digest` is the deployment's.
Key fingerprint(const NodeFile& file, const std::string& digest);

/// What tells this node's store from any other.
std::string store_owner(const NodeFile& file);

std::string node_file_text(const NodeFile& file);
/// Throws `BadInput` or `std::system_error`.
NodeFile read_node_file(const std::string& path);

}  // namespace tlcv::runtime
