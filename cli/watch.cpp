#include "cli/watch.h"

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <thread>
#include <tuple>
#include <utility>

#include "cli/console.h"

namespace tlcv::cli {
namespace {

// Polling, unlike inotify, also sees files on network and virtual-machine mounts.
constexpr std::chrono::milliseconds kPollInterval{150};

/// For each file its inode, size and time of change; zeros if it is missing.
using Stamps = std::map<std::string, std::tuple<ino_t, off_t, time_t, long>>;

std::vector<std::string> files_in_folder(const std::string& path) try {
  return yaml_files_under(path);
} catch (const BadInput&) {
  return {};
}

Stamps stamps_of(const std::vector<std::string>& paths, std::vector<std::string> files) {
  for (const std::string& path : paths) std::ranges::copy(files_in_folder(path), std::back_inserter(files));
  Stamps stamps;
  for (const std::string& file : files) {
    struct stat status {};
    stat(file.c_str(), &status);
    stamps[file] = {status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
  }
  return stamps;
}

}  // namespace

void watch(const std::vector<std::string>& paths, const LoadOptions& options, const WatchAction& action) {
  std::vector<std::string> files;
  for (;;) {
    // Files are stamped before they are read, so that no change falls between the two.
    const Stamps before = stamps_of(paths, files);
    auto next_look = std::chrono::steady_clock::now() + kPollInterval;
    bool changed = false;
    const auto stale = [&] {
      if (changed || std::chrono::steady_clock::now() < next_look) return changed;
      next_look = std::chrono::steady_clock::now() + kPollInterval;
      return changed = stamps_of(paths, files) != before;
    };
    try {
      const Inputs inputs = load_inputs(paths, options);
      if (std::exchange(files, inputs.files) != inputs.files) continue;
      action(inputs, stale);
    } catch (const BadInput& error) {
      print_error(error.what(), error.span);
    }
    if (!changed) print_remark("Watching for changes. Ctrl-C ends it.\n");
    while (!stale()) std::this_thread::sleep_until(next_look);
    print_remark("\nA file has changed.\n\n");
  }
}

}  // namespace tlcv::cli
