#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace tlcv {

// These throw `std::system_error`, with the path and the cause in its message.

/// The file's first `limit` bytes.
std::string read_start(const std::string& path, std::size_t limit);

/// `name` is what an error calls the descriptor.
void write_all(int descriptor, std::string_view text, const std::string& name);

enum class Existing { Replace, Refuse };

/// Whatever happens, the file ends up with all of `text` or as it was. A link is followed. A device, a pipe or an
/// open descriptor, which cannot be replaced, is written to.
void write_file(const std::string& path, std::string_view text, Existing existing = Existing::Replace);

}  // namespace tlcv
