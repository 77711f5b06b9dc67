#include "runtime/store/disk.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <filesystem>
#include <system_error>
#include <thread>
#include <utility>

namespace tlcv::runtime {
namespace {

constexpr std::chrono::milliseconds kRestOfWriter{100};

}  // namespace

File::File(std::string path, int flags, unsigned mode)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, mode)) {
  if (descriptor_ < 0) fail((flags & O_CREAT) != 0 ? "write" : "open");
}

File::~File() { close(descriptor_); }

void File::fail(const char* verb) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), fmt::format("cannot {} {}", verb, path_));
}

std::size_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return status.st_size;
}

std::string File::read(std::size_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  const ssize_t got = pread(descriptor_, bytes.data(), count, static_cast<off_t>(offset));
  if (got < 0) fail("read");
  bytes.resize(got);
  return bytes;
}

void File::write(std::string_view& bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail("write");
    if (count > 0) bytes.remove_prefix(count);
  }
}

void File::overwrite(std::string_view bytes) const {
  if (lseek(descriptor_, 0, SEEK_SET) != 0) fail("write");
  write(bytes);
}

void File::truncate(std::size_t size) const {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail("write");
}

void File::sync() const {
  if (fsync(descriptor_) != 0) fail("sync");
}

void sync_name_of(const std::string& path) { File(std::filesystem::absolute(path).parent_path(), O_RDONLY).sync(); }

void create_private_file(const std::string& path, std::string_view text) {
  const File file(path, O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
  try {
    file.write(text);
    file.sync();
    sync_name_of(path);
  } catch (...) {
    unlink(path.c_str());
    throw;
  }
}

void persevere(const std::string& task, const Warn& warn, const std::function<void()>& attempt) {
  for (bool paused = false;; paused = true) {
    std::string cause;
    try {
      return attempt();
    } catch (const std::system_error& error) {
      if (error.code() == std::errc::broken_pipe) throw;
      cause = error.code().message();
    } catch (const std::runtime_error& error) {
      cause = error.what();
    }
    if (!paused) warn(fmt::format("the node pauses until it can {}: {}", task, cause));
    std::this_thread::sleep_for(kRestOfWriter);
  }
}

}  // namespace tlcv::runtime
