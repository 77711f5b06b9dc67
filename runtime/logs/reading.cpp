#include "runtime/logs/reading.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <deque>
#include <map>
#include <optional>
#include <system_error>

#include "driver/errors.h"
#include "runtime/wire/lines.h"

namespace tlcv::runtime {
namespace {

using LookClock = std::chrono::steady_clock;

constexpr std::size_t kLongestLogLine = 64;  // MiB
/// For each part of the time that goes to looking at a stream, so many go to reading it.
constexpr int kReadingParts = 4;
constexpr std::chrono::milliseconds kShortestReading{20};

class LogFile {
 public:
  LogFile(const std::string& path, int index)
      : name_(log_name(path)),
        index_(index),
        descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
    if (descriptor_ < 0) fail();
  }
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;
  ~LogFile() { close(descriptor_); }

  bool is_stream() const {
    struct stat status {};
    return fstat(descriptor_, &status) == 0 && !S_ISREG(status.st_mode);
  }
  bool has_ended() const { return ended_; }
  LogPlace place() const { return {index_, lines_.number()}; }

  /// Takes in more bytes, if they come within the time. Without one, it waits for them.
  void fill(std::optional<std::chrono::milliseconds> patience = std::nullopt) {
    pollfd readable{descriptor_, POLLIN, 0};
    if (poll(&readable, 1, patience ? static_cast<int>(patience->count()) : -1) <= 0) return;
    std::array<char, 65536> block;
    const ssize_t count = read(descriptor_, block.data(), block.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (count > 0) lines_.append({block.data(), static_cast<std::size_t>(count)});
    if (count == 0) lines_.finish();
    ended_ = count == 0;
  }

  /// Of the lines that have been taken in.
  std::optional<Json> line_at_hand() { return lines_.next(); }

  std::optional<Json> next_line() {
    std::optional<Json> line = lines_.next();
    for (; !line && !ended_; line = lines_.next()) fill();
    return line;
  }

 private:
  [[noreturn]] void fail() const {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot read " + name_);
  }

  std::string name_;
  int index_;
  int descriptor_;
  JsonLines lines_{kLongestLogLine};
  bool ended_ = false;
};

[[noreturn]] void fail_at(const Log& log, LogPlace place, const BadJson& error) {
  throw BadInput(error.what(), {std::make_shared<const SourceFile>(SourceFile{log.place_text(place)})});
}

void read_one(LogFile& file, Log& log, const std::function<bool()>& look) try {
  const bool live = file.is_stream();
  std::size_t seen = 0;
  LookClock::time_point due = LookClock::now() + kShortestReading;
  while (!file.has_ended()) {
    const bool has_news = live && log.entries().size() > seen;
    const LookClock::time_point now = LookClock::now();
    if (has_news && now >= due) {
      if (!look()) return;
      seen = log.entries().size();
      due =
          LookClock::now() + std::max<LookClock::duration>(kReadingParts * (LookClock::now() - now), kShortestReading);
      continue;
    }
    file.fill(has_news ? std::optional(std::chrono::ceil<std::chrono::milliseconds>(due - now)) : std::nullopt);
    while (const std::optional<Json> line = file.line_at_hand()) log.add(*line, file.place());
  }
} catch (const BadJson& error) {
  fail_at(log, file.place(), error);
}

/// Lines with the same clock go in the order of their files. A crash that has no clock goes just before
/// its node's next line in that file, or else last.
class Merge {
 public:
  Merge(std::deque<LogFile>& files, Log& log) : files_(files), log_(log), heads_(files.size()) {}

  void run() {
    for (std::size_t file = 0; file < files_.size(); ++file) advance(file);
    const auto goes_first = [](const Head& a, const Head& b) { return !a.ended && (b.ended || a.clock < b.clock); };
    while (true) {
      const auto head = std::min_element(heads_.begin(), heads_.end(), goes_first);
      if (head->ended) break;
      add_crashes_before(*head);
      add(*head);
      advance(head - heads_.begin());
    }
    for (const auto& [node, crash] : late_crashes_) add(crash);
  }

 private:
  struct Head {
    Json line;
    LogPlace place;
    std::uint64_t clock = 0;
    bool ended = false;
  };

  void add(const Head& head) try { log_.add(head.line, head.place); } catch (const BadJson& error) {
    fail_at(log_, head.place, error);
  }

  void add_crashes_before(const Head& head) {
    if (late_crashes_.empty()) return;
    const auto node = std::ranges::find(head.line.items, "node", &Json::key);
    if (node == head.line.items.end()) return;
    for (auto crash = late_crashes_.lower_bound(node->text);
         crash != late_crashes_.end() && crash->first == node->text;) {
      const bool is_due = crash->second.place.file == head.place.file;
      if (is_due) add(crash->second);
      crash = is_due ? late_crashes_.erase(crash) : std::next(crash);
    }
  }

  void advance(std::size_t index) try {
    LogFile& file = files_[index];
    Head& head = heads_[index];
    while (std::optional<Json> line = file.next_line()) {
      const Json* clock = line->find("clock");
      if (clock == nullptr && is_crash(*line, log_.interface())) {
        late_crashes_.emplace(line->at("node").text, Head{*line, file.place()});
        continue;
      }
      if (clock == nullptr) throw BadJson("the key `clock` is missing, by which several logs are merged");
      const std::uint64_t time = clock->whole_number();
      if (time < head.clock) throw BadJson(fmt::format("the `clock` goes back from {} to {}", head.clock, time));
      head = {std::move(*line), file.place(), time};
      return;
    }
    head.ended = true;
  } catch (const BadJson& error) {
    fail_at(log_, files_[index].place(), error);
  }

  std::deque<LogFile>& files_;
  Log& log_;
  std::vector<Head> heads_;
  std::multimap<std::string, Head> late_crashes_;  ///< by node
};

}  // namespace

std::string log_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

void read_logs(const std::vector<std::string>& paths, Log& log, const std::function<bool()>& look) {
  std::deque<LogFile> files;
  for (const std::string& path : paths) files.emplace_back(path, static_cast<int>(files.size()));
  if (files.size() == 1) return read_one(files.front(), log, look);
  Merge(files, log).run();
}

}  // namespace tlcv::runtime
