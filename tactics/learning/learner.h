#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "tactics/learning/pattern.h"
#include "tactics/search/matcher.h"

namespace tlcv {

/// Reads lemmas off a scene that the known facts allow: each denies a small part of it that no sampled trace has.
class Learner {
 public:
  // Limits on the cost of a lemma: about two atoms and four tests, or three and five.
  static constexpr int kShortLemma = 26;
  static constexpr int kLongLemma = 32;

  explicit Learner(const Evidence& evidence) : language_(learning::language_of(evidence)), records_(language_) {}
  Learner(const Learner&) = delete;
  Learner& operator=(const Learner&) = delete;

  struct Lessons {
    std::vector<std::string> lemmas;  ///< in the input language
    std::size_t work = 0;             ///< in the units of a search
  };
  /// None costs more than `most`.
  Lessons study(Planner& planner, Scene& scene, const Conjunct& goal, int most,
                const std::function<bool(const std::string&)>& is_known);

 private:
  bool is_telling(const learning::Pattern& pattern);

  learning::Language language_;
  learning::Records records_;
  learning::Finder finder_{records_};
  std::map<std::vector<int>, std::vector<learning::Occurrence>> alibis_;  ///< by the subjects of their atoms
  std::map<std::string, bool> verdicts_;                                  ///< of `is_telling`, by lemma
};

}  // namespace tlcv
