#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frontend/load.h"

namespace tlcv {

struct Inputs {
  std::vector<std::shared_ptr<const Module>> modules;  ///< those that the front end accepts, each once
  std::vector<Diagnostic> diagnostics;                 ///< each once, with a note for every file that was skipped
  std::vector<std::string> files;                      ///< all that was read or looked for, imports included
};

bool has_yaml_extension(const std::string& path);

/// The `.yaml` and `.yml` files in a folder and below it, sorted, without hidden files and folders.
/// Throws `BadInput` if a folder cannot be read.
std::vector<std::string> yaml_files_under(const std::string& folder);

/// Loads files and folders, and checks their lemmas with `lemma_errors`.
Inputs load_inputs(const std::vector<std::string>& paths, const LoadOptions& options);

/// Lemmas whose `by` names no rule, or a rule whose conclusion has another shape. The front end knows no rules.
std::vector<Diagnostic> lemma_errors(const Component& component);

}  // namespace tlcv
