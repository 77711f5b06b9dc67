#include "runtime/cluster/node_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "driver/errors.h"
#include "driver/files.h"
#include "runtime/wire/codec.h"
#include "runtime/wire/opaque.h"
#include "simulator/semantics/model.h"

namespace tlcv::runtime {
namespace {

constexpr std::uint64_t kNodeFileFormat = 1;
constexpr std::size_t kLargestNodeFile = std::size_t{256} << 20U;

std::string string_list(std::vector<std::string> strings) {
  for (std::string& each : strings) each = json_string(each);
  return fmt::format("[{}]", fmt::join(strings, ", "));
}

std::string block_of(const std::vector<std::string>& lines) {
  return fmt::format("\n    {}\n  ", fmt::join(lines, ",\n    "));
}

std::vector<std::string> read_strings(const Json& list) {
  std::vector<std::string> strings;
  for (const Json& item : list.array()) strings.push_back(item.string());
  return strings;
}

/// The error must not quote it, as it may be most of a secret.
Key read_key(const Json& json) {
  const std::optional<Key> key = from_hex(json.text);
  if (!key) throw BadJson(fmt::format("`{}` is not 64 hexadecimal digits", json.key));
  return *key;
}

void read_members(const Json& json, NodeFile& file) {
  Credentials& credentials = file.credentials;
  std::vector<std::string> names;
  for (const Json& node : json.at("nodes").array()) {
    const std::optional<Address> address = parse_address(node.at("address").string());
    if (!address) node.at("address").reject("HOST:PORT");
    names.push_back(node.at("name").string());
    file.members.push_back({names.back(), *address});
    credentials.public_keys.push_back(read_key(node.at("public_key")));
  }
  if (std::ssize(names) > kMaxSimulatedNodes)
    json.at("nodes").reject(fmt::format("at most {} nodes", kMaxSimulatedNodes));
  credentials.me = node_among(names, json.at("node"));
  credentials.secret = read_key(json.at("secret_key"));
  credentials.fingerprint = read_key(json.at("fingerprint"));
  if (public_key(credentials.secret) != credentials.public_keys[credentials.me]) {
    throw BadJson(fmt::format("the `secret_key` is not that of node `{}`", file.name()));
  }
}

NodeFile node_file_from(const Json& json) {
  if (json.at("format").whole_number() != kNodeFileFormat) {
    throw BadJson(
        fmt::format("it has format {}, and this tlcv reads format {}", json.at("format").text, kNodeFileFormat));
  }
  NodeFile file;
  read_members(json, file);
  const Json& period = json.at("period");
  if (period.is(Json::Kind::Number))
    std::from_chars(period.text.data(), period.text.data() + period.text.size(), file.period);
  if (file.period < kShortestPeriod || file.period > kLongestPeriod) {
    period.reject(fmt::format("seconds from {} to {}", kShortestPeriod, kLongestPeriod));
  }
  for (const Json& claim : json.at("verdicts").array()) {
    file.verdicts.push_back({claim.at("component").string(), claim.at("property").string(),
                             claim.at("verdict").string(), read_strings(claim.at("assumes")),
                             claim.at("vacuous").is(Json::Kind::True)});
  }
  file.constants = canonical_text(json.at("constants"));
  file.sources = {json.at("file").string(), read_strings(json.at("include"))};
  for (const Json& source : json.at("sources").array())
    file.sources.texts[source.at("path").string()] = source.at("text").string();
  return file;
}

}  // namespace

Key fingerprint(const NodeFile& file, const std::string& digest) {
  std::vector<std::string_view> parts{digest, file.constants};
  for (const Member& member : file.members) parts.emplace_back(member.name);
  return runtime::digest(parts);
}

std::string store_owner(const NodeFile& file) {
  const Credentials& credentials = file.credentials;
  return to_hex(credentials.public_keys[credentials.me]) + to_hex(credentials.fingerprint);
}

std::string node_file_text(const NodeFile& file) {
  const Credentials& credentials = file.credentials;
  std::vector<std::string> nodes;
  for (const auto& [name, address] : file.members) {
    nodes.push_back(fmt::format(R"({{"name": {}, "address": {}, "public_key": "{}"}})", json_string(name),
                                json_string(address_text(address)), to_hex(credentials.public_keys[nodes.size()])));
  }
  std::vector<std::string> verdicts;
  for (const auto& [component, property, verdict, assumes, vacuous] : file.verdicts) {
    verdicts.push_back(
        fmt::format(R"({{"component": {}, "property": {}, "verdict": "{}", "assumes": {}, "vacuous": {}}})",
                    json_string(component), json_string(property), verdict, string_list(assumes), vacuous));
  }
  std::vector<std::string> sources;
  for (const auto& [path, text] : file.sources.texts) {
    sources.push_back(fmt::format(R"({{"path": {}, "text": {}}})", json_string(path), json_string(text)));
  }
  return fmt::format(R"({{
  "format": {},
  "node": {},
  "secret_key": "{}",
  "nodes": [{}],
  "period": {},
  "constants": {},
  "verdicts": [{}],
  "fingerprint": "{}",
  "file": {},
  "include": {},
  "sources": [{}]
}}
)",
                     kNodeFileFormat, json_string(file.name()), to_hex(credentials.secret), block_of(nodes),
                     file.period, file.constants, block_of(verdicts), to_hex(credentials.fingerprint),
                     json_string(file.sources.root), string_list(file.sources.include), block_of(sources));
}

NodeFile read_node_file(const std::string& path) try {
  return node_file_from(parse_json(read_start(path, kLargestNodeFile)));
} catch (const BadJson& error) {
  throw BadInput(fmt::format("this is not a node's file as `tlcv cluster` writes it: {}", error.what()),
                 {std::make_shared<const SourceFile>(SourceFile{path})});
}

}  // namespace tlcv::runtime
