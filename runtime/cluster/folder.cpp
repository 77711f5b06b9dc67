#include "runtime/cluster/folder.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "driver/errors.h"
#include "driver/signals.h"
#include "runtime/store/disk.h"
#include "runtime/store/store.h"
#include "runtime/wire/json.h"
#include "simulator/semantics/model.h"

namespace tlcv::runtime {
namespace {

constexpr std::size_t kLongestNodeName = 64;

/// A broken link takes up its name too. Throws if the answer is not known.
bool is_taken(const std::filesystem::path& path) {
  return std::filesystem::exists(std::filesystem::symlink_status(path));
}

bool is_node_name(const std::string& name) {
  const auto fits = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-' || letter == '.';
  };
  return !name.empty() && name.size() <= kLongestNodeName && name[0] != '.' && name[0] != '-' &&
         std::ranges::all_of(name, fits);
}

/// It goes by the node's name and the file's real folder, so that a link or a renamed copy finds it too.
std::string beside(const std::string& node_path, const NodeFile& file, const char* extension) {
  return std::filesystem::canonical(node_path).parent_path() / (file.name() + extension);
}

}  // namespace

std::vector<Member> parse_members(const std::vector<std::string>& words) {
  if (std::ssize(words) > kMaxSimulatedNodes)
    throw BadInput(fmt::format("a cluster has at most {} nodes", kMaxSimulatedNodes));
  std::vector<Member> members;
  for (const std::string& word : words) {
    const std::size_t sign = word.find('=');
    const std::optional<Address> address =
        sign == std::string::npos ? std::nullopt : parse_address(word.substr(sign + 1));
    if (!address) throw BadInput(fmt::format("expected NAME=HOST:PORT, with a port from 1 to 65535, not `{}`", word));
    const std::string name = word.substr(0, sign);
    if (!is_node_name(name))
      throw BadInput(fmt::format("`{}` cannot name a node; use letters, digits, `_`, `-` and `.`", name));
    for (const Member& other : members) {
      if (other.name == name) throw BadInput(fmt::format("the node `{}` is given twice", name));
      if (other.address == *address)
        throw BadInput(fmt::format("`{}` and `{}` have the same address", other.name, name));
    }
    members.push_back({name, *address});
  }
  std::ranges::sort(members, {}, &Member::name);
  return members;
}

void require_room(const std::string& folder, const std::vector<Member>& members) {
  if (is_taken(folder) && !std::filesystem::is_directory(folder)) throw BadInput(folder + " is not a folder");
  for (const Member& member : members) {
    for (const char* extension : {".json", ".started", ".store"}) {
      const std::filesystem::path path = std::filesystem::path(folder) / (member.name + extension);
      if (is_taken(path))
        throw BadInput(fmt::format("will not write over {}; a new cluster needs a folder of its own", path.string()));
    }
  }
}

std::vector<std::string> write_node_files(const std::string& folder, NodeFile common) {
  std::vector<Key> secrets;
  while (secrets.size() < common.members.size()) {
    const KeyPair keys = fresh_keys();
    secrets.push_back(keys.secret);
    common.credentials.public_keys.push_back(keys.shown);
  }
  const DeferredInterrupts interrupts;
  if (std::filesystem::create_directories(folder))
    std::filesystem::permissions(folder, std::filesystem::perms::owner_all);
  std::vector<std::string> paths;
  try {
    for (const Key& secret : secrets) {
      common.credentials.me = static_cast<int>(paths.size());
      common.credentials.secret = secret;
      const std::string path = std::filesystem::path(folder) / (common.name() + ".json");
      create_private_file(path, node_file_text(common));
      paths.push_back(path);
    }
  } catch (...) {
    for (const std::string& path : paths) unlink(path.c_str());
    throw;
  }
  return paths;
}

void require_first_start(const std::string& node_path, const NodeFile& file) {
  const std::string record = beside(node_path, file, ".started");
  if (!is_taken(record)) return;
  throw BadInput(
      fmt::format("node `{}` has started before, as {} records. Its file does not promise `recovery`: it is proved for "
                  "nodes that crash for "
                  "good, and it would come back having forgotten what it told the others. Make a new cluster",
                  file.name(), record));
}

std::string prepare_store(const std::string& node_path, const NodeFile& file) {
  std::string store = beside(node_path, file, ".store");
  if (is_taken(store)) return store;
  if (const std::string record = beside(node_path, file, ".started"); is_taken(record)) {
    throw BadInput(
        fmt::format("cannot open the store {}: it is not there, though node `{}` has started before, as {} records",
                    store, file.name(), record));
  }
  Store::create(store, store_owner(file));
  return store;
}

void record_start(const std::string& node_path, const NodeFile& file, bool may_repeat) {
  const std::string record = beside(node_path, file, ".started");
  if (may_repeat && is_taken(record)) return;
  create_private_file(record, fmt::format("{{\"format\": 1, \"node\": {}}}\n", json_string(file.name())));
}

}  // namespace tlcv::runtime
