#pragma once

#include <string>

namespace tlcv {

/// Whether a YAML file met in a folder belongs to some other tool. A file that cannot be read, or that looks like a
/// damaged file of ours, does not: skipping it would pass its claims over in silence.
bool is_foreign_yaml(const std::string& path);
/// The same for the content of a file.
bool is_foreign_text(std::string bytes);

}  // namespace tlcv
