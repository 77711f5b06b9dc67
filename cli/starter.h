#pragma once

#include <string>

namespace tlcv::cli {

/// A small component that verifies, named after the file. Throws `BadInput` if the file's name gives it no name.
std::string starter_file(const std::string& path);

}  // namespace tlcv::cli
