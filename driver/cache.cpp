#include "driver/cache.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>

#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <system_error>

#include "driver/files.h"
#include "logic/print.h"

namespace tlcv {

std::string default_cache_folder() {
  // The XDG specification has a relative path ignored.
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && cache[0] == '/') return fmt::format("{}/tlcv", cache);
  const char* home = std::getenv("HOME");
  return home != nullptr && home[0] == '/' ? fmt::format("{}/.cache/tlcv", home) : "";
}

namespace driver {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kProofHeader = "proof\n";
constexpr std::string_view kExecutionHeader = "execution\n";
constexpr std::string_view kEntryExtension = ".entry";
constexpr std::string_view kLemmasExtension = ".lemmas";
constexpr std::size_t kLargestLemmas = std::size_t{1} << 18U;
constexpr std::size_t kLargestEntry = std::size_t{256} << 20U;

std::string content_of(const Claim& claim) {
  std::string rank;
  for (const ExprRef& part : claim.decreases) rank += " decreases " + to_string(part);
  return fmt::format("{}: {} by {} using {}{}\n", claim.name, to_string(claim.formula), claim.by.value_or(""),
                     fmt::join(claim.using_only.value_or(std::vector<std::string>{"*"}), ","), rank);
}

std::string content_of(const Interface& interface) {
  std::string text = interface.name + "\n";
  if (interface.faults != Faults()) text += "faults: " + to_string(interface.faults) + "\n";
  for (const EventSignature& event : interface.events) {
    text += event.name;
    for (const Type& parameter : event.parameters) text += " " + to_string(parameter);
    text += "\n";
  }
  for (const Definition& definition : interface.definitions) text += to_string(definition.body) + "\n";
  for (const Claim& property : interface.properties) text += content_of(property);
  for (const Constant& constant : interface.constants) text += constant.name + ": " + to_string(constant.type) + "\n";
  for (const Claim& condition : interface.conditions) text += content_of(condition);
  return text;
}

std::string content_of(const Component& component, bool hints) {
  std::string text = component.name + "\n" + content_of(component.interface);
  for (const Use& use : component.uses) text += use.name + ": " + content_of(use.interface);
  for (const Field& field : component.fields) {
    text += fmt::format("{}: {} = {}\n", field.name, to_string(field.type), to_string(field.initial));
  }
  for (const Handler& handler : component.handlers) {
    text += handler_head(component, handler) + "\n" + to_string(component, handler.body, 1);
  }
  if (hints) {
    for (const Claim& lemma : component.lemmas) text += content_of(lemma);
  }
  return text;
}

/// The XDG specification has each missing folder made for its owner alone.
void create_private_folders(const fs::path& folder) {
  if (folder.empty() || fs::is_directory(folder)) return;
  create_private_folders(folder.parent_path());
  mkdir(folder.c_str(), S_IRWXU);
}

bool older_than(const fs::path& path, std::chrono::days age) {
  std::error_code error;
  const auto written = fs::last_write_time(path, error);
  return error || fs::file_time_type::clock::now() - written > age;
}

}  // namespace

Cache::Cache(const Component& component, const VerifyOptions& options) : folder_(options.cache_folder) {
  if (folder_.empty()) return;
  name_ = fmt::format("{} {} {}", options.seed, options.hints, component.name);
  content_ =
      fmt::format("{} {} {}\n{}", TLCV_VERSION, options.seed, options.hints, content_of(component, options.hints));
}

// A collision costs time and nothing else.
std::string Cache::path(const Claim& claim) const {
  const std::size_t key = std::hash<std::string>()(fmt::format("{}{} {}", content_, kind_name(claim.kind), claim.name));
  return fmt::format("{}/{:016x}{}", folder_, key, kEntryExtension);
}

bool Cache::has(const Claim& claim) const {
  std::error_code ignored;
  return !folder_.empty() && fs::is_regular_file(path(claim), ignored);
}

std::optional<Cache::Entry> Cache::load(const Claim& claim) const try {
  const std::string text = read_start(path(claim), kLargestEntry);
  if (text.starts_with(kProofHeader)) return Entry{true, text.substr(kProofHeader.size())};
  if (text.starts_with(kExecutionHeader)) return Entry{false, text.substr(kExecutionHeader.size())};
  return std::nullopt;
} catch (const std::system_error&) {
  return std::nullopt;
}

void Cache::store(const Claim& claim, const Entry& entry) const {
  write(path(claim), std::string(entry.proof ? kProofHeader : kExecutionHeader) + entry.text);
}

std::string Cache::lemmas_path(const Claim& claim) const {
  return fmt::format("{}/{:016x}{}", folder_, std::hash<std::string>()(name_ + " " + claim.name), kLemmasExtension);
}

std::vector<std::string> Cache::load_lemmas(const Claim& claim) const try {
  std::vector<std::string> lemmas;
  if (folder_.empty() || !fs::is_regular_file(lemmas_path(claim))) return lemmas;
  std::istringstream text(read_start(lemmas_path(claim), kLargestLemmas));
  for (std::string line; std::getline(text, line);) lemmas.push_back(line);
  return lemmas;
} catch (const std::system_error&) {
  return {};
}

void Cache::store_lemmas(const Claim& claim, const std::vector<LemmaReport>& lemmas) const {
  std::string text;
  for (const LemmaReport& lemma : lemmas) text += lemma.inferred ? lemma.formula + "\n" : "";
  if (!text.empty() || !load_lemmas(claim).empty()) write(lemmas_path(claim), text);
}

void Cache::write(const std::string& file, const std::string& text) const try {
  if (folder_.empty()) return;
  create_private_folders(folder_);
  // A link or a pipe in an entry's place must not be written through.
  if (!fs::is_regular_file(fs::symlink_status(file))) fs::remove(file);
  write_file(file, text);
} catch (const std::system_error&) {
  return;
}

void prune_cache(const std::string& folder) try {
  const fs::path stamp = fs::path(folder) / "pruned";
  if (folder.empty() || !older_than(stamp, std::chrono::days(1))) return;
  fs::remove(stamp);
  write_file(stamp, "");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const bool is_ours = entry.path().extension() == kEntryExtension || entry.path().extension() == kLemmasExtension;
    if (is_ours && older_than(entry, std::chrono::days(30))) fs::remove(entry);
  }
} catch (const std::system_error&) {
  return;
}

}  // namespace driver
}  // namespace tlcv
