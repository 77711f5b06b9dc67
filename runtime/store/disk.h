#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace tlcv::runtime {

using Warn = std::function<void(const std::string&)>;

/// An open file. Everything throws `std::system_error`, with the path.
class File {
 public:
  /// `flags` and `mode` are as for `open`.
  File(std::string path, int flags, unsigned mode = 0666);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  std::size_t size() const;
  /// Fewer only at its end.
  std::string read(std::size_t offset, std::size_t count) const;
  /// Takes what it has written off the front of `bytes`, even if it then throws.
  void write(std::string_view& bytes) const;
  /// From its start.
  void overwrite(std::string_view bytes) const;
  void truncate(std::size_t size) const;
  void sync() const;

 private:
  [[noreturn]] void fail(const char* verb) const;

  std::string path_;
  int descriptor_;
};

/// Syncs the folder that it is in. Throws `std::system_error`.
void sync_name_of(const std::string& path);

/// Makes a new file that only its owner can read, and syncs it and its name. If that throws, there is none.
void create_private_file(const std::string& path, std::string_view text);

/// Calls `attempt` until it does not throw, with rests in between. It warns once that the node pauses until it can do
/// the `task`. A closed pipe is for good, and is thrown on.
void persevere(const std::string& task, const Warn& warn, const std::function<void()>& attempt);

}  // namespace tlcv::runtime
