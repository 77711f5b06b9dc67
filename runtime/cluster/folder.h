#pragma once

#include <string>
#include <vector>

#include "runtime/cluster/node_file.h"

// A cluster's folder has `NAME.json` for each node, `NAME.started` once that has run, and `NAME.store` if it may
// recover. These throw `BadInput` or `std::system_error`.

namespace tlcv::runtime {

/// From `NAME=HOST:PORT`, in the order of their names.
std::vector<Member> parse_members(const std::vector<std::string>& words);

/// Throws if writing the nodes' files there would overwrite anything.
void require_room(const std::string& folder, const std::vector<Member>& members);

/// Gives each node fresh keys, and writes all of their files or none. Returns the paths.
std::vector<std::string> write_node_files(const std::string& folder, NodeFile common);

/// A node that has lost its state must not come back, unless its component is proved for that.
void require_first_start(const std::string& node_path, const NodeFile& file);
/// For one that is: the path of its store, which is made only if the node has never started.
std::string prepare_store(const std::string& node_path, const NodeFile& file);
/// It is on the disk when this returns. Of two processes that race, one throws.
void record_start(const std::string& node_path, const NodeFile& file, bool may_repeat);

}  // namespace tlcv::runtime
