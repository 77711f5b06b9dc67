#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/verify.h"

namespace tlcv::driver {

/// What earlier runs found for the claims of one component, in a file for each claim.
///
/// An entry is only a suggestion: a derivation that `rules/` must check again, or an execution that the simulator must
/// replay. So it needs no protection, and a cache that cannot be read or written is passed over in silence.
class Cache {
 public:
  struct Entry {
    bool proof = true;
    std::string text;  ///< `Outcome::script`, or else an execution
  };

  Cache(const Component& component, const VerifyOptions& options);

  bool has(const Claim& claim) const;
  std::optional<Entry> load(const Claim& claim) const;
  void store(const Claim& claim, const Entry& entry) const;

  /// The lemmas that the last proof inferred, of a claim and a component of these names. They outlast an edit.
  std::vector<std::string> load_lemmas(const Claim& claim) const;
  void store_lemmas(const Claim& claim, const std::vector<LemmaReport>& lemmas) const;

 private:
  std::string path(const Claim& claim) const;
  std::string lemmas_path(const Claim& claim) const;
  void write(const std::string& file, const std::string& text) const;

  std::string folder_;
  std::string name_;     ///< the component's, with the options
  std::string content_;  ///< all that a verdict depends on, without comments or layout
};

/// Removes the entries that were written more than a month ago. It looks at most once a day.
void prune_cache(const std::string& folder);

}  // namespace tlcv::driver
