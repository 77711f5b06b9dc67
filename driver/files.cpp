#include "driver/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <optional>
#include <random>
#include <system_error>
#include <utility>

#include "driver/signals.h"

namespace tlcv {
namespace {

[[noreturn]] void throw_errno(std::string_view action, const std::string& name) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), fmt::format("cannot {} {}", action, name));
}

class OpenFile {
 public:
  OpenFile(const std::string& path, int flags, std::string name)
      : name_(std::move(name)), descriptor_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) throw_errno(flags == O_RDONLY ? "read" : "write", name_);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  int descriptor() const { return descriptor_; }

  /// Some file systems report a full disk only on closing.
  void write_and_close(std::string_view text) {
    write_all(descriptor_, text, name_);
    if (close(std::exchange(descriptor_, -1)) != 0) throw_errno("write", name_);
  }

 private:
  std::string name_;
  int descriptor_;
};

/// The descriptor of this process that the path names, as `/dev/fd/2` does, before any link in its last part.
std::optional<int> descriptor_named(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::equivalent(path.parent_path(), "/proc/self/fd", ignored)) return std::nullopt;
  const std::string name = path.filename();
  int descriptor = -1;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
  return error == std::errc() && end == name.data() + name.size() ? std::optional(descriptor) : std::nullopt;
}

/// Follows links up to a descriptor, or to a file that need not exist.
std::filesystem::path end_of_links(const std::string& name) {
  constexpr int kMostLinks = 40;
  std::filesystem::path path = name;
  for (int links = 0; !descriptor_named(path) && std::filesystem::is_symlink(path); ++links) {
    errno = ELOOP;
    if (links == kMostLinks) throw_errno("write", name);
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

/// The standard stream that writes to this file, which would be lost if the file were replaced.
std::optional<int> stream_writing_to(const struct stat& file) {
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat status {};
    if (fstat(stream, &status) == 0 && status.st_dev == file.st_dev && status.st_ino == file.st_ino) return stream;
  }
  return std::nullopt;
}

}  // namespace

std::string read_start(const std::string& path, std::size_t limit) {
  const OpenFile file(path, O_RDONLY, path);
  std::string text;
  std::array<char, 65536> block;
  while (text.size() < limit) {
    const ssize_t count = read(file.descriptor(), block.data(), std::min(block.size(), limit - text.size()));
    if (count < 0) throw_errno("read", path);
    if (count == 0) break;
    text.append(block.data(), count);
  }
  return text;
}

void write_all(int descriptor, std::string_view text, const std::string& name) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(count);
    } else if (errno == EAGAIN) {  // whoever started tlcv may have left a pipe non-blocking
      pollfd room{descriptor, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      throw_errno("write", name);
    }
  }
}

void write_file(const std::string& path, std::string_view text, Existing existing) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (existing == Existing::Refuse && lstat(path.c_str(), &old) == 0) {
    errno = EEXIST;
    throw_errno("write", path);
  }
  const std::filesystem::path target = end_of_links(path);
  if (const std::optional<int> descriptor = descriptor_named(target)) return write_all(*descriptor, text, path);
  if (exists && !S_ISREG(old.st_mode)) return OpenFile(path, O_WRONLY, path).write_and_close(text);
  if (const auto stream = exists ? stream_writing_to(old) : std::nullopt) return write_all(*stream, text, path);

  const std::string draft = target.parent_path() / fmt::format(".tlcv-{}-{:x}", getpid(), std::random_device()());
  const DeferredInterrupts interrupts;
  OpenFile file(draft, O_WRONLY | O_CREAT | O_EXCL, path);
  try {
    if (exists) fchmod(file.descriptor(), old.st_mode & ACCESSPERMS);
    file.write_and_close(text);
    if (rename(draft.c_str(), target.c_str()) != 0) throw_errno("write", path);
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
}

}  // namespace tlcv
